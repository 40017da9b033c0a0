"""Seeded points on a map's roads, and trips between them.

They come from the raw OSM, so that they stay the same when the importer changes, and so that a
road which a router wrongly leaves out can still be drawn.
"""

import json
import math
import random
import sys
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import osmium

from benchmarks.timing import progress
from benchmarks.workspace import Workspace

Position = tuple[float, float]  # lat, lon
Trip = tuple[Position, Position]

POINT_COUNT = 10_000
METRES_PER_DEGREE = 111_195
LINKED_CLASSES = ("motorway", "trunk", "primary", "secondary", "tertiary")
ROAD_CLASSES = (
    *LINKED_CLASSES,
    *(f"{name}_link" for name in LINKED_CLASSES),
    *("unclassified", "residential", "living_street", "service"),
)


class RoadPoint(NamedTuple):
    lat: float
    lon: float
    osm_way_id: int

    @property
    def position(self) -> Position:
        return self.lat, self.lon


def road_points(space: Workspace) -> list[RoadPoint]:
    """Each is a random spot on a random segment of a road."""
    path = space.folder / f"points-{space.seed}.json"
    cached = json.loads(path.read_text()) if path.exists() else {}
    if cached.get("stamp") == space.stamp:
        return [RoadPoint(*point) for point in cached["points"]]
    progress("Drawing road points")
    points = _draw(str(space.source), random.Random(space.seed))
    if len(points) < 2:
        sys.exit(f"{space.source} has no roads to draw trips on.")
    path.write_text(json.dumps({"stamp": space.stamp, "points": points}))
    return points


def point_pairs(space: Workspace, count: int) -> Iterator[tuple[RoadPoint, RoadPoint]]:
    """A longer series begins with the shorter ones."""
    points, rng = road_points(space), random.Random(space.seed)
    for _ in range(count):
        origin, destination = rng.sample(points, 2)
        yield origin, destination


def seeded_trips(space: Workspace, count: int) -> list[Trip]:
    return [(a.position, b.position) for a, b in point_pairs(space, count)]


def crow_flies_m(a: Position, b: Position) -> float:
    """On a flat Earth, which is near enough over a few kilometres."""
    east_degrees = (b[1] - a[1]) * math.cos(math.radians(a[0]))
    return math.hypot(b[0] - a[0], east_degrees) * METRES_PER_DEGREE


def spell(position: Position) -> str:
    return f"{position[0]:.7f},{position[1]:.7f}"


def _draw(source: str, rng: random.Random) -> list[RoadPoint]:
    # Ways first, then nodes: one pass with locations would fail on an unsorted file.
    way_ids, tails, heads = _segments(source)
    drawn = rng.choices(range(len(way_ids)), k=POINT_COUNT) if way_ids else []
    wanted = {ends[segment] for segment in drawn for ends in (tails, heads)}
    positions = {
        node.id: (node.lat, node.lon)
        for node in osmium.FileProcessor(source, osmium.osm.NODE)
        if node.id in wanted and isinstance(node, osmium.osm.Node)
    }
    points = []
    for segment in drawn:
        tail, head = positions.get(tails[segment]), positions.get(heads[segment])
        if tail and head:
            share = rng.random()
            lat, lon = (round(a + share * (b - a), 7) for a, b in zip(tail, head, strict=True))
            points.append(RoadPoint(lat, lon, way_ids[segment]))
    return points


def _segments(source: str) -> tuple["array[int]", "array[int]", "array[int]"]:
    way_ids, tails, heads = array("q"), array("q"), array("q")
    roads = osmium.filter.TagFilter(*(("highway", name) for name in ROAD_CLASSES))
    for way in osmium.FileProcessor(source, osmium.osm.WAY).with_filter(roads):
        if isinstance(way, osmium.osm.Way):
            node_ids = [node.ref for node in way.nodes]
            way_ids.extend([way.id] * (len(node_ids) - 1))
            tails.extend(node_ids[:-1])
            heads.extend(node_ids[1:])
    return way_ids, tails, heads
