"""The origins of a table, or its destinations, as the searches take them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from convroute.graph.tables import component_ranks
from convroute.model import ROUTED
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.routing.result.leg import LegRequest
from convroute.routing.waypoints import destination_at, origin_at
from convroute.search.many_endpoints import snap_all, twin_of, worst_ranks
from convroute.search.query import Closures
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint, Trip
from convroute.threads import shared_out

_SNAPS_PER_TASK = 64


class Axis:
    """An endpoint for each location, and after those, one for each of their other candidates."""

    def __init__(
        self, finder: RouteFinder, locations: Sequence[Location], arriving: bool, jobs: int
    ) -> None:
        self._finder, self.locations, self.arriving = finder, locations, arriving
        self.endpoints = list(map(destination_at if arriving else origin_at, locations))
        is_many = len(locations) > _SNAPS_PER_TASK
        ranks = component_ranks(finder.engine.roads)[arriving] if is_many else None
        shared_out(
            lambda: finder.kernels,
            lambda kernels, first: kernels.run(
                snap_all, self.endpoints[first : first + _SNAPS_PER_TASK], finder.query, ranks
            ),
            range(0, len(locations), _SNAPS_PER_TASK),
            jobs,
        )
        self.first_extra = np.zeros(len(locations), np.int64)  # by location
        for number, endpoint in enumerate(self.endpoints[:]):
            self.first_extra[number] = len(self.endpoints)
            self.endpoints += map(endpoint.moved_to, range(1, endpoint.candidates.size))
        self.is_on_map = np.array(
            [max(end.edge, end.junction) >= 0 for end in self.endpoints], bool
        )
        self.components = np.array([end.component for end in self.endpoints], np.uint8)
        # With nothing closed, which is how a route decides whether to move its ends.
        self.open_seeds = self.seeds = self._seeds(Closures(), self.is_on_map.tolist())
        self.is_admitted = self.is_on_map
        self.needs_own_closures = np.zeros(len(self.endpoints), bool)
        if finder.avoidance.closes_parts:
            self.is_admitted = np.array(list(map(self._admit, range(len(self.endpoints)))), bool)
        if finder.query.closures.active:
            self.seeds = self._seeds(finder.query.closures, self.is_admitted.tolist())

    def off_map(self) -> list[int]:
        """The positions of the locations that have no road near them."""
        return np.flatnonzero(~self.is_on_map[: len(self.locations)]).tolist()

    def far_side_ranks(self) -> NDArray[np.uint8]:
        """By endpoint: the rank that an origin comes from, or a destination leads to, at worst."""
        with self._finder.engine.file.guard:
            return np.array(worst_ranks(self.open_seeds, not self.arriving), np.uint8)

    def on_their_edges(self) -> list[Location]:
        """The locations again, each with the edge that was found, so that it need not be sought."""
        return [
            Location(location.lat, location.lon, edge=endpoint.edge)
            if location.junction is None and location.heading is None and endpoint.edge >= 0
            else location
            for location, endpoint in zip(self.locations, self.endpoints, strict=False)
        ]

    def _admit(self, number: int) -> bool:
        endpoint = self.endpoints[number]
        if not self.is_on_map[number]:
            return False
        request = admitted_alone(self._finder, endpoint, self.arriving)
        if request.trip.outcome != ROUTED:
            return False
        closures = self._finder.avoidance.closures_for(request)
        self.needs_own_closures[number] = closures is not self._finder.query.closures
        return True

    def _seeds(self, closures: Closures, usable: list[bool]) -> list[Seeds]:
        all_seeds = [Seeds(self._finder.kernels.network) for _ in self.endpoints]
        with self._finder.engine.file.guard:
            for seeds, endpoint, is_usable in zip(all_seeds, self.endpoints, usable, strict=True):
                if is_usable:
                    seeds.fill(endpoint, self.arriving, closures)
        return all_seeds


def admitted_alone(finder: RouteFinder, endpoint: Endpoint, arriving: bool) -> LegRequest:
    """Close what a snapped endpoint may not drive of its own edge, by a trip that goes nowhere."""
    twin = twin_of(endpoint)
    trip = Trip(twin, endpoint) if arriving else Trip(endpoint, twin)
    finder.avoidance.admit(trip)
    location = Location(endpoint.waypoint.lat, endpoint.waypoint.lon)
    return LegRequest(location, location, trip)
