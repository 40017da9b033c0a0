"""Where one can get to, or come from, in so many minutes."""

import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.polygon import orient

from convroute.errors import NoRouteError, UsageError
from convroute.limits import MAX_ISOCHRONE_MINUTES, MAX_ISOCHRONES
from convroute.model import ROUTED
from convroute.places.location import Location
from convroute.routing.failures import off_map
from convroute.routing.finder import RouteFinder
from convroute.routing.lines import Bounds, edges_around
from convroute.routing.matrix.axis import admitted_alone
from convroute.routing.result.leg import Stop
from convroute.routing.rules import rules_of
from convroute.routing.scratch import Pool
from convroute.routing.waypoints import destination_at, origin_at
from convroute.search.isochrone.contours import Contours
from convroute.search.isochrone.grid import Grid, extent
from convroute.search.isochrone.reach import Reach
from convroute.search.many_endpoints import snap_all
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint

Area = shapely.Polygon | shapely.MultiPolygon

_GRID_CELLS = 600_000
_LEAST_CELL_M = 20
# Land further than the gap from every road is left out, but for a margin along the roads.
_LEAST_GAP_M, _LEAST_GAP_CELLS = 250, 8
_LEAST_MARGIN_M, _LEAST_MARGIN_CELLS = 60, 1.5
_M_PER_DEGREE = 111_195
_MAX_LAT = 89.9

_REACHES = Pool(Reach)


class Isochrones(NamedTuple):
    place: Stop
    is_arriving: bool  # whether the routes end at the place
    minutes: list[float]  # as they were asked for
    areas: list[Area]  # one for each, longitude first; a longer time's holds a shorter one's


class _Frame(NamedTuple):
    """Where a grid lies. Its longitudes may run past 180."""

    bounds: Bounds
    shape: tuple[int, int]  # rows, columns
    cell_m: float

    @property
    def gap_cells(self) -> float:
        return _gap_cells(self.cell_m)


def checked_minutes(minutes: float | Iterable[float]) -> list[float]:
    """Refuse at once what is no list of times within the limits."""
    given = list(minutes) if isinstance(minutes, Iterable) else [minutes]
    if isinstance(minutes, str):
        given = [minutes]
    if not 1 <= len(given) <= MAX_ISOCHRONES:
        raise UsageError(f"An isochrone takes 1 to {MAX_ISOCHRONES} times, not {len(given):,}.")
    for time in given:
        if not (isinstance(time, Real) and 0 < time <= MAX_ISOCHRONE_MINUTES):
            raise UsageError(
                f"An isochrone cannot be of {time!r:.40} minutes. "
                f"Give a number above 0, up to {MAX_ISOCHRONE_MINUTES:,}."
            )
    return [float(time) for time in given]


def isochrones(
    finder: RouteFinder, location: Location, minutes: float | Iterable[float], arriving: bool
) -> Isochrones:
    """By the finder's routes, without their fallback. Raises NoRouteError."""
    times = checked_minutes(minutes)
    if finder.options.algorithm not in ("exact", "fastest"):
        algorithm = finder.options.algorithm
        raise UsageError(f"An isochrone cannot use algorithm {algorithm!r}. Give exact or fastest.")
    limits = sorted(set(times))
    with _REACHES.borrowed(finder.kernels) as reach:
        endpoints = search_around(finder, reach, location, limits[-1], arriving)
        frame = _frame_of(finder, reach, endpoints, limits[-1])
        grid = _grid(finder, reach, endpoints, frame, limits)
    areas = {limit: _area(grid, frame, band, len(limits)) for band, limit in enumerate(limits)}
    place = Stop(*endpoints[0].position, round(endpoints[0].snap_m, 2), location.name)
    return Isochrones(place, arriving, times, [areas[time] for time in times])


def search_around(
    finder: RouteFinder, reach: Reach, location: Location, minutes: float, arriving: bool
) -> list[Endpoint]:
    """Search from the location's nearest spot, and return the endpoints that were searched from.

    A route would leave a spot on a road that is cut off, so the largest component in reach counts.
    """
    nearest = (destination_at if arriving else origin_at)(location)
    finder.kernels.run(snap_all, [nearest], finder.query, None)
    if not nearest.candidates.size:
        raise off_map(finder.engine, location, finder.options.max_snap_m)
    candidates = map(nearest.moved_to, range(nearest.candidates.size))
    largest = min(candidates, key=lambda candidate: candidate.component)
    endpoints = [nearest] if largest.component == nearest.component else [nearest, largest]
    closures, all_seeds, rules = finder.query.closures, [], rules_of(finder.options)
    for endpoint in endpoints:
        if finder.avoidance.closes_parts:
            request = admitted_alone(finder, endpoint, arriving)
            if request.trip.outcome != ROUTED:
                raise finder.avoidance.refusal(request.trip) or NoRouteError(reason="avoided")
            closures = finder.avoidance.closures_for(request)
        all_seeds.append(Seeds(finder.kernels.network))
        with finder.engine.file.guard:
            all_seeds[-1].fill(endpoint, arriving, closures)
    with finder.engine.file.guard:
        reach.run(all_seeds, arriving, rules, closures, math.ceil(60_000 * minutes))
    return endpoints


