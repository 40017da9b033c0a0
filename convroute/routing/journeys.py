"""Planning a journey: its stops, what it avoids, and the choices between entry counts."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from convroute.errors import NoRouteError, UsageError
from convroute.limits import MAX_ENTRIES, MAX_VIA_POINTS
from convroute.model import FASTEST, ROUTED
from convroute.routing.engine import Engine
from convroute.routing.options import avoided_flags, make_query
from convroute.routing.points import Place, make_point
from convroute.search.planner import Planner
from convroute.search.trip import Avoidance, Query, Trip

if TYPE_CHECKING:
    from convroute.routing.avoided_area import AvoidedArea


class Journeys:
    """Plans trips that all avoid the same things."""

    def __init__(
        self, engine: Engine, avoid: str | Iterable[str] = (), area: object = None
    ) -> None:
        self.engine = engine
        self.area: AvoidedArea | None = None
        if area is not None:
            from convroute.routing import avoided_area

            self.area = avoided_area.AvoidedArea(engine, area)
        self.avoidance = Avoidance(avoided_flags(avoid), self.area and self.area.edge_blocked)

    def trip(self, origin: Place, destination: Place, query: Query, crs: str | None) -> Trip:
        start = make_point(self.engine, origin, crs, True, False)
        return Trip(start, make_point(self.engine, destination, crs, False, True), query)

    def plan(self, trips: list[Trip], measure: bool = False) -> None:
        """Fill in the trips. One that has no route is left with an outcome that says why."""
        if self.area is None:
            self.engine.run(Planner.plan, trips, measure)
            return
        for trip in trips:
            self.engine.run(Planner.locate, trip)
            if trip.outcome == ROUTED and self.area.admit(trip):
                self.engine.run(Planner.solve, trip)

    def legs(self, places: Sequence[Place], query: Query, crs: str | None) -> list[Trip]:
        """A planned trip from each place to the next. Raises NoRouteError."""
        if len(places) == 2:
            return self._routed([self.trip(places[0], places[1], query, crs)])
        if len(places) > MAX_VIA_POINTS + 2:
            raise UsageError(f"A route takes at most {MAX_VIA_POINTS} via points. Split it up.")
        pins: dict[int, int] = {}
        while True:
            trips = [self._leg(places, i, pins, query, crs) for i in range(len(places) - 1)]
            self._routed(trips)
            # One leg may have moved a stop to a road that connects; the other must follow.
            moved = {
                stop: max(before.destination, after.origin, key=lambda point: point.snap_m).edge
                for stop, (before, after) in enumerate(pairwise(trips), 1)
                if before.destination.edge != after.origin.edge and stop not in pins
            }
            if not moved:
                return trips
            pins |= moved

    def choices(
        self, origin: Place, destination: Place, max_snap_m: float, crs: str | None
    ) -> list[Trip]:
        """The best trip for 0, 1, 2, … entries, without those that gain nothing."""
        found: list[Trip] = []
        limit = 0
        while not found or found[-1].duration_ms > found[-1].sp_ms:
            if limit > MAX_ENTRIES:
                query = make_query("fastest", 0, None, max_snap_m, self.avoidance)
            else:
                query = make_query("exact", 0, limit, max_snap_m, self.avoidance)
            (trip,) = self._routed([self.trip(origin, destination, query, crs)])
            self.engine.run(Planner.measure, trip)
            if not found or trip.duration_ms < found[-1].duration_ms:
                found.append(trip)
            if query.algorithm == FASTEST:
                break
            limit = max(limit, trip.entries) + 1
        return found

    def failure(self, trip: Trip) -> NoRouteError:
        from convroute.routing.failures import failure

        return (self.area and self.area.refusal(trip)) or failure(self.engine, trip)

    def _leg(
        self, places: Sequence[Place], leg: int, pins: dict[int, int], query: Query, crs: str | None
    ) -> Trip:
        ends = []
        for stop in (leg, leg + 1):
            ends.append(
                make_point(self.engine, places[stop], crs, stop < len(places) - 1, stop > 0)
            )
            if stop in pins:
                ends[-1].pin(-1, pins[stop])
        return Trip(ends[0], ends[1], query)

    def _routed(self, trips: list[Trip]) -> list[Trip]:
        self.plan(trips)
        for trip in trips:
            if trip.outcome != ROUTED:
                raise self.failure(trip)
        return trips
