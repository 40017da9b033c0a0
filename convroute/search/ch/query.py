"""A query on a contraction hierarchy.

Both ends search upward: they follow only arcs to higher ranks. Invariant: some fastest route rises
and then falls in rank, so both searches reach its highest rank, the meeting rank. They stop when
their radii are no less than the best meeting's time.
"""

import cython
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.ch.hierarchy import Hop
from cython.cimports.convroute.search.phase_table import at_seed

from convroute.model import NO_PHASE, NONE
from convroute.primitives.containers import IntVector, Labels, Vector
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.seeds import Seeds, Terminals

NO_NEXT = -1
STALLED = -1


class UpwardSearch:
    """Dijkstra's algorithm from one end, on the arcs that lead to higher ranks."""

    def __init__(self, hierarchy: Hierarchy, backward: bool) -> None:
        self.hierarchy, self.backward = hierarchy, backward
        self.labels = Labels()

    def start(self, seeds: Seeds) -> int:
        """The hierarchy's phases all count from the origin, for either search."""
        self.labels.reset(self.hierarchy.rank_count)
        table = self.hierarchy.rules.table
        for i in range(seeds.count()):
            seed = seeds.at(i)
            for phase in range(table.phase_count):
                if self.backward:  # any phase in which the last arc may still be driven
                    fits = at_seed(table, phase, seed.level).phase != NO_PHASE
                else:
                    fits = at_seed(table, 0, seed.level).phase == phase
                rank = self.hierarchy.rank_of(seed.node, phase)
                if fits and rank != NONE:
                    self.labels.relax(rank, seed.time_ms, NONE, seed.arc)
        return 0

    def settle_next(self) -> int:
        """Settle the cheapest rank and relax its arcs. Return it, or STALLED."""
        time_ms = self.labels.radius
        rank = self.labels.settle()
        if self._is_stalled(rank, time_ms):
            return STALLED
        stop = self.hierarchy.arc_stop(rank, self.backward)
        for at in range(self.hierarchy.first_arc(rank, self.backward), stop):
            arc = self.hierarchy.arcs[at]
            check_index(arc.higher, self.labels.state_count)
            if time_ms + arc.time_ms < self.labels.unchecked_cost(arc.higher):
                self.labels.label(arc.higher, time_ms + arc.time_ms, rank, NONE)
                self.labels.enqueue(arc.higher, time_ms + arc.time_ms)
                self.hierarchy.prefetch_arcs(arc.higher)
        return rank

    def _is_stalled(self, rank: int, time_ms: int) -> bool:
        """Stall-on-demand: a rank that is reached sooner from above lies on no fastest route."""
        stop = self.hierarchy.arc_stop(rank, not self.backward)
        for at in range(self.hierarchy.first_arc(rank, not self.backward), stop):
            arc = self.hierarchy.arcs[at]
            check_index(arc.higher, self.labels.state_count)
            if self.labels.unchecked_cost(arc.higher) + arc.time_ms < time_ms:
                return True
        return False


class IndexSearch:
    """One thread's state for queries on one hierarchy."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.forward, self.backward = UpwardSearch(hierarchy, False), UpwardSearch(hierarchy, True)
        self.ranks, self.hops = IntVector(), Vector(cython.sizeof(Hop))

    def run(self, terminals: Terminals) -> int:
        """The least time, or NEVER."""
        self.forward.start(terminals.sources)
        self.backward.start(terminals.targets)
        best_ms, self.meeting_rank = terminals.direct.time_ms, -1
        while True:
            ahead_ms, behind_ms = self.forward.labels.radius, self.backward.labels.radius
            if min(ahead_ms, behind_ms) >= best_ms:
                return best_ms
            if ahead_ms <= behind_ms:
                rank = self.forward.settle_next()
            else:
                rank = self.backward.settle_next()
            if rank != STALLED:
                time_ms = self.forward.labels.unchecked_cost(rank)
                time_ms += self.backward.labels.unchecked_cost(rank)
                if time_ms < best_ms:
                    best_ms, self.meeting_rank = time_ms, rank

    def trace(self, terminals: Terminals, arcs: IntVector) -> int:
        """Fill `arcs` with the route that `run` found."""
        if self.meeting_rank < 0:
            return terminals.trace_direct(arcs)
        arcs.size = self.ranks.size = self.hops.size = 0
        first_arc = self._list_ranks(self.forward.labels, self.meeting_rank)
        self.ranks.reverse()
        self.ranks.size -= 1  # the way down begins with the meeting rank again
        last_arc = self._list_ranks(self.backward.labels, self.meeting_rank)
        ranks, first_hop = self.ranks.items, NO_NEXT
        for i in range(self.ranks.size - 1, 0, -1):
            first_hop = self.hierarchy.add_hop(self.hops, ranks[i - 1], ranks[i], first_hop)
        if first_arc != NONE:
            arcs.push(first_arc)
        self.hierarchy.unpack(self.hops, first_hop, arcs)
        return arcs.push(last_arc) if last_arc != NONE else 0

    def _list_ranks(self, labels: Labels, rank: int) -> int:
        """Append the ranks from this one down to its seed, and return the seed's arc."""
        while True:
            self.ranks.push(rank)
            if labels.parents[rank].state == NONE:
                return labels.parents[rank].arc
            rank = labels.parents[rank].state

    def settled_count(self) -> int:
        return self.forward.labels.settled_count + self.backward.labels.settled_count
