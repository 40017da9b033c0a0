"""`build --connect`: low roads that join the pieces of the high network.

The smallest piece is joined to its nearest neighbour until none can be, which gives a minimum
spanning tree of the pieces. Road that is already chosen costs nothing, and each join is given
a way back where a short one exists.
"""

import heapq
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from convroute.importer.arcs import Arcs, pieces
from convroute.importer.arrays import Ints, Mask, offsets
from convroute.importer.roads import Roads
from convroute.model import FERRY, OPEN

_WAY_BACK_RATIO, _WAY_BACK_EXTRA_M = 2, 2_000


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
    piece = high_pieces(roads, roads.is_high)[arcs.node_junction]
    chosen = np.zeros(len(roads.edges), bool)
    ahead, behind = (_Side(roads, arcs, piece, chosen, backward) for backward in (False, True))
    queue = sorted(
        (ahead.size(own) + behind.size(own), own) for own in {*ahead.sources, *behind.sources}
    )
    while len(queue) > 1:
        size, own = heapq.heappop(queue)
        if ahead.size(own) + behind.size(own) != size:  # it has been joined since
            continue
        out = ahead.nearest(own, None, np.inf)
        back = behind.nearest(own, None, out.length_m if out else np.inf)
        join = back or out
        if join is None:
            continue
        chosen[join.edges] = True
        reach_m = _WAY_BACK_RATIO * join.length_m + _WAY_BACK_EXTRA_M
        if way_back := (ahead if back else behind).nearest(own, join.piece, reach_m):
            chosen[way_back.edges] = True
        for side in (ahead, behind):
            moved = side.sources.pop(own, [])
            piece[moved] = join.piece
            side.sources[join.piece] += moved
        heapq.heappush(queue, (ahead.size(join.piece) + behind.size(join.piece), join.piece))
    return chosen


class _Side:
    """Searches on low roads from a piece's exits to another's entries, or the reverse."""

    def __init__(self, roads: Roads, arcs: Arcs, piece: Ints, chosen: Mask, backward: bool) -> None:
        edge = arcs.dart >> 1
        near, far = (arcs.head, arcs.tail) if backward else (arcs.tail, arcs.head)
        high = roads.is_high[edge]
        usable = ~high & (roads.access[arcs.dart] == OPEN) & (roads.flags[edge] & FERRY == 0)
        order = np.flatnonzero(usable)[np.argsort(near[usable], kind="stable")]
        self.first = memoryview(offsets(near[usable], arcs.node_count))
        self.far, self.edge = memoryview(far[order]), memoryview(edge[order])
        self.length_m, self.chosen = memoryview(roads.edges.length_m), memoryview(chosen)
        self.piece, self.targets = memoryview(piece), set(near[high].tolist())
        self.sources: dict[int, list[int]] = defaultdict(list)
        for node in np.unique(far[high]).tolist():
            self.sources[self.piece[node]].append(node)

    def size(self, piece: int) -> int:
        return len(self.sources[piece])

    def nearest(self, own: int, wanted: int | None, reach_m: float) -> _Join | None:
        """The least new road to the wanted piece, or to any other."""
        came_by: dict[int, tuple[int, int]] = {}
        queue = [(0.0, node, -1, -1) for node in sorted(self.sources[own])]
        while queue and queue[0][0] < reach_m:
            length_m, node, before, edge = heapq.heappop(queue)
            if node in came_by:
                continue
            came_by[node] = before, edge
            piece = self.piece[node]
            if node in self.targets and piece != own and wanted in (None, piece):
                edges = []
                while came_by[node][0] >= 0:
                    node, edge = came_by[node]
                    edges.append(edge)
                return _Join(length_m, piece, edges)
            for at in range(self.first[node], self.first[node + 1]):
                edge = self.edge[at]
                added_m = 0 if self.chosen[edge] else self.length_m[edge]
                heapq.heappush(queue, (length_m + added_m, self.far[at], node, edge))
        return None
