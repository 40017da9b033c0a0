"""Directions: a step wherever a driver who was told nothing could go wrong.

A step never spans two levels, so entering and leaving the high roads is always a step.
"""

import math

from convroute.graph.roads import RoadAttributes
from convroute.guidance.manoeuvres import Guide
from convroute.guidance.model import Step
from convroute.search.degrees import in_degrees
from convroute.search.line import draw
from convroute.search.path import Path
from convroute.search.trip import Endpoint, Trip
from convroute.sphere import Position, bearing, walk

_NEAR_M = 20  # how far along a road its direction is judged
_BESIDE_M = 5, 300  # a place this far from its road lies to one side of it


def steps_of(roads: RoadAttributes, trip: Trip, path: Path, stop_number: int | None) -> list[Step]:
    """One leg's steps. It ends at the via point of that number, or else at the destination."""
    count, driving_side = len(path), roads.file.settings.get("drives_on", "right")
    arrival = Step("arrive", count)
    arrival.stop, arrival.stop_number, arrival.osm_way_ids = count, stop_number or 0, []
    arrival.lat, arrival.lon = trip.destination.position
    arrival.driving_side = driving_side
    if not count:
        return [arrival]

    steps = Guide(roads, path.traversal_bytes(), driving_side).steps()
    first, last = steps[0], steps[-1]
    first.lat, first.lon = trip.origin.position
    first.bearing_after = _bearing(roads, trip, path, at_end=False)
    first.modifier = _side(trip.origin, first.bearing_after)
    arrival.bearing_before = _bearing(roads, trip, path, at_end=True)
    arrival.modifier = _side(trip.destination, arrival.bearing_before)
    arrival.road, arrival.name, arrival.ref = last.road, last.name, last.ref
    arrival.level = last.level
    return [*steps, arrival]


def _bearing(roads: RoadAttributes, trip: Trip, path: Path, *, at_end: bool) -> int:
    """The direction in which the leg sets out, or arrives."""
    line: list[Position] = []
    for count in (1, 2):  # an end may lie on the very tip of its road
        start = len(path) - count if at_end else 0
        with roads.file.guard:
            points = draw(roads.network, trip, path, start, start + count)
        line = in_degrees(points, False)
        if line[0] != line[-1]:
            break
    if at_end:
        return round(bearing(walk(line[::-1], _NEAR_M), line[-1])) % 360
    return round(bearing(line[0], walk(line, _NEAR_M))) % 360


def _side(endpoint: Endpoint, heading: int) -> str | None:
    if not _BESIDE_M[0] <= endpoint.snap_m <= _BESIDE_M[1]:
        return None
    place = endpoint.waypoint
    degrees = math.remainder(bearing(endpoint.position, (place.lat, place.lon)) - heading, 360)
    if not 20 < abs(degrees) < 160:
        return None
    return "right" if degrees > 0 else "left"
