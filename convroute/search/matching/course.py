"""What the matcher answers for one part of a trace: the roads driven, and each fix's place on them.

Any run of it can be cut out as a Trip and a Path, just as a search would have given them.
"""

import cython
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.primitives.ellipsoid import (
    Cartesian,
    Coordinate,
    cartesian_at,
    cartesian_of,
    chord_m,
    coordinate_of,
)
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.matching.course import Placement, Stretch

from convroute.graph.network import Network
from convroute.model import DORMANT, HIGH, LOW
from convroute.primitives.containers import IntVector, Vector
from convroute.search.path import Path
from convroute.search.trip import Endpoint, Trip, Waypoint

SLIVER_M = 0.02  # less than this is rounding, not road


class Course:
    """A Matcher fills it in. It holds nothing of the graph's memory."""

    def __init__(self) -> None:
        self.stretches = Vector(cython.sizeof(Stretch))
        self.placements = Vector(cython.sizeof(Placement))
        self.holes: list[int] = []
        self.confidence = self.cost_s = self.spread = 0.0
        self.split = 0

    def __len__(self) -> int:
        """How many fixes it explains."""
        return self.placements.size

    def placed(self, number: int) -> tuple[int, float, float]:
        """One of those fixes: its number in the trace, and its metres along and off the course."""
        check_index(number, self.placements.size)
        placement = self.placement(number)
        return placement.fix, placement.along_m, placement.gap_m

    def extend(self, other: "Course", width_m: float) -> None:
        """Go on with another course, across a hole. The hole adds nothing to distances along it."""
        count, offset_m = self.placements.size, self.length_m + 6 * SLIVER_M
        for number in range(other.stretches.size):
            stretch = cython.cast("Stretch*", self.stretches.append())
            stretch[0] = other.stretch(number)[0]
            stretch.start_m += offset_m
            if number == 0:  # a little early, so that a cut at its first fix falls within it
                stretch.begins_run, stretch.start_m = True, stretch.start_m - 2 * SLIVER_M
        for number in range(other.placements.size):
            placement = cython.cast("Placement*", self.placements.append())
            placement[0] = other.placement(number)[0]
            placement.along_m += offset_m
        self.holes.append(count)
        sure_m = self.confidence * self.length_m + other.confidence * other.length_m
        self.confidence = sure_m / (offset_m + other.length_m + width_m)
        self.length_m, self.cost_s = offset_m + other.length_m, self.cost_s + other.cost_s

    def drives_dormant(self, network: Network) -> bool:
        for number in range(self.stretches.size):
            if network.slot_of(self.stretch(number).arc).level == DORMANT:
                return True
        return False

    def stretch_at(self, along_m: float) -> int:
        """The last stretch that begins no later, or else the first."""
        low, high = 0, self.stretches.size - 1
        while low < high:
            middle = (low + high + 1) // 2
            if self.stretch(middle).start_m <= along_m:
                low = middle
            else:
                high = middle - 1
        return low

    def endpoint_at(self, network: Network, along_m: float, waypoint: Waypoint) -> Endpoint:
        return self._endpoint(network, self.stretch_at(along_m), along_m, waypoint)

    def runs(
        self, network: Network, from_m: float, to_m: float, origin: Waypoint, destination: Waypoint
    ) -> list[tuple[Trip, Path]]:
        """The course between two distances along it, cut at U-turns in mid-road and at holes."""
        first, last = self.stretch_at(from_m + SLIVER_M), self.stretch_at(to_m - SLIVER_M)
        if to_m - from_m < 2 * SLIVER_M:
            trip = Trip(
                self.endpoint_at(network, from_m, origin),
                self.endpoint_at(network, from_m, destination),
            )
            return [(trip, Path())]
        runs, start = [], first
        for number in range(first, last + 1):
            if number == last or self.stretch(number + 1).begins_run:
                runs.append(self._run(network, start, number, from_m, to_m, origin, destination))
                start = number + 1
        return runs

    def _run(
        self,
        network: Network,
        first: int,
        last: int,
        from_m: float,
        to_m: float,
        origin: Waypoint,
        destination: Waypoint,
    ) -> tuple[Trip, Path]:
        trip = Trip(
            self._endpoint(network, first, from_m, origin),
            self._endpoint(network, last, to_m, destination),
        )
        path, arcs = Path(), IntVector()
        # A run may begin at the very end of a stretch, or end at the very start of one.
        first += trip.origin.spot.junction >= 0 and self._on_dart_m(first, from_m) >= SLIVER_M
        end_m = self.stretch(last).length_m - SLIVER_M
        last -= trip.destination.spot.junction >= 0 and self._on_dart_m(last, to_m) <= end_m
        for number in range(first, last + 1):
            arcs.push(self.stretch(number).arc)
        path.record(network, trip, arcs, False, Vector(cython.sizeof(DartArc)))
        return trip, path

    def _on_dart_m(self, number: int, along_m: float) -> float:
        stretch = self.stretch(number)
        return min(stretch.from_m + max(along_m - stretch.start_m, 0.0), stretch.to_m)

    def _endpoint(
        self, network: Network, number: int, along_m: float, waypoint: Waypoint
    ) -> Endpoint:
        """The waypoint, put on a stretch at the nearest that it has to this distance."""
        stretch, endpoint = self.stretch(number), Endpoint(waypoint)
        spot = cython.address(endpoint.spot)
        on_edge_m = self._on_dart_m(number, along_m)
        if stretch.dart & 1:
            on_edge_m = stretch.length_m - on_edge_m
        spot.edge = stretch.dart >> 1
        spot.fraction = on_edge_m / stretch.length_m if on_edge_m > 0 else 0.0
        points = Vector(cython.sizeof(Coordinate))
        network.read_shape(spot.edge, points)
        shape = cython.cast("Coordinate*", points.items)
        start = end = cartesian_of(shape[0])
        before, rest_m, step_m = 0, on_edge_m, 0.0
        while before == 0 or (rest_m > step_m and before < points.size - 1):
            before, rest_m = before + 1, rest_m - step_m
            start, end = end, cartesian_of(shape[before])
            step_m = chord_m(start, end)
        share = min(rest_m / step_m, 1.0) if step_m > 0 else 0.0
        spot.points_before = before
        spot.coordinate = coordinate_of(
            Cartesian(
                x_m=start.x_m + share * (end.x_m - start.x_m),
                y_m=start.y_m + share * (end.y_m - start.y_m),
                z_m=start.z_m + share * (end.z_m - start.z_m),
            )
        )
        if min(on_edge_m, stretch.length_m - on_edge_m) < SLIVER_M / 2:
            spot.junction = network.dart_tail[2 * spot.edge + (1 if spot.fraction > 0.5 else 0)]
            spot.coordinate = network.coordinate_of(spot.junction)[0]
        fix = cartesian_at(waypoint.lat, waypoint.lon)
        spot.snap_m = chord_m(cartesian_of(spot.coordinate), fix)
        return endpoint


def joined(paths: list[Path]) -> Path:
    """One path that drives them all in turn."""
    whole, previous = Path(), LOW
    for path in paths:
        whole.duration_ms += path.duration_ms
        whole.high_ms += path.high_ms
        whole.length_cm += path.length_cm
        whole.last_arc = path.last_arc
        for i in range(path.traversals.size):
            traversal = cython.cast("Traversal*", path.traversals.items)[i]
            cython.cast("Traversal*", whole.traversals.append())[0] = traversal
            whole.entries += traversal.level == HIGH and previous != HIGH
            previous = traversal.level
    return whole
