"""Ferry piers that only a terminal's restricted lanes join to the public roads."""

from dataclasses import replace

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Floats, Ints, Mask
from convroute.build.digraph import Digraph, strong_components
from convroute.build.roads import Roads
from convroute.model import FERRY

_PUBLIC_M = 4_000  # of darts: open streets that are joined both ways and this long are no terminal
_SERVICE_WEIGHT = 0.001  # a terminal's own lanes hardly count towards that
_MAX_NODES = 5_000  # looked at for each pier


def moored_at_gates(roads: Roads, arcs: Arcs, restricted: Mask) -> Arcs:
    """The arcs, but with each ferry at such a pier moved to where its terminal meets the streets.

    This says what is joined to what, once the terminal may be passed to board or to land.
    """
    edge = arcs.dart >> 1
    is_ferry = (roads.flags[edge] & FERRY != 0) & ~restricted
    if not is_ferry.any():
        return arcs
    is_open = ~restricted & ~is_ferry & ~arcs.dormant
    is_winter_road = roads.by_edge(lambda rule: rule.is_winter_road)[edge] != 0
    is_lane = is_open | restricted & ~arcs.dormant & ~is_winter_road
    size_m = _street_sizes_m(roads, arcs, is_open)

    def gates(near: Ints, far: Ints) -> Ints:
        """`far`, with piers replaced. Heading inland, each arc is taken from near to far."""
        streets, lanes = (Digraph(arcs.node_count, near[k], far[k]) for k in (is_open, is_lane))
        ends = far.copy()
        for arc in np.flatnonzero(is_ferry).tolist():
            pier = int(far[arc])
            gate = _most_public(lanes, pier, size_m)
            if size_m[gate] > size_m[_most_public(streets, pier, size_m)]:
                ends[arc] = gate
        return ends

    return replace(arcs, tail=gates(arcs.head, arcs.tail), head=gates(arcs.tail, arcs.head))


def _street_sizes_m(roads: Roads, arcs: Arcs, is_open: Mask) -> Floats:
    """For each node, the length of its strong component of open roads on land, up to a limit."""
    tail, head, edge = arcs.tail[is_open], arcs.head[is_open], arcs.dart[is_open] >> 1
    component = strong_components(arcs.node_count, tail, head)
    weight = np.where(roads.is_of_class(lambda name: name == "service"), _SERVICE_WEIGHT, 1)
    counted_m = (roads.edges.length_m * weight)[edge] * (component[tail] == component[head])
    size_m = np.bincount(component[tail], counted_m, int(component.max()) + 1)
    return np.minimum(size_m, _PUBLIC_M)[component]


def _most_public(graph: Digraph, pier: int, size_m: Floats) -> int:
    """The first node of the greatest size that a breadth-first search from the pier finds."""
    queue, seen = [pier], {pier}
    for node in queue:
        if size_m[node] == _PUBLIC_M or len(queue) > _MAX_NODES:
            break
        fresh = sorted(set(graph.heads(node)) - seen)
        seen.update(fresh)
        queue += fresh
    return queue[int(np.argmax(size_m[queue]))]
