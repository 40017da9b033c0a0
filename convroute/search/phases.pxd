cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Labels, Vector, i64, prefetch
from convroute.search.trip cimport Avoidance, Direct, Point, Trip

cdef i64 NEVER, NONE, LOW, HIGH, LEAVES, ARRIVES, LEVEL_SHIFT, DART_SHIFT, LEVEL_CHANGE_COST, LEAST_LOW_SCALE

@cython.final
cdef class Goal:
    cdef i64 phase_count, max_entries, change_cost, low_scale
    cpdef void fastest(self) noexcept nogil
    cpdef void within(self, i64 max_entries) noexcept nogil
    cpdef void first_stretch(self) noexcept nogil
    cdef void least_low(self) noexcept nogil
    cpdef void fewest_entries(self) noexcept nogil
    cdef i64 advance(self, i64 phase, i64 level) noexcept nogil
    cdef i64 cost(self, i64 phase, i64 level, i64 time_ms) noexcept nogil
    cdef i64 join_cost(self, i64 phase, i64 other_phase) noexcept nogil
    cdef i64 time_ms(self, i64 cost) noexcept nogil

@cython.final
cdef class Frontier:
    cdef Network network
    cdef Goal goal
    cdef Labels labels
    cdef Frontier inside
    cdef bint backward, was_held_back
    cdef i64 met_cost, met_state, met_other_state
    cdef int start(self, Point point, Frontier other) except -1 nogil
    cdef int trace(self, Frontier other, Vector arcs) except -1 nogil
    cdef int clear(self) except -1 nogil
    @cython.locals(slot=i64)
    cdef i64 step(self, Frontier other, Avoidance avoidance) except -1 nogil
    @cython.locals(rival=i64, first_slot=i64)
    cdef int _reach(
        self, i64 node, i64 phase, i64 cost, i64 parent, i64 arc, Frontier other
    ) except -1 nogil

@cython.final
cdef class PhaseSearch:
    cdef Goal goal
    cdef Frontier forward, backward
    cdef int start(self, Trip trip) except -1 nogil
    cdef i64 met_cost(self) noexcept nogil
    cdef int trace(self, Vector arcs) except -1 nogil
    cdef i64 settled(self) noexcept nogil
    cdef i64 run(self, Trip trip, Direct direct, Avoidance avoidance, Vector arcs) except -1 nogil
