"""The nearest spot of one road after another, for callers that choose by rules of their own."""

import cython
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.primitives.ellipsoid import (
    RADIANS_PER_DEGREE,
    cartesian_of,
    coordinate_of,
    degrees_of,
    difference,
    dot,
)
from cython.cimports.convroute.search.snapping import direction_at
from cython.cimports.libc.math import atan2

from convroute.graph.network import Network
from convroute.primitives.containers import Vector
from convroute.search.nearby_spot import NearbySpot
from convroute.search.nearest_edges import NearestEdges
from convroute.search.query import Closures


class NearbySpots:
    """Roads come in the order in which snapping prefers them."""

    def __init__(
        self, network: Network, closures: Closures, lat: float, lon: float, reach_m: float
    ) -> None:
        self.network, self.closures = network, closures
        self.nearest, self.dart_arcs = NearestEdges(network), Vector(cython.sizeof(DartArc))
        self.nearest.start(lat, lon, reach_m)

    def next_spot(self) -> NearbySpot | None:
        edge = self.nearest.next_edge(self.closures)
        if edge < 0:
            return None
        self.nearest.project(edge)
        projection = self.nearest.projection
        spot = coordinate_of(projection.point)
        lat, lon = degrees_of(spot.lat), degrees_of(spot.lon)
        end = cython.cast("Coordinate*", self.nearest.shape.items) + projection.points_before
        step = difference(cartesian_of(end[0]), cartesian_of((end - 1)[0]))
        east_m, north_m = (
            dot(step, direction_at(lat, lon, 90)),
            dot(step, direction_at(lat, lon, 0)),
        )
        bearing = atan2(east_m, north_m) / RADIANS_PER_DEGREE
        aside = difference(self.nearest.target, projection.point)
        return NearbySpot(
            edge,
            lat,
            lon,
            projection.gap_m,
            dot(aside, direction_at(lat, lon, bearing + 90)),
            bearing + 360 if bearing < 0 else bearing,
            self._is_open(2 * edge),
            self._is_open(2 * edge + 1),
            projection.points_before == 1,
            projection.points_before == self.nearest.shape.size - 1,
        )

    def _is_open(self, dart: int) -> bool:
        self.network.find_arcs(dart, self.dart_arcs)
        return self.dart_arcs.size > 0 and not self.closures.closes_dart(self.network, dart)
