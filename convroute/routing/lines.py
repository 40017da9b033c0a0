"""The roads in a part of the map, as shapely lines."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from convroute.model import UNITS_PER_DEGREE
from convroute.routing.engine import Engine
from convroute.search.planner import Planner
from convroute.sphere import distance_m

Bounds = tuple[float, float, float, float]  # west, south, east, north

_SPHERE_MARGIN = 1.02  # for the ellipsoid


def edges_around(engine: Engine, bounds: Bounds) -> list[int]:
    """Every edge that enters the box, and some more near it."""
    west, south, east, north = bounds
    centre = (south + north) / 2, (west + east) / 2
    rim = [(lat, lon) for lat in (south, centre[0], north) for lon in (west, centre[1], east)]
    reach_m = _SPHERE_MARGIN * max(distance_m(centre, point) for point in rim) + 1

    def find(planner: Planner) -> list[int]:
        return planner.snapper.nearest.edges_around(
            *centre, reach_m if east - west < 180 else np.inf
        )

    edges: list[int] = engine.kernels.run(find)
    return edges


def edge_lines(engine: Engine, edges: list[int], near_lon: float) -> NDArray[Any]:
    """A (lon, lat) line for each edge, unbroken at longitude 180 and on the side of `near_lon`."""
    return _lines(*_points(engine, edges, near_lon))


def edges_touching(engine: Engine, polygon: shapely.Polygon) -> NDArray[np.int64]:
    west, south, east, north = polygon.bounds
    edges = edges_around(engine, polygon.bounds)
    if not edges:
        return np.empty(0, np.int64)
    points, counts = _points(engine, edges, (west + east) / 2)
    starts = np.cumsum(counts) - counts
    shapely.prepare(polygon)
    # Making lines is the dear part: only edges that pass by with no point inside need one.
    touching = np.logical_or.reduceat(shapely.intersects_xy(polygon, points), starts)
    passing = (np.minimum.reduceat(points, starts) <= (east, north)).all(axis=1) & ~touching
    passing &= (np.maximum.reduceat(points, starts) >= (west, south)).all(axis=1)
    if passing.any():
        lines = _lines(points[np.repeat(passing, counts)], counts[passing])
        touching[passing] = shapely.intersects(polygon, lines)
    return np.array(edges, np.int64)[touching]


def _points(engine: Engine, edges: list[int], near_lon: float) -> tuple[NDArray[Any], NDArray[Any]]:
    with engine.file.guard:
        coordinates, sizes = engine.network.shapes(edges)
    lat, lon = (np.frombuffer(coordinates, np.int32).reshape(-1, 2) / UNITS_PER_DEGREE).T
    counts = np.array(sizes, np.int64)
    start_lon = lon[np.cumsum(counts) - counts]
    start_lon = np.repeat(start_lon - 360 * np.round((start_lon - near_lon) / 360), counts)
    return np.column_stack([lon - 360 * np.round((lon - start_lon) / 360), lat]), counts


def _lines(points: NDArray[Any], counts: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(
        shapely.linestrings(points, indices=np.repeat(np.arange(len(counts)), counts))
    )
