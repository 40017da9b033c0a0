"""Snapping: the nearest spot on a road.

A best-first walk down a tree of boxes yields the edges in order of distance. Everything is in
Earth-centred metres, so longitude 180 and the poles are places like any other.
"""

from cython.cimports.libc.math import atan2, cos, llround, sin, sqrt

from convroute.graph.network import Network
from convroute.model import BOX_FANOUT, FERRY, NO_NETWORK, TUNNEL, UNITS_PER_DEGREE
from convroute.primitives.containers import Heap, Vector
from convroute.search.trip import Point

EQUATOR_M = 6378137.0
ECCENTRICITY_SQUARED = 6.69437999014e-3
RADIANS = 0.017453292519943295
TUNNEL_HANDICAP_M = 20.0  # a surface road this much further off still wins
JUNCTION_REACH_M = 0.5  # rounded coordinates of a junction mean the junction, not one of its roads
MAX_CHOICES = 16


class Position:
    """A place on the WGS 84 ellipsoid."""

    def put(self, lat: float, lon: float) -> None:
        sine = sin(lat * RADIANS)
        normal_m = EQUATOR_M / sqrt(1 - ECCENTRICITY_SQUARED * sine * sine)
        axis_m = normal_m * cos(lat * RADIANS)
        self.x_m = axis_m * cos(lon * RADIANS)
        self.y_m = axis_m * sin(lon * RADIANS)
        self.z_m = normal_m * (1 - ECCENTRICITY_SQUARED) * sine

    def put_units(self, lat: int, lon: int) -> None:
        self.put(1.0 * lat / UNITS_PER_DEGREE, 1.0 * lon / UNITS_PER_DEGREE)

    def distance_m(self, other: "Position") -> float:
        x_m, y_m, z_m = self.x_m - other.x_m, self.y_m - other.y_m, self.z_m - other.z_m
        return sqrt(x_m * x_m + y_m * y_m + z_m * z_m)


