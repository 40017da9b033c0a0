"""An area to keep out of, turned into closed darts at query time."""

import numpy as np
import shapely

from convroute.errors import NoRouteError
from convroute.inputs.outlines import Area
from convroute.model import ALL_AVOIDED, DART_CLOSED, DART_CLOSED_IN_PART
from convroute.routing.engine import Engine
from convroute.routing.lines import edges_touching
from convroute.search.trip import Trip
from convroute.sphere import Position, spell


class AvoidedArea:
    def __init__(self, engine: Engine, area: Area) -> None:
        self._roads, self._whole = engine.roads, area
        self._touched = np.zeros(engine.network.edge_count, bool)
        # The parts are copies, so `_whole` stays unprepared, and threads may share it.
        for part in shapely.get_parts(self._whole):
            self._touched[edges_touching(engine, part)] = True

    def touches_edge(self, edge: int) -> bool:
        return bool(self._touched[edge])

    def close_darts(self, dart_states: bytearray) -> None:
        states = np.frombuffer(dart_states, np.uint8)
        darts = (2 * np.flatnonzero(self._touched)[:, None] + (0, 1)).ravel()
        states[darts[states[darts] != DART_CLOSED]] = DART_CLOSED_IN_PART

    def admit(self, trip: Trip) -> None:
        """An edge that enters the area may still be driven away from it, from a spot outside."""
        if self.refusal(trip):
            trip.outcome = ALL_AVOIDED
            return
        origin, destination = trip.origin, trip.destination
        for end in (origin, destination):
            if end.junction < 0 and self._touched[end.edge]:
                line = self._roads.points(2 * end.edge)
                behind = self._touches([*line[: end.points_before], end.position])
                ahead = self._touches([end.position, *line[end.points_before :]])
                end.closed_along |= ahead if end is origin else behind
                end.closed_against |= behind if end is origin else ahead
        if origin.junction == destination.junction < 0 and origin.edge == destination.edge:
            first, last = sorted((origin, destination), key=lambda end: end.fraction)
            between = self._roads.points(2 * first.edge)[first.points_before : last.points_before]
            trip.direct_closed |= self._touches([first.position, *between, last.position])

    def refusal(self, trip: Trip) -> NoRouteError | None:
        for end in (trip.origin, trip.destination):
            given = end.waypoint.lat, end.waypoint.lon
            if self._holds(given):
                cause = "lies inside the avoided area"
            elif max(end.edge, end.junction) >= 0 and self._holds(end.position):
                cause = "has its nearest road inside the avoided area"
            else:
                continue
            message = f"{spell(given)} {cause}. Move the point, or shrink the area."
            return NoRouteError(message, "avoided")
        return None

    def _holds(self, position: Position) -> bool:
        return bool(self._whole.intersects(shapely.Point(position[::-1])))

    def _touches(self, line: list[Position]) -> bool:
        if len(set(line)) == 1:
            return self._holds(line[0])
        lat, lon = np.array(line).T
        lon = np.unwrap(lon, period=360)
        return any(
            self._whole.intersects(shapely.linestrings(lon + turn, lat)) for turn in (0, 360, -360)
        )
