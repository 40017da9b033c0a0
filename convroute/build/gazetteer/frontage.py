"""Finding, for each address, the nearest edge of the street that it names."""

from typing import NamedTuple

import numpy as np

from convroute.build.arrays import Floats, Ints, Mask, ranges
from convroute.build.gazetteer.spatial import (
    CELLS_IN_A_ROW,
    METRES_PER_UNIT,
    cell_codes,
    expanded,
    metres_per_unit_east,
    starts,
)
from convroute.build.gazetteer.streets import Streets, numbered_identities
from convroute.build.roads import Roads
from convroute.model import ROAD_CLASSES, TUNNEL, UNITS_PER_DEGREE

# A house further than this from its street has a drive, which the nearest road stands for.
_FRONTAGE_M = 90
_SAME_STREET_M = 1500
# The heights of cells that, being twice as wide, span those distances up to latitude 60.
_FRONTAGE_CELL_DEGREES, _SAME_STREET_CELL_DEGREES = 0.0015, 0.014
_LONGEST_PIECE = UNITS_PER_DEGREE // 1000
_BLOCK = 1024  # points handled at once, to bound memory
_MOTORWAYS = [ROAD_CLASSES.index("motorway"), ROAD_CLASSES.index("motorway_link")]


class Frontage(NamedTuple):
    """By point."""

    name: Ints  # equal for those that name the same street
    street: Ints  # or -1 if no road of that name is near
    edge: Ints  # the nearest of that street
    is_fronting: Mask  # whether a trip should end on that edge


class _Pieces(NamedTuple):
    """Short straight pieces of road, once for each of their names."""

    name: Ints
    pair: Ints  # a position in `Streets.edge`
    start: Ints
    end: Ints


def find_frontage(
    roads: Roads, streets: Streets, names: list[str], name: Ints, position: Ints
) -> Frontage:
    """Point i lies at `position[i]`, and says that it is in the street `names[name[i]]`."""
    number = numbered_identities([*names, *(n for naming in streets.namings for n in naming)])
    name = np.array([number[text] for text in names], np.int64)[name]
    asked = {number[text] for text in names}
    pieces = _pieces(roads, streets, [{number[n] for n in ns} & asked for ns in streets.namings])
    edge = streets.edge[pieces.pair]
    has_doors = (roads.flags[edge] & TUNNEL == 0) & ~np.isin(roads.road_class[edge], _MOTORWAYS)
    with_doors = _Pieces(*(column[has_doors] for column in pieces))
    pair = _nearest(with_doors, name, position, _FRONTAGE_CELL_DEGREES, _FRONTAGE_M)
    is_fronting = pair >= 0
    rest = ~is_fronting
    pair[rest] = _nearest(
        pieces, name[rest], position[rest], _SAME_STREET_CELL_DEGREES, _SAME_STREET_M
    )
    street, edge = (np.append(column, -1)[pair] for column in (streets.street, streets.edge))
    return Frontage(name, street, edge, is_fronting)


def _pieces(roads: Roads, streets: Streets, names_by_naming: list[set[int]]) -> _Pieces:
    pair, name = expanded([sorted(names) for names in names_by_naming], streets.naming)

    first, points, edge = roads.edges.first_point, roads.edges.points, streets.edge[pair]
    size = first[edge + 1] - first[edge] - 1
    at, owner = ranges(first[edge], size), np.repeat(np.arange(len(pair)), size)
    step = points[at + 1].astype(np.int64) - points[at]
    cuts = np.abs(step).max(axis=1, initial=0) // _LONGEST_PIECE + 1
    cuts[cuts > 1000] = 0  # it crosses longitude 180
    line, nth = np.repeat(np.arange(len(at)), cuts), ranges(np.zeros_like(cuts), cuts)[:, None]
    start, end = (
        (points[at[line]] + step[line] * (nth + last) // cuts[line, None]).astype(np.int32)
        for last in (0, 1)
    )
    return _Pieces(name[owner[line]], pair[owner[line]], start, end)


def _nearest(pieces: _Pieces, name: Ints, position: Ints, cell: float, within_m: float) -> Ints:
    """The pair of the nearest piece of the same name in the nine cells around, or -1."""
    codes = cell_codes(pieces.name, pieces.start // 2 + pieces.end // 2, cell, 2 * cell)
    order = np.argsort(codes, kind="stable")
    codes, pair = codes[order], np.full(len(name), -1)
    scale = metres_per_unit_east(position[:, 0])
    for block in range(0, len(name), _BLOCK):
        own = cell_codes(
            name[block : block + _BLOCK], position[block : block + _BLOCK], cell, 2 * cell
        )
        middles = (own[:, None] + CELLS_IN_A_ROW * np.arange(-1, 2)).ravel()
        first = np.searchsorted(codes, middles - 1)
        size = np.searchsorted(codes, middles + 2) - first
        piece, point = (
            order[ranges(first, size)],
            block + np.repeat(np.arange(len(size)) // 3, size),
        )
        if len(point):
            gap_m = _gaps_m(position[point], scale[point], pieces.start[piece], pieces.end[piece])
            groups = starts(point)
            least_m = np.repeat(
                np.minimum.reduceat(gap_m, groups), np.diff(groups, append=len(point))
            )
            best = np.flatnonzero((gap_m == least_m) & (gap_m <= within_m))
            best = best[starts(point[best])]
            pair[point[best]] = pieces.pair[piece[best]]
    return pair


def _gaps_m(point: Ints, east_scale: Floats, start: Ints, end: Ints) -> Floats:
    """Rounded to the centimetre, so that every machine picks the same of two equal pieces."""
    north, east = (
        (start[:, 0] - point[:, 0]) * METRES_PER_UNIT,
        (start[:, 1] - point[:, 1]) * east_scale,
    )
    up, across = (end[:, 0] - start[:, 0]) * METRES_PER_UNIT, (end[:, 1] - start[:, 1]) * east_scale
    share = np.clip(-(north * up + east * across) / (up * up + across * across + 1e-9), 0, 1)
    gap_m: Floats = np.sqrt((north + share * up) ** 2 + (east + share * across) ** 2).round(2)
    return gap_m
