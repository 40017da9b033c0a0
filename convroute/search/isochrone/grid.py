"""The land around a place as a grid, each cell with the *band* of its nearest road.

Band 0 is reached within the first limit, band 1 within the second, and so on.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.primitives.ellipsoid import (
    RADIANS_PER_DEGREE,
    Coordinate,
    degrees_of,
)
from cython.cimports.convroute.primitives.types import i64
from cython.cimports.convroute.search.isochrone.grid import Point
from cython.cimports.convroute.search.isochrone.reach import ReachedEdge, Spread, time_at_ms
from cython.cimports.convroute.search.trip import Spot
from cython.cimports.libc.math import cos, sqrt

from convroute.graph.network import Network
from convroute.model import FERRY, NEVER
from convroute.primitives.containers import Vector
from convroute.search.isochrone.reach import Reach
from convroute.search.query import Closures
from convroute.search.seeds import Seeds

NO_ROAD = 255
LEAST_CM_PER_DEGREE = 5e6  # of latitude, halved to allow for longitude narrowing polewards
# Distances on the grid are in thirds of a cell, which makes a diagonal nearly whole.
SIDE_STEP, DIAGONAL_STEP, FAR = 3, 4, 250


def extent(reach: Reach, lat: float, lon: float) -> tuple[float, float, float, float]:
    """West, south, east and north of a place and the edges reached. Longitudes may pass 180."""
    shape = Vector(cython.sizeof(Coordinate))
    west, south, east, north = 0.0, lat, 0.0, lat
    narrowing = cos(lat * RADIANS_PER_DEGREE)  # of a degree of longitude
    with cython.nogil:
        # The furthest come first, so that most of the others need not be read.
        for i in range(reach.edges.size - 1, -1, -1):
            edge = cython.cast("ReachedEdge*", reach.edges.items)[i].edge
            point = reach.network.coordinate_of(reach.network.dart_tail[2 * edge])[0]
            across, up = _east_of(degrees_of(point.lon), lon), degrees_of(point.lat)
            inside = min(narrowing * min(across - west, east - across), up - south, north - up)
            is_inside = inside > reach.network.edge_length_cm[edge] / LEAST_CM_PER_DEGREE
            if is_inside or reach.network.edge_flags[edge] & FERRY:
                continue
            reach.network.read_shape(edge, shape)
            for j in range(shape.size):
                point = cython.cast("Coordinate*", shape.items)[j]
                across, up = _east_of(degrees_of(point.lon), lon), degrees_of(point.lat)
                west, east = min(west, across), max(east, across)
                south, north = min(south, up), max(north, up)
    return lon + west, south, lon + east, north


def _east_of(lon: float, other_lon: float) -> float:
    apart = lon - other_lon
    return apart - 360 if apart > 180 else apart + 360 if apart < -180 else apart


class Grid:
    def __init__(
        self,
        network: Network,
        limits_ms: Any,
        middle: tuple[float, float],
        cells_per_degree: tuple[float, float],
        shape: tuple[int, int],
    ) -> None:
        """Each pair is for latitude, then longitude."""
        self.network, self.limits_ms = network, limits_ms
        self.middle_lat, self.middle_lon = middle
        self.cells_per_lat, self.cells_per_lon = cells_per_degree
        self.cells = self.bands = np.full(shape, NO_ROAD, np.uint8)
        self.shape, self.points = Vector(cython.sizeof(Coordinate)), Vector(cython.sizeof(Point))

    def mark_place(self, lat: float, lon: float) -> None:
        """It is reached at once, even if no road from it may be driven."""
        point = self._project(lat, lon)
        self._mark(point.x, point.y, 0)

    def draw_reached(self, reach: Reach) -> None:
        with cython.nogil:
            for i in range(reach.edges.size):
                self._draw(cython.cast("ReachedEdge*", reach.edges.items) + i)

    def draw_unreached(self, reach: Reach, edges: Any, component: int, closures: Closures) -> None:
        """Those of the edges that were not reached, and that a route to or from them would use.

        It would move its end off a road that is closed, or cut off from the place's component.
        """
        seeds, arriving = Seeds(self.network), not reach.search.backward
        spot = cython.declare(Spot)
        unreached = cython.declare(ReachedEdge)
        spot.junction, spot.dart, spot.fraction = -1, -1, 0.5
        unreached.spreads[0] = unreached.spreads[1] = Spread(NEVER, 0)
        with cython.nogil:
            for i in range(len(edges)):
                edge = edges[i]
                if reach.position_of[edge] or self._is_off_grid(edge):
                    continue
                if closures.closes_edge(self.network, edge):
                    continue
                spot.edge, is_joined = edge, False
                seeds.fill_at(cython.address(spot), arriving)
                for j in range(seeds.count()):
                    is_joined |= (
                        self.network.component_rank(seeds.at(j).node, arriving) <= component
                    )
                if is_joined:
                    unreached.edge = edge
                    self._draw(cython.address(unreached))

    def _is_off_grid(self, edge: int) -> bool:
        """Whether its first junction lies further from the grid than it is long."""
        start = self.network.coordinate_of(self.network.dart_tail[2 * edge])
        point = self._project(degrees_of(start.lat), degrees_of(start.lon))
        height, width = self.cells.shape[0], self.cells.shape[1]
        outside = max(-point.x, -point.y, point.x - width, point.y - height)
        length_degrees = self.network.edge_length_cm[edge] / LEAST_CM_PER_DEGREE
        return outside > length_degrees * self.cells_per_lat

    def _draw(self, reached: ReachedEdge) -> int:
        """Mark an unbroken chain of cells along the edge. A ferry passes no land."""
        if self.network.edge_flags[reached.edge] & FERRY:
            return 0
        self.network.read_shape(reached.edge, self.shape)
        self.points.size, total, before = 0, 0, 0
        for i in range(self.shape.size):
            coordinate = cython.cast("Coordinate*", self.shape.items)[i]
            point = self._project(degrees_of(coordinate.lat), degrees_of(coordinate.lon))
            cython.cast("Point*", self.points.append())[0] = point
        points = cython.cast("Point*", self.points.items)
        for i in range(1, self.points.size):
            east, north = points[i].x - points[i - 1].x, points[i].y - points[i - 1].y
            total += sqrt(east * east + north * north)
        share_per_cell = 1 / (total + 1e-9)
        for i in range(1, self.points.size):
            start = points[i - 1]
            east, north = points[i].x - start.x, points[i].y - start.y
            length = sqrt(east * east + north * north)
            steps = cython.cast(i64, length) + 1
            share_per_step = 1.0 / steps
            for step in range(0 if i == 1 else 1, steps + 1):
                share = step * share_per_step
                time_ms = time_at_ms(reached, (before + share * length) * share_per_cell)
                self._mark(start.x + share * east, start.y + share * north, time_ms)
            before += length
        return 0

    def _project(self, lat: float, lon: float) -> Point:
        return Point(
            x=_east_of(lon, self.middle_lon) * self.cells_per_lon + 0.5 * self.cells.shape[1],
            y=(lat - self.middle_lat) * self.cells_per_lat + 0.5 * self.cells.shape[0],
        )

    def _mark(self, x: float, y: float, time_ms: float) -> int:
        """A cell with several roads takes the earliest, so that every road reached is covered."""
        if 0 <= x < self.cells.shape[1] and 0 <= y < self.cells.shape[0]:
            band = 0
            while band < len(self.limits_ms) and time_ms > self.limits_ms[band]:
                band += 1
            cell = cython.address(self.cells[cython.cast(i64, y), cython.cast(i64, x)])
            cell[0] = min(cell[0], band)
        return 0

    def fill(self, gap_cells: float, margin_cells: float) -> None:
        """Spread the bands to the land between the roads, and leave the rest as NO_ROAD.

        A disc of radius `gap_cells` rolls wherever it touches no road. What it sweeps is no land,
        but for a margin along the roads. The outermost cells never are.
        """
        height, width = self.cells.shape[0], self.cells.shape[1]
        gaps = (self.bands == NO_ROAD) * np.uint8(FAR)
        with cython.nogil:
            for step in range(1, -2, -2):
                _sweep(
                    cython.address(gaps[0, 0]),
                    cython.address(self.cells[0, 0]),
                    width,
                    height,
                    step,
                )
        depths = (np.asarray(gaps) <= int(SIDE_STEP * gap_cells)) * np.uint8(FAR)
        with cython.nogil:
            for step in range(1, -2, -2):
                _sweep(cython.address(depths[0, 0]), cython.NULL, width, height, step)
        self.bands[np.asarray(depths) <= int(SIDE_STEP * (gap_cells - margin_cells))] = NO_ROAD
        self.bands[[0, -1]] = self.bands[:, [0, -1]] = NO_ROAD


def _sweep(distances: Any, bands: Any, width: int, height: int, step: int) -> None:
    """Half of a chamfer distance transform: from the first cell if `step` is 1, else the last.

    Each cell takes the distance, and any band, of the nearest neighbour that was swept before it.
    """
    first, stop = width + 1, width * (height - 1) - 1
    at = first if step > 0 else stop - 1
    # In locals, since a write to a byte would make the compiler read all else again.
    side, diagonal, before = SIDE_STEP, DIAGONAL_STEP, distances[at - step]
    for _ in range(stop - first):
        below = at - step * width
        by_row, by_column = before + side, distances[below] + side
        by_left, by_right = distances[below - 1] + diagonal, distances[below + 1] + diagonal
        own = distances[at]
        least = min(own, by_column, by_left, by_right, by_row)
        distances[at] = least
        if bands != cython.NULL:  # by selection, since branches here could not be predicted
            nearest = below - 1 if by_left == least else below + 1
            nearest = below if by_column == least else nearest
            nearest = at - step if by_row == least else nearest
            bands[at] = bands[at if own == least else nearest]
        at, before = at + step, least
