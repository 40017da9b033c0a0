"""The rows that time calls from Python."""

import math
import os
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress

from benchmarks.peers import Osrm, Routx
from benchmarks.report import Row, seconds
from benchmarks.targets import targets
from benchmarks.timing import NoAnswerError, medians_s, race
from benchmarks.trips import METRES_PER_DEGREE, Position, Trip, road_points, seeded_trips
from benchmarks.workspace import Workspace
from convroute import NoRouteError, Router

Box = tuple[float, float, float, float]  # west, south, east, north

OSRM_TRIPS, OSRM_TURN = 3000, 100
ROUTX_TRIPS, ROUTX_TURN, ROUTX_BUDGET_S = 100, 4, 40.0
MATRIX_POINTS, MATRIX_RUNS = 1000, 5
BOX_SIDE_M = 1500
BOX_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7)  # how far along the route the box is tried

ROUTX_TARGETS = {
    "convpath": ("`convpath` at δ = 0, with snapping and `.coordinates`", 0.018),
    "avoid": (f"A route round a {BOX_SIDE_M / 1000} km `avoid_area`, likewise", 0.04),
    "tradeoff": ("`tradeoff`, with every route's `.coordinates`", 0.15),
}
TURN_COSTS_NOTE = "OSRM also models turn costs, which the paper profile does not."


def osrm_rows(space: Workspace, wanted: Collection[str]) -> Iterator[Row]:
    osrm, router = Osrm(space), Router(space.graph())
    # Not in one race, or the second would find the first one's route in the processor's cache.
    for name, algorithm, trip_count, at_most in (
        ("exact", "exact", OSRM_TRIPS, targets(space).exact),
        ("default", "convpath", OSRM_TRIPS // 10, None),
    ):
        if name not in wanted:
            continue

        def ours(trip: Trip, algorithm: str = algorithm) -> object:
            return router.route(*trip, algorithm).coordinates

        trips = seeded_trips(space, OSRM_TURN + trip_count)
        times = race({"ours": _answering(ours), "osrm": osrm.route}, trips, OSRM_TURN)
        ours_s, osrm_s, count = medians_s(times["ours"], times["osrm"])
        what = f"`{algorithm}`, with snapping and `.coordinates` ({count:,} trips)"
        note = TURN_COSTS_NOTE if space.profile == "paper" else ""
        yield Row(what, ours_s, "OSRM Route", osrm_s, seconds, at_most, note=note)


def kept_line_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """A caller who drops no line leaves no pairs to reuse."""
    osrm, router, lines = Osrm(space), Router(space.graph()), []
    ours = _answering(lambda trip: lines.append(router.route(*trip, "exact").coordinates))
    trips = seeded_trips(space, OSRM_TURN + OSRM_TRIPS // 10)
    times = race({"ours": ours, "osrm": osrm.route}, trips, OSRM_TURN)
    ours_s, osrm_s, count = medians_s(times["ours"], times["osrm"])
    what = f"`exact`, keeping every `.coordinates` ({count:,} trips)"
    yield Row(what, ours_s, "OSRM Route", osrm_s, seconds)


def level_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """The index is of two levels, so it is without one that the two searches do the same job."""
    trips = seeded_trips(space, OSRM_TURN + OSRM_TRIPS // 3)
    for index in (False, True):
        router = Router(space.graph(index=index))
        contestants = {str(levels): _at_levels(router, levels) for levels in (3, 2)}
        times = race(contestants, trips, OSRM_TURN)
        three_s, two_s, count = medians_s(times["3"], times["2"])
        what = f"`convpath` at three levels, {'with' if index else 'no'} index ({count:,} trips)"
        yield Row(what, three_s, "two levels", two_s, seconds, at_most=1)


def _at_levels(router: Router, levels: int) -> Callable[[Trip], object]:
    return _answering(lambda trip: router.route(*trip, levels=levels))


def matrix_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    osrm, router = Osrm(space), Router(space.graph())
    positions = [point.position for point in road_points(space)[:MATRIX_POINTS]]
    contestants: dict[str, Callable[[list[Position]], object]] = {
        "all cores": router.matrix,
        "osrm": osrm.table,
        "one thread": lambda places: router.matrix(places, jobs=1),
    }
    times = race(contestants, [positions] * (1 + MATRIX_RUNS))
    ours_s, osrm_s, _ = medians_s(times["all cores"], times["osrm"])
    what = f"{len(positions)} × {len(positions)} matrix"
    note = f"OSRM's Table uses one thread; convroute's matrix uses all {os.cpu_count()} cores."
    yield Row(what, ours_s, "OSRM Table", osrm_s, seconds, targets(space).matrix, note=note)
    ours_s, osrm_s, _ = medians_s(times["one thread"], times["osrm"])
    yield Row(f"{what}, on one thread", ours_s, "OSRM Table", osrm_s, seconds)


def routx_rows(space: Workspace, wanted: Collection[str]) -> Iterator[Row]:
    """One race for the three rows, because routx takes most of the time."""
    routx, router = Routx(space), Router(space.graph())
    trips = seeded_trips(space, ROUTX_TURN + ROUTX_TRIPS)
    boxes = {trip: detour_box(router, trip) for trip in trips if "avoid" in wanted}

    def avoid(trip: Trip) -> object:
        if boxes[trip] is None:
            raise NoAnswerError
        # Given as numbers, so that the area is prepared within the timed call.
        return router.route(*trip, avoid_area=boxes[trip]).coordinates

    queries: dict[str, Callable[[Trip], object]] = {
        "convpath": lambda trip: router.route(*trip, "convpath", 0.0).coordinates,
        "avoid": avoid,
        "tradeoff": lambda trip: [route.coordinates for route in router.tradeoff(*trip)],
    }
    ours = {name: _answering(query) for name, query in queries.items() if name in wanted}
    times = race({**ours, "routx": routx.route}, trips, ROUTX_TURN, ROUTX_BUDGET_S)
    for name in ours:
        what, at_most = ROUTX_TARGETS[name]
        ours_s, routx_s, count = medians_s(times[name], times["routx"])
        yield Row(f"{what} ({count} trips)", ours_s, "routx", routx_s, seconds, at_most=at_most)


def detour_box(router: Router, trip: Trip) -> Box | None:
    """A square on the unhindered route that leaves a way round, and a slower one."""
    try:
        unhindered = router.route(*trip)
    except NoRouteError:
        return None
    line = unhindered.coordinates
    for share in BOX_SHARES:
        lat, lon = line[int(share * len(line))]
        half_lat = BOX_SIDE_M / 2 / METRES_PER_DEGREE
        half_lon = half_lat / math.cos(math.radians(lat))
        box = lon - half_lon, lat - half_lat, lon + half_lon, lat + half_lat
        with suppress(NoRouteError):
            if router.route(*trip, avoid_area=box).duration_s > unhindered.duration_s:
                return box
    return None


def _answering(query: Callable[[Trip], object]) -> Callable[[Trip], object]:
    def answer(trip: Trip) -> object:
        try:
            return query(trip)
        except NoRouteError as error:
            raise NoAnswerError from error

    return answer
