"""Vias from two phase searches of the network, for when no index serves.

A *plateau* is a run of road that both searches use. All its states give the same route, and the
longer it is, the likelier that route has no pointless detour.
"""

from cython.cimports.convroute.search.alternatives.vias import NodePhase

from convroute.graph.network import Network
from convroute.model import NEVER, NONE
from convroute.primitives.containers import IntVector
from convroute.search.alternatives.vias import Vias
from convroute.search.dijkstra import Dijkstra
from convroute.search.seeds import Terminals

MAX_TRIES = 400
PLATEAUS_PER_STRETCH = 4  # a plateau shorter than this part of a stretch is not proposed


class SearchVias(Vias):
    def __init__(self, network: Network) -> None:
        Vias.__init__(self, network, MAX_TRIES)
        self.forward, self.backward = Dijkstra(network, False), Dijkstra(network, True)
        self.local, self.max_states = Dijkstra(network, False), NEVER

    def propose(self, terminals: Terminals, longest_ms: int, stretch_ms: int) -> int:
        self.queue.size = 0
        self.forward.reset(self.rules.table)
        self.backward.reset(self.rules.table)
        self.forward.start(terminals.sources, None)
        self.backward.start(terminals.targets, None)
        if not (self._search(self.forward, longest_ms) and self._search(self.backward, longest_ms)):
            return 0
        phase_count = self.rules.table.phase_count
        for i in range(self.forward.labels.reached.size):
            state = self.forward.labels.reached.items[i]
            time_ms, cost = self._time_through(state), self.forward.labels.cost(state)
            node, phase = state // phase_count, state % phase_count
            if (
                time_ms <= longest_ms
                and not (phase > 0 and self.forward.is_dominated(node, phase - 1, cost))
                and self._ends_plateau(state, stretch_ms // PLATEAUS_PER_STRETCH)
            ):
                self.queue.push(time_ms, state)
        return 0

    def node_of(self, via: int) -> int:
        return via // self.rules.table.phase_count

    def search_through(self, via: int, node: int) -> int:
        self.via = via
        return self._time_through(via)

    def trace(self, arcs: IntVector) -> int:
        arcs.size = 0
        self.forward.labels.trace(self.via, arcs)
        arcs.reverse()
        before_count = arcs.size
        self.backward.labels.trace(self._way_on(self.via), arcs)
        return before_count

    def has_faster(self, start: NodePhase, end: NodePhase, time_ms: int) -> bool:
        self.local.reset(self.rules.table)
        self.local.labels.relax(
            start.node * self.rules.table.phase_count + start.phase, 0, NONE, NONE
        )
        while not self.local.is_dominated(end.node, end.phase, time_ms - 1):
            if self.local.labels.radius >= time_ms:
                return False
            self.local.settle_next(None, self.closures)
        return True

    def _search(self, search: Dijkstra, radius_ms: int) -> bool:
        """False if it gives up."""
        while search.labels.radius <= radius_ms:
            if search.labels.reached.size > self.max_states:
                return False
            search.settle_next(None, self.closures)
        return True

    def _time_through(self, state: int) -> int:
        return self.forward.labels.cost(state) + self.backward.labels.cost(self._way_on(state))

    def _way_on(self, state: int) -> int:
        """The cheapest state of the backward search that joins a state of the forward one."""
        phase = state % self.rules.table.phase_count
        best = first = state - phase
        for other in range(1, self.rules.table.phase_count):
            joins = self.rules.table.phases[phase].join_costs[other] < NEVER
            if joins and self.backward.labels.cost(first + other) < self.backward.labels.cost(best):
                best = first + other
        return best

    def _ends_plateau(self, state: int, least_ms: int) -> bool:
        """Whether the route through the state was also the one through those so long before it."""
        time_ms, since_ms = self._time_through(state), self.forward.labels.cost(state) - least_ms
        while self.forward.labels.cost(state) > since_ms:
            state = self.forward.labels.parents[state].state
            if state == NONE:
                return True
            if self._time_through(state) != time_ms:
                return False
        return True
