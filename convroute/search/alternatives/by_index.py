"""Vias from a hierarchy: the ranks that the upward searches from both ends reach.

An upward search finds the best way only to some of its ranks. So each via gets two short searches
of its own, which meet the two that were made from the ends.
"""

import cython
from cython.cimports.convroute.primitives.types import out_of_range
from cython.cimports.convroute.search.alternatives.vias import NodePhase, head_node
from cython.cimports.convroute.search.ch.hierarchy import Hop, is_real, real_arc

from convroute.graph.network import Network
from convroute.model import NEVER, NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search.alternatives.vias import Vias
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.ch.query import IndexSearch, UpwardSearch
from convroute.search.seeds import Terminals

MAX_TRIES = 60
NO_NEXT = -1


class IndexVias(Vias):
    def __init__(self, network: Network, hierarchy: Hierarchy) -> None:
        Vias.__init__(self, network, MAX_TRIES)
        self.hierarchy = hierarchy
        self.before, self.after = IndexSearch(hierarchy), IndexSearch(hierarchy)
        self.local, self.terminals = IndexSearch(hierarchy), Terminals(network)
        self.later_arcs, self.hops = IntVector(), Vector(cython.sizeof(Hop))

    def propose(self, terminals: Terminals, longest_ms: int, stretch_ms: int) -> int:
        self.longest_ms, self.queue.size = longest_ms, 0
        self.before.forward.start(terminals.sources)
        self.after.backward.start(terminals.targets)
        _search_up_to(self.before.forward, longest_ms)
        _search_up_to(self.after.backward, longest_ms)
        for i in range(self.before.forward.labels.reached.size):
            rank = self.before.forward.labels.reached.items[i]
            time_ms = self.before.forward.labels.cost(rank) + self.after.backward.labels.cost(rank)
            if time_ms < NEVER and self.before.forward.labels.parents[rank].state != NONE:
                self.queue.push(time_ms, rank)
        return 0

    def node_of(self, via: int) -> int:
        """The file has no table from ranks to nodes, but the real arc into a rank ends at it."""
        tail = self.before.forward.labels.parents[via].state
        while True:
            self.hops.size = 0
            self.hierarchy.add_hop(self.hops, tail, via, NO_NEXT)
            skipped = cython.cast("Hop*", self.hops.items).skipped
            if is_real(skipped):
                return head_node(self.network, real_arc(skipped))
            if skipped >= tail:
                return out_of_range()  # only damage could send this round in circles
            tail = skipped

    def search_through(self, via: int, node: int) -> int:
        self._start_at(self.before.backward, node, 0, self._phase_of(via, node))
        before_ms = self._meet(self.before, True, self.longest_ms)
        if before_ms == NEVER:
            return NEVER
        arrival = self.before.meeting_rank
        while self.before.backward.labels.parents[arrival].state != NONE:
            arrival = self.before.backward.labels.parents[arrival].state
        phase = self._phase_of(arrival, node)
        self._start_at(self.after.forward, node, phase, phase)
        return min(
            before_ms + self._meet(self.after, False, self.longest_ms + 1 - before_ms), NEVER
        )

    def trace(self, arcs: IntVector) -> int:
        self.before.trace(self.terminals, arcs)
        before_count = arcs.size
        self.after.trace(self.terminals, self.later_arcs)
        for i in range(self.later_arcs.size):
            arcs.push(self.later_arcs.items[i])
        return before_count

    def has_faster(self, start: NodePhase, end: NodePhase, time_ms: int) -> bool:
        self._start_at(self.local.forward, start.node, start.phase, start.phase)
        self._start_at(self.local.backward, end.node, 0, end.phase)
        _search_up_to(self.local.forward, time_ms)
        return self._meet(self.local, True, time_ms) < NEVER

    def _start_at(self, search: UpwardSearch, node: int, first_phase: int, last_phase: int) -> int:
        search.labels.reset(self.hierarchy.rank_count)
        for phase in range(first_phase, last_phase + 1):
            rank = self.hierarchy.rank_of(node, phase)
            if rank != NONE:
                search.labels.relax(rank, 0, NONE, NONE)
        return 0

    def _phase_of(self, rank: int, node: int) -> int:
        phase_count = self.hierarchy.rules.table.phase_count
        for phase in range(phase_count):
            if self.hierarchy.rank_of(node, phase) == rank:
                return phase
        return out_of_range()

    def _meet(self, search: IndexSearch, backward: bool, below_ms: int) -> int:
        """Run one side against the other, which is done: the least time below a bound, or NEVER."""
        best_ms = below_ms
        while (
            search.backward.labels.radius if backward else search.forward.labels.radius
        ) < best_ms:
            rank = search.backward.settle_next() if backward else search.forward.settle_next()
            if rank >= 0:
                time_ms = search.forward.labels.cost(rank) + search.backward.labels.cost(rank)
                if time_ms < best_ms:
                    best_ms, search.meeting_rank = time_ms, rank
        return best_ms if best_ms < below_ms else NEVER


def _search_up_to(search: UpwardSearch, radius_ms: int) -> int:
    while search.labels.radius <= radius_ms:
        search.settle_next()
    return 0
