"""Viterbi's algorithm over one unbroken part of a trace.

The hidden states are *poses*: spots on approaches. Each observation gets a layer of them, each with
the cheapest match that ends there. A match may leave observations out as outliers, at a cost, so a
pose may follow one from any of the last few layers. The part ends where no road leads on.
"""

import cython
from cython.cimports.convroute.graph.network import Span
from cython.cimports.convroute.primitives.ellipsoid import chord_m
from cython.cimports.convroute.search.matching.lattice import Layer
from cython.cimports.convroute.search.matching.observations import reach_m
from cython.cimports.convroute.search.matching.transitions import Pose, Source
from cython.cimports.cpython.exc import PyErr_CheckSignals

from convroute.deadline import check_deadline
from convroute.primitives.containers import IntVector, Vector
from convroute.search.matching.candidates import Candidates
from convroute.search.matching.observations import Observations
from convroute.search.matching.roads import NearbyRoads
from convroute.search.matching.transitions import Transitions
from convroute.search.matching.weights import UNREACHED_S

# Observations left out in a row: a few always, and many if they take little time.
FEW_SKIPPED, MAX_SKIPPED, MAX_SKIPPED_S = 4, 30, 45.0
MAX_FALSE_STARTS = 2
GAP_BRIDGE_M = 200.0  # this much road may join two observations even across a gap
# Otherwise the road may wind, and make a detour. That is free of the time up to a few seconds.
WINDING, LEAST_DETOUR_M, DETOUR_AFTER_S, DETOUR_M_PER_S = 1.4, 80.0, 10.0, 20.0
WINDING_PAST_OUTLIERS = 1.15  # on the length of the trace itself
UNSEEN_S_PER_M = 0.25  # a match that stops short is charged for the rest, as for a slow road
LEAST_TURN_M = 10.0  # nearer a junction, turning round would only be a way past its turn rules
LAYERS_PER_SIGNAL_CHECK = 256


