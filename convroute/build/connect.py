"""`build --connect`: low roads that join the pieces of the high network.

First the pieces that do not touch: the smallest is joined to its nearest neighbour until none can
be, which gives a minimum spanning tree. Then direction: the carriageways that high roads do not
lead to are attached, the nearest first, and likewise those that they do not lead back from.
Ramps need nothing, as each leads to or from a carriageway. Road already chosen costs nothing.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from convroute.build.arcs import Arcs, components, pieces
from convroute.build.arrays import Ints, Mask, offsets
from convroute.build.roads import Roads
from convroute.model import FERRY, OPEN


class _Join(NamedTuple):
    length_m: float
    piece: int
    edges: list[int]


def high_pieces(roads: Roads, is_high: Mask) -> Ints:
    """The piece of the high network at each junction; all others have one of their own."""
    darts = 2 * np.flatnonzero(is_high)
    return pieces(roads.junction_count, roads.tail[darts], roads.head[darts])


def find_connectors(roads: Roads, arcs: Arcs) -> Mask:
    """Which edges to make high as well as low."""
    is_open = (roads.access[arcs.dart] == OPEN) & (roads.flags[arcs.dart >> 1] & FERRY == 0)
    arcs = arcs.pick(is_open)
    free = roads.is_high.copy()
    sides = [_Side(roads, arcs, free, backward) for backward in (False, True)]
    _join_pieces(roads, arcs, sides, free)
    _join_directions(roads, arcs, sides, free)
    return free & ~roads.is_high


def _join_pieces(roads: Roads, arcs: Arcs, sides: list["_Side"], free: Mask) -> None:
    piece = high_pieces(roads, roads.is_high)[arcs.node_junction]
    members = defaultdict(list)
    for node in sorted(sides[0].starts | sides[1].starts):
        members[int(piece[node])].append(node)

    def nearest(side: _Side, own: int, reach_m: float) -> _Join | None:
        search = _Search(side, (node for node in members[own] if node in side.starts))
        for length_m, node in search.settle(reach_m):
            if node in side.ends and piece[node] != own:
                return _Join(length_m, int(piece[node]), search.way_to(node)[1])
        return None

    queue = sorted((len(nodes), own) for own, nodes in members.items())
    while len(queue) > 1:
        size, own = heapq.heappop(queue)
        if len(members[own]) != size:  # it has been joined since
            continue
        out = nearest(sides[0], own, np.inf)
        if join := nearest(sides[1], own, out.length_m if out else np.inf) or out:
            free[join.edges] = True
            piece[members[own]] = join.piece
            members[join.piece] += members.pop(own)
            heapq.heappush(queue, (len(members[join.piece]), join.piece))


def _join_directions(roads: Roads, arcs: Arcs, sides: list["_Side"], free: Mask) -> None:
    edge = arcs.dart >> 1
    main = roads.is_high[edge] & ~roads.is_link[edge]
    network = components(arcs.node_count, arcs.tail, arcs.head)
    nodes = np.unique(arcs.tail[main & (network[arcs.tail] == network[arcs.head])])
    joined = components(arcs.node_count, arcs.tail[free[edge]], arcs.head[free[edge]])
    # Each network that has a round trip on high roads grows from its largest joined part.
    nodes = nodes[np.argsort(-np.bincount(joined)[joined[nodes]], kind="stable")]
    roots = nodes[np.sort(np.unique(network[nodes], return_index=True)[1])].tolist()
    for side, ends in zip(sides, (arcs.tail[main], arcs.head[main]), strict=True):
        for root in roots:
            # The first also takes what it can of the carriageways that enter or leave the map.
            waiting = set(ends[(network[ends] == network[root]) | (root == roots[0])].tolist())
            search = _Search(side, [root])
            for length_m, node in search.settle(np.inf):
                if node in waiting and length_m:
                    passed, edges = search.way_to(node)
                    free[edges] = True
                    search.start_from(passed)
                waiting.discard(node)
                if not waiting:
                    break


class _Side:
    """The open roads, to be searched forward or backward."""

    def __init__(self, roads: Roads, arcs: Arcs, free: Mask, backward: bool) -> None:
        near, far = (arcs.head, arcs.tail) if backward else (arcs.tail, arcs.head)
        order, high = np.argsort(near, kind="stable"), roads.is_high[arcs.dart >> 1]
        self.first = offsets(near, arcs.node_count).data
        self.far, self.edge = far[order].data, (arcs.dart[order] >> 1).data
        self.length_m, self.free = roads.edges.length_m.data, free.data
        self.starts, self.ends = set(far[high].tolist()), set(near[high].tolist())


class _Search:
    """Dijkstra's algorithm by metres of new road, which may be given more sources as it goes."""

    def __init__(self, side: _Side, sources: Iterable[int]) -> None:
        self._side = side
        self._labels: dict[int, tuple[float, int, int]] = {}  # metres, the node before, the edge
        self._queue: list[tuple[float, int]] = []
        self.start_from(sources)

    def start_from(self, nodes: Iterable[int]) -> None:
        for node in nodes:
            self._labels[node] = 0.0, -1, -1
            heapq.heappush(self._queue, (0.0, node))

    def settle(self, reach_m: float) -> Iterator[tuple[float, int]]:
        side, labels, queue = self._side, self._labels, self._queue
        while queue and queue[0][0] < reach_m:
            length_m, node = heapq.heappop(queue)
            if length_m > labels[node][0]:
                continue
            for at in range(side.first[node], side.first[node + 1]):
                edge, far = side.edge[at], side.far[at]
                # Never nothing, or a low road of no length would pass for a high one.
                far_m = length_m + (0 if side.free[edge] else max(side.length_m[edge], 0.01))
                if far not in labels or far_m < labels[far][0]:
                    labels[far] = far_m, node, edge
                    heapq.heappush(queue, (far_m, far))
            yield length_m, node

    def way_to(self, node: int) -> tuple[list[int], list[int]]:
        """The nodes and the edges back to where the way stops costing anything."""
        nodes, edges = [], []
        while self._labels[node][0]:
            nodes.append(node)
            _, node, edge = self._labels[node]
            edges.append(edge)
        return nodes, edges
