"""Which areas each point is in. Points that are in the same areas share a *locality*.

A point is *stated* to be in an area by its address or by a boundary. It also has its nearest
settlements, for the towns that the map gives no boundary.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from convroute.build.arrays import Ints
from convroute.build.gazetteer.areas import Area, Points
from convroute.build.gazetteer.spatial import cell_codes, combined, offsets_m, starts
from convroute.graph.gazetteer_layout import FEATURE_KINDS, REACH_M, TOWNS
from convroute.model import UNITS_PER_DEGREE

# A point has the nearest settlement of at least each of these kinds. The first is its town.
_LEAST_KINDS = [
    FEATURE_KINDS.index(kind) for kind in ("village", "town", "suburb", "neighbourhood")
]
_TILE_DEGREES = 0.1
_TILE_M = 12_000  # at most
_BAND_UNITS = 3 * UNITS_PER_DEGREE // 10  # of latitude: a tile, and the longest reach
_BLOCK = 4096  # points handled at once, to bound memory


class Member(NamedTuple):
    area: int
    is_stated: bool


def find_localities(
    areas: list[Area], position: Ints, stated: Ints, statements: list[tuple[int, ...]]
) -> tuple[Ints, list[list[Member]]]:
    """The locality of each point, and the members of each locality, with its town first.

    The address of point i names the areas in `statements[stated[i]]`.
    """
    enclosed, enclosures = _enclosing(areas, position)
    nearest = _nearest_settlements(areas, position)
    locality = enclosed
    for column in (stated, *nearest.T):
        locality = combined(locality, column) if column.any() else locality
    _, examples, locality = np.unique(locality, return_index=True, return_inverse=True)
    localities = []
    rows = zip(*(by[examples].tolist() for by in (stated, enclosed, nearest)), strict=True)
    for statement, enclosure, near in rows:
        inside = dict.fromkeys(statements[statement] + enclosures[enclosure])
        members = [Member(area, True) for area in inside]
        members += [Member(a - 1, False) for a in dict.fromkeys(near) if a and a - 1 not in inside]
        localities.append(sorted(members, key=lambda member: areas[member.area].kind not in TOWNS))
    return locality, localities


def locality_sections(localities: list[list[Member]]) -> dict[str, Ints]:
    members = [member for locality in localities for member in locality]
    return {
        "locality_first_member": np.cumsum([0, *map(len, localities)]),
        "member_area": np.array([member.area for member in members]),
        "member_is_stated": np.array([int(member.is_stated) for member in members]),
    }


def _enclosing(areas: list[Area], position: Ints) -> tuple[Ints, list[tuple[int, ...]]]:
    """For each point, a position in a list of the areas around it, the smallest first."""
    enclosed = np.zeros(len(position), np.int64)
    enclosures: list[tuple[int, ...]] = [()]
    for number, inside in _insides(areas, position):
        before, which = np.unique(enclosed[inside], return_inverse=True)
        enclosed[inside] = len(enclosures) + which
        for old in map(enclosures.__getitem__, before.tolist()):
            # A box is rough, so it gives way to a true boundary.
            yields = areas[number].box and any(
                areas[other].outlines and areas[other].kind == areas[number].kind for other in old
            )
            enclosures.append(old if yields or number in old else (*old, number))
    return enclosed, enclosures


def _insides(areas: list[Area], position: Ints) -> Iterator[tuple[int, Ints]]:
    outlines = [(outline, number) for number, area in enumerate(areas) for outline in area.outlines]
    if outlines:
        points = Points(position)
        for outline, number in sorted(outlines, key=lambda pair: pair[0].area):
            yield number, points.within(outline)
    for number, area in enumerate(areas):
        if area.box:
            yield number, np.flatnonzero(area.box.holds(position))


def _nearest_settlements(areas: list[Area], position: Ints) -> Ints:
    """By point and by _LEAST_KINDS: one more than the nearest area that reaches it, or 0."""
    nearest = np.zeros((len(position), len(_LEAST_KINDS)), np.int32)
    ranked = sorted((FEATURE_KINDS.index(a.kind), i) for i, a in enumerate(areas) if a.is_node)
    if not ranked:
        return nearest
    kind, number = np.array(ranked).T
    centre = np.array([areas[i].position for i in number])
    reach_m = np.array([REACH_M[areas[i].kind] for i in number], np.float32)
    # One with a boundary has no use for distance, but no other should claim what is right by it.
    is_outlined = np.array([bool(areas[i].outlines) for i in number])
    answer, handicap = (number + 1) * ~is_outlined, np.where(is_outlined, 4, 1).astype(np.float32)
    tile = cell_codes(np.zeros(len(position), int), position, _TILE_DEGREES, _TILE_DEGREES)
    order = np.argsort(tile, kind="stable")
    stops = np.union1d(starts(tile[order]), np.arange(0, len(order), _BLOCK))[1:]
    for points in np.split(order, stops):
        origin = position[points[0]]
        near = np.flatnonzero(np.abs(centre[:, 0] - origin[0]) < _BAND_UNITS)
        north, east = offsets_m(centre[near], origin)
        is_near = np.maximum(np.abs(north), np.abs(east)) < reach_m[near] + _TILE_M
        near = near[is_near]
        square_m2 = np.zeros((len(points), len(near)), np.float32)
        for own, theirs in zip(offsets_m(position[points], origin), (north, east), strict=True):
            square_m2 += (own.astype(np.float32)[:, None] - theirs[is_near].astype(np.float32)) ** 2
        square_m2[square_m2 > reach_m[near] ** 2] = np.inf
        square_m2 *= handicap[near]
        for column, count in enumerate(np.searchsorted(kind[near], _LEAST_KINDS, "right")):
            if count:
                best = square_m2[:, :count].argmin(axis=1)
                reaches = square_m2[np.arange(len(points)), best] < np.inf
                nearest[points, column] = answer[near[best]] * reaches
    return nearest
