"""The arms of a junction: every road that meets there, whether we may use it or not."""

import cython
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.guidance.kernels.arms import MAX_ARMS, Arm, Arms, Offset
from cython.cimports.convroute.primitives.ellipsoid import (
    RADIANS_PER_DEGREE,
    Coordinate,
    degrees_of,
)
from cython.cimports.libc.math import atan2, cos, fabs, remainder, sqrt

from convroute.graph.network import Network
from convroute.graph.sights import Sights
from convroute.graph.sights_layout import DEGREES_PER_BEARING
from convroute.model import DORMANT, NONE
from convroute.primitives.containers import Vector

NEAR_M = 20  # how far along a road its direction is judged
_METRES_PER_UNIT = 0.0111195  # of latitude


class Surveyor:
    """It has scratch space, so it serves one thread."""

    def __init__(self, sights: Sights) -> None:
        self.sights = sights
        self.network: Network = self.sights.network
        self.shape = Vector(cython.sizeof(Coordinate))
        self.dart_arcs = Vector(cython.sizeof(DartArc))

    def read(self, junction: int, arms: Arms) -> int:
        arms.junction, arms.count = junction, 0
        self._read_node(junction, arms)
        copies = self.network.copies_of(junction)  # a one-way may arrive at a copy alone
        for copy in range(copies.first, copies.stop):
            self._read_node(copy, arms)
        span = self.sights.closed_arms(junction)
        for closed in range(span.first, min(span.stop, span.first + MAX_ARMS - arms.count)):
            arms.item[arms.count] = Arm(
                dart=NONE,
                road_class=self.sights.closed_class[closed],
                flags=0,
                bearing=self.sights.closed_bearing[closed] * DEGREES_PER_BEARING % 360,
                leaves=True,
                arrives=True,
                is_allowed=False,
            )
            arms.count += 1
        return 0

    def _read_node(self, node: int, arms: Arms) -> int:
        network = self.network
        for number in range(network.first_slot[node], network.slot_stop(node)):
            slot = network.slots + number
            at = find_arm(arms, slot.dart)
            if at < 0:
                if arms.count == MAX_ARMS:
                    break
                at, arms.count = arms.count, arms.count + 1
                arms.item[at] = Arm(
                    dart=slot.dart,
                    road_class=network.road_class_of(slot.dart >> 1),
                    flags=network.edge_flags[slot.dart >> 1],
                    bearing=0,
                    leaves=False,
                    arrives=False,
                    is_allowed=False,
                )
            arms.item[at].leaves |= slot.leaves
            arms.item[at].arrives |= slot.arrives
        return 0

    def measure(self, arms: Arms) -> int:
        for i in range(arms.count):
            if arms.item[i].dart != NONE:
                arms.item[i].bearing = self.bearing(arms.item[i].dart, NEAR_M)
        return 0

    def allow(self, arriving: int, arms: Arms) -> int:
        """Mark the arms that the turn rules let some route take after this dart."""
        network = self.network
        network.find_arcs(arriving, self.dart_arcs)
        for i in range(max(self.dart_arcs.size, 1)):
            node = arms.junction  # a dormant dart has no arcs
            if self.dart_arcs.size:
                node = network.head_of(cython.cast("DartArc*", self.dart_arcs.items)[i].arc)
            for number in range(network.first_slot[node], network.slot_stop(node)):
                slot = network.slots + number
                at = find_arm(arms, slot.dart)
                if at >= 0 and slot.leaves and slot.level != DORMANT:
                    arms.item[at].is_allowed = True
        return 0

    def sequel(self, dart: int) -> int:
        """The dart that goes on from this one where no other road meets them, or NONE."""
        arms = cython.declare(Arms)
        self.read(self.network.dart_tail[dart ^ 1], cython.address(arms))
        if arms.count != 2:
            return NONE
        return arms.item[1].dart if arms.item[0].dart == dart ^ 1 else arms.item[0].dart

    def bearing(self, dart: int, reach_m: float) -> float:
        return bearing_of(self.offset(dart, reach_m))

    def offset(self, dart: int, reach_m: float) -> Offset:
        """Where the road is after that distance, or at its next junction with another."""
        offset = Offset(east_m=0, north_m=0)
        left_m, pieces = self._advance(dart, reach_m, cython.address(offset)), 1
        while left_m > reach_m / 4 and pieces < 4:
            dart = self.sequel(dart)
            if dart == NONE:
                break
            left_m, pieces = self._advance(dart, left_m, cython.address(offset)), pieces + 1
        return offset

    def _advance(self, dart: int, left_m: float, offset: Offset) -> float:
        """Move the offset along the dart, and return how much of the distance is left."""
        self.network.read_shape(dart >> 1, self.shape)
        here, step = cython.cast("Coordinate*", self.shape.items), 1
        if dart & 1:
            here, step = here + self.shape.size - 1, -1
        narrowing = cos(degrees_of(here.lat) * RADIANS_PER_DEGREE)
        for _ in range(self.shape.size - 1):
            there = here + step
            east = cython.cast(cython.double, there.lon) - here.lon
            if fabs(east) > 180e7:
                east = remainder(east, 360e7)
            east_m = east * narrowing * _METRES_PER_UNIT
            north_m = (cython.cast(cython.double, there.lat) - here.lat) * _METRES_PER_UNIT
            step_m = sqrt(east_m * east_m + north_m * north_m)
            share = left_m / step_m if step_m > left_m else 1
            offset.east_m += share * east_m
            offset.north_m += share * north_m
            if step_m >= left_m:
                return 0
            here, left_m = there, left_m - step_m
        return left_m

    def length_m(self, dart: int) -> float:
        return self.network.edge_length_cm[dart >> 1] / 100.0


def find_arm(arms: Arms, dart: int) -> int:
    """Its position, or -1."""
    for i in range(arms.count):
        if arms.item[i].dart == dart:
            return i
    return -1


def bearing_of(offset: Offset) -> float:
    """From 0 to 360 degrees."""
    degrees = atan2(offset.east_m, offset.north_m) / RADIANS_PER_DEGREE
    return degrees + 360 if degrees < 0 else degrees
