"""A contraction hierarchy as it lies in the graph file, and the unpacking of its shortcuts.

docs/algorithms.md explains the idea on a small example.
"""

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.convroute.graph.network import address_of
from cython.cimports.convroute.primitives.types import out_of_range, prefetch
from cython.cimports.convroute.search.ch.hierarchy import (
    BLOCK_BITS,
    IndexArc,
    RankArcs,
    WideRankArcs,
    is_real,
    real_arc,
    reversed_if,
)

from convroute.graph.network import Network
from convroute.model import NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search import phase_rules

LOOK_AHEAD = 6  # hops
NO_NEXT = -1


def ranks_per_block() -> int:
    return int(1 << BLOCK_BITS)


class Hierarchy:
    """The index of fastest routes, or with `convenient`, that of the three-phase graph."""

    def __init__(self, network: Network, sections: Mapping[str, Any], convenient: bool) -> None:
        self.rules = phase_rules.within(2, 1) if convenient else phase_rules.fastest()
        self.derives_ranks = convenient and "scp_rank" not in sections  # version 1 stores them
        if self.derives_ranks:
            self.stored_rank, self.core_rank = sections["sp_rank"], sections["scp_core_rank"]
            stops = sections["layer_stop"]
            self.source_stop, self.low_stop, self.high_stop = stops[0], stops[1], stops[2]
        else:
            self.stored_rank = sections["scp_rank" if convenient else "sp_rank"]
        # A graph without a gateway has one set of arcs for both hierarchies.
        name = "scp" if convenient and "scp_link" in sections else "sp"
        arcs = memoryview(sections[f"{name}_link"]).cast("B")
        # After the last rank comes the position at which its arcs end.
        if f"{name}_first_link" in sections:
            firsts = memoryview(sections[f"{name}_first_link"]).cast("B")
            self.sections = [arcs, firsts]
            self.wide_rank_arcs = cython.cast("WideRankArcs*", address_of(firsts))
            self.rank_count = max(len(firsts) - 1, 0) // cython.sizeof(WideRankArcs)
        else:
            firsts, blocks = sections[f"{name}_rank_arcs"], sections[f"{name}_block_first"]
            self.sections = [arcs, firsts, blocks]
            self.rank_arcs = cython.cast("RankArcs*", address_of(firsts))
            self.block_first = cython.cast("u32*", address_of(memoryview(blocks).cast("B")))
            count = min(len(firsts) // cython.sizeof(RankArcs), len(blocks) * ranks_per_block())
            self.rank_count = max(count - 1, 0)
        self.arcs = cython.cast("IndexArc*", address_of(arcs))
        self.arc_count = len(arcs) // cython.sizeof(IndexArc)
        # No route drives an arc twice in one phase, and it has fewer shortcuts than real arcs.
        self.max_hops = 2 * self.rules.table.phase_count * network.slot_count

    def rank_of(self, node: int, phase: int) -> int:
        """The state's place in the order of contraction, or NONE if no route can be in it.

        Outside the core, the ranks of both hierarchies follow from one: see layers.py.
        """
        phase_count = self.rules.table.phase_count
        if not self.derives_ranks:
            return self.stored_rank[node * phase_count + phase]
        rank = self.stored_rank[node]
        if rank < self.low_stop:
            if phase == 2 and rank >= self.source_stop:
                return self.high_stop + rank - self.source_stop
            return rank if phase == 0 else NONE
        if rank < self.high_stop:  # a route that starts here enters at once, so 0 is as 1
            return rank if phase < 2 else NONE
        if rank == NONE:
            return NONE
        return self.core_rank[(rank - self.high_stop) * phase_count + phase]

    def add_hop(self, hops: Vector, tail: int, head: int, next_hop: int) -> int:
        """Append the hop by the index's arc from one rank to another, and return its position."""
        downward = head < tail
        lower = min(tail, head)
        for at in range(self.first_arc(lower, downward), self.arc_stop(lower, downward)):
            if self.arcs[at].higher == max(tail, head):
                skipped = reversed_if(self.arcs[at].skipped, downward)
                if not is_real(skipped):
                    prefetch(self.rank_arcs + skipped)
                hop = cython.cast("Hop*", hops.append())
                hop.tail, hop.head, hop.skipped, hop.next = tail, head, skipped, next_hop
                return hops.size - 1
        return out_of_range()

    def unpack(self, hops: Vector, first_hop: int, arcs: IntVector) -> int:
        """Append the real arcs behind a linked list of hops.

        A shortcut stands for two hops: from its tail to the rank that it skips, and on to its head.
        The textbook splits them by recursion. Here it is done breadth first, so that the memory for
        later hops can be asked for meanwhile: waiting for it would otherwise take most of the time.
        """
        at = 0
        while at < hops.size:
            hop = cython.cast("Hop*", hops.items)[at]
            if at + LOOK_AHEAD < hops.size:
                self.prefetch_arcs(cython.cast("Hop*", hops.items)[at + LOOK_AHEAD].skipped)
            if not is_real(hop.skipped):
                if hop.skipped >= min(hop.tail, hop.head) or hops.size > self.max_hops:
                    out_of_range()  # only damage could send this round in circles
                second = self.add_hop(hops, hop.skipped, hop.head, hop.next)
                first = self.add_hop(hops, hop.tail, hop.skipped, second)
                cython.cast("Hop*", hops.items)[at].next = first
            at += 1
        at = first_hop
        while at != NO_NEXT:
            hop = cython.cast("Hop*", hops.items)[at]
            if is_real(hop.skipped):
                arcs.push(real_arc(hop.skipped))
            at = hop.next
        return 0
