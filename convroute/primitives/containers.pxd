cimport cython

from convroute.primitives.types cimport i64, u32

cdef i64 NEVER, NONE, SETTLED_PER_SIGNAL_CHECK

cdef void* resized(void* memory, i64 size_bytes) except NULL nogil

@cython.final
cdef class Vector:
    cdef void* items  # cast it to a pointer to the record's type
    cdef readonly i64 size  # records in use
    cdef i64 capacity  # records allocated
    cdef i64 item_bytes  # the size of one record
    cdef int grow(self) except -1 nogil

    cdef inline void* append(self) except NULL nogil:
        """The address of a new last record. It may move the others."""
        if self.size == self.capacity:
            self.grow()
        self.size += 1
        return <char*> self.items + (self.size - 1) * self.item_bytes

@cython.final
cdef class IntVector:
    cdef i64* items  # the integers
    cdef readonly i64 size  # integers in use
    cdef i64 capacity  # integers allocated
    cdef int grow(self) except -1 nogil
    cdef void reverse(self) noexcept nogil

    cdef inline int push(self, i64 value) except -1 nogil:
        if self.size == self.capacity:
            self.grow()
        self.items[self.size] = value
        self.size += 1
        return 0

@cython.locals(addresses=Vector)
cdef Vector addresses_of(list objects, type kind)

cdef struct HeapEntry:
    i64 key  # the least comes out first
    i64 item  # what the key belongs to: usually a state

@cython.final
cdef class Heap:
    cdef HeapEntry* entries  # a tree in level order; entries[0] has the least key
    cdef readonly i64 size  # entries in use
    cdef i64 capacity  # entries allocated
    cpdef int push(self, i64 key, i64 item) except -1 nogil
    @cython.locals(hole=i64, first_child=i64, least=i64, child=i64)
    cpdef i64 pop(self) except? -1 nogil

cdef struct Parent:
    u32 state  # the state before this one, or NONE at a seed
    u32 arc  # the arc between them; at a seed, the arc that is partly driven, or NONE

@cython.final
cdef class Labels:
    cdef i64* inverted_costs  # by state: NEVER - cost, so that 0 means "not reached"
    cdef Parent* parents  # by state; apart from the costs, since they are rarely read
    cdef i64 state_count  # states of the current search
    cdef i64 capacity  # states allocated
    cdef i64 radius  # the least cost still queued, or NEVER; labels up to it are final
    cdef i64 settled_count  # since this object was made
    cdef IntVector reached  # the states that have a label, for `reset` to clear
    cdef Heap queue  # (cost, state); an entry is stale if its state has got cheaper since
    cdef int reset(self, i64 state_count) except -1 nogil
    cdef i64 cost(self, i64 state) except -1 nogil
    cdef bint relax(self, i64 state, i64 cost, i64 parent, i64 arc) except -1 nogil
    cdef i64 settle(self) except -1 nogil
    cdef i64 trace(self, i64 state, IntVector arcs) except -1 nogil

    cdef inline i64 unchecked_cost(self, i64 state) noexcept nogil:
        """`cost`, for inner loops that know the state to be in range."""
        return (<i64> 1 << 61) - self.inverted_costs[state]  # NEVER, as a C constant

    cdef inline int label(self, i64 state, i64 cost, i64 parent, i64 arc) except -1 nogil:
        """Lower a state's cost without queueing it. The state must be known to be in range."""
        if self.inverted_costs[state] == 0:
            self.reached.push(state)
        self.inverted_costs[state] = (<i64> 1 << 61) - cost
        self.parents[state] = Parent(state=parent, arc=arc)
        return 0

    cdef inline int enqueue(self, i64 state, i64 cost) except -1 nogil:
        """With `label`, this is `relax` for an inner loop that has compared the costs already."""
        if cost < self.radius:
            self.radius = cost
        return self.queue.push(cost, state)
