"""How easy a line is to drive, judged from the raw OSM so that no router marks its own work."""

import math
from collections import defaultdict
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import osmium

from benchmarks.trips import METRES_PER_DEGREE, Position

SIDE = {"residential", "living_street", "service"}
ROADS = SIDE | {"motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "road"}


class Stretch(NamedTuple):
    """The road between two consecutive OSM nodes."""

    road_class: str
    is_roundabout: bool


class Verdict(NamedTuple):
    turns: int  # changes of direction of 45° or more at junctions, roundabouts aside
    shortcut_m: float  # side street between the first and the last larger road
    turns_back: bool


def offset_m(start: Position, end: Position) -> complex:
    """East and north."""
    east_degrees = (end[1] - start[1]) * math.cos(math.radians(start[0]))
    return METRES_PER_DEGREE * complex(east_degrees, end[0] - start[0])


class Judge:
    def __init__(self, sorted_source: Path) -> None:
        self._stretches: dict[tuple[Position, Position], Stretch] = {}
        self._neighbours: dict[Position, set[Position]] = defaultdict(set)
        self.spots: list[Position] = []  # on residential and tertiary roads, to draw trips from
        ways = osmium.FileProcessor(sorted_source).with_locations()
        for way in ways.with_filter(osmium.filter.KeyFilter("highway")):
            road_class = way.tags["highway"].removesuffix("_link")
            if not isinstance(way, osmium.osm.Way) or road_class not in ROADS:
                continue
            stretch = Stretch(road_class, way.tags.get("junction") in ("roundabout", "circular"))
            for a, b in pairwise((n.lat, n.lon) for n in way.nodes if n.location.valid()):
                self._stretches[a, b] = self._stretches[b, a] = stretch
                self._neighbours[a].add(b)
                self._neighbours[b].add(a)
                if road_class in ("residential", "tertiary") and "access" not in way.tags:
                    self.spots.append(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2))
        self._by_six_decimals = {  # which is all that the peers keep
            (up(lat * 1e6), along(lon * 1e6)): (lat, lon)
            for lat, lon in self._neighbours
            for up in (math.floor, math.ceil)
            for along in (math.floor, math.ceil)
        }

    def verdict(self, line: list[Position]) -> Verdict:
        keys = ((round(lat * 1e6), round(lon * 1e6)) for lat, lon in line[1:-1])
        nodes = [node for node, _ in groupby(filter(None, map(self._by_six_decimals.get, keys)))]
        stretches = [self._stretches.get(pair, Stretch("", False)) for pair in pairwise(nodes)]
        moves = [offset_m(a, b) for a, b in pairwise(nodes)]
        turns = 0
        for at in range(1, len(moves)):
            bend = moves[at] / moves[at - 1]
            on_ring = stretches[at - 1].is_roundabout or stretches[at].is_roundabout
            is_junction = len(self._neighbours[nodes[at]]) > 2
            turns += bend.real <= abs(bend.imag) and is_junction and not on_ring
        is_side = [stretch.road_class in SIDE for stretch in stretches]
        larger = [at for at, side in enumerate(is_side) if not side] or [0]
        return Verdict(
            turns,
            sum(abs(moves[at]) for at in range(larger[0], larger[-1]) if is_side[at]),
            any(a == c for a, c in zip(nodes, nodes[2:], strict=False)),
        )
