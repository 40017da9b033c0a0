"""Roads closed to through traffic, settled by copying their nodes.

A route drives such roads, then open ones, then such roads again. So their own nodes stand for
"still setting out", one set of copies for "arriving", which leads back to no open road, and
where they touch an open road a third copy carries the through traffic.
"""

import numpy as np

from convroute.build.arcs import Arcs, weak_components
from convroute.build.arrays import Ints, Mask
from convroute.model import ENDS_ONLY


def close_to_through_traffic(arcs: Arcs, dart_access: Ints) -> Arcs:
    count = arcs.node_count
    restricted = dart_access[arcs.dart] == ENDS_ONLY
    on_open_road = _touched(arcs, ~restricted)
    component = weak_components(count, arcs.tail[restricted], arcs.head[restricted])
    # A component with one way in, such as a driveway, is no way through and needs no copies.
    passable = np.bincount(component[on_open_road], minlength=count) > 1
    restricted &= passable[component[arcs.tail]]
    on_restricted = _touched(arcs, restricted)
    on_border = on_restricted & on_open_road

    through, arriving = np.arange(count), np.arange(count)
    through[on_border] = count + np.arange(on_border.sum())
    arriving[on_restricted] = count + on_border.sum() + np.arange(on_restricted.sum())
    own, leaves_border = np.arange(count), on_border[arcs.tail]
    layers = [
        (~restricted, through, through),
        (~restricted & leaves_border, own, through),
        (restricted, own, own),
        (restricted & leaves_border, through, arriving),
        (restricted, arriving, arriving),
    ]
    junction = arcs.node_junction
    return Arcs(
        np.concatenate([junction, junction[on_border], junction[on_restricted]]),
        np.concatenate([tail[arcs.tail[chosen]] for chosen, tail, _ in layers]),
        np.concatenate([head[arcs.head[chosen]] for chosen, _, head in layers]),
        np.concatenate([arcs.dart[chosen] for chosen, _, _ in layers]),
        np.concatenate([arcs.time_ms[chosen] for chosen, _, _ in layers]),
    )


def _touched(arcs: Arcs, chosen: Mask) -> Mask:
    touched = np.zeros(arcs.node_count, bool)
    touched[arcs.tail[chosen]] = touched[arcs.head[chosen]] = True
    return touched
