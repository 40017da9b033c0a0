"""The edges in order of their distance from a point, by a best-first walk down a tree of boxes.

The tree is a packed R-tree: each leaf box encloses BOX_FANOUT consecutive edges, and each box of
the next tier as many boxes.
"""

import cython
from cython.cimports.convroute.graph.network import Span
from cython.cimports.convroute.primitives.ellipsoid import (
    EQUATOR_M,
    RADIANS_PER_DEGREE,
    Cartesian,
    Coordinate,
    cartesian_at,
    cartesian_by,
    chord_m,
    degrees_of,
    difference,
    dot,
)
from cython.cimports.convroute.primitives.types import out_of_range
from cython.cimports.convroute.search.nearest_edges import Angle, Projection
from cython.cimports.libc.math import cos, llround, sin, sqrt

from convroute.graph.network import Network
from convroute.model import BOX_FANOUT, FERRY, TUNNEL, road_class_number
from convroute.primitives.containers import Heap, IntVector, Vector
from convroute.search.query import Closures

# Within this reach and below this latitude, a flat map at this scale never overstates a distance.
FLAT_REACH_M, FLAT_LATITUDE, LEAST_M_PER_DEGREE = 10_000.0, 80.0, 109_800.0
SMALL_RADIANS = 0.005  # up to here, three terms of a series give a sine to the last bit
TUNNEL_HANDICAP_M = 20.0  # a surface road this much further off still wins
# A point beside a motorway means a house beside it, unless it is on the carriageway itself.
MOTORWAY_HANDICAP_M, ON_MOTORWAY_M = 150.0, 15.0
MOTORWAY, MOTORWAY_LINK = road_class_number("motorway"), road_class_number("motorway_link")


