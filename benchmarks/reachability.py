"""List the trips on which convroute and OSRM disagree about where a car can go."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from benchmarks.peers import MissingPeerError, Osrm
from benchmarks.timing import NoAnswerError
from benchmarks.trips import RoadPoint, Trip, crow_flies_m, point_pairs, spell
from benchmarks.workspace import map_parser, open_workspace, positive
from convroute import NoRouteError, Router

WIDE_RADIUS_M = 1000.0
MUCH_FURTHER_M = 100.0
LOW_SPEED_M_PER_S = 60 / 3.6  # the default graph's slowest road, ferries aside
TIME_SLACK = 1.01  # the two routers measure the Earth differently
DETOUR_SLACK_S = 12.0


@dataclass(frozen=True)
class Answer:
    moved_m: tuple[float, float]
    distance_m: float
    duration_s: float  # for OSRM, the most that convroute would take over the same roads


class Comparison:
    """Each finding is a kind and a line that describes it."""

    def __init__(self, router: Router, osrm: Osrm, radius_m: float) -> None:
        self._router, self._osrm, self._radius_m = router, osrm, radius_m

    def judge(self, origin: RoadPoint, destination: RoadPoint) -> tuple[str, str]:
        trip = origin.position, destination.position
        ours, theirs = self._ours(trip, self._radius_m), self._theirs(trip, self._radius_m)
        title = f"{spell(trip[0])} to {spell(trip[1])}"
        if ours and theirs:
            if not _slower(ours, theirs.duration_s):
                return "Both route", ""
            lengths = f"{ours.distance_m:,.0f} m against OSRM's {theirs.distance_m:,.0f} m"
            return "convroute goes round", f"{title}: {lengths}; {self._obstacle(trip)}"
        # Given room, both move an end off an island; the distance shows which end is at fault.
        wide = self._ours(trip, WIDE_RADIUS_M), self._theirs(trip, WIDE_RADIUS_M)
        moves = "; ".join(self._moves((origin, destination), *wide))
        if ours or theirs:
            return f"Only {'convroute' if ours else 'OSRM'} routes", f"{title}: {moves}"
        if _moved_alike(*wide):
            return "Neither routes", ""
        return "Neither routes, and they move the ends differently", f"{title}: {moves}"

    def _ours(self, trip: Trip, radius_m: float) -> Answer | None:
        try:
            route = self._router.route(*trip, "fastest", max_snap=radius_m)
        except NoRouteError:
            return None
        moved_m = route.from_["snap_m"], route.to["snap_m"]
        return Answer(moved_m, route.distance_m, route.duration_s)

    def _theirs(self, trip: Trip, radius_m: float) -> Answer | None:
        try:
            result = self._osrm.route(trip, radiuses=[radius_m, radius_m], steps=True)
        except NoAnswerError:
            return None
        route, (start, end) = result["routes"][0], result["waypoints"]
        _, bounds_s = _time_bounds(route)
        return Answer((start["distance"], end["distance"]), route["distance"], bounds_s[-1])

    def _moves(
        self, points: tuple[RoadPoint, RoadPoint], ours: Answer | None, theirs: Answer | None
    ) -> Iterator[str]:
        for name, answer in (("convroute", ours), ("OSRM", theirs)):
            if answer is None:
                ways = " to ".join(f"w{point.osm_way_id}" for point in points)
                yield f"{name} finds nothing within {WIDE_RADIUS_M:.0f} m ({ways})"
                continue
            for end, point, moved_m in zip(("start", "end"), points, answer.moved_m, strict=True):
                if moved_m > self._radius_m:
                    yield f"{name} moves the {end} {moved_m:,.0f} m off w{point.osm_way_id}"

    def _obstacle(self, trip: Trip) -> str:
        """The first short stretch of OSRM's route that convroute will not follow."""
        details = {"steps": True, "geometries": "geojson", "annotations": ["nodes"]}
        route = self._osrm.route(trip, radiuses=[self._radius_m] * 2, **details)["routes"][0]
        line = [(lat, lon) for lon, lat in route["geometry"]["coordinates"]]
        node_ids = [int(node_id) for node_id in route["legs"][0]["annotation"]["nodes"]]
        # Mid-segment spots, since a junction would not say which road is meant.
        spots = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in pairwise(line)]
        along_m = [0.0, *accumulate(crow_flies_m(a, b) for a, b in pairwise(line))]
        bounds_s = np.interp(along_m, *_time_bounds(route))

        def refused(first: int, last: int) -> bool:
            ours = self._ours((spots[first], spots[last]), self._radius_m)
            return ours is None or _slower(ours, bounds_s[last + 1] - bounds_s[first])

        # A spot may snap to a road that crosses it, so a true obstacle must stop the next too.
        for last in range(1, len(spots)):
            if refused(0, last) and refused(0, min(last + 1, len(spots) - 1)):
                first = next(first for first in reversed(range(last)) if refused(first, last))
                nodes = [f"n{node_id}" for node_id in node_ids[first : last + 2]]
                shown = nodes if len(nodes) <= 8 else [*nodes[:4], "…", *nodes[-4:]]
                return f"it does not follow {' '.join(shown)}"
        return "the cause is at an end"


def _time_bounds(route: Any) -> tuple[list[float], list[float]]:
    """Metres along OSRM's route, and the seconds that they take if every road is a low one.

    Were all of it open to convroute, its fastest route could take no longer. Comparing lengths
    would prove nothing, since the fastest route may well be the longer.
    """
    along_m, bounds_s = [0.0], [0.0]
    for step in route["legs"][0]["steps"]:
        driven = step["mode"] == "driving"
        along_m.append(along_m[-1] + step["distance"])
        step_s = step["distance"] / LOW_SPEED_M_PER_S if driven else step["duration"]
        bounds_s.append(bounds_s[-1] + step_s)
    return along_m, bounds_s


def _slower(ours: Answer, bound_s: float) -> bool:
    return ours.duration_s > bound_s * TIME_SLACK + DETOUR_SLACK_S


def _moved_alike(ours: Answer | None, theirs: Answer | None) -> bool:
    if ours is None or theirs is None:
        return ours is theirs
    pairs_m = zip(ours.moved_m, theirs.moved_m, strict=True)
    return all(abs(a - b) < MUCH_FURTHER_M for a, b in pairs_m)


def main() -> None:
    parser = map_parser("reachability", __doc__)
    parser.add_argument("--trips", type=positive, default=1000, help="(default: %(default)s)")
    parser.add_argument(
        "--radius",
        type=positive,
        default=2,
        metavar="METRES",
        help="how far an end may move for a trip to count as routed (default: %(default)s)",
    )
    args = parser.parse_args()
    space = open_workspace(args)
    try:
        osrm = Osrm(space)
    except MissingPeerError as error:
        parser.exit(1, f"{error}\n")
    comparison = Comparison(Router(space.graph()), osrm, float(args.radius))
    findings = [comparison.judge(*pair) for pair in point_pairs(space, args.trips)]
    print(f"# {space.name}: {args.trips:,} trips, with ends held within {args.radius} m")
    for kind, count in Counter(kind for kind, _ in findings).most_common():
        print(f"\n## {kind}: {count}")
        for line in (line for its_kind, line in findings if its_kind == kind and line):
            print(f"- {line}")


if __name__ == "__main__":
    main()
