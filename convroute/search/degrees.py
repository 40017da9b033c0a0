"""A line in degrees, as Python's tuples or as JSON.

On a long trip either would take longer than the search, were it made in the usual way.
"""

from typing import Any

import cython
from cython.cimports.convroute.primitives.ellipsoid import degrees_of
from cython.cimports.convroute.search.degrees import borrowed, is_spare, refill, untrack

from convroute.model import UNITS_PER_DEGREE
from convroute.primitives.containers import Vector

MAX_POOLED_PAIRS = 50_000  # 7 MB: two lines of 2,000 km
MAX_PAIR_BYTES = 28  # of [-179.1234567,-179.1234567] and a comma


class PairPool:
    """A free list of pairs of floats: one that its reader has dropped is filled anew.

    Allocating and freeing three objects for each point is most of a line's cost. CPython's `zip`
    saves its tuples in the same way. A pair or a float that anyone still holds is never touched.
    """

    def __init__(self) -> None:
        self.pairs: list[tuple[float, float]] = []
        self.used = 0

    def in_degrees(self, line: Vector, lon_first: bool) -> list[tuple[float, float]]:
        result: list[Any] = [None] * line.size
        # A loop often holds the last line while it asks for the next: then go on from there.
        at = self.used
        if at + line.size > MAX_POOLED_PAIRS or (at and is_spare(borrowed(self.pairs, 0))):
            at = 0
        for i in range(line.size):
            point = cython.cast("Coordinate*", line.items)[i]
            first = degrees_of(point.lon if lon_first else point.lat)
            second = degrees_of(point.lat if lon_first else point.lon)
            if at < len(self.pairs) and is_spare(borrowed(self.pairs, at)):
                pair = self.pairs[at]
                refill(cython.cast(cython.p_void, pair), 0, first)
                refill(cython.cast(cython.p_void, pair), 1, second)
            else:
                pair = (first, second)
                untrack(cython.cast(cython.p_void, pair))
                if at < len(self.pairs):
                    self.pairs[at] = pair
                elif at < MAX_POOLED_PAIRS:
                    self.pairs.append(pair)
            result[i] = pair
            at += 1
        self.used = min(at, len(self.pairs))
        return result


in_degrees = PairPool().in_degrees


def json_pairs(line: Vector, first: int) -> str:
    """`[lon,lat],` for each point from the one at `first` on."""
    text = bytearray(MAX_PAIR_BYTES * line.size)
    at: Any = text
    start = at
    for i in range(first, line.size):
        point = cython.cast("Coordinate*", line.items)[i]
        at[0] = ord("[")
        at = _write_degrees(at + 1, point.lon)
        at[0] = ord(",")
        at = _write_degrees(at + 1, point.lat)
        at[0], at[1] = ord("]"), ord(",")
        at += 2
    return start[: at - start].decode("ascii")


def _write_degrees(at: Any, units: int) -> Any:
    """The fewest decimals that are exact, but at least one. Return where the text ends."""
    if units < 0:
        at[0], units = ord("-"), -units
        at += 1
    whole, fraction = units // UNITS_PER_DEGREE, units % UNITS_PER_DEGREE
    place = 100 if whole >= 100 else 10 if whole >= 10 else 1
    while place:
        at[0] = ord("0") + whole // place % 10
        at, place = at + 1, place // 10
    at[0] = ord(".")
    at, place = at + 1, UNITS_PER_DEGREE // 10
    while True:
        at[0] = ord("0") + fraction // place
        at, fraction, place = at + 1, fraction % place, place // 10
        if fraction == 0:
            return at
