"""The arrays of a graph as the kernels see them. docs/format.md explains the vocabulary.

Every read is bounds-checked, so a damaged file raises IndexError and nothing worse.
"""

from collections.abc import Mapping
from typing import Any

import cython

from convroute.model import (
    DART_SHIFT,
    HIGH,
    LABEL_SHIFT,
    LEAVES,
    LEVEL_SHIFT,
    LOW,
    NONE,
    UNITS_PER_DEGREE,
)
from convroute.primitives.containers import Vector


def first_at_least(ordered: Any, wanted: int) -> int:
    low, high = 0, len(ordered)
    while low < high:
        middle = (low + high) // 2
        if ordered[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low


class Network:
    """Read-only, so any number of threads may share one."""

    def __init__(self, sections: Mapping[str, Any], top_kmh: float, top_low_kmh: float) -> None:
        self.first_slot = sections["first_slot"]
        self.slot = sections["slot"]
        self.copy_junction = sections["copy_junction"]
        self.stray_node = sections["stray_node"]
        self.stray_networks = sections["stray_networks"]
        self.junction_position = sections["junction_position"]
        self.dart_tail = sections["dart_tail"]
        self.edge_first_byte = sections["edge_first_byte"]
        self.edge_shape = sections["edge_shape"]
        self.edge_length_cm = sections["edge_length_cm"]
        self.edge_flags = sections["edge_flags"]
        self.edge_way = sections["edge_way"]
        self.way_label = sections["way_label"]
        self.box = sections["box"]
        self.node_count = len(self.first_slot) - 1
        self.junction_count = len(self.junction_position) // 2
        self.edge_count = len(self.edge_flags)
        self.slot_count = len(self.slot) // 3
        self.top_m_per_ms = top_kmh / 3600
        self.top_low_m_per_ms = top_low_kmh / 3600

    def dart_of(self, arc: int) -> int:
        return (self.slot[3 * (arc >> 1) + 2] >> DART_SHIFT) ^ (arc & 1)

    def time_of(self, arc: int) -> int:
        return self.slot[3 * (arc >> 1) + 1]

    def level_of(self, arc: int) -> int:
        """LOW or HIGH: the searches take every level above the lowest as high."""
        return LOW if (self.slot[3 * (arc >> 1) + 2] >> LEVEL_SHIFT) & 3 == LOW else HIGH

    def junction_of(self, node: int) -> int:
        if node < self.junction_count:
            return node
        return self.copy_junction[node - self.junction_count]

    def network_of(self, node: int, arriving: bool) -> int:
        """The rank of the largest network that reaches the node, or else that it reaches."""
        at = first_at_least(self.stray_node, node)
        is_stray = at < len(self.stray_node) and self.stray_node[at] == node
        return self.stray_networks[2 * at + arriving] if is_stray else 0

    def first_copy(self, junction: int) -> int:
        """The first node that copies this junction or a later one."""
        return self.junction_count + first_at_least(self.copy_junction, junction)

    def nodes_of(self, junction: int, nodes: Vector) -> int:
        """Fill `nodes` with the junction's own node, then its copies."""
        nodes.size = 0
        nodes.push(junction)
        for node in range(self.first_copy(junction), self.first_copy(junction + 1)):
            nodes.push(node)
        return 0

    def dart_time_ms(self, dart: int, found: Vector) -> int:
        """The dart's time. Fill `found` with (tail, arc) for every arc that drives it."""
        found.size = 0
        node = self.dart_tail[dart]
        self._arcs_from(node, dart, found)
        for copy in range(self.first_copy(node), self.first_copy(node + 1)):
            self._arcs_from(copy, dart, found)
        least_ms = NONE  # the least, since some arcs carry a ramp bypass's surcharge
        for i in range(found.size // 2):
            least_ms = min(least_ms, self.time_of(found.items[2 * i + 1]))
        return least_ms

    def _arcs_from(self, node: int, dart: int, found: Vector) -> int:
        for slot in range(self.first_slot[node], self.first_slot[node + 1]):
            if self.slot[3 * slot + 2] & LEAVES and self.dart_of(2 * slot) == dart:
                found.push2(node, 2 * slot)
        return 0

    def prefetch_edge(self, edge: int) -> int:
        """A loop of these lets the waits for memory overlap."""
        prefetch(cython.address(self.edge_length_cm[edge]))
        prefetch(cython.address(self.edge_flags[edge]))
        return 0

    def prefetch_shape(self, edge: int) -> int:
        for dart in range(2 * edge, 2 * edge + 2):
            prefetch(cython.address(self.junction_position[0]) + 2 * self.dart_tail[dart])
        if self.edge_first_byte[edge] < len(self.edge_shape):
            prefetch(cython.address(self.edge_shape[self.edge_first_byte[edge]]))
        return 0

    def shape(self, edge: int, points: Vector) -> int:
        """Fill `points` with the edge's (lat, lon) in stored units, both ends included."""
        start, end = self.dart_tail[2 * edge], self.dart_tail[2 * edge + 1]
        points.size = 0
        points.push2(self.junction_position[2 * start], self.junction_position[2 * start + 1])
        value = shift = 0
        for at in range(self.edge_first_byte[edge], self.edge_first_byte[edge + 1]):
            byte = self.edge_shape[at]
            value |= (byte & 127) << shift
            shift += 7
            if byte < 128:
                points.push(points.items[points.size - 2] + ((value >> 1) ^ -(value & 1)))
                value = shift = 0
            elif shift > 28:
                break
        if shift or points.size & 1:
            with cython.gil:
                raise IndexError
        return points.push2(self.junction_position[2 * end], self.junction_position[2 * end + 1])

    def dart_points(self, dart: int) -> list[tuple[float, float]]:
        """(lat, lon) in degrees, in driving order."""
        points = Vector()
        self.shape(dart >> 1, points)
        units = float(UNITS_PER_DEGREE)
        line = [
            (points.items[2 * i] / units, points.items[2 * i + 1] / units)
            for i in range(points.size // 2)
        ]
        return line[::-1] if dart & 1 else line

    def shapes(self, edges: list[int]) -> tuple[bytes, bytes]:
        """The points of all the edges, and how many each has, as 64-bit arrays."""
        points, joined, counts = Vector(), Vector(), Vector()
        for edge in edges:
            self.shape(edge, points)
            counts.push(points.size // 2)
            for i in range(points.size):
                joined.push(points.items[i])
        return joined.to_bytes(), counts.to_bytes()

    def exits(self, junction: int) -> list[int]:
        """The darts that can be driven away from the junction, whatever the turn rules say."""
        slots = range(self.first_slot[junction], self.first_slot[junction + 1])
        return sorted({self.dart_of(2 * s) for s in slots if self.slot[3 * s + 2] & LEAVES})

    def edges_labelled(self, first: int, stop: int) -> list[int]:
        """The edges whose way has a label from `first` up to `stop`."""
        return [
            edge
            for edge in range(self.edge_count)
            if first <= self.way_label[self.edge_way[edge]] >> LABEL_SHIFT < stop
        ]
