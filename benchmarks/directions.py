"""Compare our manoeuvres with those that OSRM's Match service gives for the same line."""

import time
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from benchmarks.peers import MissingPeerError, Osrm
from benchmarks.trips import Position, crow_flies_m, seeded_trips, spell
from benchmarks.workspace import map_parser, open_workspace, positive
from convroute import NoRouteError, Router
from convroute.guidance.model import Step
from convroute.routing.result.leg import Leg
from convroute.sphere import bearing

SAME_PLACE_M = 50  # the two may put one manoeuvre at either end of a wide junction
SAME_RING_M = 130
FIX_SPACING_M = 25
SAME_LENGTH = 0.006  # the two measure the Earth differently
# These tell the driver to do nothing.
NOTICES = (
    "depart",
    "arrive",
    "new name",
    "merge",
    "notification",
    "exit roundabout",
    "exit rotary",
)
RINGS = ("roundabout", "rotary", "roundabout turn")
AGREE = "Agree"


class Manoeuvre(NamedTuple):
    along: float  # the share of the line that lies before it
    position: Position
    type: str
    modifier: str
    exit: int | None

    @property
    def action(self) -> str:
        """What the driver does, without the grade of the turn."""
        return f"exit {self.exit or 0:.0f}" if self.type in RINGS else self.modifier.split()[-1]

    def __str__(self) -> str:
        return f"{self.type} {self.action if self.type in RINGS else self.modifier}"


class Finding(NamedTuple):
    kind: str
    ours: Manoeuvre | None
    theirs: Manoeuvre | None
    position: Position
    line: list[Position]


def matched_steps(osrm: Osrm, line: list[Position], length_m: float) -> list[dict[str, Any]]:
    """OSRM's steps for the line, or none if it will not drive just that line."""
    import osrm as api

    fixes: list[Position] = []
    bearings = []
    for a, b in pairwise(line):
        middle = ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
        if not fixes or b == line[-1] or crow_flies_m(fixes[-1], middle) > FIX_SPACING_M:
            fixes.append(middle)  # a fix on a junction could be taken for another road
            bearings.append((round(bearing(a, b)) % 360, 30))
    if len(fixes) < 2:
        return []
    fixes[0], fixes[-1] = line[0], line[-1]
    wanted = api.MatchParameters(
        coordinates=[fix[::-1] for fix in fixes],
        bearings=bearings,
        radiuses=[1.0] * len(fixes),
        waypoints=[0, len(fixes) - 1],
        steps=True,
        generate_hints=False,
    )
    try:
        matchings = osrm.engine.Match(wanted)["matchings"]
    except RuntimeError:
        return []
    if len(matchings) != 1 or abs(matchings[0]["distance"] - length_m) > SAME_LENGTH * length_m:
        return []
    return [
        {"distance": step["distance"]}
        | {
            key: step["maneuver"][key]
            for key in ("type", "modifier", "exit")
            if key in step["maneuver"]
        }
        | {"position": (step["maneuver"]["location"][1], step["maneuver"]["location"][0])}
        for step in matchings[0]["legs"][0]["steps"]
    ]


def our_manoeuvres(steps: list[Step]) -> list[Manoeuvre]:
    return [
        Manoeuvre(along, (step.lat, step.lon), step.type, step.modifier or "straight", step.exit)
        for step, along in zip(steps, _shares(step.distance_m for step in steps), strict=False)
        if step.type not in NOTICES and not step.instruction.startswith("Continue")
    ]


def their_manoeuvres(steps: list[dict[str, Any]]) -> list[Manoeuvre]:
    return [
        Manoeuvre(along, s["position"], s["type"], s.get("modifier", "straight"), s.get("exit"))
        for s, along in zip(steps, _shares(s["distance"] for s in steps), strict=False)
        if s["type"] not in NOTICES
    ]


def _shares(lengths_m: Iterable[float]) -> list[float]:
    along_m = [0.0, *accumulate(lengths_m)]
    return [each_m / (along_m[-1] or 1) for each_m in along_m]


