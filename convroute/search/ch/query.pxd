cimport cython

from convroute.primitives.containers cimport IntVector, Labels, Vector
from convroute.primitives.types cimport i64
from convroute.search.ch.hierarchy cimport Hierarchy, Hop
from convroute.search.seeds cimport Seeds, Terminals

cdef i64 NONE, NO_PHASE, NO_NEXT, STALLED

@cython.final
cdef class UpwardSearch:
    cdef Hierarchy hierarchy  # what it searches
    cdef bint backward  # whether it starts at a destination, and follows arcs against their direction
    cdef Labels labels  # by rank, in milliseconds
    @cython.locals(rank=i64, phase=i64, fits=bint)
    cdef int start(self, Seeds seeds) except -1 nogil
    cdef i64 settle_next(self) except -2 nogil
    cdef inline bint _is_stalled(self, i64 rank, i64 time_ms) except -1 nogil

@cython.final
cdef class IndexSearch:
    cdef Hierarchy hierarchy  # what it searches
    cdef UpwardSearch forward, backward  # from the origin, and from the destination
    cdef i64 meeting_rank  # the highest on the route that `run` found, or -1 for the direct way
    cdef IntVector ranks  # scratch: that route's ranks, in driving order
    cdef Vector hops  # scratch, of Hop
    cdef i64 run(self, Terminals terminals) except -1 nogil
    @cython.locals(first_hop=i64)
    cdef int trace(self, Terminals terminals, IntVector arcs) except -1 nogil
    cdef i64 _list_ranks(self, Labels labels, i64 rank) except -1 nogil
    cdef i64 settled_count(self) noexcept nogil
