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
from convroute.search.pieces import pieces_of
from convroute.search.planner import Planner
from convroute.search.trip import Avoidance, Point, Query, Trip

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
            return [self._routed(self.trip(places[0], places[1], query, crs))]
        if len(places) > MAX_VIA_POINTS + 2:
            raise UsageError(f"A route takes at most {MAX_VIA_POINTS} via points. Split it up.")
        # One leg may move a stop to a road that connects, and then the other must follow: first
        # to a road that both reach and leave, then to the very edge.
        pins: dict[int, int | None] = {}
        while True:
            trips = self._in_turn(places, pins, query, crs)
            moved = {
                stop: max(before.destination, after.origin, key=lambda point: point.snap_m).edge
                for stop, (before, after) in enumerate(pairwise(trips), 1)
                if before.destination.edge != after.origin.edge and pins.get(stop) is None
            }
            if not moved:
                return trips
            pins |= {stop: edge if stop in pins else None for stop, edge in moved.items()}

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
            trip = self._routed(self.trip(origin, destination, query, crs))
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

    def _in_turn(
        self, places: Sequence[Place], pins: dict[int, int | None], query: Query, crs: str | None
    ) -> list[Trip]:
        def point(stop: int, departs: bool) -> Point:
            both = stop in pins
            made = make_point(self.engine, places[stop], crs, departs or both, not departs or both)
            if (edge := pins.get(stop)) is not None:
                made.pin(-1, edge)
            return made

        trips = [Trip(point(i, True), point(i + 1, False), query) for i in range(len(places) - 1)]
        last_dart = -1
        for trip in trips:
            trip.origin.arrived_by = last_dart
            self._routed(trip)
            last_dart = pieces_of(trip)[-1].dart if trip.pieces.size else last_dart
        return trips

    def _routed(self, trip: Trip) -> Trip:
        self.plan([trip])
        if trip.outcome != ROUTED:
            raise self.failure(trip)
        return trip
