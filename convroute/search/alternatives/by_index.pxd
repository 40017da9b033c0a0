cimport cython

from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64
from convroute.search.alternatives.vias cimport NodePhase, Vias
from convroute.search.ch.hierarchy cimport Hierarchy
from convroute.search.ch.query cimport IndexSearch, UpwardSearch
from convroute.search.seeds cimport Terminals

cdef i64 MAX_TRIES, NEVER, NONE, NO_NEXT

cdef class IndexVias(Vias):
    cdef Hierarchy hierarchy  # what it searches; a via is one of its ranks
    cdef IndexSearch before, after  # from the origin to the via, and on to the destination
    cdef IndexSearch local  # for `has_faster`
    cdef Terminals terminals  # empty: `trace` asks for them, and reads them only for a direct way
    cdef i64 longest_ms  # of a route worth finding
    cdef IntVector later_arcs  # scratch: those after the via
    cdef Vector hops  # scratch, of Hop
    cdef int propose(self, Terminals terminals, i64 longest_ms, i64 stretch_ms) except -1 nogil
    cdef i64 node_of(self, i64 via) except -1 nogil
    @cython.locals(phase=i64)
    cdef i64 search_through(self, i64 via, i64 node) except -1 nogil
    cdef i64 trace(self, IntVector arcs) except -1 nogil
    cdef bint has_faster(self, NodePhase start, NodePhase end, i64 time_ms) except -1 nogil
    cdef int _start_at(self, UpwardSearch search, i64 node, i64 first_phase, i64 last_phase) except -1 nogil
    cdef i64 _phase_of(self, i64 rank, i64 node) except -1 nogil
    cdef i64 _meet(self, IndexSearch search, bint backward, i64 below_ms) except -1 nogil

cdef int _search_up_to(UpwardSearch search, i64 radius_ms) except -1 nogil
