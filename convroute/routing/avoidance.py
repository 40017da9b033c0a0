"""What the options say to keep off, turned into the Closures that the kernels obey."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING

from convroute.errors import NoRouteError
from convroute.graph.marks import Mark, Marks
from convroute.graph.marks_layout import FORD, TOLL_POINT
from convroute.model import (
    DART_CLOSED,
    DART_CLOSED_AFTER_TURN,
    DART_CLOSED_IN_PART,
    DART_OPEN,
    FERRY,
    ROAD_CLASSES,
    TOLL,
    TUNNEL,
)
from convroute.routing.engine import Engine
from convroute.routing.options import RouteOptions
from convroute.routing.result.leg import LegRequest
from convroute.routing.spots import along_cm, is_passed
from convroute.search.query import Closures
from convroute.search.trip import Trip

if TYPE_CHECKING:
    from datetime import datetime

    from convroute.routing.avoided_area import AvoidedArea
    from convroute.routing.local_access import LocalAccess

_FLAGS = {"toll": TOLL, "ferry": FERRY, "tunnel": TUNNEL}
_MOTORWAYS = ROAD_CLASSES.index("motorway"), ROAD_CLASSES.index("motorway_link")


class Avoidance:
    """Made once for any number of trips, and shared between threads."""

    def __init__(self, engine: Engine, options: RouteOptions) -> None:
        self._engine = engine
        self._avoid = avoid = options.avoid
        self._flags = sum(flag for name, flag in _FLAGS.items() if name in avoid)
        self._classes = _MOTORWAYS if "motorway" in avoid else ()
        self._states = bytearray()  # by dart; empty until one is closed
        self._spots_cm: dict[int, list[int]] = defaultdict(list)  # by dart: what cannot be passed
        self._turns: list[tuple[int, int]] = []
        self._wakes_dormant = False
        self._area: AvoidedArea | None = None
        self._local: LocalAccess | None = None
        self._states_for_locals = b""  # `_states`, before the roads of `_local` were closed

        marks = Marks(engine.file)
        for name in sorted(avoid & {"unpaved", "ford"}):
            marks.require(f"--avoid {name}")
        if "unpaved" in avoid:
            self._close_edges(marks.unpaved_bits())
        for name, kind in (("toll", TOLL_POINT), ("ford", FORD)):
            if name in avoid:
                self._close(marks.of_kind(kind))
        if options.avoid_area is not None:
            from convroute.routing import avoided_area

            self._area = avoided_area.AvoidedArea(engine, options.avoid_area)
            self._area.close_darts(self._all_states())
        self._depart = self._close_at(options.depart) if options.depart else None
        self.closures = self._closures(self._states)
        # If so, each trip must pass through `admit`, and be searched with `closures_for`.
        self.closes_parts = bool(self._area or self._spots_cm or self._local)

    def admit(self, trip: Trip, follows_stop: bool = False) -> None:
        """Close what a located trip may not drive of its two end edges, or else rule it out."""
        if self._area:
            self._area.admit(trip)
        origin, destination = trip.origin, trip.destination
        for end in (origin, destination):
            for dart in (2 * end.edge, 2 * end.edge + 1) if end.junction < 0 else ():
                if dart not in self._spots_cm:
                    continue
                start_cm, stop_cm = (
                    along_cm(self._engine.roads, either, dart) for either in (origin, destination)
                )
                if end is origin:
                    is_closed = self._has_spot(dart, start_cm, None, follows_stop)
                else:
                    starts_here = origin.junction == self._engine.roads.tail(dart)
                    is_closed = self._has_spot(
                        dart, 0 if starts_here else None, stop_cm, follows_stop
                    )
                end.closed_against |= is_closed and dart & 1 == 1
                end.closed_along |= is_closed and dart & 1 == 0
                if origin.junction < 0 and origin.edge == destination.edge and start_cm < stop_cm:
                    trip.direct_closed |= self._has_spot(dart, start_cm, stop_cm, follows_stop)

    def closures_for(self, located: LegRequest) -> Closures:
        """`closures` itself, unless something is open or closed to this trip alone."""
        trip, opened = located.trip, {}
        if self._local:
            opened = {dart: self._states_for_locals[dart] for dart in self._local.needed_by(trip)}
        if trip.origin.junction >= 0 and not located.follows_stop:
            opened |= dict.fromkeys(self._leaving_spot(trip.origin.junction), DART_OPEN)
        if not opened and not located.closed_turns:
            return self.closures
        states = self._states.copy() or bytearray(2 * self._engine.network.edge_count)
        for dart, state in opened.items():
            states[dart] = state
        return self._closures(states, located.closed_turns)

    def refusal(self, trip: Trip) -> NoRouteError | None:
        """Why `admit` ruled the trip out, if it did."""
        return self._area.refusal(trip) if self._area else None

    def no_route(self, ends: str) -> NoRouteError:
        """For a trip that has a route only over what is closed."""
        names = [f"every {name}{' road' * (name == 'unpaved')}" for name in sorted(self._avoid)]
        demands, remedies = [], []
        if names := names + ["the area"] * bool(self._area):
            demands.append(f"avoids {' and '.join(names)}")
            remedies.append("avoid less")
        if self._depart:
            demands.append(f"is open at {self._depart:%Y-%m-%d %H:%M}")
            remedies.append("leave at another time")
        demand = " and ".join(demands) or "keeps to the turn restrictions"
        remedy = ", or ".join(remedies).capitalize() or "Move the stop"
        return NoRouteError(f"No route from {ends} {demand}. {remedy}.", "avoided")

    def _closures(self, states: bytearray, more_turns: Iterable[tuple[int, int]] = ()) -> Closures:
        turns = [*self._turns, *more_turns]
        for _, dart in turns:
            states[dart] = states[dart] or DART_CLOSED_AFTER_TURN
        return Closures(self._flags, self._classes, states or None, turns, self._wakes_dormant)

    def _all_states(self) -> bytearray:
        self._states = self._states or bytearray(2 * self._engine.network.edge_count)
        return self._states

    def _close_edges(self, bits: bytes) -> None:
        if bits:
            darts_of = [
                bytes(DART_CLOSED * (byte >> (dart >> 1) & 1) for dart in range(16))
                for byte in range(256)
            ]
            count = len(self._all_states())
            closed = b"".join(map(darts_of.__getitem__, bits))[:count]
            self._states[: len(closed)] = closed

    def _close(self, marks: Iterable[Mark]) -> None:
        roads = self._engine.roads
        for dart, _, spot_cm, _ in marks:
            states = self._all_states()
            if spot_cm is None:
                states[dart] = DART_CLOSED
                if dart ^ 1 not in roads.exits(roads.tail(dart ^ 1)):
                    states[dart ^ 1] = DART_CLOSED  # so that no point snaps to a closed one-way
            else:
                self._spots_cm[dart].append(spot_cm)
                states[dart] = states[dart] or DART_CLOSED_IN_PART

    def _close_at(self, depart: "datetime") -> "datetime":
        """Close what is closed at that moment, and return it in the map's local time."""
        from convroute.routing.departure import Departure
        from convroute.routing.local_access import LocalAccess

        departure = Departure(self._engine, depart)
        timed = departure.closures()
        self._turns, self._wakes_dormant = timed.turns, timed.wakes_dormant
        self._close(timed.closed)
        if timed.turns:
            self._all_states()
        if timed.restricted:
            self._states_for_locals = before = bytes(self._all_states())
            darts = [mark.dart for mark in timed.restricted]
            self._local = LocalAccess(
                self._engine, darts, lambda dart: before[dart] in (DART_CLOSED, DART_CLOSED_IN_PART)
            )
            for dart in darts:
                self._states[dart] = (
                    DART_CLOSED if before[dart] == DART_CLOSED else DART_CLOSED_IN_PART
                )
        return departure.moment

    def _has_spot(
        self, dart: int, start_cm: float | None, stop_cm: float | None, follows_stop: bool
    ) -> bool:
        return any(
            is_passed(spot, start_cm, stop_cm, follows_stop) for spot in self._spots_cm[dart]
        )

    def _leaving_spot(self, junction: int) -> list[int]:
        """The darts from the junction that only a booth or the like on it closes."""
        exits = self._engine.roads.exits(junction) if self._spots_cm else []
        return [
            dart
            for dart in exits
            if self._states[dart] == DART_CLOSED_IN_PART
            and set(self._spots_cm.get(dart, ())) == {0}
            and not (self._area and self._area.touches_edge(dart >> 1))
        ]
