"""The best route by the entries and exits found so far: what CONVPATH and ALL have in common.

Two searches on low roads find entries from the origin and exits from the destination. The paper
looks up every entry × exit in a table. Here one search on high roads does that work: each entry
seeds it with its low-road time, and a new entry spreads only the labels that it improves.
"""

import cython
from cython.cimports.convroute.graph.network import arc_in_slot
from cython.cimports.convroute.primitives.types import prefetch
from cython.cimports.convroute.search.gateways import Refusal

from convroute.graph.network import Network
from convroute.model import HIGH, NEVER, NONE, SIDE
from convroute.primitives.containers import IntVector, Labels, Vector
from convroute.search.dijkstra import BidirectionalDijkstra, Dijkstra
from convroute.search.query import Closures, Query
from convroute.search.seeds import Terminals


class Gateways:
    """The entries, or the exits."""

    def __init__(self) -> None:
        self.refusals, self.junctions = Vector(cython.sizeof(Refusal)), Labels()

    def reset(self, network: Network) -> int:
        self.refusals.size = self.count = 0
        self.nearest_ms = NEVER
        return self.junctions.reset(network.junction_count)


class GatewaySearch:
    def __init__(self, network: Network) -> None:
        self.network, self.low = network, BidirectionalDijkstra(network)
        self.entries, self.exits = Gateways(), Gateways()
        self.high, self.from_exit = Labels(), Labels()

    def start(self, terminals: Terminals, query: Query) -> int:
        self.low.start(terminals, query.before_entry.table)
        self.high.reset(self.network.node_count)
        self.from_exit.reset(self.network.node_count)
        self.entries.reset(self.network)
        self.exits.reset(self.network)
        self.direct_ms, self.paired_ms, self.notes_meetings = terminals.direct.time_ms, NEVER, True
        # A spot on a high road is a gateway itself, at no distance.
        for i in range(terminals.sources.count()):
            seed = terminals.sources.at(i)
            if seed.level == HIGH:
                self.high.relax(seed.node, seed.time_ms, NONE, seed.arc)
                self.entries.count, self.entries.nearest_ms = 1, 0
        for i in range(terminals.targets.count()):
            seed = terminals.targets.at(i)
            if seed.level == HIGH:
                self._add_exit(seed.node, seed.time_ms, seed.arc)
                self.exits.count, self.exits.nearest_ms = 1, 0
        return 0

    def grow(self, backward: bool, closures: Closures) -> bool:
        """Settle one state on low roads, and tell whether the opposite search has its node."""
        if backward:
            return self._grow(self.low.backward, self.low.forward, self.exits, closures)
        return self._grow(self.low.forward, self.low.backward, self.entries, closures)

    def _grow(self, own: Dijkstra, opposite: Dijkstra, found: Gateways, closures: Closures) -> bool:
        time_ms = own.labels.radius
        if time_ms == NEVER:
            return False
        if self.notes_meetings:
            node = own.settle_next(opposite, closures)
        else:
            node = own.settle_next(None, closures)
        if own.refused_levels & (1 << HIGH | 1 << SIDE):
            refusal = cython.cast("Refusal*", found.refusals.append())
            refusal.node, refusal.phase, refusal.time_ms = node, own.settled_phase, time_ms
        if own.refused_levels & 1 << HIGH:
            found.count += found.junctions.relax(self.network.junction_of(node), 0, NONE, NONE)
            found.nearest_ms = min(found.nearest_ms, time_ms)
            if own.backward:
                self._add_exit(node, time_ms, NONE)
            else:
                self.high.relax(node, time_ms, NONE, NONE)
        if time_ms + opposite.labels.radius < own.floor:  # too soon for them to have met
            return False
        # The opposite search has settled the node if it has a label below its radius, in any phase.
        last_phase = opposite.table.phase_count - 1
        return opposite.is_dominated(node, last_phase, opposite.labels.radius - 1)

    def _add_exit(self, node: int, time_ms: int, arc: int) -> int:
        self.from_exit.relax(node, time_ms, NONE, arc)
        return self._pair(node)

    def _pair(self, node: int) -> int:
        time_ms = self.high.cost(node) + self.from_exit.cost(node)
        if time_ms < self.paired_ms:
            self.paired_ms, self.paired_exit = time_ms, node
        return 0

    def spread(self, closures: Closures) -> int:
        """Carry the labels that new entries improved along the high roads."""
        while self.high.radius < self.best_ms():
            time_ms = self.high.radius
            node = self.high.settle()
            self._pair(node)
            for number in range(self.network.first_slot[node], self.network.slot_stop(node)):
                slot = self.network.slots + number
                if not slot.leaves or self.network.level_in(slot) != HIGH:
                    continue
                if not (closures.active and closures.closes_arc(self.network, node, slot.dart)):
                    arc = arc_in_slot(number, False)
                    self.high.relax(slot.neighbour, time_ms + slot.time_ms, node, arc)
                    prefetch(self.from_exit.inverted_costs + slot.neighbour)
                    prefetch(self.network.slots + self.network.first_slot[slot.neighbour])
        return 0

    def best_ms(self) -> int:
        return min(
            self.direct_ms,
            self.paired_ms,
            self.low.forward.meeting.cost,
            self.low.backward.meeting.cost,
        )

    def trace(self, terminals: Terminals, arcs: IntVector) -> int:
        """Fill `arcs` with the best route so far, and return its time; or NEVER."""
        best_ms = self.best_ms()
        if best_ms == NEVER:
            return NEVER
        if best_ms == self.direct_ms:
            terminals.trace_direct(arcs)
        elif best_ms == self.low.meeting_cost():
            self.low.trace(arcs)
        else:
            arcs.size = 0
            entry = self.high.trace(self.paired_exit, arcs)
            if self.high.parents[entry].arc == NONE:  # else the trip starts on the high road
                self.low.forward.labels.trace(self.low.forward.best_state(entry), arcs)
            arcs.reverse()
            self.from_exit.trace(self.paired_exit, arcs)
            if self.from_exit.parents[self.paired_exit].arc == NONE:
                self.low.backward.labels.trace(self.low.backward.best_state(self.paired_exit), arcs)
        return best_ms
