"""Back alleys that are mapped as plain service roads, told by their shape.

A *lane* is a set of nameless service roads without a `service` tag that meet away from the streets.
One that is short and joins two streets could be anything, such as a forecourt. If it lines up with
another across a residential street, both run behind the houses of a block.
"""

from typing import TYPE_CHECKING

import numpy as np

from convroute.build.arrays import Mask, in_either_direction
from convroute.build.digraph import weak_components
from convroute.model import OPEN

if TYPE_CHECKING:
    from convroute.build.roads import Roads

_LONGEST_LANE_M = 600  # all its branches together; a campus or a port has more


def untagged_alleys(roads: "Roads", is_tagged_alley: Mask) -> Mask:
    """By edge."""
    edge_count, junction_count = len(roads.edges), roads.junction_count
    is_open = in_either_direction(roads.access == OPEN)
    has_title = np.array([bool(s.signage.name or s.signage.ref) for s in roads.ways.labels], bool)
    is_plain = roads.by_edge(lambda rule: rule.is_plain_service) != 0
    is_plain &= is_open & ~has_title[roads.ways.label[roads.edges.way]]
    is_alley = np.zeros(edge_count, bool)
    if not is_plain.any():
        return is_alley
    on_street = roads.degree_of(is_open & roads.is_of_class(lambda name: name != "service")) > 0
    on_residential = roads.degree_of(is_open & roads.is_of_class(lambda n: n == "residential")) > 0
    darts = np.flatnonzero(np.repeat(is_plain, 2))
    inner, ends = darts[~on_street[roads.tail[darts]]], darts[on_street[roads.tail[darts]]]
    lane = weak_components(edge_count + junction_count, inner >> 1, edge_count + roads.tail[inner])
    edges = np.flatnonzero(is_plain)
    length_m = np.bincount(lane[edges], roads.edges.length_m[edges])

    # Each lane once for each junction at which it meets a street.
    end_lane, junction = np.unique([lane[ends >> 1], roads.tail[ends]], axis=1).astype(np.int64)
    may_be_alley = (np.bincount(end_lane)[end_lane] >= 2) & (length_m[end_lane] <= _LONGEST_LANE_M)
    end_lane, junction = end_lane[may_be_alley], junction[may_be_alley]
    alleys_there = np.bincount(junction)[junction] + roads.degree_of(is_tagged_alley)[junction]
    is_lined_up = on_residential[junction] & (alleys_there >= 2)
    is_alley[edges] = np.isin(lane[edges], end_lane[is_lined_up])
    return is_alley
