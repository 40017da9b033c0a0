"""Walks over a whole graph: its strong and weak components, and what a node leads to."""

from typing import Any

import cython
import numpy as np

from convroute.model import NONE


def tarjan(first: Any, head: Any) -> Any:
    """Each node's strong component. An arc never leads to one with a higher number.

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


def union_find(count: int, tail: Any, head: Any) -> Any:
    """For each node, the least node that arcs join it to, in whichever direction."""
    parent = np.arange(count, dtype=np.uint32)
    with cython.nogil:
        for arc in range(len(tail)):
            one, other = tail[arc], head[arc]
            while parent[one] != parent[other]:  # Rem's algorithm: climb from the greater parent
                if parent[one] < parent[other]:
                    one, other = other, one
                above = parent[one]
                parent[one] = parent[other]
                one = above
        for one in range(count):  # parents come before their children
            parent[one] = parent[parent[one]]
    return np.asarray(parent)


def breadth_first(first: Any, head: Any, sources: Any, seen: Any) -> Any:
    """The sources, then the nodes that they lead to and that are not yet `seen`. Marks them all."""
    queue = np.empty(len(seen) + len(sources), np.uint32)
    size, done = len(sources), 0
    with cython.nogil:
        for at in range(size):
            queue[at], seen[sources[at]] = sources[at], True
        while done < size:
            for at in range(first[queue[done]], first[queue[done] + 1]):
                if not seen[head[at]]:
                    queue[size], seen[head[at]] = head[at], True
                    size += 1
            done += 1
    return np.asarray(queue)[:size]


def group_by_tail(first: Any, tail: Any, head: Any) -> Any:
    """The heads in the stable order of their tails: a counting sort, given where each begins."""
    grouped, cursor = np.empty(len(head), np.uint32), np.array(first, np.uint32)
    with cython.nogil:
        for arc in range(len(tail)):
            grouped[cursor[tail[arc]]] = head[arc]
            cursor[tail[arc]] += 1
    return np.asarray(grouped)
