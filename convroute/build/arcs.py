"""The directed graph that the searches see, as it takes shape."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, offsets
from convroute.build.components import spread_least, strong_components
from convroute.model import ARRIVES, DART_SHIFT, LEAVES, LEVEL_SHIFT, NO_NETWORK


@dataclass
class Arcs:
    """Node j is junction j with nothing behind it; later nodes are copies of junctions."""

    node_junction: Ints
    tail: Ints
    head: Ints
    dart: Ints
    time_ms: Ints

    @property
    def node_count(self) -> int:
        return len(self.node_junction)

    def pick(self, chosen: Ints | Mask) -> "Arcs":
        columns = (self.tail, self.head, self.dart, self.time_ms)
        return Arcs(self.node_junction, *(column[chosen] for column in columns))


def slot_sections(arcs: Arcs, level: Ints) -> dict[str, Ints]:
    """Every arc is listed at both its nodes, in one slot with its reverse where that is alike."""
    count = len(level)
    code = (arcs.dart << DART_SHIFT | level << LEVEL_SHIFT).astype(np.int64)
    where = np.append(arcs.tail << 32 | code, arcs.head << 32 | code ^ 1 << DART_SHIFT)
    what = np.append(arcs.head << 32 | arcs.time_ms, arcs.tail << 32 | arcs.time_ms)
    order = np.lexsort((what, where))
    where, what = where[order], what[order]
    first = np.flatnonzero(np.append(True, (where[1:] != where[:-1]) | (what[1:] != what[:-1])))
    ways = np.where(order < count, np.uint8(LEAVES), np.uint8(ARRIVES))
    slot = np.empty((len(first), 3), np.uint32)
    where, what = where[first], what[first]
    slot[:, 0], slot[:, 1] = what >> 32, what
    slot[:, 2] = where | np.bitwise_or.reduceat(ways, first)
    return {"first_slot": offsets(where >> 32, arcs.node_count), "slot": slot.ravel()}


def components(count: int, tail: Ints, head: Ints) -> Ints:
    sorted_heads = head[np.argsort(tail, kind="stable")].astype(np.uint32)
    component: Ints = strong_components(offsets(tail, count), sorted_heads)
    return component


def pieces(count: int, tail: Ints, head: Ints) -> Ints:
    """Each node's component when direction is ignored."""
    return components(count, np.append(tail, head), np.append(head, tail))


def network_ranks(arcs: Arcs) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """For each node, the largest network that it leads to, and the largest that it comes from.

    A network is a strong component of two nodes or more, and the largest has rank 0. Equal
    ranks at two nodes prove a route between them, which is what snapping needs to know.
    """
    component = components(arcs.node_count, arcs.tail, arcs.head)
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
