"""The rows that time whole commands."""

import sys
import time
from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from benchmarks.processes import convroute_command, run
from benchmarks.report import Row, rate, seconds
from benchmarks.targets import targets
from benchmarks.timing import medians_s, race
from benchmarks.trips import Trip, point_pairs, seeded_trips, spell
from benchmarks.workspace import Workspace
from convroute import NoRouteError, Router

PROCESS_RUNS = 40
BATCH_RUNS = 3
BATCH_FIRST_TRIPS = 5000
BATCH_MIN_S = 6.0  # on one thread; start-up is then a few per cent at most
SOME_ROWS_FAILED = 3


def route_process(graph: Path, trip: Trip, *options: str) -> None:
    ends = f"--from={spell(trip[0])}", f"--to={spell(trip[1])}"
    run(convroute_command("route", "-g", graph, *ends, "--format", "json", *options))


def routable(router: Router, trip: Trip) -> bool:
    try:
        router.route(*trip)
    except NoRouteError:
        return False
    return True


def process_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    graph = space.graph()
    router = Router(graph)
    trips = [trip for trip in seeded_trips(space, 1 + PROCESS_RUNS) if routable(router, trip)]
    contestants: dict[str, Callable[[Trip], object]] = {
        "ours": lambda trip: route_process(graph, trip),
        "exact": lambda trip: route_process(graph, trip, "--algorithm=exact"),
        "click": lambda _: run([sys.executable, "-c", "import click"]),
    }
    times = race(contestants, trips)
    for name, option in (("ours", ""), ("exact", " --algorithm exact")):
        ours_s, click_s, count = medians_s(times[name], times["click"])
        what = f"A whole `route --format json{option}` process ({count} trips)"
        yield Row(
            what, ours_s, '`python -c "import click"`', click_s, seconds, targets(space).process
        )


def batch_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    graph, path = space.graph(), space.folder / "trips.csv"

    def batch(jobs: int) -> None:
        command = convroute_command("batch", path, "-g", graph, "--jobs", str(jobs))
        run(command, (0, SOME_ROWS_FAILED))

    count = BATCH_FIRST_TRIPS
    while True:
        _write_trips(space, count, path)
        start_s = time.perf_counter()
        batch(1)
        wall_s = time.perf_counter() - start_s
        if wall_s >= BATCH_MIN_S:
            break
        count = round(count * 1.3 * BATCH_MIN_S / wall_s / 1000) * 1000
    times = race({"two": lambda _: batch(2), "one": lambda _: batch(1)}, range(1 + BATCH_RUNS))
    two_s, one_s, _ = medians_s(times["two"], times["one"])
    what = f"`batch --jobs 2` ({count:,} trips)"
    yield Row(what, count / two_s, "`--jobs 1`", count / one_s, rate, at_least=1.6)


def _write_trips(space: Workspace, count: int, path: Path) -> None:
    with path.open("w") as file:
        file.write("from_lat,from_lon,to_lat,to_lon\n")
        for origin, destination in point_pairs(space, count):
            file.write(f"{spell(origin.position)},{spell(destination.position)}\n")
