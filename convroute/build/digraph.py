"""Walking a directed graph and finding its components, with the kernels of components.py."""

import numpy as np

from convroute.build.arrays import Ints, Mask, offsets
from convroute.build.components import breadth_first, group_by_tail, tarjan, union_find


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


def strong_components(count: int, tail: Ints, head: Ints) -> Ints:
    """Each node's component: those that can all be reached from one another share one."""
    graph = Digraph(count, tail, head)
    component: Ints = tarjan(graph.first, graph.head)
    return component


def weak_components(count: int, tail: Ints, head: Ints) -> Ints:
    """Each node's component when direction is ignored."""
    component: Ints = union_find(count, tail.astype(np.uint32), head.astype(np.uint32))
    return component
