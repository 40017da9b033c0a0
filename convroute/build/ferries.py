"""The duration of a ferry route that a relation makes of several ways."""

import numpy as np

from convroute.build.arrays import locate
from convroute.build.collect import OsmData
from convroute.build.edges import Edges
from convroute.profile.speeds import parse_duration_s

_CROSSING_ROLES = ("", "forward", "backward", "route")


def share_ferry_durations(data: OsmData, edges: Edges) -> None:
    """Give each member without a duration of its own a rule with its share, by length."""
    if not data.ferry_routes:
        return
    ways = data.ways
    way_m = np.bincount(edges.way, edges.length_m, len(ways.osm_id))
    for _, route in sorted(data.ferry_routes.items()):
        duration_s = parse_duration_s(route.tags.get("duration", ""))
        ids = [m.osm_id for m in route.members if m.kind == "w" and m.role in _CROSSING_ROLES]
        found, is_known = locate(ways.osm_id, np.unique(np.array(ids, np.int64)))
        # Where a part of the route is not in the map, nobody knows the shares.
        if not duration_s or not is_known.all() or np.isin(found, edges.cut_ways).any():
            continue
        members = [way for way in found if ways.rules[ways.rule[way]].road_class == "ferry"]
        for way in members:
            rule = ways.rules[ways.rule[way]]
            if rule.duration_s is None and way_m[way]:
                share_s = float(duration_s * way_m[way] / way_m[members].sum())
                ways.rules.append(rule._replace(duration_s=share_s))
                ways.rule[way] = len(ways.rules) - 1
