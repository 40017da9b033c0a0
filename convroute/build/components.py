"""Strongly connected components, by Tarjan's algorithm without recursion."""

from typing import Any

import cython
import numpy as np

from convroute.model import NONE


def tarjan(first: Any, head: Any) -> Any:
    """Each node's component. An arc never leads to a component with a higher number.

    The arcs of node n lead to `head[first[n]:first[n + 1]]`. components.pxd explains the variables.
    """
    count = len(first) - 1
    component = np.full(count, NONE, np.uint32)
    preorder, lowlink = np.zeros(count, np.uint32), np.zeros(count, np.uint32)
    cursor = np.array(first[:count], np.uint32)
    path, stack = np.empty(count, np.uint32), np.empty(count, np.uint32)
    visited = found = height = 0
    with cython.nogil:
        for root in range(count):
            path[0], depth = root, 0 if preorder[root] else 1
            while depth:
                node = path[depth - 1]
                if not preorder[node]:
                    visited += 1
                    preorder[node] = lowlink[node] = visited
                    stack[height] = node
                    height += 1
                if cursor[node] < first[node + 1]:
                    other = head[cursor[node]]
                    if not preorder[other]:  # come back to this arc once `other` is done
                        path[depth] = other
                        depth += 1
                        continue
                    if component[other] == NONE:
                        lowlink[node] = min(lowlink[node], lowlink[other])
                    cursor[node] += 1
                    continue
                depth -= 1
                if lowlink[node] == preorder[node]:
                    while component[node] == NONE:
                        height -= 1
                        component[stack[height]] = found
                    found += 1
    return np.asarray(component)


def spread_least(rank: Any, source: Any, target: Any) -> None:
    """Lower each target's rank to its source's, pair by pair in the order given."""
    for i in range(len(source)):
        rank[target[i]] = min(rank[target[i]], rank[source[i]])
