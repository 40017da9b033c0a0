"""A matched trace as typed values: a Match of Parts, each an Itinerary like any other."""

from typing import NamedTuple

from convroute.inputs.trace import Trace
from convroute.model import NEVER, ROUTED
from convroute.places.location import Location
from convroute.routing.engine import EngineHandle
from convroute.routing.options import RouteOptions
from convroute.routing.result.figures import Figures
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Leg, LegRequest, Line
from convroute.search.matching.course import Course, joined
from convroute.search.matching.splits import SPLITS
from convroute.search.query import Query
from convroute.search.trip import Endpoint, Trip, Waypoint
from convroute.sphere import Position, distance_m

_FEW_FIXES = 3
_SPLIT_CAUSES = {
    "pause": "a pause in the fixes",
    "jump": "a jump in the fixes",
    "off_road": "fixes away from every road",
    "no_route": "fixes that no allowed route joins",
}


class MatchedFix(NamedTuple):
    fix: int  # its number in the trace, from 0
    along_m: float  # from the start of its part; never less than that of the fix before
    gap_m: float  # from the fix to the part's road there


class Hole(NamedTuple):
    """Where no allowed road explains the trace, and a part goes straight from spot to spot."""

    from_fix: int
    to_fix: int
    line: list[Position]

    @property
    def distance_m(self) -> float:
        return round(distance_m(*self.line), 1)


class JoinedLeg(Leg):
    """A leg that no search would give: it turns round in mid-road, or crosses a hole in the map."""

    __slots__ = ("_runs",)

    def __init__(self, handle: EngineHandle, runs: list[Leg]) -> None:
        first, last = runs[0].request, runs[-1].request
        request = first._replace(trip=Trip(first.trip.origin, last.trip.destination))
        super().__init__(handle, request, runs[0].query, joined([run.path for run in runs]))
        self._runs = runs

    def line(self, start: int = 0, stop: int = NEVER, *, lon_first: bool) -> Line:
        line: Line = []
        for run in self._runs:
            if start < len(run.path) and stop > 0 if len(run.path) else start <= 0 <= stop:
                more = run.line(start, stop, lon_first=lon_first)
                line += more[1:] if line[-1:] == more[:1] else more
            start, stop = start - len(run.path), stop - len(run.path)
        return line or self._runs[-1].line(NEVER, NEVER, lon_first=lon_first)


class MatchFigures(Figures):
    """Where the figures of what was driven differ from those of what was searched."""

    __slots__ = ()

    @property
    def algorithm(self) -> str:
        return "match"

    @property
    def sp_s(self) -> float:
        """The time of the fastest route between the same ends; or its own, if there is none."""
        sp_ms = sum([leg.measured().sp_ms for leg in self._legs])
        return sp_ms / 1000 if sp_ms < NEVER else self.duration_s


