"""Traces whose truth is known: Valhalla's routes, driven at its speeds and sampled with noise.

Neither of the matchers that are compared has a hand in the routes.
"""

import json
import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from benchmarks.peers import decode_polyline
from benchmarks.timing import NoAnswerError
from benchmarks.trips import METRES_PER_DEGREE, Position, crow_flies_m, seeded_trips
from benchmarks.valhalla_peer import Valhalla
from benchmarks.workspace import Workspace

LEAST_TRIP_M, MOST_TRIP_M = 1_500, 9_000  # in a straight line
SAME_ROAD_M = 1.0


class KnownRoute(NamedTuple):
    line: list[Position]
    times_s: list[float]  # at each point of the line


class Sample(NamedTuple):
    points: list[Position]
    times_s: list[int]
    truth: list[Position]  # the line from where the car was at the first fix to the last


def known_routes(space: Workspace, count: int) -> list[KnownRoute]:
    """Kept in the workspace for the next run."""
    path = space.folder / f"known-routes-{space.seed}.json"
    cached = json.loads(path.read_text()) if path.exists() else {}
    if cached.get("stamp") != space.stamp or len(cached["routes"]) < count:
        cached = {"stamp": space.stamp, "routes": list(islice(_routes(space), count))}
        path.write_text(json.dumps(cached))
    return [KnownRoute(*route) for route in cached["routes"][:count]]


def _routes(space: Workspace) -> Iterator[KnownRoute]:
    valhalla = Valhalla(space)
    for trip in seeded_trips(space, 100_000):
        if not LEAST_TRIP_M < crow_flies_m(*trip) < MOST_TRIP_M:
            continue
        try:
            leg = valhalla.leg(trip)
        except NoAnswerError:
            continue
        line = decode_polyline(leg["shape"])
        along_m = np.append(0, np.cumsum(list(map(crow_flies_m, line, line[1:]))))
        turns_m = along_m[[0, *(step["end_shape_index"] for step in leg["maneuvers"])]]
        turns_s = np.cumsum([0, *(step["time"] for step in leg["maneuvers"])])
        yield KnownRoute(line, np.interp(along_m, turns_m, turns_s).tolist())


def sampled(route: KnownRoute, every_s: int, noise_m: float, rng: np.random.Generator) -> Sample:
    """The noise is Gaussian along each axis, and independent from fix to fix."""
    line, times_s = np.array(route.line), np.arange(0, route.times_s[-1], every_s)
    exact = np.column_stack([np.interp(times_s, route.times_s, axis) for axis in line.T])
    noise = rng.normal(0, noise_m, exact.shape) / _metres_per_degree(line[0, 0])
    truth = np.vstack([line[np.array(route.times_s) < times_s[-1]], exact[-1]])
    return Sample(_positions(exact + noise), times_s.astype(int).tolist(), _positions(truth))


def mismatch_m(
    truth: Sequence[Position], parts: Sequence[Sequence[Position]]
) -> tuple[float, float]:
    """The length added plus the length missed, and the true length.

    A road that is matched twice but was driven once counts as added.
    """
    scale = _metres_per_degree(truth[0][0])
    true = shapely.LineString(np.array(truth) * scale)
    found = shapely.MultiLineString(
        [np.array(part) * scale for part in parts if len(set(part)) > 1]
    )
    common_m = min(_within_m(true, found), _within_m(found, true)) if found.length else 0.0
    return true.length + found.length - 2 * common_m, true.length


def _within_m(line: shapely.Geometry, other: shapely.Geometry) -> float:
    """How much of the line runs along the other, counted as often as it does."""
    pieces = [shapely.get_coordinates(part.segmentize(2)) for part in shapely.get_parts(line)]
    starts, ends = (
        np.vstack([each[:-1] for each in pieces]),
        np.vstack([each[1:] for each in pieces]),
    )
    band = shapely.buffer(other, SAME_ROAD_M, quad_segs=2)
    shapely.prepare(band)
    is_near = shapely.contains_xy(band, (starts + ends) / 2)
    return float(np.hypot(*(ends - starts).T)[is_near].sum())


def _metres_per_degree(lat: float) -> NDArray[np.float64]:
    return np.array([METRES_PER_DEGREE, METRES_PER_DEGREE * math.cos(math.radians(lat))])


def _positions(rows: NDArray[np.float64]) -> list[Position]:
    return [(lat, lon) for lat, lon in rows.tolist()]
