"""An area to keep out of, turned into blocked edges at query time."""

import numpy as np
import shapely

from convroute.errors import NoRouteError
from convroute.inputs.areas import read_area
from convroute.model import ALL_AVOIDED, UNITS_PER_DEGREE
from convroute.routing.engine import Engine
from convroute.routing.lines import edges_touching
from convroute.search.trip import Point, Trip
from convroute.sphere import Position, spell


class AvoidedArea:
    def __init__(self, engine: Engine, area: object) -> None:
        self._engine = engine
        self._whole = read_area(area)
        self.edge_blocked = np.zeros(engine.network.edge_count, np.uint8)
        # The parts are copies, so `_whole` stays unprepared, and threads may share it.
        for part in shapely.get_parts(self._whole):
            self.edge_blocked[edges_touching(engine, part)] = 1

    def admit(self, trip: Trip) -> bool:
        """Block what a located trip may not drive of its two end edges. False if an end is inside.

        An edge that enters the area may still be driven from a spot on it, away from the area.
        """
        if self.refusal(trip):
            trip.outcome = ALL_AVOIDED
            return False
        origin, destination = trip.origin, trip.destination
        for point in (origin, destination):
            if point.junction < 0 and self.edge_blocked[point.edge]:
                line = self._engine.roads.points(2 * point.edge)
                point.start_blocked = self._touches([*line[: point.segment + 1], _spot(point)])
                point.end_blocked = self._touches([_spot(point), *line[point.segment + 1 :]])
        if origin.junction == destination.junction < 0 and origin.edge == destination.edge:
            first, last = sorted((origin, destination), key=lambda point: point.fraction)
            between = self._engine.roads.points(2 * first.edge)[
                first.segment + 1 : last.segment + 1
            ]
            trip.direct_blocked = self._touches([_spot(first), *between, _spot(last)])
        return True

    def refusal(self, trip: Trip) -> NoRouteError | None:
        for point in (trip.origin, trip.destination):
            given = point.lat, point.lon
            if self._holds(given):
                cause = "lies inside the avoided area"
            elif max(point.edge, point.junction) >= 0 and self._holds(_spot(point)):
                cause = "has its nearest road inside the avoided area"
            else:
                continue
            return NoRouteError(f"{spell(given)} {cause}. Move the point, or shrink the area.")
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


def _spot(point: Point) -> Position:
    return point.spot_lat / UNITS_PER_DEGREE, point.spot_lon / UNITS_PER_DEGREE
