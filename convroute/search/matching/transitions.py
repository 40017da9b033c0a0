"""One step of Viterbi's algorithm: the best way into each pose of the next observation.

The cost of a transition is that of the road driven, so it adds up along the way. One search from
all the earlier poses at once, each with its own cost as a head start, then does the work of a
search from each. It is A*, and stops once nothing can come within the beam.
"""

import cython
from cython.cimports.convroute.primitives.ellipsoid import Cartesian, chord_m
from cython.cimports.convroute.search.matching.roads import Approach, Label
from cython.cimports.convroute.search.matching.transitions import Source, Target

from convroute.deadline import check_deadline
from convroute.primitives.containers import Heap, IntVector, Vector
from convroute.search.matching.roads import NearbyRoads
from convroute.search.matching.weights import UNREACHED_S

MAX_SPEEDING_S = 40.0  # no more, since the clock may be what is wrong
MAX_BEHIND = 8.0  # deviations
SETTLED_PER_DEADLINE_CHECK = 1 << 13  # only fixes that lie far apart need so many


class Transitions:
    """Call `begin`, add the targets and the sources, and `run`."""

    def __init__(self, roads: NearbyRoads) -> None:
        self.roads, self.queue, self.search = roads, Heap(), 0
        self.sources, self.targets = Vector(cython.sizeof(Source)), Vector(cython.sizeof(Target))

    def begin(self, goal: Cartesian, deviation_m: float, nat_s: float) -> None:
        self.search, self.nat_s = self.search + 1, nat_s
        self.goal, self.deviation_m, self.reach_m, self.best_s = goal, deviation_m, 0.0, UNREACHED_S
        self.sources.size = self.targets.size = self.queue.size = 0

    def add_target(self, approach: int, along_m: float, gap_m: float, candidate: int) -> int:
        target, on = cython.cast("Target*", self.targets.append()), self.roads.approach(approach)
        target.approach, target.along_m, target.candidate = approach, along_m, candidate
        # Gaussian near the road and exponential beyond, since real errors have long tails.
        errors = gap_m / self.deviation_m
        nats = errors * errors / 2 if errors < 2 else 2 * errors - 2
        target.emission_s, target.cost_s = self.nat_s * nats, UNREACHED_S
        target.next_target = on.first_target if on.wanted_in == self.search else -1
        on.wanted_in, on.first_target = self.search, self.targets.size - 1
        self.reach_m = max(self.reach_m, gap_m + 1)
        return 0

    def start_afresh(self, cost_s: float) -> None:
        """Let a match begin at any target, at this cost."""
        for number in range(self.targets.size):
            target = self.target(number)
            target.cost_s, target.reached_m = cost_s + target.emission_s, target.along_m
            target.source = target.before = -1
            self.best_s = min(self.best_s, target.cost_s)

    def run(self) -> int:
        for number in range(self.sources.size):
            self._set_out(number)
        beam_s, count = self.roads.weights.beam_s, 0
        while self.queue.size and self.queue.entries[0].key < 1000 * (self.best_s + beam_s):
            self._settle(self.queue.pop())
            count += 1
            if count % SETTLED_PER_DEADLINE_CHECK == 0:
                with cython.gil:
                    check_deadline()
        return 0

    def _set_out(self, number: int) -> int:
        source = self.source(number)
        label = Label(
            search=self.search,
            cost_s=source.cost_s,
            open_m=0,
            source=number,
            before=-1,
            arc=-1,
            is_settled=False,
        )
        return self._relax(source.approach, label, source.along_m)

    def _settle(self, number: int) -> int:
        if self.roads.approach(number).label.is_settled:
            return 0
        if self.roads.approach(number).turns.first < 0:
            self.roads.make_turns(number)
        approach = self.roads.approach(number)
        label = approach.label
        approach.label.is_settled, label.before = True, number
        for i in range(approach.turns.first, approach.turns.stop):
            turn = self.roads.turn(i)
            label.cost_s, label.arc = approach.label.cost_s + turn.cost_s, turn.arc
            self._relax(turn.onto, label, 0)
        return 0

    def _relax(self, number: int, label: Label, from_m: float) -> int:
        """Drive an approach from `from_m` on, with the label that the car has there."""
        approach = self.roads.approach(number)
        if approach.wanted_in == self.search:
            self._arrive(approach, label, from_m)
        label.cost_s += (approach.length_m - from_m) * approach.pace_s_per_m
        if approach.label.search == self.search and (
            approach.label.is_settled or approach.label.cost_s <= label.cost_s
        ):
            return 0
        if not approach.is_covered:
            label.open_m += approach.length_m - from_m
        if label.open_m > self.source(label.source).limit_m:
            return 0
        approach.label = label
        rest_m = max(chord_m(approach.end, self.goal) - self.reach_m, 0.0)
        bound_s = label.cost_s + rest_m * self.roads.least_pace_s_per_m
        if bound_s < self.best_s + self.roads.weights.beam_s:
            self.queue.push(cython.cast(cython.longlong, 1000 * bound_s), number)
        return 0

    def _arrive(self, approach: Approach, label: Label, from_m: float) -> None:
        source, weights = self.source(label.source), cython.address(self.roads.weights)
        number = approach.first_target
        while number >= 0:
            target = self.target(number)
            number = target.next_target
            # Noise can put an observation behind the last. The car then stays where it was.
            ahead_m = max(target.along_m - from_m, 0.0)
            behind = max(from_m - target.along_m, 0.0) / self.deviation_m
            open_m = label.open_m + (0.0 if approach.is_covered else ahead_m)
            speeding_s = max(open_m - source.allowed_m, 0.0) * weights.speeding_s_per_m
            cost_s = label.cost_s + ahead_m * approach.pace_s_per_m + target.emission_s
            cost_s += self.nat_s * behind * behind / 4 + min(speeding_s, MAX_SPEEDING_S)
            if cost_s < target.cost_s and open_m <= source.limit_m and behind < MAX_BEHIND:
                target.cost_s, target.reached_m = cost_s, from_m + ahead_m
                target.source, target.before, target.arc = label.source, label.before, label.arc
                self.best_s = min(self.best_s, cost_s)

    def trace(self, target: Target, arcs: IntVector) -> int:
        """Append the arcs entered on the way to a target, the last first."""
        before, arc = target.before, target.arc
        while before >= 0:
            arcs.push(arc)
            label = cython.address(self.roads.approach(before).label)
            before, arc = label.before, label.arc
        return 0
