cimport cython

from convroute.graph.network cimport DartArc, Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64
from convroute.search.ch.query cimport IndexSearch
from convroute.search.convpath cimport Convpath
from convroute.search.dijkstra cimport BidirectionalDijkstra
from convroute.search.path cimport Path
from convroute.search.phase_table cimport PhaseRules
from convroute.search.query cimport Closures, Query
from convroute.search.seeds cimport Terminals
from convroute.search.snapping cimport Snapper
from convroute.search.trip cimport Spot, Trip, nearest_joined

cdef i64 NEVER, NO_COMPONENT, NO_PHASE, NOT_INDEXED
cdef i64 CONVPATH, NEAREST, ALL, FASTEST
cdef i64 ROUTED, ORIGIN_OFF_MAP, DESTINATION_OFF_MAP, NOT_CONNECTED, ALL_AVOIDED

cdef struct Job:
    void* trip  # a Trip, which the caller's list keeps alive
    void* path  # the Path for its answer, likewise

@cython.final
cdef class Planner:
    cdef Network network  # the graph to search
    cdef readonly Snapper snapper  # finds the endpoints' spots
    cdef Terminals terminals  # the seeds of the current trip
    cdef BidirectionalDijkstra dijkstra  # the phase search
    cdef Convpath convpath  # CONVPATH and ALL
    cdef IndexSearch sp_index, scp_index  # None if the graph has no index
    cdef Closures nothing_closed  # for asking whether roads join two spots at all
    cdef IntVector arcs  # the route that the last search found
    cdef i64 floor_ms  # the index's last answer, which closures and a third level can only add to
    cdef Vector dart_arcs  # of DartArc; scratch

    @cython.locals(jobs=Vector, paths=list)
    cpdef list plan(self, list trips, Query query, bint measure)
    cpdef locate(self, Trip trip, Query query)
    @cython.locals(path=Path)
    cpdef Path search(self, Trip trip, Query query)
    cpdef measure(self, Trip trip, Query query, Path path)
    cdef int _plan(self, Trip trip, Query query, Path path, bint measure) except -1 nogil
    cdef int _locate(self, Trip trip, Query query) except -1 nogil
    cdef bint _is_connected(self, Trip trip, Query query) except -1 nogil
    @cython.locals(keep_levels=bint)
    cdef int _search(self, Trip trip, Query query, Path path) except -1 nogil
    cdef i64 _run_algorithm(self, Trip trip, Query query, Path path) except -1 nogil
    cdef int _measure(self, Query query, Path path) except -1 nogil
    cdef i64 _sp_ms(self, Query query, bint trace) except -1 nogil
    cdef i64 _scp_ms(self, Query query, bint trace) except -1 nogil
    cdef i64 _scp_by_index(self, Query query, bint trace) except -2 nogil
    @cython.locals(phase=i64)
    cdef bint _follows(self, PhaseRules rules) except -1 nogil
    cdef i64 _by_index(self, IndexSearch index, Query query, bint trace) except -2 nogil
    cdef i64 _by_search(self, PhaseRules rules, Query query) except -1 nogil
    @cython.locals(dart=i64)
    cdef bint _is_closed(self, Closures closures) except -1 nogil
    cdef i64 _settled_count(self) noexcept nogil