class NearestEdges:
    """One thread's walk. Call `start`, then `next_edge` as often as needed."""

    def __init__(self, network: Network) -> None:
        self.network, self.queue = network, Heap()
        self.shape = Vector(cython.sizeof(Coordinate))
        self.tier_first, self.gathered = IntVector(), IntVector()
        self.tier_first.push(0)
        count = network.edge_count
        while count > 1 or self.tier_first.size == 1:
            count = (count + BOX_FANOUT - 1) // BOX_FANOUT
            self.tier_first.push(self.tier_first.items[self.tier_first.size - 1] + count)

    def start(self, lat: float, lon: float, reach_m: float) -> int:
        self.target, self.reach_m = cartesian_at(lat, lon), reach_m
        self.projected_edge = -1
        self.lat, self.lon, self.queue.size = angle_of(lat), angle_of(lon), 0
        self.east_m_per_degree = LEAST_M_PER_DEGREE * self.lat.cosine
        if abs(lat) > FLAT_LATITUDE:
            self.east_m_per_degree = 0
        root = self.tier_first.items[self.tier_first.size - 1] - 1
        if not 0 <= root == self.network.box_count - 1:  # so that every box is in range
            out_of_range()
        return self.queue.push(0, root)

    def next_edge(self, closures: Closures) -> int:
        """The next edge that a trip may start or end on, or -1.

        The queue's items are numbered in three runs: boxes, edges by an estimate of their distance,
        and edges by their true distance. Projecting is dear, and most edges never get that far.
        """
        first_estimated = self.network.box_count
        first_measured = first_estimated + self.network.edge_count
        while self.queue.size:
            item = self.queue.pop()
            if item >= first_measured:
                return item - first_measured
            if item >= first_estimated:
                self._queue_edge(item - first_estimated, closures)
                continue
            contents = self._contents(item)
            for child in range(contents.first, contents.stop):
                if child < first_estimated:
                    self._queue_box(child)
                else:
                    self._queue_estimate(child - first_estimated)
        return -1

    def edges_around(self, lat: float, lon: float, reach_m: float) -> list[int]:
        """Every edge within reach, ferries included, and some beyond it."""
        self.gather(lat, lon, reach_m)
        return self.gathered.to_list()

    def gather(self, lat: float, lon: float, reach_m: float) -> int:
        """Leave those in `gathered`."""
        self.start(lat, lon, reach_m)
        self.gathered.size, box_count = 0, self.network.box_count
        while self.queue.size:
            contents = self._contents(self.queue.pop())
            for child in range(contents.first, contents.stop):
                if child < box_count:
                    self._queue_box(child)
                else:
                    self.gathered.push(child - box_count)
        return 0

    def project(self, edge: int) -> int:
        """Find the edge's nearest point to the target, and leave it in `projection`."""
        if edge == self.projected_edge:
            return 0
        self.network.read_shape(edge, self.shape)
        self.projected_edge = edge
        points = cython.cast("Coordinate*", self.shape.items)
        end = self._cartesian_of(points[0])
        self.projection = Projection(point=end, gap_m=1e30, before_m=0, length_m=0, points_before=1)
        for i in range(1, self.shape.size):
            start, end = end, self._cartesian_of(points[i])
            self._project_on_segment(start, end, i)
        return 0

    def _cartesian_of(self, point: Coordinate) -> Cartesian:
        """As `ellipsoid.cartesian_of`, but quicker near the target."""
        lat, lon = (
            angle_near(self.lat, degrees_of(point.lat)),
            angle_near(self.lon, degrees_of(point.lon)),
        )
        return cartesian_by(lat.sine, lat.cosine, lon.sine, lon.cosine)

    def _project_on_segment(self, start: Cartesian, end: Cartesian, points_before: int) -> None:
        nearest, step = cython.address(self.projection), difference(end, start)
        square, to_target = dot(step, step), difference(self.target, start)
        length_m = sqrt(square)
        too_far_m = nearest.gap_m + length_m
        if dot(to_target, to_target) > too_far_m * too_far_m:  # as most of a winding road is
            nearest.length_m += length_m
            return
        along = dot(to_target, step)
        share = min(max(along / square, 0.0), 1.0) if square > 0 else 0.0
        # A long segment's chord runs underground: lift the point back to the surface.
        lift = 1 + share * (1 - share) * square / (2 * EQUATOR_M * EQUATOR_M)
        point = Cartesian(
            x_m=lift * (start.x_m + share * step.x_m),
            y_m=lift * (start.y_m + share * step.y_m),
            z_m=lift * (start.z_m + share * step.z_m),
        )
        gap_m = chord_m(point, self.target)
        if gap_m < nearest.gap_m:
            nearest.point, nearest.gap_m, nearest.points_before = point, gap_m, points_before
            nearest.before_m = nearest.length_m + share * length_m
        nearest.length_m += length_m

    def _contents(self, box: int) -> Span:
        """The items that a box holds: boxes of the tier below, or for a leaf, edges."""
        tier_first, tier = self.tier_first.items, 0
        while tier_first[tier + 1] <= box:
            tier += 1
        if tier:
            below = Span(first=tier_first[tier - 1], stop=tier_first[tier])
        else:
            below = Span(
                first=self.network.box_count, stop=self.network.box_count + self.network.edge_count
            )
        first = below.first + (box - tier_first[tier]) * BOX_FANOUT
        return Span(first=first, stop=min(first + BOX_FANOUT, below.stop))

    def _queue_box(self, number: int) -> int:
        box, target = self.network.boxes[number], self.target
        outside = Cartesian(
            x_m=max(box.least_x_m - target.x_m, target.x_m - box.most_x_m, 0.0),
            y_m=max(box.least_y_m - target.y_m, target.y_m - box.most_y_m, 0.0),
            z_m=max(box.least_z_m - target.z_m, target.z_m - box.most_z_m, 0.0),
        )
        gap_m = sqrt(dot(outside, outside))
        return self.queue.push(llround(gap_m * 1000), number) if gap_m <= self.reach_m else 0

    def _queue_estimate(self, edge: int) -> int:
        """No point of an edge is nearer than half of: its ends' distances, less its length."""
        ends_m = self._least_distance_m(self.network.dart_tail[2 * edge])
        ends_m += self._least_distance_m(self.network.dart_tail[2 * edge + 1])
        gap_m = max((ends_m - (self.network.edge_length_cm[edge] + 1.0) / 100) / 2, 0.0)
        if gap_m <= self.reach_m:
            self.queue.push(cython.cast("i64", gap_m * 1000), self.network.box_count + edge)
        return 0

    def _least_distance_m(self, junction: int) -> float:
        point = self.network.coordinate_of(junction)[0]
        east_degrees = abs(degrees_of(point.lon) - self.lon.degrees)
        east_m = min(east_degrees, 360 - east_degrees) * self.east_m_per_degree
        north_m = (degrees_of(point.lat) - self.lat.degrees) * LEAST_M_PER_DEGREE
        return min(sqrt(east_m * east_m + north_m * north_m), FLAT_REACH_M)

    def _queue_edge(self, edge: int, closures: Closures) -> int:
        if self.network.edge_flags[edge] & FERRY:
            return 0
        if closures.active and closures.closes_edge(self.network, edge):
            return 0
        self.project(edge)
        gap_m = self.projection.gap_m
        if gap_m <= self.reach_m:
            key = llround((gap_m + self._handicap_m(edge, gap_m)) * 1000)
            self.queue.push(key, self.network.box_count + self.network.edge_count + edge)
        return 0

    def _handicap_m(self, edge: int, gap_m: float) -> float:
        """How much further off than it is the edge counts, since few trips start on its kind."""
        if gap_m > ON_MOTORWAY_M and self.network.road_class_of(edge) in (MOTORWAY, MOTORWAY_LINK):
            return MOTORWAY_HANDICAP_M
        return TUNNEL_HANDICAP_M if self.network.edge_flags[edge] & TUNNEL else 0.0


def angle_of(degrees: float) -> Angle:
    radians = degrees * RADIANS_PER_DEGREE
    return Angle(degrees=degrees, sine=sin(radians), cosine=cos(radians))


def angle_near(known: Angle, degrees: float) -> Angle:
    """By the addition formulas. On a winding road, sines would take most of the time."""
    step = (degrees - known.degrees) * RADIANS_PER_DEGREE
    if abs(step) > SMALL_RADIANS:
        return angle_of(degrees)
    square = step * step
    sine = step * (1 - square * (1.0 / 6 - square * (1.0 / 120)))
    cosine = 1 - square * (0.5 - square * (1.0 / 24))
    return Angle(
        degrees=degrees,
        sine=known.sine * cosine + known.cosine * sine,
        cosine=known.cosine * cosine - known.sine * sine,
    )
