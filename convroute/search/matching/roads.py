"""The roads near the traces, unpacked from the graph as they are met and kept for the next trace.

The matcher searches over *approaches*. An approach is a dart with the node that it leads to.
The node carries the turn rules, and the dart lets a turn be priced by its angle.
"""

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.convroute.graph.network import DartArc, Span, arc_in_slot
from cython.cimports.convroute.primitives.ellipsoid import (
    Cartesian,
    Coordinate,
    cartesian_of,
    chord_m,
    difference,
    dot,
)
from cython.cimports.convroute.primitives.types import check_index, u32
from cython.cimports.convroute.search.matching.roads import (
    MAX_ROAD_CLASSES,
    Approach,
    Shape,
    Turn,
    Vertex,
)
from cython.cimports.libc.stdlib import calloc, free

from convroute.graph.network import Network
from convroute.model import DORMANT, FERRY, NO_THROUGH, TUNNEL
from convroute.primitives.containers import Vector

MAX_KEPT_EDGES = 60_000  # about 40 MB
HEADING_REACH_M = 12.0  # far enough to see past the flare of a junction


class NearbyRoads:
    """One thread's store. A pointer into it lasts only until the next thing is made."""

    def __init__(self, network: Network, weights: Mapping[str, Any]) -> None:
        self.network, self.weights = network, weights
        paces = weights["paces_s_per_m"]
        for road_class in range(MAX_ROAD_CLASSES):
            self.paces_s_per_m[road_class] = paces[min(road_class, len(paces) - 1)]
        self.least_pace_s_per_m = min(paces)
        self.shapes, self.vertices = Vector(cython.sizeof(Shape)), Vector(cython.sizeof(Vertex))
        self.approaches, self.turns = Vector(cython.sizeof(Approach)), Vector(cython.sizeof(Turn))
        self.coordinates = Vector(cython.sizeof(Coordinate))
        self.dart_arcs = Vector(cython.sizeof(DartArc))
        self.shape_after = cython.cast("u32*", calloc(network.edge_count + 1, cython.sizeof(u32)))
        if self.shape_after == cython.NULL:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.shape_after)

    def forget_if_full(self) -> None:
        if self.shapes.size > MAX_KEPT_EDGES:
            for number in range(self.shapes.size):
                self.shape_after[self.shape(number).edge] = 0
            self.shapes.size = self.vertices.size = self.approaches.size = self.turns.size = 0

    def shape_of(self, edge: int) -> int:
        check_index(edge, self.network.edge_count)
        if self.shape_after[edge] == 0:
            self._read_shape(edge)
            self.shape_after[edge] = self.shapes.size
        return self.shape_after[edge] - 1

    def _read_shape(self, edge: int) -> int:
        self.network.read_shape(edge, self.coordinates)
        first, along_m = self.vertices.size, 0.0
        for i in range(self.coordinates.size):
            point = cartesian_of(cython.cast("Coordinate*", self.coordinates.items)[i])
            if i:
                along_m += chord_m(point, self.vertex(first + i - 1).point)
            cython.cast("Vertex*", self.vertices.append())[0] = Vertex(point=point, along_m=along_m)
        shape = cython.cast("Shape*", self.shapes.append())
        shape.edge, shape.length_m = edge, along_m
        shape.vertices = Span(first=first, stop=self.vertices.size)
        shape.approaches[0].first = shape.approaches[1].first = -1
        start, end = self.vertex(first).point, self.vertex(self.vertices.size - 1).point
        shape.centre = Cartesian(
            x_m=(start.x_m + end.x_m) / 2,
            y_m=(start.y_m + end.y_m) / 2,
            z_m=(start.z_m + end.z_m) / 2,
        )
        shape.radius_m = 0
        for i in range(first, self.vertices.size):
            shape.radius_m = max(shape.radius_m, chord_m(shape.centre, self.vertex(i).point))
        return 0

    def make_approaches(self, shape: int, against: int) -> int:
        """Those of one of the shape's darts, unless they are made already."""
        if self.shape(shape).approaches[against].first >= 0:
            return 0
        edge, first = self.shape(shape).edge, self.approaches.size
        self.network.find_arcs(2 * edge + against, self.dart_arcs)
        count = self.dart_arcs.size
        if self.network.edge_flags[edge] & NO_THROUGH:
            # A driver may have stopped here. So only the arc on which a trip would set out counts,
            # and not those on which it must end.
            count = min(count, 1)
        for i in range(count):
            arc = cython.cast("DartArc*", self.dart_arcs.items)[i].arc
            made = Span(first=first, stop=self.approaches.size)
            if self._approach_to(made, self.network.head_of(arc)) < 0:
                self._add_approach(shape, 2 * edge + against, arc)
        self.shape(shape).approaches[against] = Span(first=first, stop=self.approaches.size)
        return 0

    def _approach_to(self, approaches: Span, head: int) -> int:
        for number in range(approaches.first, approaches.stop):
            if self.approach(number).head == head:
                return number
        return -1

    def _add_approach(self, shape: int, dart: int, arc: int) -> int:
        flags, vertices = self.network.edge_flags[dart >> 1], self.shape(shape).vertices
        pace_s_per_m = self.paces_s_per_m[self.network.road_class_of(dart >> 1)]
        if flags & NO_THROUGH:
            pace_s_per_m *= self.weights.no_through_factor
        head = self.network.head_of(arc)
        approach = cython.cast("Approach*", self.approaches.append())
        approach.shape, approach.dart, approach.arc, approach.head = shape, dart, arc, head
        approach.length_m, approach.pace_s_per_m = self.shape(shape).length_m, pace_s_per_m
        approach.is_covered = flags & (TUNNEL | FERRY) != 0
        approach.end = self.vertex(vertices.first if dart & 1 else vertices.stop - 1).point
        approach.label.search = approach.wanted_in = approach.turns.first = -1
        return 0

    def make_turns(self, approach: int) -> int:
        """List the ways on from the approach's head."""
        arriving, first = self.approach(approach)[0], self.turns.size
        slots = Span(
            first=self.network.first_slot[arriving.head], stop=self.network.slot_stop(arriving.head)
        )
        # A bend is a turn only where another road leads on, whatever the turn rules say of it.
        choices, last_edge = 0, arriving.dart >> 1
        junction = self.network.dart_tail[arriving.dart ^ 1]
        for number in range(self.network.first_slot[junction], self.network.slot_stop(junction)):
            slot = self.network.slots + number
            if slot.leaves and last_edge != slot.dart >> 1 != arriving.dart >> 1:
                choices, last_edge = choices + 1, slot.dart >> 1
        behind = self._heading(arriving.shape, 1 - (arriving.dart & 1))
        for number in range(slots.first, slots.stop):
            slot = self.network.slots + number
            if not slot.leaves:
                continue
            dart = slot.dart
            shape = self.shape_of(dart >> 1)
            self.make_approaches(shape, dart & 1)
            approaches = self.shape(shape).approaches[dart & 1]
            check_index(approaches.first, approaches.stop)
            cost_s = self.weights.dormant_s if slot.level == DORMANT else 0.0
            if dart == arriving.dart ^ 1:
                cost_s += self.weights.u_turn_s
            elif choices > 1:
                bend = max(1 + dot(behind, self._heading(shape, dart & 1)), 0.0)  # 1 - cosine
                cost_s += self.weights.right_angle_s * bend
            onto = max(self._approach_to(approaches, slot.neighbour), approaches.first)
            turn = Turn(onto=onto, arc=arc_in_slot(number, False), cost_s=cost_s)
            cython.cast("Turn*", self.turns.append())[0] = turn
        self.approach(approach).turns = Span(first=first, stop=self.turns.size)
        return 0

    def _heading(self, shape: int, against: int) -> Cartesian:
        """The unit vector in which a dart leaves its tail."""
        vertices = self.shape(shape).vertices
        at, last, step = vertices.first, vertices.stop - 1, 1
        if against:
            at, last, step = last, at, -1
        tail = self.vertex(at).point
        while at != last and chord_m(self.vertex(at).point, tail) < HEADING_REACH_M:
            at += step
        ahead = difference(self.vertex(at).point, tail)
        length_m = max(chord_m(self.vertex(at).point, tail), 1e-3)
        return Cartesian(
            x_m=ahead.x_m / length_m, y_m=ahead.y_m / length_m, z_m=ahead.z_m / length_m
        )
