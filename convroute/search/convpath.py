"""The paper's CONVPATH and ALL.

Two searches on low roads grow in turn, finding entries and exits. The best of entries × exits
is kept by one search on high roads, which each new entry seeds with its low-road time.

Invariant: every convenient route not yet seen spends at least T on low roads. With `best` the
fastest route seen, CONVPATH stops by the first rule that holds:

1. best ≤ (1 + δ) T.
2. best ≤ (1 + δ) ρ, where ρ is the least time that covers the chord with T of it on low roads.
3. The two searches meet. A route may still have only its entry, or only its exit, inside them,
   so a completion search, bounded by `best`, looks for one.

docs/algorithms.md says how these rules differ from the printed ones.
"""

import cython
from cython.cimports.libc.math import sqrt

from convroute.graph.network import Network
from convroute.model import DART_SHIFT, HIGH, LEAVES, LEVEL_SHIFT, LOW, NEVER, NONE
from convroute.primitives.containers import Labels, Vector
from convroute.search.phases import Frontier, Goal, PhaseSearch
from convroute.search.trip import Avoidance, Direct, Trip

# The two end pieces are timed by rounded shares of their edges; ρ must stay below that too.
CHORD_MARGIN = 0.9999
ROUNDING_MS = 3.0


class GatewaySearch:
    def __init__(self, network: Network) -> None:
        self.network, self.low = network, PhaseSearch(network)
        self.low.goal.within(0)
        convenient = Goal()
        convenient.within(1)
        self.onward = Frontier(network, convenient, False, self.low.forward)
        self.backward = Frontier(network, convenient, True, self.low.backward)
        self.gateways = Vector()  # (2 * node for an entry or 1 more for an exit, time_ms)
        self.high, self.exits, self.counted = Labels(), Labels(), Labels()
        self.entry_count = self.exit_count = self.paired_exit = 0
        self.nearest_entry_ms = self.nearest_exit_ms = self.direct_ms = self.paired_ms = NEVER

    def convpath(self, trip: Trip, direct: Direct, arcs: Vector) -> int:
        """The time of a route within 1 + δ of the SCP, or NEVER. The route goes in `arcs`."""
        self._start(trip, direct)
        tolerance = 1 + trip.query.delta
        chord_ms = self._chord_ms(trip)
        low_loss = 1 - self.network.top_low_m_per_ms / self.network.top_m_per_ms
        rule, backward, met, bound_ms = 0, False, False, 0
        while rule == 0:
            self._spread(trip.query.avoidance)
            best_ms, low_ms, rho_ms = self._best_ms(), self._unseen_low_ms(), 0
            if trip.query.use_lower_bound:
                rho_ms = cython.cast("i64", chord_ms + low_loss * low_ms)
            bound_ms = min(best_ms, max(low_ms, rho_ms))
            if low_ms == NEVER or (best_ms < NEVER and best_ms <= tolerance * low_ms):
                rule = 1
            elif best_ms <= tolerance * rho_ms:
                rule = 2
            elif met:
                rule = 3
            else:
                met = self._grow(backward, trip.query.avoidance)
                backward = not backward
        trip.pairs = self.entry_count * self.exit_count
        best_ms = self._trace(direct, arcs)
        if rule == 3:
            bound_ms = self._complete(trip, self.onward, self.low.backward, best_ms, arcs)
            bound_ms = self._complete(trip, self.backward, self.low.forward, bound_ms, arcs)
            trip.completion_helped, best_ms = bound_ms < best_ms, bound_ms
        if best_ms < NEVER:
            trip.stop_rule, trip.lower_bound_ms = rule, bound_ms
        return best_ms

    def all_pairs(self, trip: Trip, direct: Direct, arcs: Vector) -> int:
        """The SCP, from every entry and exit that low roads reach."""
        self._start(trip, direct)
        while self.low.forward.labels.radius < NEVER:
            self._grow(False, trip.query.avoidance)
        while self.low.backward.labels.radius < NEVER:
            self._grow(True, trip.query.avoidance)
        self._spread(trip.query.avoidance)
        trip.pairs = self.entry_count * self.exit_count
        return self._trace(direct, arcs)

    def settled(self) -> int:
        return (
            self.low.settled()
            + self.high.settled
            + self.onward.labels.settled
            + self.backward.labels.settled
        )

    def _complete(
        self, trip: Trip, near: Frontier, far: Frontier, best_ms: int, arcs: Vector
    ) -> int:
        """Beat `best_ms` with a route whose gateway at the far end lies outside the far search.

        Its near gateway has been found, and it spends the far search's whole radius on low roads.
        So a phase search from the near gateways need only go as far as `best_ms` less that radius.
        """
        near.clear()
        if near.backward:
            near.start(trip.destination, far)
        else:
            near.start(trip.origin, far)
        for i in range(self.gateways.size // 2):
            node = self.gateways.items[2 * i] >> 1
            if self.gateways.items[2 * i] & 1 == near.backward:
                state = node * near.goal.phase_count
                near.labels.offer(state, self.gateways.items[2 * i + 1], NONE, NONE)
        while near.labels.radius + far.labels.radius < min(best_ms, near.met_cost):
            near.step(far, trip.query.avoidance)
        if near.met_cost < best_ms:
            near.trace(far, arcs)
        return min(best_ms, near.met_cost)

    def _start(self, trip: Trip, direct: Direct) -> int:
        self.low.start(trip)
        self.high.reset(self.network.node_count)
        self.exits.reset(self.network.node_count)
        self.counted.reset(2 * self.network.junction_count)
        self.entry_count = self.exit_count = self.gateways.size = 0
        self.nearest_entry_ms = self.nearest_exit_ms = self.paired_ms = NEVER
        self.direct_ms = direct.time_ms
        # A point on a high road is a gateway itself, at no distance.
        for i in range(trip.origin.seeds.size // 4):
            seed = trip.origin.seeds.items + 4 * i
            if seed[2] == HIGH:
                self.high.offer(seed[0], seed[1], NONE, seed[3])
                self.entry_count, self.nearest_entry_ms = 1, 0
        for i in range(trip.destination.seeds.size // 4):
            seed = trip.destination.seeds.items + 4 * i
            if seed[2] == HIGH:
                self._add_exit(seed[0], seed[1], seed[3])
                self.exit_count, self.nearest_exit_ms = 1, 0
        return 0

    def _grow(self, backward: bool, avoidance: Avoidance) -> bool:
        """Settle one node on low roads, and tell whether the other search has it already."""
        ahead_ms, behind_ms = self.low.forward.labels.radius, self.low.backward.labels.radius
        time_ms = behind_ms if backward else ahead_ms
        if time_ms == NEVER:
            return False
        if backward:
            node = self.low.backward.step(self.low.forward, avoidance)
            met = self.low.forward.labels.cost(node) < ahead_ms
        else:
            node = self.low.forward.step(self.low.backward, avoidance)
            met = self.low.backward.labels.cost(node) < behind_ms
        if self.low.backward.was_held_back if backward else self.low.forward.was_held_back:
            # It has a high arc, so it is a gateway. Copies of one junction count once.
            self.gateways.push2(2 * node + backward, time_ms)
            new = self.counted.offer(2 * self.network.junction_of(node) + backward, 0, NONE, NONE)
            if backward:
                self.exit_count += new
                self.nearest_exit_ms = min(self.nearest_exit_ms, time_ms)
                self._add_exit(node, time_ms, NONE)
            else:
                self.entry_count += new
                self.nearest_entry_ms = min(self.nearest_entry_ms, time_ms)
                self.high.offer(node, time_ms, NONE, NONE)
        return met

    def _add_exit(self, node: int, time_ms: int, arc: int) -> int:
        self.exits.offer(node, time_ms, NONE, arc)
        return self._pair(node)

    def _pair(self, node: int) -> int:
        time_ms = self.high.cost(node) + self.exits.cost(node)
        if time_ms < self.paired_ms:
            self.paired_ms, self.paired_exit = time_ms, node
        return 0

    def _spread(self, avoidance: Avoidance) -> int:
        """Carry the labels that new entries improved along the high roads."""
        while self.high.radius < self._best_ms():
            time_ms = self.high.radius
            node = self.high.settle()
            self._pair(node)
            for slot in range(self.network.first_slot[node], self.network.first_slot[node + 1]):
                code = self.network.slot[3 * slot + 2]
                if (code >> LEVEL_SHIFT) & 3 == LOW or not code & LEAVES:
                    continue
                if not (avoidance.active and avoidance.blocks(self.network, code >> DART_SHIFT)):
                    later_ms = time_ms + self.network.slot[3 * slot + 1]
                    self.high.offer(self.network.slot[3 * slot], later_ms, node, 2 * slot)
        return 0

    def _best_ms(self) -> int:
        return min(
            self.direct_ms, self.paired_ms, self.low.forward.met_cost, self.low.backward.met_cost
        )

    def _unseen_low_ms(self) -> int:
        """T: an unseen route has an unseen entry, an unseen exit, or low roads alone."""
        ahead_ms, behind_ms = self.low.forward.labels.radius, self.low.backward.labels.radius
        unseen_entry_ms = ahead_ms + min(self.nearest_exit_ms, behind_ms)
        unseen_exit_ms = behind_ms + min(self.nearest_entry_ms, ahead_ms)
        return min(unseen_entry_ms, unseen_exit_ms, NEVER)

    def _chord_ms(self, trip: Trip) -> float:
        """The straight line at top speed, rounded down."""
        x_m, y_m = trip.origin.x_m - trip.destination.x_m, trip.origin.y_m - trip.destination.y_m
        z_m = trip.origin.z_m - trip.destination.z_m
        chord_m = sqrt(x_m * x_m + y_m * y_m + z_m * z_m) * CHORD_MARGIN
        return chord_m / self.network.top_m_per_ms - ROUNDING_MS

    def _trace(self, direct: Direct, arcs: Vector) -> int:
        best_ms = self._best_ms()
        if best_ms == NEVER:
            return NEVER
        if best_ms == self.direct_ms:
            direct.trace(arcs)
        elif best_ms == self.low.met_cost():
            self.low.trace(arcs)
        else:
            arcs.size = 0
            entry = self.high.trace(self.paired_exit, arcs)
            if self.high.trails[entry].arc == NONE:
                self.low.forward.labels.trace(entry, arcs)
            arcs.reverse()
            self.exits.trace(self.paired_exit, arcs)
            if self.exits.trails[self.paired_exit].arc == NONE:
                self.low.backward.labels.trace(self.paired_exit, arcs)
        return best_ms
