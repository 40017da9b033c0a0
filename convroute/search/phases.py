"""The phase search: Dijkstra's algorithm from both ends, over (node, phase) states.

A route's phase counts its changes of level: it is even on low roads and odd on high ones, so
at most k entries means at most 2k + 1 phases. The backward search counts from the destination
in the same way. A Goal says which phases exist and what an arc costs; the SP, the SCP, the
entry limit, NEAREST and the fewest-entries fallback differ in nothing else.

Invariant: every state cheaper than a frontier's radius has its final label, or an earlier phase
of the same node does at no more cost. The search stops when the two radii add up to the best
meeting, as no route still unseen can then be cheaper.
"""

import cython

from convroute.graph.network import Network
from convroute.model import ARRIVES, DART_SHIFT, HIGH, LEAVES, LEVEL_SHIFT, LOW, NEVER, NONE
from convroute.primitives.containers import Labels, Vector
from convroute.search.trip import Avoidance, Direct, Point, Trip

# Each outweighs any real time in milliseconds, which makes the order of costs lexicographic.
LEVEL_CHANGE_COST = 1 << 40
LEAST_LOW_SCALE = 1 << 29


class Goal:
    """What a search minimises, and over which routes."""

    def __init__(self) -> None:
        self.fastest()

    def fastest(self) -> None:
        self.phase_count, self.max_entries = 1, -1
        self.change_cost, self.low_scale = 0, 1

    def within(self, max_entries: int) -> None:
        self.fastest()
        self.phase_count, self.max_entries = 2 * max_entries + 1, max_entries

    def first_stretch(self) -> None:
        """Low roads, then high ones, and no further."""
        self.within(1)
        self.phase_count = 2

    def least_low(self) -> None:
        """Of the convenient routes with the least time on low roads, the fastest."""
        self.within(1)
        self.low_scale = LEAST_LOW_SCALE

    def fewest_entries(self) -> None:
        """Of the routes with the fewest entries, the fastest. The phase is just the level."""
        self.fastest()
        self.phase_count, self.change_cost = 2, LEVEL_CHANGE_COST

    def advance(self, phase: int, level: int) -> int:
        """The phase after an arc of this level, or -1 if the goal forbids the arc."""
        if level < 0:  # a seed at a junction has driven nothing
            return phase
        if self.max_entries < 0:
            return level if self.change_cost else 0
        phase += (phase ^ level) & 1
        return phase if phase < self.phase_count else -1

    def cost(self, phase: int, level: int, time_ms: int) -> int:
        if level < 0:
            return 0
        driving = time_ms * self.low_scale if level == LOW else time_ms
        return driving + self.change_cost * ((phase ^ level) & 1)

    def join_cost(self, phase: int, other_phase: int) -> int:
        """What it costs to join a route from the origin to one to the destination."""
        entries = (phase + 1) // 2 + (other_phase + 1) // 2 - (phase & other_phase & 1)
        if 0 <= self.max_entries < entries:
            return NEVER
        return self.change_cost * ((phase ^ other_phase) & 1)

    def time_ms(self, cost: int) -> int:
        """The time within a cost, for any goal but `least_low`."""
        return cost % self.change_cost if self.change_cost and cost < NEVER else cost


