cimport cython

from convroute.graph.network cimport Span
from convroute.primitives.containers cimport Heap, IntVector, Vector
from convroute.primitives.ellipsoid cimport Cartesian
from convroute.primitives.types cimport i64
from convroute.search.matching.roads cimport Label, Approach, NearbyRoads, Turn

cdef double UNREACHED_S, MAX_SPEEDING_S, MAX_BEHIND
cdef i64 SETTLED_PER_DEADLINE_CHECK

cdef struct Pose:
    i64 observation  # that it explains
    i64 approach  # that the car is on
    double along_m  # from the approach's tail
    double cost_s  # of the best match that ends in it
    i64 before  # the pose before it in that match, or -1
    Span arcs  # entered since that pose: positions in `Lattice.arcs`, the last first
    bint has_turned  # whether the car turned round here, having come by the opposite dart

cdef struct Source:
    i64 pose  # its number in the lattice
    i64 approach  # the pose's
    double along_m  # likewise
    double cost_s  # the pose's, with that of the observations left out since
    double allowed_m  # a longer way is too fast to be likely
    double limit_m  # a longer way is no way

cdef struct Target:
    i64 approach  # that the car would be on
    double along_m  # from the approach's tail
    double emission_s  # the cost of its distance from the observation
    i64 candidate  # the spot; it has a target for each approach through it
    i64 next_target  # on the same approach, or -1
    double cost_s  # of the best way found to it, with the emission; or UNREACHED_S
    double reached_m  # `along_m`, or further if the source was further on the same approach
    i64 source  # of that way
    i64 before  # its last whole approach, or -1 if it stays on one
    i64 arc  # by which it enters the target's approach

@cython.final
cdef class Transitions:
    cdef NearbyRoads roads  # the approaches, which hold the labels
    cdef Vector sources, targets  # of Source and Target
    cdef Heap queue  # of approaches, by milliseconds: the label and a bound on the rest
    cdef i64 search  # counts searches, so that old labels need no clearing
    cdef Cartesian goal  # the observation
    cdef double reach_m  # every target is within this of the goal
    cdef double deviation_m  # of the goal
    cdef double nat_s  # the cost of a match that makes the goal e times less likely
    cdef double best_s  # the least cost of any target

    cdef inline Source* source(self, i64 number) noexcept nogil:
        return <Source*> self.sources.items + number

    cdef inline Target* target(self, i64 number) noexcept nogil:
        return <Target*> self.targets.items + number

    cdef void begin(self, Cartesian goal, double deviation_m, double nat_s) noexcept nogil
    cdef int add_target(
        self, i64 approach, double along_m, double gap_m, i64 candidate
    ) except -1 nogil
    cdef void start_afresh(self, double cost_s) noexcept nogil
    @cython.locals(count=i64)
    cdef int run(self) except -1 nogil
    cdef int _set_out(self, i64 number) except -1 nogil
    cdef int _settle(self, i64 number) except -1 nogil
    cdef int _relax(self, i64 number, Label label, double from_m) except -1 nogil
    cdef void _arrive(self, const Approach* approach, Label label, double from_m) noexcept nogil
    cdef int trace(self, const Target* target, IntVector arcs) except -1 nogil