class Snapper:
    """The state of one thread's snapping."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.heap = Heap()
        self.points, self.scratch = Vector(), Vector()
        self.target, self.spot = Position(), Position()
        self.start, self.end = Position(), Position()
        self.reach_m = self.gap_m = self.before_m = self.length_m = 0.0
        self.skipped_flags = self.segment = 0
        self.level_first = Vector()  # where each level of boxes begins, from the leaves up
        self.level_first.push(0)
        count = network.edge_count
        while count > 1 or self.level_first.size == 1:
            count = (count + BOX_FANOUT - 1) // BOX_FANOUT
            self.level_first.push(self.level_first.items[self.level_first.size - 1] + count)

    def snap(self, point: Point, reach_m: float, skipped_flags: int) -> bool:
        """Put the point on the nearest spot within reach, or on what it is pinned to."""
        if point.pinned and point.edge < 0:
            self._put_on_junction(point, point.junction)
            point.lat = 1.0 * point.spot_lat / UNITS_PER_DEGREE
            point.lon = 1.0 * point.spot_lon / UNITS_PER_DEGREE
            self.target.put(point.lat, point.lon)
            self._finish(point)
            return True
        self._begin(point, reach_m, skipped_flags | FERRY)
        edge = point.edge if point.pinned else self._next_edge()
        if edge >= 0:
            self.move(point, edge)
        return edge >= 0

    def list_choices(self, point: Point, reach_m: float, skipped_flags: int) -> int:
        """Note the nearest edge of each network, out to the largest network or to the reach."""
        point.choices.size = 0
        nearest = point.edge
        if point.pinned or point.network == 0:
            return point.choices.push3(point.network, nearest, llround(point.snap_m * 1000))
        self._begin(point, reach_m, skipped_flags | FERRY)
        while point.network != 0:
            edge = self._next_edge()
            if edge < 0:
                break
            self.move(point, edge)
            seen = point.network != 0 and point.choices.size >= 3 * MAX_CHOICES
            for i in range(point.choices.size // 3):
                seen = seen or point.choices.items[3 * i] == point.network
            if not seen:
                point.choices.push3(point.network, edge, llround(point.snap_m * 1000))
        return self.move(point, nearest)

    def choose(self, point: Point, choice: int) -> int:
        """Move the point to one of the choices listed for it."""
        edge = point.choices.items[3 * choice + 1]
        return self.move(point, edge) if edge >= 0 else 0

    def move(self, point: Point, edge: int) -> int:
        """Put the point on the nearest spot of this edge."""
        self.target.put(point.lat, point.lon)
        self._project(edge)
        point.edge, point.junction, point.segment = edge, -1, self.segment
        after_m = self.length_m - self.before_m
        if min(self.before_m, after_m) <= JUNCTION_REACH_M:
            nearer_end = 2 * edge + (1 if after_m < self.before_m else 0)
            self._put_on_junction(point, self.network.dart_tail[nearer_end])
        else:
            point.fraction = self.before_m / self.length_m
            axis_m = sqrt(self.spot.x_m * self.spot.x_m + self.spot.y_m * self.spot.y_m)
            lat = atan2(self.spot.z_m, (1 - ECCENTRICITY_SQUARED) * axis_m) / RADIANS
            lon = atan2(self.spot.y_m, self.spot.x_m) / RADIANS
            point.spot_lat = llround(lat * UNITS_PER_DEGREE)
            point.spot_lon = llround(lon * UNITS_PER_DEGREE)
        return self._finish(point)

    def edges_near(self, lat: float, lon: float, reach_m: float) -> list[int]:
        """Every edge within reach, ferries included, and some beyond it."""
        self._begin(Point(lat, lon, True, False), reach_m, 0)
        edges = []
        while self.heap.size:
            item = self.heap.pop()
            if item & 31 > 1:
                self._open(item & 31, item >> 5)
            else:
                first = (item >> 5) * BOX_FANOUT
                edges += list(range(first, min(first + BOX_FANOUT, self.network.edge_count)))
        return edges

    def _begin(self, point: Point, reach_m: float, skipped_flags: int) -> int:
        self.target.put(point.lat, point.lon)
        self.reach_m, self.skipped_flags = reach_m, skipped_flags
        self.heap.size = 0
        # An item is 32 times a number, plus its level in the tree. Edges are level 0.
        return self.heap.push(0, self.level_first.size - 1)

    def _next_edge(self) -> int:
        while self.heap.size:
            item = self.heap.pop()
            level = item & 31
            if level == 0:
                return item >> 5
            self._open(level, item >> 5)
        return -1

    def _open(self, level: int, box: int) -> int:
        """Queue what the box holds."""
        count = self.network.edge_count
        if level > 1:
            count = self.level_first.items[level - 1] - self.level_first.items[level - 2]
        for child in range(box * BOX_FANOUT, min((box + 1) * BOX_FANOUT, count)):
            handicap_m = 0.0
            if level > 1:
                gap_m = self._box_gap_m(level - 1, child)
            elif self.network.edge_flags[child] & self.skipped_flags:
                continue
            else:
                self._project(child)
                gap_m = self.gap_m
                if self.network.edge_flags[child] & TUNNEL:
                    handicap_m = TUNNEL_HANDICAP_M
            if gap_m <= self.reach_m:
                self.heap.push(llround((gap_m + handicap_m) * 1000), 32 * child + level - 1)
        return 0

    def _box_gap_m(self, level: int, box: int) -> float:
        at = 6 * (self.level_first.items[level - 1] + box)
        x_m, y_m, z_m = self.target.x_m, self.target.y_m, self.target.z_m
        x_m = max(self.network.box[at] - x_m, x_m - self.network.box[at + 3], 0.0)
        y_m = max(self.network.box[at + 1] - y_m, y_m - self.network.box[at + 4], 0.0)
        z_m = max(self.network.box[at + 2] - z_m, z_m - self.network.box[at + 5], 0.0)
        return sqrt(x_m * x_m + y_m * y_m + z_m * z_m)

    def _project(self, edge: int) -> int:
        """Find the edge's nearest `spot`, its `gap_m`, and the length before it and in all."""
        self.network.shape(edge, self.points)
        self.gap_m, self.length_m = 1e30, 0.0
        self.end.put_units(self.points.items[0], self.points.items[1])
        for segment in range(self.points.size // 2 - 1):
            self.start.x_m, self.start.y_m = self.end.x_m, self.end.y_m
            self.start.z_m = self.end.z_m
            at = 2 * segment + 2
            self.end.put_units(self.points.items[at], self.points.items[at + 1])
            self._project_on_segment(segment)
        return 0

    def _project_on_segment(self, segment: int) -> int:
        x_m, y_m, z_m = self.start.x_m, self.start.y_m, self.start.z_m
        dx_m, dy_m, dz_m = self.end.x_m - x_m, self.end.y_m - y_m, self.end.z_m - z_m
        square = dx_m * dx_m + dy_m * dy_m + dz_m * dz_m
        dot = (self.target.x_m - x_m) * dx_m + (self.target.y_m - y_m) * dy_m
        dot += (self.target.z_m - z_m) * dz_m
        share = min(max(dot / square, 0.0), 1.0) if square > 0 else 0.0
        # A long segment's chord runs underground: lift the spot back to the surface.
        lift = 1 + share * (1 - share) * square / (2 * EQUATOR_M * EQUATOR_M)
        x_m, y_m = lift * (x_m + share * dx_m), lift * (y_m + share * dy_m)
        z_m = lift * (z_m + share * dz_m)
        dx_m, dy_m, dz_m = x_m - self.target.x_m, y_m - self.target.y_m, z_m - self.target.z_m
        gap_m = sqrt(dx_m * dx_m + dy_m * dy_m + dz_m * dz_m)
        if gap_m < self.gap_m:
            self.gap_m, self.segment = gap_m, segment
            self.before_m = self.length_m + share * sqrt(square)
            self.spot.x_m, self.spot.y_m, self.spot.z_m = x_m, y_m, z_m
        self.length_m += sqrt(square)
        return 0

    def _put_on_junction(self, point: Point, junction: int) -> int:
        point.junction = junction
        point.spot_lat = self.network.junction_position[2 * junction]
        point.spot_lon = self.network.junction_position[2 * junction + 1]
        return 0

    def _finish(self, point: Point) -> int:
        self.spot.put_units(point.spot_lat, point.spot_lon)
        point.x_m, point.y_m, point.z_m = self.spot.x_m, self.spot.y_m, self.spot.z_m
        point.snap_m = self.spot.distance_m(self.target)
        leads_to = self._network_of(point, False) if point.departs else -1
        comes_from = self._network_of(point, True) if point.arrives else leads_to
        point.network = comes_from if leads_to < 0 or leads_to == comes_from else NO_NETWORK
        return 0

    def _network_of(self, point: Point, arriving: bool) -> int:
        point.sow(self.network, arriving, self.scratch)
        rank = NO_NETWORK
        for i in range(point.seeds.size // 4):
            rank = min(rank, self.network.network_of(point.seeds.items[4 * i], arriving))
        return rank
