"""How long each dart takes to drive."""

import numpy as np

from convroute.build.arrays import Floats, Ints
from convroute.build.collect import Ways
from convroute.build.edges import Edges
from convroute.model import FERRY, IS_HIGH
from convroute.profile.settings import Settings

# Shorter times round up, not to the nearest: else a tiny arc would seem faster than its speed,
# and weaken CONVPATH's bound, which rests on the top speed.
_ROUND_UP_BELOW_MS = 500
_MAX_TIME_MS = 2**31 - 1


def dart_times_ms(ways: Ways, edges: Edges, edge_flags: Ints, settings: Settings) -> Ints:
    kmh = _dart_speeds_kmh(ways, edges, edge_flags, settings)
    return _round_ms(np.repeat(edges.length_m, 2) * 3600 / kmh)


def _dart_speeds_kmh(ways: Ways, edges: Edges, edge_flags: Ints, settings: Settings) -> Floats:
    rule = ways.rule[edges.way]
    kmh = np.array([(r.forward_kmh, r.backward_kmh) for r in ways.rules], float)[rule]
    speeds, on_land = settings.profile.speeds, edge_flags & FERRY == 0
    if speeds.by == "level":
        by_level = np.where(edge_flags & IS_HIGH, speeds.high_kmh, speeds.low_kmh)
        kmh[on_land] = by_level[on_land, None]
    np.minimum(kmh, speeds.top_kmh, out=kmh, where=on_land[:, None])
    # A ferry's duration is spread over its way by length, unless a part of the way is missing.
    duration_s = np.array([r.duration_s or 0 for r in ways.rules], float)[rule]
    way_m = np.bincount(edges.way, edges.length_m)[edges.way]
    timed = (duration_s > 0) & (way_m > 0) & ~np.isin(edges.way, edges.cut_ways)
    kmh[timed] = (3.6 * way_m[timed] / duration_s[timed])[:, None]
    return kmh.ravel()


def _round_ms(time_ms: Floats) -> Ints:
    """Never zero: a loop must always cost something, or a search could return one."""
    rounded = np.where(time_ms < _ROUND_UP_BELOW_MS, np.ceil(time_ms), np.rint(time_ms))
    return np.clip(rounded, 1, _MAX_TIME_MS).astype(np.int64)
