cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t i64
ctypedef unsigned int u32

cdef i64 NEVER, NONE, POPS_PER_SIGNAL_CHECK

cdef struct Entry:
    i64 key
    i64 item

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define convroute_prefetch(address) __builtin_prefetch(address)
    #else
    #define convroute_prefetch(address) ((void) 0)
    #endif
    """
    # Asks for memory that will be read soon. Any address will do: it never faults.
    void prefetch "convroute_prefetch" (const void* address) noexcept nogil

cdef struct Trail:
    u32 parent
    u32 arc

cdef void* resized(void* memory, i64 size_bytes) except NULL nogil

@cython.final
cdef class Vector:
    cdef i64* items
    cdef readonly i64 size
    cdef i64 capacity
    cdef int push(self, i64 value) except -1 nogil
    cdef int push2(self, i64 first, i64 second) except -1 nogil
    cdef int push3(self, i64 first, i64 second, i64 third) except -1 nogil
    cdef void reverse(self) noexcept nogil

@cython.final
cdef class Heap:
    cdef Entry* entries
    cdef i64 size, capacity
    cdef int push(self, i64 key, i64 item) except -1 nogil
    @cython.locals(hole=i64, child=i64, least=i64, other=i64)
    cdef i64 pop(self) noexcept nogil

@cython.final
cdef class Labels:
    cdef i64* gains
    cdef Trail* trails
    cdef i64 state_count, capacity
    cdef i64 radius, settled
    cdef Vector reached
    cdef Heap heap
    cdef int reset(self, i64 state_count) except -1 nogil
    cdef i64 cost(self, i64 state) except -1 nogil
    cdef bint offer(self, i64 state, i64 cost, i64 parent, i64 arc) except -1 nogil
    cdef int label(self, i64 state, i64 cost, i64 parent, i64 arc) except -1 nogil
    cdef i64 settle(self) except -1 nogil
    cdef i64 trace(self, i64 state, Vector arcs) except -1 nogil
