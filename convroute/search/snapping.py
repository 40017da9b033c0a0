"""Snapping: the spot on a road at which a trip starts or ends."""

import cython
from cython.cimports.convroute.primitives.ellipsoid import (
    RADIANS_PER_DEGREE,
    Cartesian,
    cartesian_of,
    chord_m,
    coordinate_of,
    difference,
    dot,
)
from cython.cimports.convroute.search.trip import Spot
from cython.cimports.libc.math import cos, sin, sqrt

from convroute.graph.network import Network
from convroute.model import NO_COMPONENT
from convroute.search.nearest_edges import NearestEdges
from convroute.search.query import Query
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint, Waypoint

JUNCTION_REACH_M = 0.5  # rounded coordinates of a junction mean the junction, not one of its roads
HEADING_REACH_M = 30.0  # a heading chooses among the roads this much further off than the nearest
MAX_CANDIDATES = 16


class Snapper:
    """The state of one thread's snapping."""

    def __init__(self, network: Network) -> None:
        self.network, self.nearest, self.seeds = network, NearestEdges(network), Seeds(network)

    def snap(self, endpoint: Endpoint, query: Query) -> bool:
        """Give the endpoint its spot. False if no road is within reach."""
        return self._snap(endpoint.waypoint, query, cython.address(endpoint.spot))

    def _snap(self, waypoint: Waypoint, query: Query, spot: Spot) -> bool:
        self.nearest.start(waypoint.lat, waypoint.lon, query.max_snap_m)
        if waypoint.junction >= 0:
            spot.junction = waypoint.junction
            spot.coordinate = self.network.coordinate_of(waypoint.junction)[0]
            self._describe(spot, waypoint)
            return True
        edge = waypoint.edge
        if edge < 0 or query.closures.closes_edge(self.network, edge):
            edge = self.nearest.next_edge(query.closures)
        if edge >= 0:
            self._put_on(spot, edge, -1, waypoint)
            if waypoint.heading >= 0:
                self._turn_to_heading(spot, waypoint, query)
        return edge >= 0

    def _turn_to_heading(self, spot: Spot, waypoint: Waypoint, query: Query) -> int:
        """Move the spot to the nearest dart that may be driven that way, if one is near enough."""
        reach_m = min(spot.snap_m + HEADING_REACH_M, query.max_snap_m)
        self.nearest.start(waypoint.lat, waypoint.lon, reach_m)
        edge, turned = spot.edge, spot[0]
        while edge >= 0:
            dart = self._dart_towards(edge, waypoint)
            if dart >= 0 and not query.closures.closes_dart(self.network, dart):
                self._put_on(cython.address(turned), edge, dart, waypoint)
                if self.seeds.count():  # those that `_put_on` left: without any, it is a wrong way
                    spot[0] = turned
                    break
            edge = -1 if waypoint.is_pinned else self.nearest.next_edge(query.closures)
        return 0

    def _dart_towards(self, edge: int, waypoint: Waypoint) -> int:
        """The edge's dart that runs along the heading at its nearest point, or -1."""
        self.nearest.project(edge)
        projection = self.nearest.projection
        end = cython.cast("Coordinate*", self.nearest.shape.items) + projection.points_before
        step = difference(cartesian_of(end[0]), cartesian_of((end - 1)[0]))
        along_m = dot(step, direction_at(waypoint.lat, waypoint.lon, waypoint.heading))
        if abs(along_m) < sqrt(dot(step, step)) * cos(
            waypoint.heading_tolerance * RADIANS_PER_DEGREE
        ):
            return -1
        # At a junction, what counts is the road ahead of an origin, or behind a destination.
        is_forward = along_m > 0
        ahead_m = projection.length_m - projection.before_m
        driven_m = ahead_m if is_forward == waypoint.departs else projection.before_m
        return 2 * edge + (not is_forward) if driven_m > JUNCTION_REACH_M else -1

    def list_candidates(self, endpoint: Endpoint, query: Query) -> int:
        """List its own spot, then the nearest on each other component, out to the main one."""
        spot = endpoint.spot
        endpoint.candidates.size = 0
        cython.cast("Spot*", endpoint.candidates.append())[0] = spot
        self.nearest.start(endpoint.waypoint.lat, endpoint.waypoint.lon, query.max_snap_m)
        while spot.component != 0 and not endpoint.waypoint.is_pinned:
            edge = self.nearest.next_edge(query.closures)
            if edge < 0:
                break
            self._put_on(cython.address(spot), edge, -1, endpoint.waypoint)
            listed, count = (
                cython.cast("Spot*", endpoint.candidates.items),
                endpoint.candidates.size,
            )
            is_new = spot.component == 0 or count < MAX_CANDIDATES
            for i in range(count):
                is_new = is_new and listed[i].component != spot.component
            if is_new:
                cython.cast("Spot*", endpoint.candidates.append())[0] = spot
        return 0

    def _put_on(self, spot: Spot, edge: int, dart: int, waypoint: Waypoint) -> int:
        """Make it the edge's nearest spot to the waypoint, which `nearest` was started at."""
        self.nearest.project(edge)
        projection = self.nearest.projection
        before_m, after_m = projection.before_m, projection.length_m - projection.before_m
        spot[0] = Spot(
            edge=edge,
            junction=-1,
            dart=dart,
            points_before=projection.points_before,
            fraction=before_m / projection.length_m if before_m > 0 else 0.0,
            coordinate=coordinate_of(projection.point),
            snap_m=0,
            component=NO_COMPONENT,
        )
        if dart < 0 and min(before_m, after_m) <= JUNCTION_REACH_M:
            spot.junction = self.network.dart_tail[2 * edge + (1 if after_m < before_m else 0)]
            spot.coordinate = self.network.coordinate_of(spot.junction)[0]
        return self._describe(spot, waypoint)

    def _describe(self, spot: Spot, waypoint: Waypoint) -> int:
        """Fill in how far off the spot is, and the component that serves it as it must."""
        spot.snap_m = chord_m(cartesian_of(spot.coordinate), self.nearest.target)
        leads_to = self._component_rank(spot, False) if waypoint.departs else -1
        comes_from = self._component_rank(spot, True) if waypoint.arrives else leads_to
        spot.component = comes_from if leads_to < 0 or leads_to == comes_from else NO_COMPONENT
        return 0

    def _component_rank(self, spot: Spot, arriving: bool) -> int:
        self.seeds.fill_at(spot, arriving)
        rank = NO_COMPONENT
        for i in range(self.seeds.count()):
            rank = min(rank, self.network.component_rank(self.seeds.at(i).node, arriving))
        return rank


def direction_at(lat: float, lon: float, heading: float) -> Cartesian:
    """A step of one metre along the ground, so many degrees clockwise from north."""
    north, east = cos(heading * RADIANS_PER_DEGREE), sin(heading * RADIANS_PER_DEGREE)
    inward = north * sin(lat * RADIANS_PER_DEGREE)  # towards the Earth's axis
    lon_cosine, lon_sine = cos(lon * RADIANS_PER_DEGREE), sin(lon * RADIANS_PER_DEGREE)
    return Cartesian(
        x_m=-inward * lon_cosine - east * lon_sine,
        y_m=-inward * lon_sine + east * lon_cosine,
        z_m=north * cos(lat * RADIANS_PER_DEGREE),
    )
