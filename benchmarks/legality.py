"""Random trips on real maps, each judged from the raw OSM by the checker in tests/legality/.

Every trip is routed as it is and avoiding tolls, and every fifth through a via point as well.
Each breach is printed, and the exit status is 1 if there is any.
"""

import gc
import sys
from collections import Counter

import convroute
from benchmarks.trips import Position, spell
from benchmarks.workspace import map_parser, open_workspace, positive
from tests.legality import RawMap

VIA_EVERY = 5
MAX_DRAWS_PER_TRIP = 10


def judge(raw: RawMap, router: convroute.Router, count: int, seed: int) -> Counter[str]:
    """Draws trips until `count` have a route, since a map may fall into many components."""
    tally = Counter({"trips": 0, "routes": 0, "in breach": 0})
    points = raw.random_points(3 * count * MAX_DRAWS_PER_TRIP, seed)
    for origin, destination, via in zip(points[::3], points[1::3], points[2::3], strict=True):
        if not judge_trip(raw, router, [origin, destination], tally, avoid_toll=False):
            continue
        judge_trip(raw, router, [origin, destination], tally, avoid_toll=True)
        if tally["trips"] % VIA_EVERY == 0:
            for avoid_toll in (False, True):
                judge_trip(raw, router, [origin, via, destination], tally, avoid_toll=avoid_toll)
        tally["trips"] += 1
        if tally["trips"] == count:
            break
    return tally


def judge_trip(
    raw: RawMap,
    router: convroute.Router,
    stops: list[Position],
    tally: Counter[str],
    *,
    avoid_toll: bool,
) -> bool:
    """Prints each breach, and says whether there was a route."""
    avoid = ["toll"] if avoid_toll else []
    try:
        route = router.route(stops[0], stops[-1], via=stops[1:-1], avoid=avoid)
    except convroute.NoRouteError:
        return False
    faults = raw.faults(*(leg.coordinates for leg in route.legs), avoid_toll=avoid_toll)
    tally.update({"routes": 1, "in breach": int(bool(faults))})
    for fault in faults:
        print(*map(spell, stops), *avoid, f"| {fault.kind} ({fault.rule}): {fault.where}")
    return True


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
