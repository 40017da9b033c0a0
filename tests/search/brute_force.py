"""Reference answers that share nothing with the product: every simple path, tried in turn."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import pyproj
import pytest

M_PER_S = {False: 60 / 3.6, True: 100 / 3.6}
ROUNDING_S = 0.02

_GEOD = pyproj.Geod(ellps="WGS84")


class Path(NamedTuple):
    time_s: float
    low_s: float
    entries: int


def metres(here, there):
    return _GEOD.inv(here[1], here[0], there[1], there[0])[2]


def about(seconds):
    return None if seconds is None else pytest.approx(seconds, abs=ROUNDING_S)


class BruteForce:
    def __init__(self, roads):
        self.arcs = defaultdict(list)
        self.levels = defaultdict(set)  # of the roads that may be driven between two points
        for road in roads:
            points = road.points
            if len(points) > 2:
                points = [points[0], road.middle, *points[1:]]
                self._allow(points[0], points[2], road)
            for here, there in pairwise(points):
                time_s = metres(here, there) / M_PER_S[road.high]
                for start, end in self._allow(here, there, road):
                    self.arcs[start].append((end, time_s, road.high))

    def _allow(self, here, there, road):
        steps = [(here, there)] + [(there, here)] * (not road.oneway)
        for step in steps:
            self.levels[step].add(road.high)
        return steps

    def paths(self, origin, destination):
        def extend(point, visited, path, on_high):
            if point == destination:
                yield path
                return
            for there, time_s, high in self.arcs[point]:
                if there not in visited:
                    low_s, entered = path.low_s + time_s * (not high), high and not on_high
                    longer = Path(path.time_s + time_s, low_s, path.entries + entered)
                    yield from extend(there, visited | {there}, longer, high)

        return list(extend(origin, {origin}, Path(0, 0, 0), False))

    def check_drivable(self, route, origin, destination):
        """The line follows roads of the levels reported, at the cost reported, without a loop."""
        line = [origin, *route.coordinates[1:-1], destination]
        assert metres(route.coordinates[0], origin) < 0.05
        assert metres(route.coordinates[-1], destination) < 0.05
        if origin == destination:
            assert (route.duration_s, route.distance_m, len(line)) == (0, 0, 2)
            return
        assert len(set(line)) == len(line)
        levels = [(s["level"] == "high", s["distance_m"]) for s in route.segments]
        assert sum(high for high, _ in levels) == route.entries
        times_s, left_m = {False: 0, True: 0}, 0
        for step in pairwise(line):
            if left_m < 1:
                high, left_m = levels.pop(0)
            assert high in self.levels[step]
            left_m -= metres(*step)
            times_s[high] += metres(*step) / M_PER_S[high]
        assert not levels
        assert abs(left_m) < 1
        assert (route.beta_s, route.alpha_s) == (about(times_s[False]), about(times_s[True]))
        assert route.duration_s == about(sum(times_s.values()))


def best_s(paths, max_entries=float("inf")):
    return min((path.time_s for path in paths if path.entries <= max_entries), default=None)