class Lattice:
    def __init__(self, roads: NearbyRoads, observations: Observations) -> None:
        self.roads, self.observations = roads, observations
        self.candidates, self.transitions = Candidates(roads), Transitions(roads)
        self.layers, self.poses = Vector(cython.sizeof(Layer)), Vector(cython.sizeof(Pose))
        self.arcs = IntVector()

    def build(self, first: int) -> int:
        """Add layers from this observation on. Returns the one at which the next part begins."""
        self.layers.size = self.poses.size = self.arcs.size = failed = 0
        for observation in range(first, self.observations.count()):
            if observation % LAYERS_PER_SIGNAL_CHECK == LAYERS_PER_SIGNAL_CHECK - 1:
                with cython.gil:
                    PyErr_CheckSignals()
                    check_deadline()
            if not self._aim_at(observation):
                continue
            start = self.layer(0).observation if self.layers.size else observation
            if failed == 0 and self._may_start_at(start, observation):
                outliers_s = self.observations.outliers_between_s(start - 1, observation)
                self.transitions.start_afresh(outliers_s + self._unseen_s(start, observation))
            self._add_sources(observation)
            self.transitions.run()
            if self.transitions.best_s < UNREACHED_S:
                self._add_layer(observation)
                failed = 0
                continue
            failed += 1
            last = self.layer(self.layers.size - 1).observation
            if failed > FEW_SKIPPED and not self._may_skip(last, observation):
                break
        if self.layers.size == 0:
            return self.observations.count()
        return self.layer(self.layers.size - 1).observation + 1

    def _may_start_at(self, start: int, observation: int) -> bool:
        """Whether all before it may be outliers. More than a few are a part of their own."""
        return self.layers.size == 0 or (
            self.layers.size <= MAX_FALSE_STARTS
            and not self.observations.is_pause(start, observation)
            and (self.layers.size == 1 or not self.observations.is_jump(start, observation))
        )

    def _aim_at(self, observation: int) -> bool:
        """Make the targets of the next search. False if no road is near."""
        seen = self.observations.at(observation)
        self.transitions.begin(seen.point, self.observations.deviation_m(observation), seen.nat_s)
        for number in range(self.candidates.find(seen.point, reach_m(seen.error_m))):
            found = self.candidates.at(number)
            for against in range(2):
                self.roads.make_approaches(found.shape, against)
                shape, foot = self.roads.shape(found.shape), found.foot
                along_m = shape.length_m - foot.along_m if against else foot.along_m
                approaches = shape.approaches[against]
                for approach in range(approaches.first, approaches.stop):
                    self.transitions.add_target(approach, along_m, foot.gap_m, number)
        return self.transitions.targets.size > 0

    def _add_sources(self, observation: int) -> int:
        seen, worst_s = self.observations.at(observation), UNREACHED_S
        for back in range(1, min(self.layers.size, MAX_SKIPPED) + 1):
            layer = self.layer(self.layers.size - back)
            if back > 1 and not self._may_skip(layer.observation, observation):
                break
            outliers_s = self.observations.outliers_between_s(layer.observation, observation)
            if back == 1:
                worst_s = self.pose(layer.best).cost_s + outliers_s + self.roads.weights.beam_s
            if self.pose(layer.best).cost_s + outliers_s > worst_s:
                continue
            allowed_m = limit_m = self._limit_m(layer.observation, observation)
            if self.observations.is_timed:
                allowed_m = seen.allowed_m - self.observations.at(layer.observation).allowed_m
                allowed_m += reach_m(seen.error_m)
            for number in range(layer.poses.first, layer.poses.stop):
                pose = self.pose(number)
                if pose.cost_s + outliers_s <= worst_s:
                    cython.cast("Source*", self.transitions.sources.append())[0] = Source(
                        pose=number,
                        approach=pose.approach,
                        along_m=pose.along_m,
                        cost_s=pose.cost_s + outliers_s,
                        allowed_m=allowed_m,
                        limit_m=limit_m,
                    )
        return 0

    def _may_skip(self, earlier: int, later: int) -> bool:
        skipped = later - earlier - 1
        return skipped <= FEW_SKIPPED or (
            skipped <= MAX_SKIPPED and self.observations.elapsed_s(earlier, later) <= MAX_SKIPPED_S
        )

    def _limit_m(self, earlier: int, later: int) -> float:
        """The most open road that may join two observations. More would be a guess."""
        start, end = self.observations.at(earlier), self.observations.at(later)
        noise_m = reach_m(max(start.error_m, end.error_m))
        if (
            not self._may_skip(earlier, later)
            or self.observations.is_pause(earlier, later)
            or self.observations.is_jump(earlier, later)
        ):
            return GAP_BRIDGE_M + noise_m
        # One step's time, not all of it: leaving fixes out must not buy time for a loop.
        step_s = trace_m = 0.0
        for number in range(earlier, later):
            step_s = max(step_s, self.observations.elapsed_s(number, number + 1))
            trace_m += self.observations.at(number + 1).step_m
        spare_s = max(step_s - DETOUR_AFTER_S * (later - earlier), 0.0)
        # Round a loop ramp or a hairpin the straight line is short, but the car keeps its pace.
        usual_m = max(start.usual_step_m, end.usual_step_m) * (later - earlier)
        road_m = max(WINDING * chord_m(start.point, end.point), usual_m) + LEAST_DETOUR_M
        if later > earlier + 1:
            # Fixes that run straight on are no outliers, and no cause to take the next street.
            road_m = min(road_m, WINDING_PAST_OUTLIERS * trace_m)
        return road_m + DETOUR_M_PER_S * spare_s + noise_m

    def _unseen_s(self, earlier: int, later: int) -> float:
        """The cost of the way between two observations, where a match does not cover it."""
        start, end = self.observations.at(earlier), self.observations.at(later)
        return UNSEEN_S_PER_M * min(
            chord_m(start.point, end.point), end.allowed_m - start.allowed_m
        )

    def _add_layer(self, observation: int) -> int:
        first, best = self.poses.size, -1
        for number in range(self.transitions.targets.size):
            target = way = self.transitions.target(number)
            cost_s, along_m = target.cost_s, target.reached_m
            opposite = self._best_opposite(number)
            if opposite >= 0:
                turning = self.transitions.target(opposite)
                if turning.cost_s + self.roads.weights.u_turn_s < cost_s:
                    way, cost_s = turning, turning.cost_s + self.roads.weights.u_turn_s
                    along_m = self.roads.approach(target.approach).length_m - turning.reached_m
            if cost_s > self.transitions.best_s + self.roads.weights.beam_s:
                continue
            first_arc = self.arcs.size
            self.transitions.trace(way, self.arcs)
            cython.cast("Pose*", self.poses.append())[0] = Pose(
                observation=observation,
                approach=target.approach,
                along_m=along_m,
                cost_s=cost_s,
                before=self.transitions.source(way.source).pose if way.source >= 0 else -1,
                arcs=Span(first=first_arc, stop=self.arcs.size),
                has_turned=way != target,
            )
            if best < 0 or cost_s < self.pose(best).cost_s:
                best = self.poses.size - 1
        cython.cast("Layer*", self.layers.append())[0] = Layer(
            observation=observation, poses=Span(first=first, stop=self.poses.size), best=best
        )
        return 0

    def _best_opposite(self, number: int) -> int:
        """The cheapest target from which a car could turn round into this one, or -1."""
        target, first, best = self.transitions.target(number), number, -1
        while first > 0 and self.transitions.target(first - 1).candidate == target.candidate:
            first -= 1
        for other in range(first, self.transitions.targets.size):
            rival = self.transitions.target(other)
            if rival.candidate != target.candidate:
                break
            if (
                rival.cost_s < (UNREACHED_S if best < 0 else self.transitions.target(best).cost_s)
                and rival.source >= 0
                and rival.reached_m >= LEAST_TURN_M
                and self.roads.approach(rival.approach).dart
                != self.roads.approach(target.approach).dart
            ):
                best = other
        return best

    def last_pose(self) -> int:
        """Where the best match ends: in the last layer, unless that is an outlier."""
        last, best, best_s = self.layer(self.layers.size - 1).observation, -1, UNREACHED_S
        for back in range(1, min(self.layers.size, FEW_SKIPPED + 1) + 1):
            layer = self.layer(self.layers.size - back)
            cost_s = self.pose(layer.best).cost_s + self._unseen_s(layer.observation, last)
            cost_s += self.observations.outliers_between_s(layer.observation, last + 1)
            if cost_s < best_s:
                best, best_s = layer.best, cost_s
        return best
