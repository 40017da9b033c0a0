"""Grouping points, mostly by nearness, for all of them at once. Positions are in stored units."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from convroute.build.arrays import Floats, Ints, locate, ranges
from convroute.model import UNITS_PER_DEGREE

METRES_PER_UNIT = 111_195 / UNITS_PER_DEGREE  # north to south
CELLS_IN_A_ROW = 1 << 19  # enough for cells of a thousandth of a degree
_ROWS = 1 << 18


def cell_codes(group: Ints, position: Ints, height_degrees: float, width_degrees: float) -> Ints:
    """One number for a group and a cell of a grid. The next cell to the east has the next."""
    row = position[:, 0] // round(height_degrees * UNITS_PER_DEGREE) + _ROWS // 2
    column = position[:, 1] // round(width_degrees * UNITS_PER_DEGREE) + CELLS_IN_A_ROW // 2
    codes: Ints = (group.astype(np.int64) * _ROWS + row) * CELLS_IN_A_ROW + column
    return codes


def clusters(group: Ints, start: Ints, end: Ints, cell_degrees: float) -> Ints:
    """Numbers lines from 0 up. Those of a group with ends in adjacent cells share a number."""
    codes = [cell_codes(group, position, cell_degrees, cell_degrees) for position in (start, end)]
    cells, cell = np.unique(np.concatenate(codes), return_inverse=True)
    here: list[Ints] = [cell[: len(group)]]
    there: list[Ints] = [cell[len(group) :]]
    for step in (1, CELLS_IN_A_ROW - 1, CELLS_IN_A_ROW, CELLS_IN_A_ROW + 1):
        at, found = locate(cells, cells + step)
        here.append(np.flatnonzero(found))
        there.append(at[found])
    root = _roots(len(cells), np.concatenate(here), np.concatenate(there))
    number: Ints = (np.cumsum(root == np.arange(len(root))) - 1)[root[here[0]]]
    return number


def _roots(count: int, here: Ints, there: Ints) -> Ints:
    """For each item, the least that a chain of links joins it to."""
    root = np.arange(count)
    while len(here):
        np.minimum.at(root, np.maximum(here, there), np.minimum(here, there))
        while (root[root] != root).any():
            root = root[root]
        apart = root[here] != root[there]
        here, there = root[here[apart]], root[there[apart]]
    return root


def offsets_m(position: Ints, origin: Ints | Floats) -> tuple[Floats, Floats]:
    """How far north and east of an origin nearby."""
    lat, lon = origin[..., 0].astype(np.float64), origin[..., 1].astype(np.float64)
    east = (position[..., 1] - lon) * metres_per_unit_east(lat)
    return (position[..., 0] - lat) * METRES_PER_UNIT, east


def metres_per_unit_east(lat: Ints | Floats) -> Floats:
    scale: Floats = METRES_PER_UNIT * np.cos(np.radians(lat / UNITS_PER_DEGREE))
    return scale


def from_centre_m(group: Ints, position: Ints) -> Floats:
    """How far each point is from the mean of its group."""
    count = np.maximum(np.bincount(group), 1)
    mean = np.column_stack([np.bincount(group, position[:, axis]) / count for axis in (0, 1)])
    return np.hypot(*offsets_m(position, mean[group]))


def central(group: Ints, position: Ints) -> Ints:
    """For each group that has points, in order: which of them is nearest to their mean."""
    order = np.lexsort((from_centre_m(group, position), group))
    return order[starts(group[order])]


def starts(ordered: Ints) -> Ints:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)])


def combined(first: Ints, second: Ints) -> Ints:
    """Numbers the distinct pairs from 0 up, in their order. No value may be below -1."""
    pair = (first.astype(np.int64) + 1) * (int(second.max(initial=0)) + 2) + second
    number: Ints = np.unique(pair, return_inverse=True)[1]
    return number


def expanded(lists: Sequence[Sequence[int]], which: Ints) -> tuple[Ints, Ints]:
    """For each i and each item of `lists[which[i]]`: i, and the item."""
    count = np.array([len(items) for items in lists], np.int64)
    joined = np.fromiter(chain.from_iterable(lists), np.int64)
    items = joined[ranges((np.cumsum(count) - count)[which], count[which])]
    return np.repeat(np.arange(len(which)), count[which]), items
