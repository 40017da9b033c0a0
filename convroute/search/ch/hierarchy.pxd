cimport cython

from convroute.graph.network cimport Network
from convroute.search.phases cimport Goal
from convroute.primitives.containers cimport Labels, Vector, i64, prefetch, u32
from convroute.search.trip cimport Direct, Point, Trip

cdef i64 NEVER, NONE, REAL_ARC, LOOK_AHEAD

@cython.final
cdef class Hierarchy:
    cdef const u32[::1] rank, first, links
    cdef i64 rank_count, max_arcs
    cdef Goal goal
    @cython.locals(link=i64, via=i64)
    cdef i64 via_of(self, i64 rank, bint downward, i64 other) except -1 nogil
    @cython.locals(at=i64)
    cdef int unpack(self, Vector chain, i64 start, Vector arcs) except -1 nogil
    cdef int add_link(self, Vector chain, i64 rank, i64 other, bint downward, i64 after) except -1 nogil
    cdef int prefetch_links(self, i64 rank) except -1 nogil

@cython.final
cdef class Climb:
    cdef Hierarchy hierarchy
    cdef Labels labels
    cdef bint backward
    @cython.locals(rank=i64, phase=i64, fits=bint)
    cdef int start(self, Point point) except -1 nogil
    @cython.locals(link=i64, own=i64, opposite=i64)
    cdef i64 step(self) except -2 nogil
    cdef i64 _time_ms(self, i64 rank) except -1 nogil

@cython.final
cdef class IndexSearch:
    cdef Hierarchy hierarchy
    cdef Climb forward, backward
    cdef Vector chain
    cdef i64 summit
    cdef i64 run(self, Trip trip, Direct direct) except -1 nogil
    @cython.locals(rank=i64, start=i64, below=i64)
    cdef int trace(self, Direct direct, Vector arcs) except -1 nogil
    cdef i64 settled(self) noexcept nogil
