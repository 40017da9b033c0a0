cimport cython

from convroute.primitives.containers cimport IntVector
from convroute.primitives.types cimport i64
from convroute.search.alternatives.vias cimport NodePhase, Vias
from convroute.search.dijkstra cimport Dijkstra
from convroute.search.seeds cimport Terminals

cdef i64 MAX_TRIES, NEVER, NONE, PLATEAUS_PER_STRETCH

cdef class SearchVias(Vias):
    cdef Dijkstra forward, backward  # from the two ends; a via is a state of the forward search
    cdef Dijkstra local  # for `has_faster`
    cdef public i64 max_states  # if either search reaches more, nothing is proposed
    cdef i64 via  # the last that was searched through
    cdef int propose(self, Terminals terminals, i64 longest_ms, i64 stretch_ms) except -1 nogil
    cdef i64 node_of(self, i64 via) except -1 nogil
    cdef i64 search_through(self, i64 via, i64 node) except -1 nogil
    cdef i64 trace(self, IntVector arcs) except -1 nogil
    cdef bint has_faster(self, NodePhase start, NodePhase end, i64 time_ms) except -1 nogil
    cdef bint _search(self, Dijkstra search, i64 radius_ms) except -1 nogil
    cdef i64 _time_through(self, i64 state) except -1 nogil
    @cython.locals(joins=bint)
    cdef i64 _way_on(self, i64 state) except -1 nogil
    cdef bint _ends_plateau(self, i64 state, i64 least_ms) except -1 nogil
