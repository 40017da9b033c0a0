"""Strongly connected components, by Tarjan's algorithm without recursion."""

from typing import Any

import cython
import numpy as np

from convroute.model import NONE


def strong_components(first: Any, head: Any) -> Any:
    """Each node's component. An arc never leads to a component with a higher number."""
    count = len(first) - 1
    component = np.full(count, NONE, np.uint32)
    order, low = np.zeros(count, np.uint32), np.zeros(count, np.uint32)
    cursor = np.array(first[:count], np.uint32)
    path, waiting = np.empty(count, np.uint32), np.empty(count, np.uint32)
    visited = found = height = 0
    with cython.nogil:
        for root in range(count):
            path[0], depth = root, 0 if order[root] else 1
            while depth:
                node = path[depth - 1]
                if not order[node]:
                    visited += 1
                    order[node] = low[node] = visited
                    waiting[height] = node
                    height += 1
                if cursor[node] < first[node + 1]:
                    other = head[cursor[node]]
                    if not order[other]:  # come back to this arc once `other` is done
                        path[depth] = other
                        depth += 1
                        continue
                    if component[other] == NONE:
                        low[node] = min(low[node], low[other])
                    cursor[node] += 1
                    continue
                depth -= 1
                if low[node] == order[node]:
                    while component[node] == NONE:
                        height -= 1
                        component[waiting[height]] = found
                    found += 1
    return np.asarray(component)


def spread_least(rank: Any, source: Any, target: Any) -> None:
    """Lower each target's rank to its source's, pair by pair in the order given."""
    for i in range(len(source)):
        rank[target[i]] = min(rank[target[i]], rank[source[i]])
