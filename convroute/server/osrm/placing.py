"""From a request's coordinates to locations on roads, and from there to OSRM's waypoints.

Most coordinates are left to the search's own snapping. One that has a radius, a bearing or an
approach, or that has no road within the usual reach, is given its road here first.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from convroute.errors import NoRouteError
from convroute.model import DEFAULT_MAX_SNAP_M
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.search.nearby_spot import NearbySpot
from convroute.search.trip import Endpoint
from convroute.server.dataset import Dataset
from convroute.server.osrm.request import Bearing, Request
from convroute.server.refusal import RefusalError
from convroute.sphere import distance_m

Record = dict[str, Any]

_ON_THE_ROAD_M = 0.1  # so near its middle, a point lies on neither side
_ROUNDING_M = 0.5  # snapping may move a spot this far, to a junction
_ROUNDING_DEGREES = 0.5  # bearings are given in whole degrees


class Placing:
    """Raises RefusalError for a coordinate that no road suits."""

    def __init__(self, dataset: Dataset, request: Request) -> None:
        self.dataset, self.request = dataset, request
        options = request.route_options()
        if request.radiuses:  # which also bound how far a search moves an end to connect it
            widest_m = max(map(self.radius_m, range(len(request.coordinates))))
            options = options._replace(max_snap_m=min(widest_m + _ROUNDING_M, DEFAULT_MAX_SNAP_M))
        self.finder: RouteFinder = dataset.finder(options)

    def locations(self, numbers: Sequence[int], *, far_off: bool = False) -> list[Location]:
        """With `far_off`, every one gets its road here, however far away that is."""
        request = self.request
        if not (far_off or request.bearings or request.radiuses or request.approaches):
            return [Location(*request.coordinates[number][::-1]) for number in numbers]
        return [self._located(number) for number in numbers]

    def radius_m(self, number: int) -> float:
        radius_m = self.request.radiuses[number] if self.request.radiuses else None
        return math.inf if radius_m is None or radius_m < 0 else radius_m

    def spots(self, number: int) -> Iterator[tuple[NearbySpot, list[float]]]:
        """Those that suit the coordinate, each with the bearings at which a car may pass it."""
        lon, lat = self.request.coordinates[number]
        bearing = self.request.bearings[number] if self.request.bearings else None
        reach_m = max(self.radius_m(number), _ON_THE_ROAD_M)
        for spot in self.dataset.spots_near(lat, lon, reach_m, self.finder.query.closures):
            if ways := [way for way in self.ways(spot, number) if is_within(way, bearing)]:
                yield spot, ways

    def no_segment(self, number: int) -> RefusalError:
        return RefusalError(
            "NoSegment",
            f"Could not find a matching segment for coordinate {number}. "
            "Widen its radius or its bearing, or exclude less.",
        )

    def check_radius(self, number: int, endpoint: Endpoint) -> None:
        """A search moves an end to the nearest road that connects, which a radius may forbid."""
        if self._gap_m(number, endpoint) > self.radius_m(number) + _ROUNDING_M:
            raise NoRouteError(
                f"No road within the radius of coordinate {number} connects to the others. "
                "Widen the radius.",
                "not_connected",
            )

    def waypoint(self, number: int, endpoint: Endpoint) -> Record:
        lat, lon = endpoint.position
        return self.waypoint_at(endpoint.edge, lat, lon, self._gap_m(number, endpoint))

    def waypoint_at(self, edge: int, lat: float, lon: float, gap_m: float) -> Record:
        waypoint = {
            "location": (lon, lat),
            "name": self.dataset.engine.roads.road(2 * edge).name if edge >= 0 else "",
            "distance": round(gap_m, 2),
        }
        if self.request.generate_hints:
            waypoint["hint"] = ""  # clients send it back, and an empty one is valid in OSRM too
        return waypoint

    def _gap_m(self, number: int, endpoint: Endpoint) -> float:
        lon, lat = self.request.coordinates[number]
        if (endpoint.waypoint.lat, endpoint.waypoint.lon) == (lat, lon):
            return endpoint.snap_m
        return distance_m((lat, lon), endpoint.position)

    def _located(self, number: int) -> Location:
        found = next(self.spots(number), None)
        if found is None:
            raise self.no_segment(number)
        spot, ways = found
        lon, lat = self.request.coordinates[number]
        if (
            spot.gap_m > DEFAULT_MAX_SNAP_M / 2
        ):  # leave the search room to find a road that connects
            lat, lon = spot.lat, spot.lon
        location = Location(lat, lon, edge=spot.edge)
        bearing = self.request.bearings[number] if self.request.bearings else None
        if bearing and bearing[1] < 90:  # at a junction, this also chooses among its roads
            tolerance = bearing[1] + _ROUNDING_DEGREES
            return location._replace(heading=bearing[0], heading_tolerance=tolerance)
        is_narrowed = len(ways) < spot.is_open_along + spot.is_open_against
        return location._replace(heading=ways[0]) if is_narrowed else location

    def ways(self, spot: NearbySpot, number: int) -> list[float]:
        """The bearings at which a car may pass the spot. A one-way street has two kerbs."""
        is_along, is_against = spot.is_open_along, spot.is_open_against
        approach = self.request.approaches[number] if self.request.approaches else None
        has_side = is_along and is_against and abs(spot.right_m) > _ON_THE_ROAD_M
        if has_side and approach in ("curb", "opposite"):
            drives_on_right = self._drives_on_right()
            is_along = ((spot.right_m > 0) == drives_on_right) == (approach == "curb")
            is_against = not is_along
        return [spot.bearing] * is_along + [(spot.bearing + 180) % 360] * is_against

    def _drives_on_right(self) -> bool:
        file = self.dataset.engine.file
        if "drives_on" not in file.settings:
            raise file.too_old("approaches")
        return bool(file.settings["drives_on"] == "right")


def is_within(way: float, bearing: Bearing | None) -> bool:
    if bearing is None:
        return True
    return abs(math.remainder(way - bearing[0], 360)) <= bearing[1] + _ROUNDING_DEGREES
