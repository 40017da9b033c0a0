"""`build --connect`: low roads that join the components of the high roads.

First the components that do not touch: the smallest is joined to its nearest neighbour until none
can be, which gives a minimum spanning tree. Then direction: the carriageways that high roads do
not lead to are attached, the nearest first, and likewise those that they do not lead back from.
Ramps need nothing, as each leads to or from a carriageway. Road already chosen costs nothing.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, Mask, offsets
from convroute.build.digraph import strong_components, weak_components
from convroute.build.roads import Roads
from convroute.model import FERRY, OPEN


class _Join(NamedTuple):
    length_m: float
    component: int
    edges: list[int]


class _Label(NamedTuple):
    length_m: float
    parent: int  # the node before, or -1 at a source
    edge: int  # the edge from there


def high_components(roads: Roads, is_high: Mask) -> Ints:
    """The weak component of the high roads at each junction; all others have one of their own."""
    darts = 2 * np.flatnonzero(is_high)
    return weak_components(roads.junction_count, roads.tail[darts], roads.head[darts])


def find_connectors(roads: Roads, arcs: Arcs) -> Mask:
    """Which edges to make high as well as low."""
    is_open = (roads.access[arcs.dart] == OPEN) & (roads.flags[arcs.dart >> 1] & FERRY == 0)
    arcs = arcs.pick(is_open & ~arcs.dormant)
    free = roads.is_high.copy()
    graphs = [_Adjacency(roads, arcs, free, backward) for backward in (False, True)]
    _join_components(roads, arcs, graphs, free)
    _join_directions(roads, arcs, graphs, free)
    return free & ~roads.is_high


def _join_components(roads: Roads, arcs: Arcs, graphs: list["_Adjacency"], free: Mask) -> None:
    component = high_components(roads, roads.is_high)[arcs.node_junction]
    members = defaultdict(list)
    for node in sorted(graphs[0].starts | graphs[1].starts):
        members[int(component[node])].append(node)

    def nearest(graph: _Adjacency, own: int, reach_m: float) -> _Join | None:
        search = _Search(graph, (node for node in members[own] if node in graph.starts))
        for length_m, node in search.settle(reach_m):
            if node in graph.ends and component[node] != own:
                return _Join(length_m, int(component[node]), search.path_to(node)[1])
        return None

    queue = sorted((len(nodes), own) for own, nodes in members.items())
    while len(queue) > 1:
        size, own = heapq.heappop(queue)
        if len(members[own]) != size:  # it has been joined since
            continue
        out = nearest(graphs[0], own, np.inf)
        if join := nearest(graphs[1], own, out.length_m if out else np.inf) or out:
            free[join.edges] = True
            component[members[own]] = join.component
            members[join.component] += members.pop(own)
            heapq.heappush(queue, (len(members[join.component]), join.component))


def _join_directions(roads: Roads, arcs: Arcs, graphs: list["_Adjacency"], free: Mask) -> None:
    edge = arcs.dart >> 1
    main = roads.is_high[edge] & ~roads.is_link[edge]
    strong = strong_components(arcs.node_count, arcs.tail, arcs.head)
    nodes = np.unique(arcs.tail[main & (strong[arcs.tail] == strong[arcs.head])])
    joined = strong_components(arcs.node_count, arcs.tail[free[edge]], arcs.head[free[edge]])
    # Each strong component that has a round trip on high roads grows from its largest joined part.
    nodes = nodes[np.argsort(-np.bincount(joined)[joined[nodes]], kind="stable")]
    roots = nodes[np.sort(np.unique(strong[nodes], return_index=True)[1])].tolist()
    for graph, ends in zip(graphs, (arcs.tail[main], arcs.head[main]), strict=True):
        for root in roots:
            # The first also takes what it can of the carriageways that enter or leave the map.
            waiting = set(ends[(strong[ends] == strong[root]) | (root == roots[0])].tolist())
            search = _Search(graph, [root])
            for length_m, node in search.settle(np.inf):
                if node in waiting and length_m:
                    passed, edges = search.path_to(node)
                    free[edges] = True
                    search.start_from(passed)
                waiting.discard(node)
                if not waiting:
                    break


class _Adjacency:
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

    def __init__(self, graph: _Adjacency, sources: Iterable[int]) -> None:
        self._graph = graph
        self._labels: dict[int, _Label] = {}
        self._queue: list[tuple[float, int]] = []
        self.start_from(sources)

    def start_from(self, nodes: Iterable[int]) -> None:
        for node in nodes:
            self._labels[node] = _Label(0.0, -1, -1)
            heapq.heappush(self._queue, (0.0, node))

    def settle(self, reach_m: float) -> Iterator[tuple[float, int]]:
        graph, labels, queue = self._graph, self._labels, self._queue
        while queue and queue[0][0] < reach_m:
            length_m, node = heapq.heappop(queue)
            if length_m > labels[node].length_m:
                continue
            for at in range(graph.first[node], graph.first[node + 1]):
                edge, far = graph.edge[at], graph.far[at]
                # Never nothing, or a low road of no length would pass for a high one.
                far_m = length_m + (0 if graph.free[edge] else max(graph.length_m[edge], 0.01))
                if far not in labels or far_m < labels[far].length_m:
                    labels[far] = _Label(far_m, node, edge)
                    heapq.heappush(queue, (far_m, far))
            yield length_m, node

    def path_to(self, node: int) -> tuple[list[int], list[int]]:
        """The nodes and the edges back to where the path stops costing anything."""
        nodes, edges = [], []
        while self._labels[node].length_m:
            nodes.append(node)
            _, node, edge = self._labels[node]
            edges.append(edge)
        return nodes, edges
