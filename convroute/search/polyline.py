"""A line in the forms that web clients take: Google's encoded polyline, or simplified."""

from collections.abc import Iterable
from typing import Any

import cython
from cython.cimports.convroute.primitives.ellipsoid import (
    RADIANS_PER_DEGREE,
    Coordinate,
    cartesian_of,
    chord_m,
    degrees_of,
)
from cython.cimports.convroute.search.polyline import Flat
from cython.cimports.libc.math import cos

from convroute.model import UNITS_PER_DEGREE
from convroute.primitives.containers import IntVector, Vector

# The encoding: a number is a run of chunks, the lowest first, each written as one character.
CHUNK_BITS, CHUNK_MASK, MORE_CHUNKS, FIRST_CHARACTER = 5, 31, 32, 63
EXTENT_PER_TOLERANCE = 1000.0  # a pixel, when the whole line fills a window
LEAST_TOLERANCE = 50.0  # in units of 1e-7 degree: about half a metre


class Polyline:
    """Points are added at its end. It is written with at least two, as GeoJSON demands."""

    def __init__(self) -> None:
        self.points = Vector(cython.sizeof(Coordinate))

    def __len__(self) -> int:
        return self.points.size

    def extend(self, points: Vector) -> int:
        """Add Coordinates, and return how many of them were new."""
        before = self.points.size
        for i in range(points.size):
            self._add(cython.cast("Coordinate*", points.items)[i])
        return self.points.size - before

    def extend_by_degrees(self, positions: Iterable[tuple[float, float]]) -> int:
        """The same for (lat, lon) pairs."""
        before = self.points.size
        for lat, lon in positions:
            self._add(
                Coordinate(lat=round(lat * UNITS_PER_DEGREE), lon=round(lon * UNITS_PER_DEGREE))
            )
        return self.points.size - before

    def _add(self, point: Coordinate) -> int:
        if self.points.size:
            last = cython.cast("Coordinate*", self.points.items)[self.points.size - 1]
            if last.lat == point.lat and last.lon == point.lon:
                return 0
        cython.cast("Coordinate*", self.points.append())[0] = point
        return 0

    def _at(self, number: int) -> Coordinate:
        """Past the end, the last point again."""
        if not self.points.size:
            return Coordinate(lat=0, lon=0)
        return cython.cast("Coordinate*", self.points.items)[min(number, self.points.size - 1)]

    def encoded(self, digits: int) -> str:
        """With 5 or 6 digits after the decimal point."""
        text, divisor = Vector(1), 100 if digits == 5 else 10
        last_lat = last_lon = 0
        for i in range(max(self.points.size, 2)):
            point = self._at(i)
            lat, lon = _rounded(point.lat, divisor), _rounded(point.lon, divisor)
            _write(text, lat - last_lat)
            _write(text, lon - last_lon)
            last_lat, last_lon = lat, lon
        return cython.cast(cython.p_char, text.items)[: text.size].decode("ascii")

    def coordinates(self) -> list[tuple[float, float]]:
        """(lon, lat) pairs."""
        pairs: list[Any] = []
        for i in range(max(self.points.size, 2)):
            point = self._at(i)
            pairs.append((degrees_of(point.lon), degrees_of(point.lat)))
        return pairs

    def lengths_m(self) -> list[float]:
        """From each point to the next."""
        lengths_m: list[Any] = []
        end = cartesian_of(self._at(0))
        for i in range(1, max(self.points.size, 2)):
            start, end = end, cartesian_of(self._at(i))
            lengths_m.append(chord_m(start, end))
        return lengths_m

    def simplified(self) -> "Polyline":
        """By Douglas and Peucker's method, to what can be seen of it when all of it is in view."""
        flat, kept, ends = self._flattened(), Polyline(), IntVector()
        points = cython.cast("Flat*", flat.items)
        tolerance = max(_extent(points, flat.size) / EXTENT_PER_TOLERANCE, LEAST_TOLERANCE)
        start = 0
        kept._add(self._at(start))
        ends.push(flat.size - 1)
        while ends.size:
            end = ends.items[ends.size - 1]
            furthest = _furthest(points, start, end, tolerance)
            if furthest >= 0:
                ends.push(furthest)
            else:
                kept._add(self._at(end))
                start = end
                ends.size -= 1
        return kept

    def _flattened(self) -> Vector:
        flat, first = Vector(cython.sizeof(Flat)), self._at(0)
        squeeze = cos(degrees_of(first.lat) * RADIANS_PER_DEGREE)
        for i in range(max(self.points.size, 1)):
            point = self._at(i)
            east = cython.cast("i64", point.lon) - first.lon
            if abs(east) > 180 * UNITS_PER_DEGREE:  # across longitude 180
                east += (360 if east < 0 else -360) * UNITS_PER_DEGREE
            north = cython.cast(cython.double, point.lat) - first.lat
            cython.cast("Flat*", flat.append())[0] = Flat(east=east * squeeze, north=north)
        return flat


def _rounded(units: int, divisor: int) -> int:
    """Halves go away from zero. The division is C's, which truncates."""
    return (units + (divisor if units >= 0 else -divisor) // 2) // divisor


def _write(text: Vector, step: int) -> int:
    zigzag = 2 * step if step >= 0 else -2 * step - 1
    while zigzag > CHUNK_MASK:
        chunk = (zigzag & CHUNK_MASK) | MORE_CHUNKS
        cython.cast(cython.p_char, text.append())[0] = chunk + FIRST_CHARACTER
        zigzag >>= CHUNK_BITS
    cython.cast(cython.p_char, text.append())[0] = zigzag + FIRST_CHARACTER
    return 0


def _extent(points: Any, count: int) -> float:
    least = most = points[0]
    for i in range(count):
        least.east, least.north = min(least.east, points[i].east), min(least.north, points[i].north)
        most.east, most.north = max(most.east, points[i].east), max(most.north, points[i].north)
    return max(most.east - least.east, most.north - least.north)


def _furthest(points: Any, start: int, end: int, tolerance: float) -> int:
    """The point between the two that is furthest from their chord; -1 if all are near enough."""
    along_east = points[end].east - points[start].east
    along_north = points[end].north - points[start].north
    square = along_east * along_east + along_north * along_north
    per_square = 1 / square if square > 0 else 0.0
    furthest, most = -1, tolerance * tolerance
    for i in range(start + 1, end):
        east, north = points[i].east - points[start].east, points[i].north - points[start].north
        share = (east * along_east + north * along_north) * per_square
        share = min(max(share, 0.0), 1.0)
        east, north = east - share * along_east, north - share * along_north
        if east * east + north * north > most:
            furthest, most = i, east * east + north * north
    return furthest
