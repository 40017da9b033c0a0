"""What a search answers: the darts driven, their totals, and how they were found."""

import cython
from cython.cimports.convroute.primitives.types import prefetch
from cython.cimports.convroute.search.path import Traversal
from cython.cimports.convroute.search.trip import part_before

from convroute.graph.network import Network
from convroute.model import CONNECTOR, HIGH, LOW, NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search.trip import Trip


class Path:
    """A Planner fills it in. It holds nothing of the graph's memory."""

    def __init__(self) -> None:
        self.traversals = Vector(cython.sizeof(Traversal))
        self.last_arc = NONE
        self.outcome = self.stop_rule = self.settled_count = 0
        self.is_fallback = self.completion_helped = False
        self.pairs = self.lower_bound_ms = self.scp_ms = self.sp_ms = -1

    def __len__(self) -> int:
        return self.traversals.size

    def traversal_bytes(self) -> bytes:
        """Each Traversal as four unsigned 32-bit numbers."""
        return self.traversals.to_bytes()

    def record(
        self, network: Network, trip: Trip, arcs: IntVector, keep_levels: bool, dart_arcs: Vector
    ) -> int:
        """Turn the arcs that a search found into traversals. `dart_arcs` is scratch."""
        for i in range(arcs.size):  # so that the waits for memory overlap
            edge = network.slot_of(arcs.items[i]).dart >> 1
            prefetch(cython.address(network.edge_length_cm[edge]))
            prefetch(cython.address(network.edge_flags[edge]))
        self.traversals.size = 0
        self.last_arc = arcs.items[arcs.size - 1] if arcs.size else NONE
        for i in range(arcs.size):
            starts = i == 0 and trip.origin.spot.junction < 0
            ends = i == arcs.size - 1 and trip.destination.spot.junction < 0
            self._traverse(network, trip, arcs.items[i], starts, ends, dart_arcs)
        if not keep_levels:
            self._level_connectors(network)
        self.duration_ms = self.high_ms = self.length_cm = self.entries = 0
        previous = LOW
        for i in range(arcs.size):
            traversal = cython.cast("Traversal*", self.traversals.items)[i]
            self.duration_ms += traversal.time_ms
            self.length_cm += traversal.length_cm
            if traversal.level == HIGH:
                self.high_ms += traversal.time_ms
                self.entries += previous == LOW
            previous = traversal.level
        return 0

    def _traverse(
        self, network: Network, trip: Trip, arc: int, starts: bool, ends: bool, dart_arcs: Vector
    ) -> int:
        """Append the arc. An end in mid-road drives only its share, as its seed did."""
        slot = network.slot_of(arc)
        dart = slot.dart ^ (arc & 1)
        time_ms, length_cm = slot.time_ms, network.edge_length_cm[dart >> 1]
        if starts or ends:
            whole_ms, whole_cm = network.find_arcs(dart, dart_arcs), length_cm
            delay_ms = time_ms - whole_ms if network.has_delays and not starts else 0
            time_ms = whole_ms
            if ends:
                end = cython.address(trip.destination.spot)
                time_ms = delay_ms + part_before(end, dart, whole_ms)
                length_cm = part_before(end, dart, whole_cm)
            if starts:
                time_ms -= part_before(cython.address(trip.origin.spot), dart, whole_ms)
                length_cm -= part_before(cython.address(trip.origin.spot), dart, whole_cm)
        level = HIGH if network.level_in(slot) == HIGH else LOW
        traversal = Traversal(dart=dart, level=level, time_ms=time_ms, length_cm=length_cm)
        cython.cast("Traversal*", self.traversals.append())[0] = traversal
        return 0

    def _level_connectors(self, network: Network) -> int:
        """A connector may be driven at either level. Call it high only between high roads."""
        traversals, count = cython.cast("Traversal*", self.traversals.items), self.traversals.size
        run_start, before = 0, LOW
        for i in range(count + 1):
            if i < count and network.edge_flags[traversals[i].dart >> 1] & CONNECTOR:
                continue
            level = traversals[i].level if i < count else LOW
            for connector in range(run_start, i):
                traversals[connector].level = min(before, level)
            run_start, before = i + 1, level
        return 0

    def darts(self) -> list[int]:
        traversals = cython.cast("Traversal*", self.traversals.items)
        return [traversals[i].dart for i in range(self.traversals.size)]

    def length_cm_of(self, start: int, stop: int) -> int:
        """Of the traversals from `start` up to `stop`."""
        length_cm = 0
        for i in range(max(start, 0), min(stop, self.traversals.size)):
            length_cm += cython.cast("Traversal*", self.traversals.items)[i].length_cm
        return length_cm

    def level_runs(self) -> list[tuple[int, int, int, int, int]]:
        """Start, stop, level, milliseconds and centimetres of each run at one level."""
        traversals, count = cython.cast("Traversal*", self.traversals.items), self.traversals.size
        runs, start, time_ms = [], 0, 0
        for i in range(count):
            time_ms += traversals[i].time_ms
            if i + 1 == count or traversals[i + 1].level != traversals[i].level:
                length_cm = self.length_cm_of(start, i + 1)
                runs.append((start, i + 1, traversals[i].level, time_ms, length_cm))
                start, time_ms = i + 1, 0
        return runs

    def shortcuts(self, network: Network) -> tuple[int, int]:
        """The side streets between the first and the last larger road: how many, and their cm."""
        count = length_cm = run_count = run_cm = 0
        after_larger = False
        for i in range(self.traversals.size):
            traversal = cython.cast("Traversal*", self.traversals.items)[i]
            if traversal.level == HIGH or not network.is_side_street(traversal.dart >> 1):
                count, length_cm = count + run_count, length_cm + run_cm
                run_count, run_cm, after_larger = 0, 0, True
            elif after_larger:
                run_count, run_cm = run_count + 1, run_cm + traversal.length_cm
        return count, length_cm
