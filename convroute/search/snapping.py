"""Snapping: the spot on a road at which a trip starts or ends."""

import cython
from cython.cimports.convroute.primitives.ellipsoid import cartesian_of, chord_m, coordinate_of
from cython.cimports.convroute.search.trip import Spot

from convroute.graph.network import Network
from convroute.model import NO_COMPONENT
from convroute.search.nearest_edges import NearestEdges
from convroute.search.query import Query
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint, Waypoint

JUNCTION_REACH_M = 0.5  # rounded coordinates of a junction mean the junction, not one of its roads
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
            self._put_on(spot, edge, waypoint)
        return edge >= 0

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
            self._put_on(cython.address(spot), edge, endpoint.waypoint)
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

    def _put_on(self, spot: Spot, edge: int, waypoint: Waypoint) -> int:
        """Make it the edge's nearest spot to the waypoint, which `nearest` was started at."""
        self.nearest.project(edge)
        projection = self.nearest.projection
        before_m, after_m = projection.before_m, projection.length_m - projection.before_m
        spot[0] = Spot(
            edge=edge,
            junction=-1,
            dart=-1,
            points_before=projection.points_before,
            fraction=before_m / projection.length_m if before_m > 0 else 0.0,
            coordinate=coordinate_of(projection.point),
            snap_m=0,
            component=NO_COMPONENT,
        )
        if min(before_m, after_m) <= JUNCTION_REACH_M:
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
