"""The graph as the kernels see it. docs/glossary.md has the words, and docs/format.md the bytes.

Every read is bounds-checked, so a damaged file raises IndexError and nothing worse.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import cython
from cython.cimports.convroute.graph.network import (
    ArcRow,
    Box,
    ComponentRanks,
    DartArc,
    Slot,
    Span,
    arc_in_slot,
)
from cython.cimports.convroute.primitives.bisection import first_at_least
from cython.cimports.convroute.primitives.ellipsoid import Coordinate, degrees_of
from cython.cimports.convroute.primitives.types import check_index, out_of_range

from convroute.model import DORMANT, HIGH, IS_HIGH, LOW, NONE, SIDE, SIGNAGE_SHIFT
from convroute.primitives.containers import Vector


def address_of(section: Any) -> Any:
    return cython.address(section[0]) if len(section) else cython.NULL


class Network:
    """Read-only, so any number of threads may share one."""

    def __init__(
        self,
        sections: Mapping[str, Any],
        top_kmh: float = 1,
        top_low_kmh: float = 1,
        side_classes: Iterable[int] = (),
        has_delays: bool = False,
        is_awake: bool = False,
    ) -> None:
        self.sections = raw = {
            name: memoryview(sections[name]).cast("B")
            for name in ("slot", "junction_position", "box", "stray_networks")
        }
        self.slots = cython.cast("Slot*", address_of(raw["slot"]))
        self.slot_count = len(raw["slot"]) // cython.sizeof(Slot)
        self.junction_coordinates = cython.cast("Coordinate*", address_of(raw["junction_position"]))
        self.junction_count = len(raw["junction_position"]) // cython.sizeof(Coordinate)
        self.boxes = cython.cast("Box*", address_of(raw["box"]))
        self.box_count = len(raw["box"]) // cython.sizeof(Box)
        self.outlier_ranks = cython.cast("ComponentRanks*", address_of(raw["stray_networks"]))
        self.outlier_count = len(raw["stray_networks"]) // cython.sizeof(ComponentRanks)
        self.first_slot = sections["first_slot"]
        self.copy_junction = sections["copy_junction"]
        self.outlier_nodes = sections["stray_node"]
        self.dart_tail = sections["dart_tail"]
        self.edge_first_byte = sections["edge_first_byte"]
        self.edge_shape = sections["edge_shape"]
        self.edge_length_cm = sections["edge_length_cm"]
        self.edge_flags = sections["edge_flags"]
        self.edge_way = sections["edge_way"]
        self.way_signage = sections["way_label"]
        self.node_count = len(self.first_slot) - 1
        self.edge_count = len(self.edge_flags)
        self.top_m_per_ms = top_kmh / 3600
        self.top_low_m_per_ms = top_low_kmh / 3600
        self.side_classes = sum([1 << road_class for road_class in side_classes])
        self.has_delays, self.is_awake = has_delays, is_awake

    def awake_level(self, slot: Slot) -> int:
        """A dormant arc that is woken has the level of its road."""
        if slot.level != DORMANT:
            return slot.level
        if self.edge_flags[slot.dart >> 1] & IS_HIGH:
            return HIGH
        return SIDE if self.is_side_street(slot.dart >> 1) else LOW

    def dart_of(self, arc: int) -> int:
        return self.slot_of(arc).dart ^ (arc & 1)

    def head_of(self, leaving_arc: int) -> int:
        return self.slot_of(leaving_arc).neighbour

    def level_of(self, arc: int) -> int:
        return self.level_in(self.slot_of(arc))

    def road_class_of(self, edge: int) -> int:
        """A position in `model.ROAD_CLASSES`."""
        return self.way_signage[self.edge_way[edge]] & ((1 << SIGNAGE_SHIFT) - 1)

    def is_side_street(self, edge: int) -> bool:
        return self.side_classes >> self.road_class_of(edge) & 1 != 0

    def junction_of(self, node: int) -> int:
        if node < self.junction_count:
            return node
        return self.copy_junction[node - self.junction_count]

    def copies_of(self, junction: int) -> Span:
        """The nodes that copy the junction."""
        count = len(self.copy_junction)
        if count == 0:
            return Span(first=0, stop=0)
        first = stop = first_at_least(cython.address(self.copy_junction[0]), count, junction)
        while stop < count and self.copy_junction[stop] == junction:
            stop += 1
        return Span(first=self.junction_count + first, stop=self.junction_count + stop)

    def component_rank(self, node: int, arriving: bool) -> int:
        """The rank of the largest component that reaches the node, or else that it reaches."""
        count = min(len(self.outlier_nodes), self.outlier_count)
        at = first_at_least(cython.address(self.outlier_nodes[0]), count, node) if count else 0
        if at == count or self.outlier_nodes[at] != node:
            return 0
        return self.outlier_ranks[at].comes_from if arriving else self.outlier_ranks[at].leads_to

    def find_arcs(self, dart: int, found: Vector) -> int:
        """Fill `found` with a DartArc for every arc that drives the dart, and return its time.

        That is the least of their times, since some carry a turn's delay or a surcharge.
        """
        found.size = 0
        junction = self.dart_tail[dart]
        least_ms = self._find_arcs_from(junction, dart, found)
        copies = self.copies_of(junction)
        for copy in range(copies.first, copies.stop):
            least_ms = min(least_ms, self._find_arcs_from(copy, dart, found))
        return least_ms

    def _find_arcs_from(self, node: int, dart: int, found: Vector) -> int:
        least_ms = NONE
        for number in range(self.first_slot[node], self.slot_stop(node)):
            slot = self.slots + number
            if slot.leaves and slot.dart == dart and self.level_in(slot) != DORMANT:
                added = cython.cast("DartArc*", found.append())
                added.tail, added.arc = node, arc_in_slot(number, False)
                least_ms = min(least_ms, slot.time_ms)
        return least_ms

    def read_shape(self, edge: int, points: Vector) -> int:
        """Fill `points` with the Coordinates of the edge, both its junctions included."""
        points.size = 0
        point = self.coordinate_of(self.dart_tail[2 * edge])[0]
        cython.cast("Coordinate*", points.append())[0] = point
        at, stop = self.edge_first_byte[edge], self.edge_first_byte[edge + 1]
        while at < stop:
            point.lat += self._read_varint(cython.address(at), stop)
            point.lon += self._read_varint(cython.address(at), stop)
            cython.cast("Coordinate*", points.append())[0] = point
        point = self.coordinate_of(self.dart_tail[2 * edge + 1])[0]
        cython.cast("Coordinate*", points.append())[0] = point
        return 0

    def _read_varint(self, at: Any, stop: int) -> int:
        """Seven bits to a byte, the lowest first; the sign is the lowest bit of all (zigzag)."""
        zigzag = shift = 0
        while at[0] < stop and shift < 35:
            byte = self.edge_shape[at[0]]
            at[0] += 1
            zigzag |= (byte & 127) << shift
            if byte < 128:
                return (zigzag >> 1) ^ -(zigzag & 1)
            shift += 7
        return out_of_range()

    # The rest is for Python code.

    def dart_points(self, dart: int) -> list[tuple[float, float]]:
        """(lat, lon) in degrees, in driving order."""
        points = Vector(cython.sizeof(Coordinate))
        self.read_shape(dart >> 1, points)
        shape = cython.cast("Coordinate*", points.items)
        line = [(degrees_of(shape[i].lat), degrees_of(shape[i].lon)) for i in range(points.size)]
        return line[::-1] if dart & 1 else line

    def shapes(self, edges: list[int]) -> tuple[bytes, list[int]]:
        """The Coordinates of all the edges, joined, and how many each edge has."""
        points, joined = Vector(cython.sizeof(Coordinate)), Vector(cython.sizeof(Coordinate))
        counts = []
        for edge in edges:
            self.read_shape(edge, points)
            counts.append(points.size)
            shape = cython.cast("Coordinate*", points.items)
            for i in range(points.size):
                cython.cast("Coordinate*", joined.append())[0] = shape[i]
        return joined.to_bytes(), counts

    def arc_rows(self) -> bytes:
        """An ArcRow for every arc."""
        rows = Vector(cython.sizeof(ArcRow))
        for node in range(self.node_count):
            check_index(rows.size, self.slot_count + 1)  # in a damaged file, spans may overlap
            for number in range(self.first_slot[node], self.slot_stop(node)):
                slot = self.slots + number
                if slot.leaves:
                    check_index(slot.neighbour, self.node_count)
                    check_index(slot.dart, 2 * self.edge_count)
                    row = cython.cast("ArcRow*", rows.append())
                    row.tail, row.head, row.dart = node, slot.neighbour, slot.dart
                    row.level, row.time_ms = self.level_in(slot), slot.time_ms
        return rows.to_bytes()

    def arcs_of(self, dart: int) -> list[int]:
        """The arcs that drive the dart, from its junction's own node and from its copies."""
        found = Vector(cython.sizeof(DartArc))
        self.find_arcs(dart, found)
        return [cython.cast("DartArc*", found.items)[i].arc for i in range(found.size)]

    def darts_at(self, junction: int, leaving_only: bool) -> list[int]:
        """The darts in the slots of the junction's own node, which knows no turn rules."""
        darts = set()
        for number in range(self.first_slot[junction], self.slot_stop(junction)):
            if self.slots[number].leaves or not leaving_only:
                darts.add(self.slots[number].dart)
        return sorted(darts)

    def edges_with_signage(self, first: int, stop: int) -> list[int]:
        """The edges whose way has signage numbered from `first` up to `stop`."""
        return [
            edge
            for edge in range(self.edge_count)
            if first <= self.way_signage[self.edge_way[edge]] >> SIGNAGE_SHIFT < stop
        ]
