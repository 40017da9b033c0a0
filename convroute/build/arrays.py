"""Small numpy idioms that the importer uses throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_CURVE_BITS = 22


def narrow(numbers: Ints) -> NDArray[np.int32]:
    """Numbers of nodes, edges or darts, in half the memory that numpy gives them by itself."""
    return numbers.astype(np.int32, copy=False)


def ranges(first: Ints, size: Ints) -> Ints:
    """first[i], first[i] + 1, … for size[i] numbers, joined for all i."""
    before = np.cumsum(size, dtype=np.int64) - size
    joined: Ints = np.repeat(first - before, size)
    joined += np.arange(len(joined))
    return joined


def offsets(owner: Ints, count: int) -> NDArray[np.uint32]:
    """Where each of `count` owners' items begin, once the items are sorted by owner."""
    return np.append(0, np.cumsum(np.bincount(owner, minlength=count))).astype(np.uint32)


def locate(ordered: Ints, wanted: Ints) -> tuple[Ints, Mask]:
    """Where each wanted value stands in the sorted array, and whether it is there at all."""
    if not len(ordered):
        return np.zeros(len(wanted), np.int64), np.zeros(len(wanted), bool)
    at = np.minimum(np.searchsorted(ordered, wanted), len(ordered) - 1)
    return at, ordered[at] == wanted


def in_either_direction(by_dart: Mask) -> Mask:
    """By edge: whether it holds for either of its two darts."""
    return by_dart[::2] | by_dart[1::2]


def sort_order(first: Ints, second: Ints, third: Ints, fourth: Ints) -> Ints:
    """The stable order of rows by four 32-bit columns. Sorting two at a time is twice as quick."""
    major, minor = (a.astype(np.uint64) << 32 | b for a, b in ((first, second), (third, fourth)))
    return np.lexsort((minor, major))


def run_starts(*columns: Ints) -> Ints:
    """The rows that differ from the row before."""
    differs = np.zeros(len(columns[0]), bool)
    differs[:1] = True
    for column in columns:
        differs[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(differs)


def split_ids(name: str, ordered: Ints) -> dict[str, Ints]:
    """Sections for sorted OSM ids: their low halves, and the runs that share a high half."""
    high, run = np.unique(ordered >> 32, return_index=True)
    return {f"{name}_low": ordered & 0xFFFFFFFF, f"{name}_high": high, f"{name}_run": run}


def hilbert_order(position: Ints) -> Ints:
    """The order of (lat, lon) rows along a Hilbert curve: neighbours stay close in memory."""
    shifted = position.astype(np.int64) - position.min(axis=0)
    y, x = (shifted * ((1 << _CURVE_BITS) - 1) // max(1, shifted.max())).astype(np.int32).T
    key = np.zeros(len(x), np.int64)
    for bit in reversed(range(_CURVE_BITS)):
        east, north = (x >> bit) & 1, (y >> bit) & 1
        key = (key << 2) | ((3 * east) ^ north)
        mirror = -(east & ~north)
        x, y = np.where(north, x, y ^ mirror), np.where(north, y, x ^ mirror)
    return np.argsort(key, kind="stable")
