"""What the kernels are asked and what they answer: points, options and results."""

from typing import Any

import cython

from convroute.graph.network import Network
from convroute.model import AT_JUNCTION, LOW, NEVER, NONE
from convroute.primitives.containers import Vector


class Point:
    """One end of a trip: where the user put it, and the spot on a road that it snapped to.

    The spot is a `junction`, or else lies a `fraction` of the way along an `edge`, on its
    `segment`-th straight piece. `network` ranks the connected network that the spot belongs to.
    """

    def __init__(self, lat: float, lon: float, departs: bool, arrives: bool) -> None:
        self.lat, self.lon = lat, lon
        self.departs, self.arrives = departs, arrives
        self.pinned = False
        self.edge = self.junction = -1
        self.arrived_by = -1  # for a stop at a junction, the dart that the last leg ended on
        self.segment = self.spot_lat = self.spot_lon = self.network = 0
        self.fraction = self.snap_m = self.x_m = self.y_m = self.z_m = 0.0
        self.start_blocked = self.end_blocked = False  # the way to that end of the edge is avoided
        self.choices = Vector()  # (network, edge, distance_mm) of other spots, nearest first
        self.seeds = Vector()

    def pin(self, junction: int, edge: int) -> None:
        """Keep the point on this junction, or else on this edge, whatever comes of it."""
        self.pinned, self.junction, self.edge = True, junction, edge

    def along(self, dart: int, whole: int) -> int:
        """The share of a whole edge's time or length that lies before the spot."""
        part = cython.cast("i64", self.fraction * whole + 0.5)
        return whole - part if dart & 1 else part

    def sow(self, network: Network, arriving: bool, scratch: Vector) -> int:
        """Fill `seeds` with where a search begins: (node, time_ms, level, arc) for each."""
        self.seeds.size = 0
        follows_stop = self.arrived_by >= 0 and not arriving
        if follows_stop and network.dart_tail[self.arrived_by ^ 1] == self.junction:
            return self._sow_after_stop(network, scratch)
        if self.junction >= 0:
            # A junction's own node has no turn behind it; any of its copies will do to arrive.
            network.nodes_of(self.junction, scratch)
            for i in range(scratch.size if arriving else 1):
                self.seeds.push2(scratch.items[i], 0)
                self.seeds.push2(AT_JUNCTION, NONE)
            return 0
        for dart in range(2 * self.edge, 2 * self.edge + 2):
            if self.start_blocked if (dart & 1) != arriving else self.end_blocked:
                continue
            whole_ms = network.dart_time_ms(dart, scratch)
            before_ms = self.along(dart, whole_ms)
            for i in range(scratch.size // 2):
                arc = scratch.items[2 * i + 1]
                if arriving:
                    self.seeds.push2(scratch.items[2 * i], before_ms)
                else:
                    self.seeds.push2(network.slot[3 * (arc >> 1)], whole_ms - before_ms)
                self.seeds.push2(network.level_of(arc), arc)
        return 0

    def _sow_after_stop(self, network: Network, scratch: Vector) -> int:
        """Stopping at a barrier or a banned turn is no way past it."""
        network.dart_time_ms(self.arrived_by, scratch)
        for i in range(scratch.size // 2):
            self.seeds.push2(network.slot[3 * (scratch.items[2 * i + 1] >> 1)], 0)
            self.seeds.push2(AT_JUNCTION, NONE)
        return 0


class Avoidance:
    """The edges that a trip keeps off: those with one of `flags`, and those marked one by one."""

    def __init__(self, flags: int = 0, edge_blocked: Any = None) -> None:
        self.flags = flags
        self.by_edge = edge_blocked is not None
        self.active = self.by_edge or flags != 0
        self.edge_blocked = edge_blocked if self.by_edge else b"\0"

    def blocks(self, network: Network, dart: int) -> bool:
        if self.flags and network.edge_flags[dart >> 1] & self.flags:
            return True
        return self.by_edge and self.edge_blocked[dart >> 1] != 0


class Direct:
    """The way between two spots that passes no junction, if there is one."""

    def __init__(self) -> None:
        self.time_ms, self.arc, self.level = NEVER, NONE, LOW
        self.scratch = Vector()

    def find(self, network: Network, origin: Point, destination: Point) -> int:
        self.time_ms, self.arc, self.level = NEVER, NONE, LOW
        if origin.junction >= 0 or destination.junction >= 0:
            if origin.junction == destination.junction:
                self.time_ms = 0
            return 0
        if origin.edge != destination.edge:
            return 0
        apart_cm = (destination.fraction - origin.fraction) * network.edge_length_cm[origin.edge]
        if -1 < apart_cm < 1:
            self.time_ms = 0
            return 0
        dart = 2 * origin.edge + (1 if apart_cm < 0 else 0)
        whole_ms = network.dart_time_ms(dart, self.scratch)
        for i in range(self.scratch.size // 2):
            arc = self.scratch.items[2 * i + 1]
            if self.arc == NONE or network.level_of(arc) == LOW:
                self.arc, self.level = arc, network.level_of(arc)
        if self.arc != NONE:
            self.time_ms = destination.along(dart, whole_ms) - origin.along(dart, whole_ms)
        return 0

    def trace(self, arcs: Vector) -> int:
        arcs.size = 0
        return arcs.push(self.arc) if self.arc != NONE else 0


class Query:
    """How to route. `algorithm` is a position in `model.ALGORITHMS`."""

    def __init__(
        self,
        algorithm: int,
        delta: float,
        max_entries: int,
        max_snap_m: float,
        avoidance: Avoidance,
        use_lower_bound: bool = True,
    ) -> None:
        self.algorithm, self.delta, self.max_entries = algorithm, delta, max_entries
        self.max_snap_m, self.avoidance = max_snap_m, avoidance
        self.use_lower_bound = use_lower_bound


class Trip:
    """Two points and a query, which a Planner fills in with the answer."""

    def __init__(self, origin: Point, destination: Point, query: Query) -> None:
        self.origin, self.destination, self.query = origin, destination, query
        self.direct_blocked = False
        self.outcome = 0
        self.pieces = Vector()  # (dart, level, time_ms, length_cm) for each arc driven
        self.duration_ms = self.high_ms = self.length_cm = self.entries = 0
        self.pairs = self.lower_bound_ms = -1  # negative: does not apply, or not yet known
        self.scp_ms = self.sp_ms = -1
        self.stop_rule = self.settled = 0
        self.completion_helped = self.measured = False
