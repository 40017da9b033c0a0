cimport cython

from convroute.search.convpath cimport GatewaySearch
from convroute.search.ch.hierarchy cimport IndexSearch
from convroute.graph.network cimport Network
from convroute.search.path cimport Recorder
from convroute.search.phases cimport PhaseSearch
from convroute.primitives.containers cimport Vector, i64
from convroute.search.snapping cimport Snapper
from convroute.search.trip cimport Avoidance, Direct, Point, Trip

cdef i64 NEVER, NO_NETWORK, ANY
cdef i64 CONVPATH, NEAREST, ALL, FASTEST
cdef i64 ROUTED, ORIGIN_OFF_MAP, DESTINATION_OFF_MAP, NOT_CONNECTED, ALL_AVOIDED

@cython.locals(best=i64, best_mm=i64)
cpdef i64 common_choice(Point origin, Point destination) noexcept nogil

@cython.final
cdef class Planner:
    cdef Network network
    cdef readonly Snapper snapper
    cdef PhaseSearch phases
    cdef GatewaySearch gateways
    cdef IndexSearch sp_index, scp_index
    cdef Recorder recorder
    cdef Direct direct
    cdef Avoidance nothing_avoided
    cdef Vector arcs, scratch

    cpdef plan(self, list trips, bint measure)
    cpdef locate(self, Trip trip)
    cpdef solve(self, Trip trip)
    cpdef measure(self, Trip trip)
    cdef int _find_direct(self, Trip trip) except -1 nogil
    cdef int _plan(self, Trip trip, bint measure) except -1 nogil
    cdef int _locate(self, Trip trip) except -1 nogil
    cdef int _prepare(self, Trip trip) except -1 nogil
    cdef int _solve(self, Trip trip) except -1 nogil
    cdef i64 _search(self, Trip trip) except -1 nogil
    cdef int _measure(self, Trip trip) except -1 nogil
    @cython.locals(time_ms=i64)
    cdef i64 _least_ms(self, Trip trip, i64 max_entries, bint trace) except -1 nogil
    cdef i64 _by_index(self, IndexSearch index, Trip trip, bint trace) except -2 nogil
    cdef bint _connected(self, Trip trip) except -1 nogil
    cdef i64 _settled(self) noexcept nogil
