cimport cython

from convroute.graph.network cimport Network
from convroute.search.phases cimport Frontier, Goal, PhaseSearch
from convroute.primitives.containers cimport Labels, Vector, i64
from convroute.search.trip cimport Avoidance, Direct, Trip

cdef i64 NEVER, NONE, LOW, HIGH, LEAVES, LEVEL_SHIFT, DART_SHIFT
cdef double CHORD_MARGIN, ROUNDING_MS

@cython.final
cdef class GatewaySearch:
    cdef Network network
    cdef PhaseSearch low
    cdef Frontier onward, backward
    cdef Vector gateways
    cdef Labels high, exits, counted
    cdef i64 entry_count, exit_count, nearest_entry_ms, nearest_exit_ms
    cdef i64 direct_ms, paired_ms, paired_exit

    @cython.locals(rule=i64, backward=bint, met=bint, bound_ms=i64, rho_ms=i64)
    cdef i64 convpath(self, Trip trip, Direct direct, Vector arcs) except -1 nogil
    cdef i64 all_pairs(self, Trip trip, Direct direct, Vector arcs) except -1 nogil
    cdef i64 settled(self) noexcept nogil
    cdef i64 _complete(
        self, Trip trip, Frontier near, Frontier far, i64 best_ms, Vector arcs
    ) except -1 nogil
    cdef int _start(self, Trip trip, Direct direct) except -1 nogil
    @cython.locals(met=bint)
    cdef bint _grow(self, bint backward, Avoidance avoidance) except -1 nogil
    cdef int _add_exit(self, i64 node, i64 time_ms, i64 arc) except -1 nogil
    cdef int _pair(self, i64 node) except -1 nogil
    @cython.locals(slot=i64)
    cdef int _spread(self, Avoidance avoidance) except -1 nogil
    cdef i64 _best_ms(self) noexcept nogil
    cdef i64 _unseen_low_ms(self) noexcept nogil
    cdef double _chord_ms(self, Trip trip) noexcept nogil
    cdef i64 _trace(self, Direct direct, Vector arcs) except -1 nogil