def compare(ours: list[Manoeuvre], theirs: list[Manoeuvre], line: list[Position]) -> list[Finding]:
    """Pair the nearest first, and of those at one place, those that agree."""
    pairs = sorted(
        (gap_m + SAME_PLACE_M * (a.action != b.action), i, j)
        for i, a in enumerate(ours)
        for j, b in enumerate(theirs)
        if abs(a.along - b.along) < 0.2
        and (gap_m := crow_flies_m(a.position, b.position))
        < (SAME_RING_M if a.type in RINGS and b.type in RINGS else SAME_PLACE_M)
    )
    our_rest, their_rest = dict(enumerate(ours)), dict(enumerate(theirs))
    findings = []
    for _, i, j in pairs:
        if i in our_rest and j in their_rest:
            a, b = our_rest.pop(i), their_rest.pop(j)
            findings.append(Finding(_verdict(a, b), a, b, a.position, line))
    findings += [
        Finding(f"Only ours: {_sort(a)}", a, None, a.position, line) for a in our_rest.values()
    ]
    findings += [
        Finding(f"Only OSRM: {_sort(b)}", None, b, b.position, line) for b in their_rest.values()
    ]
    return findings


def _verdict(ours: Manoeuvre, theirs: Manoeuvre) -> str:
    if ours.action == theirs.action:
        return AGREE
    if ours.type in RINGS or theirs.type in RINGS:
        return "Exit differs" if ours.type in RINGS and theirs.type in RINGS else "Ring or turn"
    if "uturn" in (ours.action, theirs.action):
        return "U-turn or turn"
    return (
        "Straight or to a side" if "straight" in (ours.action, theirs.action) else "Opposite sides"
    )


def _sort(manoeuvre: Manoeuvre) -> str:
    if manoeuvre.type in RINGS:
        return "roundabout"
    if manoeuvre.type == "fork" or manoeuvre.type.endswith("ramp"):
        return "fork or ramp"
    is_gentle = manoeuvre.modifier.startswith(("slight", "straight"))
    return "straight or slight" if is_gentle else "turn"


def steps_time_s(leg: Leg) -> float:
    """Of CPU, with their words. A leg keeps no steps, so each asking makes them afresh."""
    start_s = time.thread_time()
    for step in leg.steps():
        step.as_dict()
    return time.thread_time() - start_s


def main() -> None:
    parser = map_parser("directions", __doc__)
    parser.add_argument("--trips", type=positive, default=500, help="(default: %(default)s)")
    parser.add_argument("--plot", type=Path, metavar="DIR", help="draw each kind of disagreement")
    args = parser.parse_args()
    space = open_workspace(args)
    try:
        osrm = Osrm(space)
    except MissingPeerError as error:
        parser.exit(1, f"{error}\n")
    router = Router(space.graph(index=False))
    kinds: dict[str, list[Finding]] = defaultdict(list)
    legs: list[Leg] = []
    tried = our_count = their_count = their_ring_exits = 0
    for trip in seeded_trips(space, 4 * args.trips):
        if len(legs) == args.trips:
            break
        try:
            route = router.route(*trip)
        except NoRouteError:
            continue
        tried, leg = tried + 1, route._itinerary.legs[0]
        steps, line = leg.steps(), leg.line(lon_first=False)
        if theirs := matched_steps(osrm, line, route.distance_m):
            legs.append(leg)
            our_count, their_count = our_count + len(steps), their_count + len(theirs)
            their_ring_exits += sum(step["type"].startswith("exit") for step in theirs)
            for finding in compare(our_manoeuvres(steps), their_manoeuvres(theirs), line):
                kinds[finding.kind].append(finding)
    if not (count := len(legs)):
        parser.exit(1, "OSRM matched none of the routes.\n")

    total = sum(map(len, kinds.values()))
    paired = sum(bool(f.ours and f.theirs) for findings in kinds.values() for f in findings)
    agreed = len(kinds.pop(AGREE, []))
    print(f"# {space.name}: {count} trips, of {tried} tried, on which OSRM drives our line\n")
    print(
        f"Steps a trip: {our_count / count:.1f}; OSRM {their_count / count:.1f}, or "
        f"{(their_count - their_ring_exits) / count:.1f} without those that leave a roundabout\n"
        f"Making them: {1000 * median(map(steps_time_s, legs)):.2f} ms for the median trip\n"
        f"Agree: {agreed / max(total, 1):.1%} of the {total:,} manoeuvres that either gives, and "
        f"{agreed / max(paired, 1):.1%} of the {paired:,} that both give\n"
    )
    for kind, findings in sorted(kinds.items(), key=lambda item: -len(item[1])):
        print(f"- {kind}: {len(findings)}, such as at {spell(findings[0].position)}")
        if args.plot:
            from benchmarks.junction_plots import plot_findings

            plot_findings(router._engine.roads, findings, args.plot / f"{space.name} {kind}.png")


if __name__ == "__main__":
    main()
