"""The trips that an earlier release routed and that are now lost, or over a fifth longer.

Each is put down to the rules that its old route breaks, in the words of the checker in
tests/legality/, to a point that now snaps elsewhere, or to a new way that is further but quicker.
The rest need a look.
"""

import gc
import json
import math
import os
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import convroute
from benchmarks.trips import METRES_PER_DEGREE, Position, Trip, crow_flies_m, seeded_trips, spell
from benchmarks.workspace import Workspace, map_parser, open_workspace, positive
from tests.legality import RawMap

MAX_GROWTH = 1.2
OFF_ROAD_M = 60
SAME_SPOT_M = 1

# Runs on the earlier release, and prints the routes that beat the limits given with each trip.
OLD_SIDE = """
import json, sys, convroute
router = convroute.Router(sys.argv[1])
for number, (trip, limit_s, limit_m) in enumerate(json.load(sys.stdin)):
    try:
        route = router.route(*trip)
    except convroute.NoRouteError:
        continue
    if route.duration_s < limit_s or route.distance_m < limit_m:
        print(json.dumps([number, route.duration_s, route.distance_m, route.coordinates]))
"""


class OldRoute(NamedTuple):
    number: int
    duration_s: float
    distance_m: float
    coordinates: list[list[float]]


def draw_trips(space: Workspace, count: int) -> list[Trip]:
    """Every other trip is between points beside the roads, as addresses are."""
    rng = random.Random(space.seed)

    def beside(position: Position) -> Position:
        north, east = (rng.uniform(-OFF_ROAD_M, OFF_ROAD_M) / METRES_PER_DEGREE for _ in range(2))
        east /= math.cos(math.radians(position[0]))
        return round(position[0] + north, 7), round(position[1] + east, 7)

    trips = enumerate(seeded_trips(space, count))
    return [(beside(a), beside(b)) if number % 2 else (a, b) for number, (a, b) in trips]


def route_or_none(router: convroute.Router, trip: Trip) -> convroute.Route | None:
    try:
        return router.route(*trip)
    except convroute.NoRouteError:
        return None


def shorter_old_routes(
    release: Path, graph: Path, trips: list[Trip], routes: list[convroute.Route | None]
) -> list[OldRoute]:
    limits = [
        (trip, route.duration_s / MAX_GROWTH, route.distance_m / MAX_GROWTH)
        if route
        else (trip, math.inf, math.inf)
        for trip, route in zip(trips, routes, strict=True)
    ]
    done = subprocess.run(
        [sys.executable, "-P", "-c", OLD_SIDE, str(graph)],
        input=json.dumps(limits),
        env=os.environ | {"PYTHONPATH": str(release)},
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [OldRoute(*json.loads(line)) for line in done.stdout.splitlines()]


def explain(raw: RawMap, old: OldRoute, new: convroute.Route | None) -> tuple[str, str]:
    """The cause of a change, and where it lies."""
    line = [(lat, lon) for lat, lon in old.coordinates]
    if faults := raw.faults(line):
        rules = sorted({fault.rule for fault in faults})
        return " + ".join(rules), "; ".join(fault.where for fault in faults[:2])
    if new:
        moved_m = max(crow_flies_m(line[end], new.coordinates[end]) for end in (0, -1))
        if moved_m > SAME_SPOT_M:
            return "snapping", f"an end moved by {moved_m:.0f} m"
        if new.duration_s < old.duration_s and not raw.faults(new.coordinates):
            return "quicker", "by a legal way that the release did not take"
    return "unexplained", ""


def compare(
    raw: RawMap, router: convroute.Router, release: Path, graph: Path, trips: list[Trip]
) -> Counter[str]:
    routes = [route_or_none(router, trip) for trip in trips]
    tally: Counter[str] = Counter()
    for old in shorter_old_routes(release, graph, trips, routes):
        new = routes[old.number]
        cause, where = explain(raw, old, new)
        tally[f"{'longer' if new else 'lost'}: {cause}"] += 1
        now = f"{new.duration_s:.0f} s, {new.distance_m:.0f} m" if new else "no route"
        change = f"{old.duration_s:.0f} s, {old.distance_m:.0f} m to {now}"
        print(*map(spell, trips[old.number]), f"| {cause} | {change} | {where}")
    return tally


def main() -> None:
    parser = map_parser("changed_trips", __doc__)
    parser.add_argument("release", type=Path, help="a compiled checkout of the earlier release")
    parser.add_argument("graph", type=Path, help="the graph that it built from MAP")
    parser.add_argument("--trips", type=positive, default=1000, help="(default: %(default)s)")
    args = parser.parse_args()
    space = open_workspace(args)
    router, trips = convroute.Router(space.graph()), draw_trips(space, args.trips)
    gc.disable()  # the checker's millions of small objects all live to the end
    tally = compare(RawMap(space.source), router, args.release, args.graph, trips)
    print(f"{space.name}: {tally.total()} of {len(trips)} trips changed")
    for cause, count in tally.most_common():
        print(f"{count:6} {cause}")


if __name__ == "__main__":
    main()
