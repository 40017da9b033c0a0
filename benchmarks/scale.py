"""Check that building grows in step with the map, and that a short trip does not grow at all."""

import sys
from collections.abc import Callable, Iterator
from itertools import islice

from benchmarks.build_rows import MEMORY_NOTE
from benchmarks.command_rows import PROCESS_RUNS, route_process
from benchmarks.report import (
    SYNTHETIC_NOTE,
    Row,
    machine_note,
    megabytes,
    print_report,
    seconds,
    versions_note,
)
from benchmarks.timing import medians_s, progress, race, race_builds
from benchmarks.trips import Trip, crow_flies_m, seeded_trips
from benchmarks.workspace import Workspace, map_parser, open_workspace, positive
from convroute import NoRouteError, Router

GROWTH_ALLOWANCE = 1.5  # ten times the tiles may cost fifteen times as much
MAX_PEAK_BYTES = 6e9
TRIP_M, TRIP_TOLERANCE_M = 5000, 500
TRIPS_TRIED = 100_000
SAME_ROAD_M = 5


def build_rows(small: Workspace, large: Workspace, growth: float) -> Iterator[Row]:
    progress(f"Building {small.name} and {large.name}")
    (before, small_runs), (after, large_runs) = race_builds(small.build, large.build)
    at_most = GROWTH_ALLOWANCE * growth
    what = f"`build` (runs: {large_runs} and {small_runs})"
    yield Row(what, after.wall_s, small.name, before.wall_s, seconds, at_most)
    what = "`build`, peak memory"
    yield Row(what, after.peak_bytes, small.name, before.peak_bytes, megabytes, at_most)
    yield Row(what, after.peak_bytes, "the limit", MAX_PEAK_BYTES, megabytes, 1, note=MEMORY_NOTE)


def process_row(untiled: Workspace, large: Workspace) -> Row:
    untiled_graph, large_graph = untiled.graph(), large.graph()
    progress("Timing short trips")
    trips = list(islice(short_trips(untiled, large), 1 + PROCESS_RUNS))
    if len(trips) < 2:
        sys.exit(f"{untiled.name} is too small for trips of {TRIP_M} m. Give a larger map.")
    contestants: dict[str, Callable[[Trip], object]] = {
        "large": lambda trip: route_process(large_graph, trip),
        "untiled": lambda trip: route_process(untiled_graph, trip),
    }
    times = race(contestants, trips)
    large_s, untiled_s, count = medians_s(times["large"], times["untiled"])
    what = f"A whole `route` process for {TRIP_M / 1000:.0f} km ({count} trips)"
    return Row(what, large_s, untiled.name, untiled_s, seconds, at_most=1.3)


def short_trips(untiled: Workspace, large: Workspace) -> Iterator[Trip]:
    """Trips of about TRIP_M on both maps. The first tile is the extract's middle, unmoved."""
    routers = Router(untiled.graph()), Router(large.graph())
    for trip in seeded_trips(untiled, TRIPS_TRIED):
        if crow_flies_m(*trip) < TRIP_M and all(_is_short(router, trip) for router in routers):
            yield trip


def _is_short(router: Router, trip: Trip) -> bool:
    try:
        route = router.route(*trip, "exact", max_snap=SAME_ROAD_M)
    except NoRouteError:
        return False
    return abs(route.distance_m - TRIP_M) <= TRIP_TOLERANCE_M


def main() -> None:
    parser = map_parser("scale", __doc__)
    for option, default in (("--small", (3, 3)), ("--large", (9, 10))):
        parser.add_argument(
            option,
            type=positive,
            nargs=2,
            default=default,
            metavar=("COLUMNS", "ROWS"),
            help=f"a tiling (default: {default[0]} {default[1]})",
        )
    args = parser.parse_args()
    untiled = open_workspace(args)
    small, large = untiled.tiled(*args.small), untiled.tiled(*args.large)
    growth = args.large[0] * args.large[1] / (args.small[0] * args.small[1])
    rows = [*build_rows(small, large, growth), process_row(untiled, large)]
    print_report(large.name, rows, [SYNTHETIC_NOTE, machine_note(), versions_note()])


if __name__ == "__main__":
    main()