def _gap_cells(cell_m: float) -> float:
    return max(_LEAST_GAP_M / cell_m, _LEAST_GAP_CELLS)


def _frame_of(
    finder: RouteFinder, reach: Reach, endpoints: Sequence[Endpoint], minutes: float
) -> _Frame:
    lat, lon = endpoints[0].position
    with finder.engine.file.guard:
        west, south, east, north = extent(reach, lat, lon)
    # A long edge may run on far past where time runs out.
    furthest_m = finder.engine.file.facts["top_kmh"] * minutes * 1000 / 60
    furthest = 1.02 * (furthest_m + sum(end.snap_m for end in endpoints)) / _M_PER_DEGREE
    south, north = max(south, lat - furthest, -_MAX_LAT), min(north, lat + furthest, _MAX_LAT)
    across = furthest / math.cos(math.radians(min(max(abs(south), abs(north)), _MAX_LAT)))
    west, east = max(west, lon - across), min(east, lon + across)
    lat, lon = min(max((south + north) / 2, -_MAX_LAT), _MAX_LAT), (west + east) / 2
    m_per_lon = _M_PER_DEGREE * math.cos(math.radians(lat))
    height_m, width_m = max(north - south, 0) * _M_PER_DEGREE, (east - west) * m_per_lon
    # The second bound is for a thin frame, whose padding would otherwise be most of it.
    cell_m = max(math.sqrt(height_m * width_m / _GRID_CELLS), (height_m + width_m) / 8000)
    cell_m = max(cell_m, _LEAST_CELL_M)
    padding = 2 * math.ceil(_gap_cells(cell_m)) + 7
    rows, columns = (int(side_m / cell_m) + padding for side_m in (height_m, width_m))
    half_lat, half_lon = rows * cell_m / _M_PER_DEGREE / 2, columns * cell_m / m_per_lon / 2
    bounds = lon - half_lon, lat - half_lat, lon + half_lon, lat + half_lat
    return _Frame(bounds, (rows, columns), cell_m)


def _grid(
    finder: RouteFinder,
    reach: Reach,
    endpoints: Sequence[Endpoint],
    frame: _Frame,
    limits: list[float],
) -> Grid:
    (west, south, east, north), (rows, columns) = frame.bounds, frame.shape
    grid = Grid(
        finder.kernels.network,
        60_000 * np.array(limits),
        ((south + north) / 2, math.remainder((west + east) / 2, 360)),
        (rows / (north - south), columns / (east - west)),
        frame.shape,
    )
    edges = np.fromiter(edges_around(finder.engine, frame.bounds), np.int64)
    with finder.engine.file.guard:
        grid.draw_reached(reach)
        grid.draw_unreached(reach, edges, endpoints[-1].component, finder.query.closures)
    grid.mark_place(*endpoints[0].position)
    grid.fill(frame.gap_cells, max(_LEAST_MARGIN_M / frame.cell_m, _LEAST_MARGIN_CELLS))
    return grid


def _area(grid: Grid, frame: _Frame, band: int, band_count: int) -> Area:
    # Each band's rings pass a little further out than the last's, so that they never touch.
    contours = Contours(grid.bands, band, 0.2 + 0.6 * (band + 1) / (band_count + 1))
    sizes, owners = contours.ring_sizes.to_list(), np.array(contours.ring_polygons.to_list())
    if not sizes:
        return shapely.Polygon()
    (west, south, east, north), (rows, columns) = frame.bounds, frame.shape
    cells = np.frombuffer(contours.corners.to_bytes()).reshape(-1, 2)
    degrees = cells * ((east - west) / columns, (north - south) / rows) + (west, south)
    ring_numbers = np.repeat(np.arange(len(sizes)), sizes)
    rings = np.asarray(shapely.linearrings(degrees.round(7), indices=ring_numbers))
    order = np.argsort(owners, kind="stable")
    parts = np.asarray(shapely.polygons(rings[order], indices=owners[order]))
    if west < -180 or east > 180 or south < -90 or north > 90:
        parts = _on_the_globe(parts)
    return shapely.Polygon(parts[0]) if len(parts) == 1 else shapely.MultiPolygon(list(parts))


def _on_the_globe(polygons: np.ndarray) -> np.ndarray:
    """Cut at longitude 180, as GeoJSON asks, and at the poles."""
    globe = shapely.box(-180, -90, 180, 90)
    turned = [translate(polygon, turn) for polygon in polygons for turn in (0, 360, -360)]
    parts = shapely.get_parts(shapely.intersection(turned, globe))
    return np.array([orient(part) for part in parts if part.area])
