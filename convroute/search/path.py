"""From the arcs that a search found to a trip's pieces, totals and line."""

import cython

from convroute.graph.network import Network
from convroute.model import CONNECTOR, HIGH, LOW, NEAREST, UNITS_PER_DEGREE
from convroute.primitives.containers import Vector
from convroute.search.trip import Trip


class Recorder:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.scratch = Vector()

    def record(self, trip: Trip, arcs: Vector) -> int:
        """An end in mid-road drives only its share of the first or the last arc."""
        trip.pieces.size = 0
        for i in range(arcs.size):
            self.network.prefetch_edge(self.network.dart_of(arcs.items[i]) >> 1)
        for i in range(arcs.size):
            arc = arcs.items[i]
            dart = self.network.dart_of(arc)
            starts = i == 0 and trip.origin.junction < 0
            ends = i == arcs.size - 1 and trip.destination.junction < 0
            whole_ms = self.network.time_of(arc)
            whole_cm = self.network.edge_length_cm[dart >> 1]
            if starts or ends:
                whole_ms = self.network.dart_time_ms(dart, self.scratch)
            time_ms = trip.destination.along(dart, whole_ms) if ends else whole_ms
            length_cm = trip.destination.along(dart, whole_cm) if ends else whole_cm
            if starts:
                time_ms -= trip.origin.along(dart, whole_ms)
                length_cm -= trip.origin.along(dart, whole_cm)
            trip.pieces.push2(dart, self.network.level_of(arc))
            trip.pieces.push2(time_ms, length_cm)
        if trip.query.algorithm != NEAREST:  # whose least β rests on the levels that it chose
            self._level_connectors(trip.pieces)
        trip.duration_ms = trip.high_ms = trip.length_cm = trip.entries = 0
        before = LOW
        for i in range(arcs.size):
            piece = trip.pieces.items + 4 * i
            trip.duration_ms += piece[2]
            trip.length_cm += piece[3]
            if piece[1] == HIGH:
                trip.high_ms += piece[2]
                trip.entries += before == LOW
            before = piece[1]
        return 0

    def _level_connectors(self, pieces: Vector) -> int:
        """A connector may be driven at either level. Call it high only between high roads."""
        run_start, before = 0, LOW
        count = pieces.size // 4
        for i in range(count + 1):
            if i < count and self.network.edge_flags[pieces.items[4 * i] >> 1] & CONNECTOR:
                continue
            level = pieces.items[4 * i + 1] if i < count else LOW
            for connector in range(run_start, i):
                pieces.items[4 * connector + 1] = min(before, level)
            run_start, before = i + 1, level
        return 0


def add_point(line: Vector, lat: int, lon: int) -> int:
    if line.size and line.items[line.size - 2] == lat and line.items[line.size - 1] == lon:
        return 0
    return line.push2(lat, lon)


def draw(network: Network, trip: Trip, start: int, stop: int, points: Vector, line: Vector) -> int:
    """Fill `line` with the (lat, lon) of pieces `start` to `stop`, in stored units."""
    count = trip.pieces.size // 4
    for i in range(start, stop):
        network.prefetch_shape(trip.pieces.items[4 * i] >> 1)
    if start == 0:
        add_point(line, trip.origin.spot_lat, trip.origin.spot_lon)
    for i in range(start, stop):
        dart = trip.pieces.items[4 * i]
        network.shape(dart >> 1, points)
        first, last, step = 0, points.size // 2 - 1, 1
        if dart & 1:
            first, last, step = last, first, -1
        if i == 0 and trip.origin.junction < 0:
            first = trip.origin.segment + (step > 0)
        if i == count - 1 and trip.destination.junction < 0:
            last = trip.destination.segment + (step < 0)
        at = first
        while (last - at) * step >= 0 and 0 <= at < points.size // 2:
            add_point(line, points.items[2 * at], points.items[2 * at + 1])
            at += step
    if stop == count:
        add_point(line, trip.destination.spot_lat, trip.destination.spot_lon)
    if line.size == 2:  # a line has two points, even when it has no length
        line.push2(line.items[0], line.items[1])
    return 0


def coordinates(
    network: Network, trip: Trip, start: int, stop: int, lon_first: bool
) -> list[tuple[float, float]]:
    """The line of pieces `start` to `stop`, in degrees."""
    line = Vector()
    draw(network, trip, start, min(stop, trip.pieces.size // 4), Vector(), line)
    units = cython.cast(cython.double, UNITS_PER_DEGREE)
    first = cython.cast("i64", 1 if lon_first else 0)
    return [
        (line.items[2 * i + first] / units, line.items[2 * i + 1 - first] / units)
        for i in range(line.size // 2)
    ]
