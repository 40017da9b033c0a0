"""The line of a path, or of a part of it."""

import cython
from cython.cimports.convroute.primitives.ellipsoid import Coordinate
from cython.cimports.convroute.primitives.types import prefetch

from convroute.graph.network import Network
from convroute.primitives.containers import Vector
from convroute.search.path import Path
from convroute.search.trip import Trip


def draw(network: Network, trip: Trip, path: Path, start: int, stop: int) -> Vector:
    """The Coordinates of traversals `start` to `stop`. Even no length gives two."""
    line, shape = Vector(cython.sizeof(Coordinate)), Vector(cython.sizeof(Coordinate))
    traversals, count = cython.cast("Traversal*", path.traversals.items), path.traversals.size
    origin, destination = trip.origin.spot, trip.destination.spot
    start, stop = max(start, 0), min(stop, count)
    for i in range(start, stop):
        _prefetch_shape(network, traversals[i].dart >> 1)
    if start == 0:
        _add_point(line, origin.coordinate)
    for i in range(start, stop):
        network.read_shape(traversals[i].dart >> 1, shape)
        first, last, step = 0, shape.size - 1, 1
        if traversals[i].dart & 1:
            first, last, step = last, first, -1
        if i == 0 and origin.junction < 0:
            first = origin.points_before - (step < 0)
        if i == count - 1 and destination.junction < 0:
            last = destination.points_before - (step > 0)
        at = first
        while (last - at) * step >= 0 and 0 <= at < shape.size:
            _add_point(line, cython.cast("Coordinate*", shape.items)[at])
            at += step
    if stop == count:
        _add_point(line, destination.coordinate)
    if line.size == 1:
        only = cython.cast("Coordinate*", line.items)[0]
        cython.cast("Coordinate*", line.append())[0] = only
    return line


def _add_point(line: Vector, point: Coordinate) -> int:
    if line.size:
        last = cython.cast("Coordinate*", line.items)[line.size - 1]
        if last.lat == point.lat and last.lon == point.lon:
            return 0
    cython.cast("Coordinate*", line.append())[0] = point
    return 0


def _prefetch_shape(network: Network, edge: int) -> int:
    """A loop of these lets the waits for memory overlap."""
    for dart in range(2 * edge, 2 * edge + 2):
        prefetch(network.junction_coordinates + network.dart_tail[dart])
    if network.edge_first_byte[edge] < len(network.edge_shape):
        prefetch(cython.address(network.edge_shape[network.edge_first_byte[edge]]))
    return 0
