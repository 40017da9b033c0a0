"""The sections that list the nodes outside the main component, and what each is joined to."""

import numpy as np
from numpy.typing import NDArray

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints
from convroute.build.components import spread_least
from convroute.build.digraph import strong_components
from convroute.model import NO_COMPONENT


def outlier_sections(arcs: Arcs) -> dict[str, Ints]:
    ranks = np.column_stack(_component_ranks(arcs))
    outliers = np.flatnonzero(ranks.any(axis=1))
    return {"stray_node": outliers, "stray_networks": ranks[outliers].ravel()}


def _component_ranks(arcs: Arcs) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """For each node, the largest strong component that it leads to, and that it comes from.

    Components of two nodes or more are ranked by size, from 0. If the origin leads to the one
    that the destination comes from, there is a route, which is what snapping needs to know.
    """
    tail, head = arcs.tail[~arcs.dormant], arcs.head[~arcs.dormant]
    component = strong_components(arcs.node_count, tail, head)
    size = np.bincount(component)
    largest = np.argsort(-size, kind="stable")[:NO_COMPONENT]
    largest = largest[size[largest] > 1]
    leads_to = np.full(len(size), NO_COMPONENT, np.uint8)
    leads_to[largest] = np.arange(len(largest))
    comes_from = leads_to.copy()
    tail, head = component[tail], component[head]
    between = np.flatnonzero(tail != head)
    order = between[np.argsort(tail[between], kind="stable")]
    spread_least(leads_to, head[order], tail[order])
    spread_least(comes_from, tail[order[::-1]], head[order[::-1]])
    return leads_to[component], comes_from[component]
