"""Random trips on real maps, each judged from the raw OSM by the checker in tests/legality/.

Every trip is routed as it is and avoiding tolls, and every fifth through a via point as well.
Each breach is printed, and the exit status is 1 if there is any.
"""

import gc
import sys
from collections import Counter
from collections.abc import Iterator

import convroute
from benchmarks.trips import Position, spell
from benchmarks.workspace import map_parser, open_workspace, positive
from tests.legality import RawMap

VIA_EVERY = 5


def random_stops(raw: RawMap, count: int, seed: int) -> list[tuple[Position, Position, Position]]:
    """The origin, the destination and a via point of each trip."""
    points = raw.random_points(3 * count, seed)
    return list(zip(points[::3], points[1::3], points[2::3], strict=True))


def requests(raw: RawMap, count: int, seed: int) -> Iterator[tuple[list[Position], bool]]:
    """The stops of each trip in order, and whether it avoids tolls."""
    for number, (origin, destination, via) in enumerate(random_stops(raw, count, seed)):
        for avoid_toll in (False, True):
            yield [origin, destination], avoid_toll
            if number % VIA_EVERY == 0:
                yield [origin, via, destination], avoid_toll


def judge(raw: RawMap, router: convroute.Router, count: int, seed: int) -> Counter[str]:
    tally = Counter({"routed": 0, "no route": 0, "in breach": 0})
    for stops, avoid_toll in requests(raw, count, seed):
        avoid = ["toll"] if avoid_toll else []
        try:
            route = router.route(stops[0], stops[-1], via=stops[1:-1], avoid=avoid)
        except convroute.NoRouteError:
            tally["no route"] += 1
            continue
        faults = raw.faults(*(leg.coordinates for leg in route.legs), avoid_toll=avoid_toll)
        tally.update({"routed": 1, "in breach": int(bool(faults))})
        for fault in faults:
            print(*map(spell, stops), *avoid, f"| {fault.kind} ({fault.rule}): {fault.where}")
    return tally


def main() -> None:
    parser = map_parser("legality", __doc__)
    parser.add_argument("--trips", type=positive, default=1000, help="(default: %(default)s)")
    args = parser.parse_args()
    space = open_workspace(args)
    router = convroute.Router(space.graph())
    gc.disable()  # the checker's millions of small objects all live to the end
    tally = judge(RawMap(space.source), router, args.trips, args.seed)
    print(f"{space.name}:", ", ".join(f"{count} {name}" for name, count in tally.items()))
    sys.exit(1 if tally["in breach"] else 0)


if __name__ == "__main__":
    main()