class Frontier:
    """One of the two searches. It notes its best meeting with the other, if there is another.

    It may carry on from a search on low roads alone, `inside`, which then stands for its phase 0.
    """

    def __init__(
        self, network: Network, goal: Goal, backward: bool, inside: "Frontier | None" = None
    ) -> None:
        self.network, self.goal, self.backward, self.inside = network, goal, backward, inside
        self.labels = Labels()
        self.was_held_back = False  # whether the goal forbade an arc of the last node settled
        self.met_cost, self.met_state, self.met_other_state = NEVER, 0, 0

    def clear(self) -> int:
        self.met_cost = NEVER
        return self.labels.reset(self.network.node_count * self.goal.phase_count)

    def start(self, point: Point, other: "Frontier | None") -> int:
        for i in range(point.seeds.size // 4):
            seed = point.seeds.items + 4 * i
            phase = self.goal.advance(0, seed[2])
            if phase >= 0:
                cost = self.goal.cost(0, seed[2], seed[1])
                self._reach(seed[0], phase, cost, NONE, seed[3], other)
        return 0

    def step(self, other: "Frontier | None", avoidance: Avoidance) -> int:
        """Settle the cheapest state, and return its node."""
        cost = self.labels.radius
        state = self.labels.settle()
        self.was_held_back = False
        node = state if self.goal.phase_count == 1 else state // self.goal.phase_count
        phase = state - node * self.goal.phase_count
        wanted = ARRIVES if self.backward else LEAVES
        for slot in range(self.network.first_slot[node], self.network.first_slot[node + 1]):
            code = self.network.slot[3 * slot + 2]
            if not code & wanted:
                continue
            if avoidance.active and avoidance.blocks(self.network, code >> DART_SHIFT):
                continue
            arc = 2 * slot + self.backward
            level = LOW if (code >> LEVEL_SHIFT) & 3 == LOW else HIGH
            next_phase = self.goal.advance(phase, level)
            if next_phase < 0:
                self.was_held_back = True
                continue
            next_cost = cost + self.goal.cost(phase, level, self.network.slot[3 * slot + 1])
            self._reach(self.network.slot[3 * slot], next_phase, next_cost, state, arc, other)
        return node

    def _reach(
        self, node: int, phase: int, cost: int, parent: int, arc: int, other: "Frontier | None"
    ) -> int:
        if node >= self.network.node_count:  # checked once, so that labels can be read directly
            with cython.gil:
                raise IndexError
        first_state, gain = node * self.goal.phase_count, NEVER - cost
        if self.inside is not None and (phase == 0 or self.inside.labels.gains[node] >= gain):
            return 0
        # Under an entry limit, an earlier phase can do all that a later one can.
        for rival in range(phase if self.goal.max_entries < 0 else 0, phase + 1):
            if self.labels.gains[first_state + rival] >= gain:
                return 0
        first_slot = self.network.first_slot[node]
        if parent != NONE and self.network.first_slot[node + 1] - first_slot == 1:
            self.labels.label(
                first_state + phase, cost, parent, arc
            )  # a dead end: nothing to settle
        else:
            self.labels.offer(first_state + phase, cost, parent, arc)
            prefetch(cython.address(self.network.slot[0]) + 3 * first_slot)
        if other is None:
            return 0
        for other_phase in range(other.goal.phase_count):
            other_state = node * other.goal.phase_count + other_phase
            total = cost + NEVER - other.labels.gains[other_state]
            if total < self.met_cost:
                total += self.goal.join_cost(phase, other_phase)
                if total < self.met_cost:
                    self.met_cost, self.met_state = total, first_state + phase
                    self.met_other_state = other_state
        return 0

    def trace(self, other: "Frontier", arcs: Vector) -> int:
        """Fill `arcs` with the route through this frontier's best meeting."""
        arcs.size = 0
        other.labels.trace(self.met_other_state, arcs)
        arcs.reverse()
        root = self.labels.trace(self.met_state, arcs)
        if self.inside is not None and root % self.goal.phase_count == 0:
            self.inside.labels.trace(root // self.goal.phase_count, arcs)
        if not self.backward:
            arcs.reverse()
        return 0


class PhaseSearch:
    """Set `goal`, then `run`."""

    def __init__(self, network: Network) -> None:
        self.goal = Goal()
        self.forward = Frontier(network, self.goal, False)
        self.backward = Frontier(network, self.goal, True)

    def start(self, trip: Trip) -> int:
        self.forward.clear()
        self.backward.clear()
        self.forward.start(trip.origin, self.backward)
        return self.backward.start(trip.destination, self.forward)

    def met_cost(self) -> int:
        return min(self.forward.met_cost, self.backward.met_cost)

    def settled(self) -> int:
        return self.forward.labels.settled + self.backward.labels.settled

    def trace(self, arcs: Vector) -> int:
        """Fill `arcs` with the route through the best meeting."""
        if self.backward.met_cost < self.forward.met_cost:
            return self.backward.trace(self.forward, arcs)
        return self.forward.trace(self.backward, arcs)

    def run(self, trip: Trip, direct: Direct, avoidance: Avoidance, arcs: Vector) -> int:
        """The least cost, with its route in `arcs`; or NEVER."""
        direct_cost = NEVER
        if direct.time_ms < NEVER and self.goal.advance(0, direct.level) >= 0:
            direct_cost = self.goal.cost(0, direct.level, direct.time_ms)
            direct_cost += self.goal.join_cost(self.goal.advance(0, direct.level), 0)
        self.start(trip)
        while True:
            radii = self.forward.labels.radius + self.backward.labels.radius
            if radii >= min(direct_cost, self.met_cost()):
                break
            if self.forward.labels.heap.size <= self.backward.labels.heap.size:
                self.forward.step(self.backward, avoidance)
            else:
                self.backward.step(self.forward, avoidance)
        if min(direct_cost, self.met_cost()) == NEVER:
            return NEVER
        if direct_cost <= self.met_cost():
            direct.trace(arcs)
            return direct_cost
        self.trace(arcs)
        return self.met_cost()
