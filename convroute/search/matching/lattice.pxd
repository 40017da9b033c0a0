cimport cython

from convroute.graph.network cimport Span
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64
from convroute.search.matching.candidates cimport Candidate, Candidates
from convroute.search.matching.observations cimport Observation, Observations, reach_m
from convroute.search.matching.roads cimport NearbyRoads
from convroute.search.matching.transitions cimport Source, Pose, Target, Transitions

cdef double UNREACHED_S, GAP_BRIDGE_M, WINDING, LEAST_DETOUR_M, DETOUR_AFTER_S, DETOUR_M_PER_S
cdef double WINDING_PAST_OUTLIERS, UNSEEN_S_PER_M, LEAST_TURN_M
cdef double MAX_SKIPPED_S
cdef i64 FEW_SKIPPED, MAX_SKIPPED, MAX_FALSE_STARTS, LAYERS_PER_SIGNAL_CHECK

cdef struct Layer:
    i64 observation  # that it explains
    Span poses  # positions in `Lattice.poses`
    i64 best  # the cheapest of them

@cython.final
cdef class Lattice:
    cdef NearbyRoads roads  # the store of approaches
    cdef Observations observations  # of the trace
    cdef Candidates candidates  # scratch
    cdef Transitions transitions  # scratch
    cdef Vector layers  # of Layer: one for each observation of this part that a match can reach
    cdef Vector poses  # of Pose
    cdef IntVector arcs  # of the ways between poses

    cdef inline Layer* layer(self, i64 number) noexcept nogil:
        return <Layer*> self.layers.items + number

    cdef inline Pose* pose(self, i64 number) noexcept nogil:
        return <Pose*> self.poses.items + number

    @cython.locals(failed=i64)
    cdef i64 build(self, i64 first) except -1 nogil
    cdef bint _may_start_at(self, i64 start, i64 observation) noexcept nogil
    cdef bint _aim_at(self, i64 observation) except -1 nogil
    cdef int _add_sources(self, i64 observation) except -1 nogil
    cdef bint _may_skip(self, i64 earlier, i64 later) noexcept nogil
    cdef double _limit_m(self, i64 earlier, i64 later) noexcept nogil
    cdef double _unseen_s(self, i64 earlier, i64 later) noexcept nogil
    @cython.locals(best=i64)
    cdef int _add_layer(self, i64 observation) except -1 nogil
    @cython.locals(best=i64)
    cdef i64 _best_opposite(self, i64 number) noexcept nogil
    @cython.locals(best=i64)
    cdef i64 last_pose(self) noexcept nogil
