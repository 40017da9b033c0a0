"""Roads that are closed to through traffic at the time of departure: which of them a trip needs.

It may use those that it starts or ends on, and those that shut in its origin or its destination.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable

from convroute.routing.engine import Engine
from convroute.search.trip import Endpoint, Trip

_MAX_JUNCTIONS = 1_000  # an endpoint that has more around it is not shut in


class LocalAccess:
    def __init__(
        self, engine: Engine, darts: Iterable[int], is_closed: Callable[[int], bool]
    ) -> None:
        """`is_closed` tells the darts that are closed for some other reason."""
        self._engine, self._tail, self._is_closed = engine, engine.roads.tail, is_closed
        self._darts = set(darts)
        self._at_junction = defaultdict(list)
        for dart in sorted(self._darts):
            for junction in (self._tail(dart), self._tail(dart ^ 1)):
                self._at_junction[junction].append(dart)

    def needed_by(self, trip: Trip) -> set[int]:
        origin, destination = (self._junctions(end) for end in (trip.origin, trip.destination))
        own = [
            dart
            for end in (trip.origin, trip.destination)
            for dart in (
                self._at_junction.get(end.junction, ())
                if end.junction >= 0
                else self._darts & {2 * end.edge, 2 * end.edge + 1}
            )
        ]
        opened = self._joined_to(own)
        while True:
            rims = [
                rim
                for rim in (
                    self._rim(origin, destination, opened, backward=False),
                    self._rim(destination, origin, opened, backward=True),
                )
                if rim is not None
            ]
            if not rims or not (fresh := min(rims)[1]):
                return opened
            opened |= self._joined_to(fresh)

    def _junctions(self, end: Endpoint) -> set[int]:
        if end.junction >= 0:
            return {end.junction}
        return {self._tail(2 * end.edge), self._tail(2 * end.edge + 1)}

    def _joined_to(self, darts: list[int]) -> set[int]:
        found, waiting = set(darts), list(darts)
        for dart in waiting:
            for junction in (self._tail(dart), self._tail(dart ^ 1)):
                fresh = [other for other in self._at_junction[junction] if other not in found]
                found.update(fresh)
                waiting += fresh
        return found

    def _rim(
        self, start: set[int], goal: set[int], opened: set[int], backward: bool
    ) -> tuple[int, list[int]] | None:
        """If `start` is shut in: how many junctions it can reach, and the darts in its way."""
        found, waiting, rim = set(start), sorted(start), []
        for junction in waiting:
            if junction in goal or len(found) > _MAX_JUNCTIONS:
                return None
            for dart in (
                self._arrivals(junction) if backward else self._engine.roads.exits(junction)
            ):
                beyond = self._tail(dart if backward else dart ^ 1)
                if dart in self._darts and dart not in opened:
                    rim.append(dart)
                elif beyond not in found and not self._is_closed(dart):
                    found.add(beyond)
                    waiting.append(beyond)
        return len(found), rim

    def _arrivals(self, junction: int) -> list[int]:
        with self._engine.file.guard:
            darts = [dart ^ 1 for dart in self._engine.network.darts_at(junction, False)]
        return [dart for dart in darts if dart in self._engine.roads.exits(self._tail(dart))]
