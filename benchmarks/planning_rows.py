"""The rows for distances, isochrones, alternatives and tours."""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from importlib import import_module
from statistics import mean
from typing import Any

import numpy as np
import shapely

from benchmarks.peers import Osrm
from benchmarks.query_rows import MATRIX_POINTS
from benchmarks.report import Row, seconds
from benchmarks.timing import NoAnswerError, medians_s, race
from benchmarks.trips import Position, Trip, road_points, seeded_trips
from benchmarks.valhalla_peer import Valhalla
from benchmarks.workspace import Workspace
from convroute import NoRouteError, Router

DISTANCE_RUNS, CHECKED_CELLS = 2, 3000
ISOCHRONE_PLACES, CHECKED_PLACES, CHECKED_POINTS, CHECKED_MINUTES = 20, 10, 2000, (5, 10, 20)
ALTERNATIVES, ALTERNATIVE_TRIPS, ALTERNATIVE_TURN, LONG_TRIP_M = 2, 1000, 50, 5000
TOUR_SIZES = (10, 50, 200)


def distance_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    osrm, router, positions = Osrm(space), Router(space.graph()), _positions(space, MATRIX_POINTS)
    asked = _osrm_api().TableParameters(
        coordinates=_lon_first(positions), annotations=["distance"], generate_hints=False
    )
    contestants: dict[str, Callable[[list[Position]], object]] = {
        "ours": lambda places: router.matrix(places, measure="distance"),
        "osrm": lambda _: osrm.engine.Table(asked),
    }
    times = race(contestants, [positions] * (1 + DISTANCE_RUNS))
    ours_s, osrm_s, _ = medians_s(times["ours"], times["osrm"])
    what = f"{len(positions)} × {len(positions)} matrix of distances"
    yield Row(what, ours_s, "OSRM Table", osrm_s, seconds, at_most=0.5)
    table_m = router.matrix(positions, measure="distance")
    cells = np.random.default_rng(space.seed).integers(len(positions), size=(CHECKED_CELLS, 2))
    equal = [table_m[a, b] == _distance_m(router, positions[a], positions[b]) for a, b in cells]
    yield _share_row(
        f"Its cells that equal `route`'s ({CHECKED_CELLS:,})", mean(map(int, equal)), 1
    )


def isochrone_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    valhalla, router = Valhalla(space), Router(space.graph())
    positions = _positions(space, CHECKED_POINTS)

    def by_valhalla(place: Position) -> object:
        asked = {"costing": "auto", "contours": [{"time": 20}], "polygons": True}
        try:
            return valhalla.actor.isochrone(
                {"locations": [{"lat": place[0], "lon": place[1]}], **asked}
            )
        except RuntimeError as error:
            raise NoAnswerError from error

    contestants = {"ours": lambda place: router.isochrone(place, 20), "valhalla": by_valhalla}
    times = race(contestants, positions[: 1 + ISOCHRONE_PLACES])
    ours_s, valhalla_s, count = medians_s(times["ours"], times["valhalla"])
    what = f"20-minute isochrone ({count} places)"
    yield Row(what, ours_s, "Valhalla", valhalla_s, seconds, at_most=0.5)
    places, lon_lat = positions[:CHECKED_PLACES], np.array(_lon_first(positions))
    shares = [
        float((shapely.contains_xy(area, lon_lat) == (times_s <= 60 * minutes)).mean())
        for place, times_s in zip(places, router.matrix(places, positions), strict=True)
        for minutes, area in zip(
            CHECKED_MINUTES, router.isochrone(place, CHECKED_MINUTES), strict=True
        )
    ]
    what = f"Road points on the right side of the worst of {len(shares)} isochrones"
    yield _share_row(what, min(shares), 0.98)


def alternative_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    osrm, router = Osrm(space), Router(space.graph())
    has_one: list[bool] = []

    def ours(trip: Trip) -> object:
        try:
            routes = router.alternatives(*trip, ALTERNATIVES)
        except NoRouteError as error:
            raise NoAnswerError from error
        if routes[0].distance_m > LONG_TRIP_M:
            has_one.append(len(routes) > 1)
        return [route.coordinates for route in routes]

    contestants = {
        "ours": ours,
        "osrm": lambda trip: osrm.route(trip, number_of_alternatives=ALTERNATIVES),
    }
    trips = seeded_trips(space, ALTERNATIVE_TURN + ALTERNATIVE_TRIPS)
    times = race(contestants, trips, ALTERNATIVE_TURN)
    ours_s, osrm_s, count = medians_s(times["ours"], times["osrm"])
    what = f"A route and up to {ALTERNATIVES} alternatives, with `.coordinates` ({count:,} trips)"
    yield Row(what, ours_s, "OSRM Route", osrm_s, seconds, at_most=1)
    what = f"Trips over {LONG_TRIP_M // 1000} km that get an alternative"
    yield _share_row(what, mean(has_one) if has_one else math.nan, 0.7)


def tour_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """Both orders are timed by our matrix."""
    osrm, router = Osrm(space), Router(space.graph())
    positions = _positions(space, 4 * max(TOUR_SIZES))
    has_route = np.isfinite(router.matrix(positions))
    is_joined = has_route & has_route.T
    joined = [positions[at] for at in np.flatnonzero(is_joined[is_joined.sum(axis=1).argmax()])]
    for size in TOUR_SIZES:
        stops = joined[:size]
        answer = osrm.engine.Trip(_osrm_api().TripParameters(coordinates=_lon_first(stops)))
        visits = [(each["trips_index"], each["waypoint_index"]) for each in answer["waypoints"]]
        orders = router.tour(stops).order, sorted(range(len(stops)), key=visits.__getitem__)
        table_s = router.matrix(stops)
        ours_s, osrm_s = (math.fsum(table_s[order, np.roll(order, -1)]) for order in orders)
        what = f"Driving a round trip of {len(stops)} stops"
        yield Row(what, ours_s, "OSRM Trip's order", osrm_s, seconds, at_most=1)


def _share_row(what: str, share: float, at_least: float) -> Row:
    return Row(what, share, "all", 1, lambda value: f"{value:.1%}", at_least=at_least)


def _distance_m(router: Router, origin: Position, destination: Position) -> float:
    with suppress(NoRouteError):
        return router.route(origin, destination).distance_m
    return math.inf


def _positions(space: Workspace, count: int) -> list[Position]:
    return [point.position for point in road_points(space)[:count]]


def _lon_first(positions: list[Position]) -> list[Position]:
    return [position[::-1] for position in positions]


def _osrm_api() -> Any:
    """Only once an Osrm has been made, which says so if it is missing."""
    return import_module("osrm")
