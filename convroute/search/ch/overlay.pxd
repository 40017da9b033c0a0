cimport cython

from convroute.graph.network cimport Network, u8
from convroute.search.phases cimport Goal
from convroute.primitives.containers cimport i64, resized, u32

cdef i64 NONE, LOW, LEAVES, ARRIVES, REAL_ARC, DEPTH_WEIGHT

cdef struct Link:
    u32 other
    u32 time_ms
    u32 via
    u32 arc_count

cdef struct Links:
    Link* items
    u32 size
    u32 capacity

@cython.final
cdef class Overlay:
    cdef Network network
    cdef Links* sides
    cdef readonly i64 state_count, rank_count
    cdef readonly u32[::1] rank
    cdef readonly u8[::1] exists
    cdef u32[::1] depth, rating
    cdef u8[::1] chosen, stale

    @cython.locals(slot=i64)
    cdef int _load(self, Network network, Goal goal) except -1
    @cython.locals(slot=i64)
    cdef bint _has_high_arc_in(self, Network network, i64 node) except -1 nogil
    cdef int link(self, i64 tail, i64 head, i64 time_ms, i64 via, i64 arc_count) except -1 nogil
    @cython.locals(at=i64)
    cdef int _put(self, i64 side, i64 other, i64 time_ms, i64 via, i64 arc_count) except -1 nogil
    cdef void _drop(self, i64 side, i64 other) noexcept nogil
    cdef i64 _order(self, i64 state) except -1 nogil
    @cython.locals(other=i64)
    cdef bint is_least(self, i64 state) except -1 nogil
    @cython.locals(other=i64)
    cdef int remove(self, i64 state) except -1 nogil
    @cython.locals(states=u32[::1], first=u32[::1], links=u32[:, ::1], at=i64, state=i64, total=i64)
    cpdef tuple arrays(self)
    cdef bint _has_reverse(self, Link link, Links opposite) except -1
