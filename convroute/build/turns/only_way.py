"""Finding the roads closed to through traffic that are the only way to some open roads.

The main roads of a map are the largest strong component of its open roads (one for each part of
the map that no road joins to another). An enclave is an open road that cannot be reached from
them, or cannot reach them, without passing a restricted one: one closed to through traffic.
"""

from typing import NamedTuple

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, Mask
from convroute.build.digraph import Digraph, strong_components, weak_components
from convroute.build.roads import Roads

_UNREACHED = np.iinfo(np.int32).max


class Enclaves(NamedTuple):
    """What lies behind restricted roads, for trips to the main roads or for trips from them."""

    is_inside: Mask  # by node
    is_gate: Mask  # by node: the restricted roads here are the enclave's way to the main roads
    arcs: Mask  # the open arcs that belong to enclaves


def ways_through(arcs: Arcs, restricted: Mask) -> Mask:
    """The restricted arcs that a route could use as a shortcut. The others need no rule.

    Take a vertex for each weak component of the open roads and of the restricted ones, and link
    two for each node that they share. A shortcut needs a cycle, so leaves can be peeled off.
    """
    count, vertices, touched = arcs.node_count, [], []
    for kind in (~restricted, restricted):
        vertices.append(weak_components(count, arcs.tail[kind], arcs.head[kind]))
        touched.append(arcs.touched(kind))
    shared = np.flatnonzero(touched[0] & touched[1])
    links = np.array([vertices[0][shared], count + vertices[1][shared]], np.int64)
    names, links = np.unique(links, return_inverse=True)
    links = links.reshape(2, -1)
    while not (on_cycle := (np.bincount(links.ravel())[links] > 1).all(axis=0)).all():
        links = links[:, on_cycle]
    remains = np.zeros(count, bool)
    remains[names[links[1]] - count] = True
    return restricted & remains[vertices[1][arcs.tail]]


def find_enclaves(roads: Roads, arcs: Arcs, restricted: Mask) -> tuple[Mask, Enclaves, Enclaves]:
    """The nodes of the main roads, the enclaves on the way out to them, and those on the way in."""
    is_open, restricted = ~restricted & ~arcs.dormant, restricted & ~arcs.dormant
    component = strong_components(arcs.node_count, arcs.tail[is_open], arcs.head[is_open])
    on_cycle = is_open & (component[arcs.tail] == component[arcs.head])
    is_main = _main_nodes(roads, arcs, component, on_cycle)
    # A carriageway cut by the map's edge is no enclave, or routes would leave it by a back gate.
    is_stub = roads.is_of_class(lambda name: name == "motorway")[arcs.dart >> 1] & ~on_cycle
    edge_count, edge = len(roads.edges), arcs.dart >> 1

    def enclaves(near: Ints, far: Ints) -> Enclaves:
        """Walking away from the main roads, each arc is taken from `near` to `far`."""
        depth, is_gate = _depths(is_main, near, far, is_open, is_stub, restricted)
        is_inside = (depth > 0) & (depth < _UNREACHED)
        # A copy may lie in an enclave although its road can be reached by another turn.
        is_reached = np.zeros(edge_count, bool)
        is_reached[edge[is_open & (depth[near] == 0)]] = True
        is_ordinary = ~(is_open & is_stub) & ~is_reached[edge] & ~restricted
        return Enclaves(is_inside, is_gate, is_inside[near] & is_ordinary)

    return is_main, enclaves(arcs.head, arcs.tail), enclaves(arcs.tail, arcs.head)


def _main_nodes(roads: Roads, arcs: Arcs, component: Ints, on_cycle: Mask) -> Mask:
    length_m = roads.edges.length_m[arcs.dart[on_cycle] >> 1]
    size_m = np.bincount(component[arcs.tail[on_cycle]], length_m, int(component.max()) + 1)
    part = np.zeros(len(size_m), np.int64)  # by component
    awake = ~arcs.dormant
    part[component] = weak_components(arcs.node_count, arcs.tail[awake], arcs.head[awake])
    largest_first = np.argsort(-size_m, kind="stable")[: np.count_nonzero(size_m)]
    is_largest = np.zeros(len(size_m), bool)
    is_largest[largest_first[np.unique(part[largest_first], return_index=True)[1]]] = True
    return is_largest[component]


def _depths(
    is_main: Mask, near: Ints, far: Ints, is_open: Mask, is_stub: Mask, restricted: Mask
) -> tuple[Ints, Mask]:
    """How many stretches of restricted road lie before each node, and where the last one ends."""
    count = len(is_main)
    depth, is_gate = np.full(count, _UNREACHED, np.int32), np.zeros(count, bool)
    reached, passed = np.zeros(count, bool), np.zeros(count, bool)
    leaves_main = is_open & ~is_main[far]
    found = Digraph(count, near[leaves_main], far[leaves_main]).reach(
        np.flatnonzero(is_main), reached
    )
    beyond = is_open & ~is_stub & ~reached[far]
    open_roads = Digraph(count, near[beyond], far[beyond])
    restricted_roads = Digraph(count, near[restricted], far[restricted])
    stretches = 0
    while len(found):
        depth[found] = stretches
        stretches += 1
        gates = restricted_roads.reach(found, passed)
        gates = gates[~reached[gates]]
        is_gate[gates] = True
        found = open_roads.reach(gates, reached)
    return depth, is_gate
