"""The directed graph that the searches see, as it takes shape."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, offsets, run_starts, sort_order
from convroute.build.components import (
    breadth_first,
    group_by_tail,
    spread_least,
    tarjan,
    union_find,
)
from convroute.model import ARRIVES, DART_SHIFT, LEAVES, LEVEL_SHIFT, NO_NETWORK

_SLOT = np.dtype([("neighbour", np.uint32), ("time_ms", np.uint32), ("code", np.uint32)])


@dataclass
class Arcs:
    """Node j is junction j with nothing behind it; later nodes are copies of junctions."""

    node_junction: Ints  # by node
    tail: Ints  # by arc, like the rest: the node that it leaves
    head: Ints  # the node that it reaches
    dart: Ints
    time_ms: Ints  # the dart's time, and any surcharge
    dormant: Mask  # closed unless a time of departure opens it
    prefix: Ints  # what its head remembers of a via way: a position in `Bans.via_prefixes`

    @property
    def node_count(self) -> int:
        return len(self.node_junction)

    @classmethod
    def joined(cls, node_junction: Ints, parts: Sequence["Arcs"]) -> "Arcs":
        columns = zip(*(part._columns() for part in parts), strict=True)
        return cls(node_junction, *map(np.concatenate, columns))

    def pick(self, chosen: Ints | Mask) -> "Arcs":
        return Arcs(self.node_junction, *(column[chosen] for column in self._columns()))

    def touched(self, chosen: Mask) -> Mask:
        """The nodes at either end of the chosen arcs."""
        touched = np.zeros(self.node_count, bool)
        touched[self.tail[chosen]] = touched[self.head[chosen]] = True
        return touched

    def _columns(self) -> list[NDArray[Any]]:
        return [getattr(self, field.name) for field in fields(self)[1:]]


class Digraph:
    """Arcs grouped by their tails, for walking."""

    def __init__(self, count: int, tail: Ints, head: Ints) -> None:
        self.first = offsets(tail, count)
        self.head = group_by_tail(self.first, tail.astype(np.uint32), head.astype(np.uint32))

    def heads(self, node: int) -> list[int]:
        heads: list[int] = self.head[self.first[node] : self.first[node + 1]].tolist()
        return heads

    def reach(self, sources: Ints, seen: Mask) -> Ints:
        """The sources, and all that they lead to without passing a node `seen`. Marks them seen."""
        found: Ints = breadth_first(
            self.first, self.head, sources.astype(np.uint32), seen.view(np.uint8)
        )
        return found


def slot_sections(arcs: Arcs, level: Ints) -> dict[str, Ints]:
    """Every arc is listed at both its nodes, in one slot with its reverse where that is alike."""

    def at_both_ends(at_tail: Ints, at_head: Ints) -> Ints:
        return np.concatenate([at_tail, at_head], dtype=np.uint32, casting="unsafe")

    node, neighbour = at_both_ends(arcs.tail, arcs.head), at_both_ends(arcs.head, arcs.tail)
    dart, time_ms = at_both_ends(arcs.dart, arcs.dart ^ 1), at_both_ends(arcs.time_ms, arcs.time_ms)
    code = dart << DART_SHIFT | np.tile(level, 2) << LEVEL_SHIFT
    order = sort_order(node, code, neighbour, time_ms)
    node, code, neighbour, time_ms = node[order], code[order], neighbour[order], time_ms[order]
    first = run_starts(node, code, neighbour, time_ms)
    direction = np.where(order < len(level), np.uint8(LEAVES), np.uint8(ARRIVES))
    slot = np.empty(len(first), _SLOT)
    slot["neighbour"], slot["time_ms"] = neighbour[first], time_ms[first]
    slot["code"] = code[first] | np.bitwise_or.reduceat(direction, first)
    return {"first_slot": offsets(node[first], arcs.node_count), "slot": slot.view(np.uint32)}


def strong_components(count: int, tail: Ints, head: Ints) -> Ints:
    """Each node's component: those that can all be reached from one another share one."""
    graph = Digraph(count, tail, head)
    component: Ints = tarjan(graph.first, graph.head)
    return component


def weak_components(count: int, tail: Ints, head: Ints) -> Ints:
    """Each node's component when direction is ignored."""
    component: Ints = union_find(count, tail.astype(np.uint32), head.astype(np.uint32))
    return component


def component_ranks(arcs: Arcs) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """For each node, the largest strong component that it leads to, and that it comes from.

    Components of two nodes or more are ranked by size, from 0. If the origin leads to the one
    that the destination comes from, there is a route, which is what snapping needs to know.
    """
    arcs = arcs.pick(~arcs.dormant) if arcs.dormant.any() else arcs
    component = strong_components(arcs.node_count, arcs.tail, arcs.head)
    size = np.bincount(component)
    largest = np.argsort(-size, kind="stable")[:NO_NETWORK]
    largest = largest[size[largest] > 1]
    leads_to = np.full(len(size), NO_NETWORK, np.uint8)
    leads_to[largest] = np.arange(len(largest))
    comes_from = leads_to.copy()
    tail, head = component[arcs.tail], component[arcs.head]
    between = np.flatnonzero(tail != head)
    order = between[np.argsort(tail[between], kind="stable")]
    spread_least(leads_to, head[order], tail[order])
    spread_least(comes_from, tail[order[::-1]], head[order[::-1]])
    return leads_to[component], comes_from[component]