class Part(MatchFigures, Itinerary):
    """An unbroken part of a trace. It is one leg, from its first matched fix to its last."""

    __slots__ = ("_course", "_handle", "_query", "trace")

    def __init__(self, handle: EngineHandle, query: Query, trace: Trace, course: Course) -> None:
        self._handle, self._query, self.trace, self._course = handle, query, trace, course
        super().__init__([self.leg_between(self._fix(0), self._fix(len(course) - 1))])

    @property
    def fixes(self) -> list[MatchedFix]:
        """The fixes that it explains. One between them that is missing is an outlier."""
        return [self._fix(number) for number in range(len(self._course))]

    @property
    def fix_count(self) -> int:
        return len(self._course)

    @property
    def first_fix(self) -> int:
        return self._fix(0).fix

    @property
    def last_fix(self) -> int:
        return self._fix(len(self._course) - 1).fix

    @property
    def elapsed_s(self) -> float | None:
        """The time that it took, by the trace's clock."""
        times_s = self.trace.times_s
        return round(times_s[self.last_fix] - times_s[self.first_fix], 3) if times_s else None

    @property
    def confidence(self) -> float:
        """From 0 to 1: a score by which to find doubtful matches, not a probability."""
        return round(self._course.confidence, 3)

    @property
    def cost_s(self) -> float:
        """What the matcher minimised."""
        return self._course.cost_s

    @property
    def split(self) -> str | None:
        """Why it does not go on from the part before: one of SPLITS."""
        return SPLITS[self._course.split]

    @property
    def holes(self) -> list[Hole]:
        pairs = [(self._fix(after - 1), self._fix(after)) for after in self._course.holes]
        return [
            Hole(start.fix, end.fix, [self.endpoint(start).position, self.endpoint(end).position])
            for start, end in pairs
        ]

    @property
    def off_map_m(self) -> float:
        """Across its holes. `distance_m` and `duration_s` leave them out."""
        return round(sum([hole.distance_m for hole in self.holes], 0.0), 1)

    @property
    def osm_way_ids(self) -> list[int]:
        """In driving order. A way that is left and taken again is listed again."""
        return self.engine.roads.osm_way_ids(self._legs[0].path.darts())

    def best_convenient(self) -> Itinerary | None:
        """The SCP between the same two spots, if there is one."""
        leg = self._legs[0].searched_by(RouteOptions("exact").query(self._query.closures))
        return Itinerary([leg]) if leg.path.outcome == ROUTED and leg.is_convenient else None

    def endpoint(self, fix: MatchedFix) -> Endpoint:
        """The fix's spot on the road: its `position`, `edge` and `snap_m`."""
        engine = self._handle.engine
        with engine.file.guard:
            return self._course.endpoint_at(engine.network, fix.along_m, self._waypoint(fix))

    def leg_between(self, start: MatchedFix, end: MatchedFix) -> Leg:
        """What was driven from one of its fixes to a later one."""
        engine = self._handle.engine
        network = engine.kernels_for(self._query.closures).network
        waypoints = self._waypoint(start), self._waypoint(end)
        with engine.file.guard:
            runs = self._course.runs(network, start.along_m, end.along_m, *waypoints)
        origin, destination = (Location(*self.trace.position(each.fix)) for each in (start, end))
        legs = [
            Leg(self._handle, LegRequest(origin, destination, trip), self._query, path)
            for trip, path in runs
        ]
        return legs[0] if len(legs) == 1 else JoinedLeg(self._handle, legs)

    def _fix(self, number: int) -> MatchedFix:
        return MatchedFix(*self._course.placed(number))

    def _waypoint(self, fix: MatchedFix) -> Waypoint:
        return Waypoint(*self.trace.position(fix.fix), departs=True, arrives=True)


class Match(NamedTuple):
    trace: Trace
    parts: list[Part]  # at least one

    @property
    def places(self) -> list[tuple[int, MatchedFix] | None]:
        """For each fix of the trace: the number of its part and its place there, if it has one."""
        places: list[tuple[int, MatchedFix] | None] = [None] * len(self.trace.lats)
        for number, part in enumerate(self.parts):
            for fix in part.fixes:
                places[fix.fix] = number, fix
        return places

    @property
    def warnings(self) -> list[str]:
        """A sentence for each hole, split and great loss of fixes, which are numbered from 0."""
        count, last = len(self.trace.lats), self.parts[-1].last_fix
        warnings = [
            f"The {end} {left_out:,} fixes match no road, and are left out."
            for end, left_out in (("first", self.parts[0].first_fix), ("last", count - 1 - last))
            if left_out > max(_FEW_FIXES, count // 20)
        ]
        spanned = sum(part.last_fix - part.first_fix + 1 for part in self.parts)
        if 2 * (matched := sum(part.fix_count for part in self.parts)) < spanned:
            warnings.append(
                f"Only {matched:,} of {count:,} fixes are matched. Check that this is one drive in "
                "its order; if it is noisy, give a greater GPS error."
            )
        for number, part in enumerate(self.parts):
            if part.split:
                warnings.append(
                    f"Split between fixes {self.parts[number - 1].last_fix} and {part.first_fix}, "
                    f"at {_SPLIT_CAUSES[part.split]}."
                )
            warnings += [
                f"No allowed road explains the {hole.distance_m:.0f} m between fixes "
                f"{hole.from_fix} and {hole.to_fix}, which are joined by a straight line."
                for hole in part.holes
            ]
        return warnings
