"""The phase search: Dijkstra's algorithm over states, each a node in a phase.

A PhaseTable says which arcs a phase allows and what they cost. The SP, the SCP, the entry limit,
three levels, NEAREST and the fallback differ in nothing else.

`settle_next` is the algorithm as the textbooks have it. Four tricks make it quicker, and none
changes an answer: dominance, dead ends and a floor, in `_relax`; and prefetching.
"""

from cython.cimports.convroute.graph.network import arc_in_slot
from cython.cimports.convroute.primitives.types import check_index, prefetch
from cython.cimports.convroute.search.dijkstra import USUAL_DEGREE, Meeting
from cython.cimports.convroute.search.phase_table import PhaseTable, at_seed

from convroute.graph.network import Network
from convroute.model import NEVER, NO_PHASE, NONE
from convroute.primitives.containers import IntVector, Labels
from convroute.search.query import Closures
from convroute.search.seeds import Seeds, Terminals


class Dijkstra:
    """The search from one end. Given the opposite search, it notes where the two meet."""

    def __init__(self, network: Network, backward: bool, prefix: "Dijkstra | None" = None) -> None:
        self.network, self.backward, self.prefix = network, backward, prefix
        self.labels = Labels()

    def reset(self, table: PhaseTable) -> int:
        self.table = table
        self.meeting.cost, self.greatest_cost, self.floor = NEVER, 0, 0
        return self.labels.reset(self.network.node_count * table.phase_count)

    def start(self, seeds: Seeds, opposite: "Dijkstra | None") -> int:
        for i in range(seeds.count()):
            seed = seeds.at(i)
            after = at_seed(self.table, 0, seed.level)
            if after.phase != NO_PHASE:
                cost = after.penalty + after.scale * seed.time_ms
                self._relax(seed.node, after.phase, cost, NONE, seed.arc, opposite)
        return 0

    def settle_next(self, opposite: "Dijkstra | None", closures: Closures) -> int:
        """Settle the cheapest state, relax its arcs, and return its node."""
        cost = self.labels.radius
        state = self.labels.settle()
        node = state if self.table.phase_count == 1 else state // self.table.phase_count
        self.settled_phase, self.refused_levels = state - node * self.table.phase_count, 0
        phase = self.table.phases + self.settled_phase
        for number in range(self.network.first_slot[node], self.network.slot_stop(node)):
            slot = self.network.slots + number
            if not (slot.arrives if self.backward else slot.leaves):
                continue
            if closures.active:
                tail = slot.neighbour if self.backward else node
                if closures.closes_arc(self.network, tail, slot.dart ^ self.backward):
                    continue
            level = self.network.level_in(slot)
            after = phase.after[level]
            if after.phase == NO_PHASE:
                self.refused_levels |= 1 << level
                continue
            next_cost = cost + after.penalty + after.scale * slot.time_ms
            arc = arc_in_slot(number, self.backward)
            self._relax(slot.neighbour, after.phase, next_cost, state, arc, opposite)
        if self.labels.queue.size:
            self._prefetch_neighbours(self.labels.queue.entries[0].item, opposite)
        return node

    def _prefetch_neighbours(self, state: int, opposite: "Dijkstra | None") -> int:
        """Ask for the labels that settling the state will read. A fixed number needs no branch."""
        phase_count = self.table.phase_count
        first_slot = self.network.first_slot[state if phase_count == 1 else state // phase_count]
        if first_slot + USUAL_DEGREE <= self.network.slot_count:
            for number in range(first_slot, first_slot + USUAL_DEGREE):
                neighbour = self.network.slots[number].neighbour
                prefetch(self.labels.inverted_costs + neighbour * phase_count)
                if opposite is not None:
                    prefetch(
                        opposite.labels.inverted_costs + neighbour * opposite.table.phase_count
                    )
        return 0

    def _relax(
        self, node: int, phase: int, cost: int, parent: int, arc: int, opposite: "Dijkstra | None"
    ) -> int:
        check_index(node, self.network.node_count)  # once, so that labels can be read directly
        if self.is_dominated(node, phase, cost):
            return 0
        if self.prefix is not None:
            last_phase = self.prefix.table.phase_count - 1
            if phase <= last_phase or self.prefix.is_dominated(node, last_phase, cost):
                return 0
        state, first_slot = node * self.table.phase_count + phase, self.network.first_slot[node]
        self.labels.label(state, cost, parent, arc)
        # Dead ends: a node's only slot leads back, so it needs its label but no place in the queue.
        slot_stop = self.network.first_slot[node + 1]
        if parent == NONE or slot_stop - first_slot != 1:
            self.labels.enqueue(state, cost)
            prefetch(self.network.slots + first_slot)  # it will be settled soon
            prefetch(self.network.slots + slot_stop)
        # A floor: no route costs less, so the searches need not look for each other below it.
        self.greatest_cost = max(self.greatest_cost, cost)
        if opposite is not None and cost + opposite.greatest_cost >= self.floor:
            self._note_meetings(node, phase, cost, opposite)
        return 0

    def _note_meetings(self, node: int, phase: int, cost: int, opposite: "Dijkstra") -> None:
        for opposite_phase in range(opposite.table.phase_count):
            opposite_state = node * opposite.table.phase_count + opposite_phase
            total = cost + opposite.labels.unchecked_cost(opposite_state)
            if total < self.meeting.cost:
                total += self.table.phases[phase].join_costs[opposite_phase]
            if total < self.meeting.cost:
                state = node * self.table.phase_count + phase
                self.meeting = Meeting(cost=total, state=state, opposite_state=opposite_state)

    def best_state(self, node: int) -> int:
        """The node's cheapest state."""
        best = first_state = node * self.table.phase_count
        for state in range(first_state + 1, first_state + self.table.phase_count):
            if self.labels.cost(state) < self.labels.cost(best):
                best = state
        return best

    def trace_meeting(self, opposite: "Dijkstra", arcs: IntVector) -> int:
        """Fill `arcs` with the route through this search's best meeting, in driving order."""
        arcs.size = 0
        opposite.labels.trace(self.meeting.opposite_state, arcs)
        arcs.reverse()
        root = self.labels.trace(self.meeting.state, arcs)
        node, phase = root // self.table.phase_count, root % self.table.phase_count
        if self.prefix is not None and phase < self.prefix.table.phase_count:
            self.prefix.labels.trace(node * self.prefix.table.phase_count + phase, arcs)
        if not self.backward:
            arcs.reverse()
        return 0


class BidirectionalDijkstra:
    """A search from each end.

    Invariant: every state cheaper than a search's radius has its final label, or is dominated. So
    once the two radii add up to the best meeting, no route still unseen can be cheaper.
    """

    def __init__(self, network: Network) -> None:
        self.forward, self.backward = Dijkstra(network, False), Dijkstra(network, True)

    def run(
        self, terminals: Terminals, table: PhaseTable, closures: Closures, arcs: IntVector
    ) -> int:
        """The least cost, with its route in `arcs`; or NEVER."""
        direct_cost, after = NEVER, at_seed(table, 0, terminals.direct.level)
        if terminals.direct.time_ms < NEVER and after.phase != NO_PHASE:
            direct_cost = after.penalty + after.scale * terminals.direct.time_ms
            direct_cost += table.phases[after.phase].join_costs[0]
        self.start(terminals, table)
        while True:
            radii = self.forward.labels.radius + self.backward.labels.radius
            if radii >= min(direct_cost, self.meeting_cost()):
                break
            if self.forward.labels.queue.size <= self.backward.labels.queue.size:
                self.forward.settle_next(self.backward, closures)
            else:
                self.backward.settle_next(self.forward, closures)
        if min(direct_cost, self.meeting_cost()) == NEVER:
            return NEVER
        if direct_cost <= self.meeting_cost():
            terminals.trace_direct(arcs)
            return direct_cost
        self.trace(arcs)
        return self.meeting_cost()

    def start(self, terminals: Terminals, table: PhaseTable) -> int:
        self.forward.reset(table)
        self.backward.reset(table)
        self.forward.start(terminals.sources, self.backward)
        return self.backward.start(terminals.targets, self.forward)

    def meeting_cost(self) -> int:
        return min(self.forward.meeting.cost, self.backward.meeting.cost)

    def trace(self, arcs: IntVector) -> int:
        """Fill `arcs` with the route through the best meeting."""
        if self.backward.meeting.cost < self.forward.meeting.cost:
            return self.backward.trace_meeting(self.forward, arcs)
        return self.forward.trace_meeting(self.backward, arcs)

    def settled_count(self) -> int:
        return self.forward.labels.settled_count + self.backward.labels.settled_count
