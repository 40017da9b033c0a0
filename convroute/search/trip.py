"""Where to search: waypoints as they are asked for, and the spots on roads that they snap to."""

from collections.abc import Iterable

import cython
from cython.cimports.convroute.primitives.ellipsoid import degrees_of
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.trip import CandidatePair, Spot
from cython.cimports.libc.math import llround

from convroute.model import NO_COMPONENT
from convroute.primitives.containers import IntVector, Vector


class Waypoint:
    """A location that routes leave, or reach, or both. It never changes."""

    def __init__(
        self,
        lat: float,
        lon: float,
        *,
        departs: bool,
        arrives: bool,
        junction: int = -1,
        edge: int = -1,
        is_pinned: bool = False,
        heading: float = -1,
        heading_tolerance: float = 60,
    ) -> None:
        self.lat, self.lon, self.departs, self.arrives = lat, lon, departs, arrives
        self.junction, self.edge, self.is_pinned = junction, edge, is_pinned or junction >= 0
        self.heading, self.heading_tolerance = heading, heading_tolerance


class Endpoint:
    """A waypoint, and the spot that a Snapper finds for it. The properties are the Spot's."""

    def __init__(self, waypoint: Waypoint) -> None:
        self.waypoint = waypoint
        self.spot.edge = self.spot.junction = self.spot.dart = -1
        self.candidates = Vector(cython.sizeof(Spot))
        self.closed_along = self.closed_against = False
        self.arrival_arcs = IntVector()

    def resume_on(self, arcs: Iterable[int]) -> None:
        """Go on from a stop as a car on one of these arcs would, under the same turn rules."""
        self.arrival_arcs.size = 0
        for arc in arcs:
            self.arrival_arcs.push(arc)

    def moved_to(self, candidate: int) -> "Endpoint":
        check_index(candidate, self.candidates.size)
        moved = Endpoint(self.waypoint)
        moved.spot = cython.cast("Spot*", self.candidates.items)[candidate]
        return moved

    @property
    def edge(self) -> int:
        return self.spot.edge

    @property
    def junction(self) -> int:
        return self.spot.junction

    @property
    def dart(self) -> int:
        return self.spot.dart

    @property
    def points_before(self) -> int:
        return self.spot.points_before

    @property
    def fraction(self) -> float:
        return self.spot.fraction

    @property
    def position(self) -> tuple[float, float]:
        """(lat, lon) in degrees."""
        return degrees_of(self.spot.coordinate.lat), degrees_of(self.spot.coordinate.lon)

    @property
    def snap_m(self) -> float:
        return self.spot.snap_m

    @property
    def component(self) -> int:
        return self.spot.component


class Trip:
    """Two endpoints, which a Planner locates and then searches between."""

    def __init__(self, origin: Endpoint, destination: Endpoint) -> None:
        self.origin, self.destination = origin, destination
        self.direct_closed = False
        self.outcome = 0


def nearest_joined(origin: Endpoint, destination: Endpoint) -> CandidatePair:
    """The two candidates on one component that lie nearest to their waypoints."""
    best, best_mm = CandidatePair(origin=-1, destination=-1), -1
    for i in range(origin.candidates.size):
        start = cython.cast("Spot*", origin.candidates.items) + i
        for j in range(destination.candidates.size):
            end = cython.cast("Spot*", destination.candidates.items) + j
            moved_mm = llround(start.snap_m * 1000) + llround(end.snap_m * 1000)
            if start.component == end.component != NO_COMPONENT and not 0 <= best_mm <= moved_mm:
                best, best_mm = CandidatePair(origin=i, destination=j), moved_mm
    return best


def joined_candidates(origin: Endpoint, destination: Endpoint) -> tuple[int, int] | None:
    """`nearest_joined`, for Python code."""
    pair = nearest_joined(cython.cast(Endpoint, origin), cython.cast(Endpoint, destination))
    return None if pair.origin < 0 else (pair.origin, pair.destination)
