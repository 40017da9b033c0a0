"""One leg of a route, from a stop to the next. What is costly is worked out when it is read."""

from typing import TYPE_CHECKING, NamedTuple

from convroute.model import FASTEST, NEVER
from convroute.places.location import Location
from convroute.primitives.containers import Vector
from convroute.routing.engine import Engine, EngineHandle
from convroute.search.degrees import in_degrees, json_pairs
from convroute.search.line import draw
from convroute.search.path import Path
from convroute.search.planner import Planner
from convroute.search.query import Query
from convroute.search.traversals import Traversal, traversals_of
from convroute.search.trip import Endpoint, Trip

if TYPE_CHECKING:
    from datetime import datetime

    from convroute.guidance.model import Step

Line = list[tuple[float, float]]


class LegRequest(NamedTuple):
    origin: Location
    destination: Location
    trip: Trip  # the two, for the kernels to snap
    follows_stop: bool = False  # whether it goes on from a via point
    closed_turns: tuple[tuple[int, int], ...] = ()  # (node, dart): arrivals that led nowhere
    depart: "datetime | None" = None


class Stop(NamedTuple):
    """Where a leg starts or ends, after snapping."""

    lat: float
    lon: float
    snap_m: float  # from the location given
    name: str | None  # what the place was taken for


class Shortcuts(NamedTuple):
    """The side streets between a leg's first larger road and its last."""

    dart_count: int
    length_cm: int


class Segment(NamedTuple):
    """A run at one level: the leg's traversals from `start` up to `stop`."""

    leg: "Leg"
    start: int
    stop: int
    level: int
    duration_s: float
    distance_m: float

    @property
    def traversals(self) -> list[Traversal]:
        return self.leg.traversals[self.start : self.stop]

    def line(self, *, lon_first: bool) -> Line:
        return self.leg.line(self.start, self.stop, lon_first=lon_first)


class Leg:
    __slots__ = ("_handle", "_replaced", "_traversals", "path", "query", "request")

    def __init__(self, handle: EngineHandle, request: LegRequest, query: Query, path: Path) -> None:
        self._handle, self.request, self.query, self.path = handle, request, query, path
        self._traversals: list[Traversal] | None = None
        self._replaced: Leg | None = None  # the query's own answer, if that was too slow

    @property
    def engine(self) -> Engine:
        return self._handle.engine

    @property
    def start(self) -> Stop:
        return _stop(self.request.trip.origin, self.request.origin)

    @property
    def end(self) -> Stop:
        return _stop(self.request.trip.destination, self.request.destination)

    @property
    def shortcuts(self) -> Shortcuts:
        engine = self.engine
        with engine.file.guard:
            return Shortcuts(*self.path.shortcuts(engine.network))

    @property
    def is_convenient(self) -> bool:
        return self.path.entries <= 1 and not self._cuts_through

    @property
    def is_fallback(self) -> bool:
        """Whether no route kept to the query's limits, so that this is the next best."""
        if self.query.algorithm == FASTEST or self._replaced:
            return False
        return self.path.entries > self.query.max_entries or (
            self.path.is_fallback and self._cuts_through
        )

    @property
    def fallback_cause(self) -> str:
        limit = self.query.max_entries
        kind = {0: "keeps off the high roads", 1: "is convenient"}.get(
            limit, f"keeps to {limit} entries"
        )
        if self.query.levels == 2:
            return f"No route {kind}: the fewest entries possible is {self.path.entries}."
        return f"No route {kind} at three levels: the fewest changes of level give {self._faults}."

    @property
    def forgoes_convenience(self) -> bool:
        """Whether a limit on the detour has made it inconvenient."""
        return self._replaced is not None and not self.is_convenient

    @property
    def detour_cause(self) -> str:
        return f"No convenient route keeps within the detour limit: that takes {self._faults}."

    @property
    def _cuts_through(self) -> bool:
        return self.query.levels == 3 and self.shortcuts.dart_count > 0

    @property
    def _faults(self) -> str:
        entries = self.path.entries
        faults = [f"{entries} {'entry' if entries == 1 else 'entries'}"] * (
            entries > self.query.max_entries
        )
        if self._cuts_through:
            faults.append(f"{self.shortcuts.length_cm / 100:,.0f} m of side street in mid-route")
        return " and ".join(faults)

    @property
    def traversals(self) -> list[Traversal]:
        if self._traversals is None:
            self._traversals = traversals_of(self.path)
        return self._traversals

    @property
    def segments(self) -> list[Segment]:
        return [
            Segment(self, start, stop, level, time_ms / 1000, length_cm / 100)
            for start, stop, level, time_ms, length_cm in self.path.level_runs()
        ]

    def steps(self, stop_number: int | None = None) -> "list[Step]":
        """The last is the arrival: at the stop of this number, or else at the destination."""
        from convroute.guidance.steps import steps_of

        return steps_of(self.engine.roads, self.request.trip, self.path, stop_number)

    def line(self, start: int = 0, stop: int = NEVER, *, lon_first: bool) -> Line:
        """In degrees: all of it, or the traversals from `start` up to `stop`."""
        return in_degrees(self._points(start, stop), lon_first)

    def json_pairs(self, first_point: int) -> str:
        """The line from that point on, as `[lon,lat],` for each."""
        return json_pairs(self._points(0, NEVER), first_point)

    def _points(self, start: int, stop: int) -> Vector:
        engine = self.engine
        with engine.file.guard:
            return draw(engine.network, self.request.trip, self.path, start, stop)

    def measured(self) -> Path:
        """A path that holds the SCP and the SP."""
        if self._replaced:
            return self._replaced.measured()
        if self.path.scp_ms < 0 or self.path.sp_ms < 0:
            kernels = self.engine.kernels_for(self.query.closures)
            kernels.run(Planner.measure, self.request.trip, self.query, self.path)
        return self.path

    def searched_by(self, query: Query) -> "Leg":
        """Another leg between the same two spots. The query must have the same closures."""
        kernels = self.engine.kernels_for(query.closures)
        path = kernels.run(Planner.search, self.request.trip, query)
        return Leg(self._handle, self.request, query, path)

    def replaced_by(self, other: "Leg") -> "Leg":
        """The other's path as the answer to this leg's query, and measured as that."""
        leg = Leg(self._handle, self.request, self.query, other.path)
        leg._replaced = self
        return leg


def _stop(endpoint: Endpoint, location: Location) -> Stop:
    return Stop(*endpoint.position, round(endpoint.snap_m, 2), location.name)
