"""The areas that an address may name: one for each town, however many ways it is mapped in."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from convroute.build.arrays import Ints, Mask
from convroute.build.gather.areas import MappedArea
from convroute.build.gazetteer.spatial import central
from convroute.build.gazetteer.streets import identity, words_of
from convroute.graph import gazetteer_layout as layout
from convroute.model import UNITS_PER_DEGREE
from convroute.places.gazetteer.keys import name_key

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_SAMPLES = 1000


class Box(NamedTuple):
    """In degrees. It crosses longitude 180 if `west` is the greater."""

    west: float
    south: float
    east: float
    north: float

    def holds(self, position: Ints) -> Mask:
        lat, lon = position.T / UNITS_PER_DEGREE
        is_between = (lon - self.west) % 360 <= (self.east - self.west) % 360
        return np.asarray(is_between & (self.south <= lat) & (lat <= self.north))


@dataclass
class Area:
    names: tuple[str, ...]  # its own name first
    kind: str  # one of FEATURE_KINDS
    extent: int  # as in gazetteer_layout.py
    position: tuple[int, int] | None = None  # where a trip to it ends, in stored units
    is_node: bool = False  # whether it is mapped as one, so that distance can speak for it
    code: str = ""  # in ISO 3166
    outlines: list["BaseGeometry"] = field(default_factory=list)  # in stored units, latitude first
    box: Box | None = None


class Points:
    """Many positions, of which those in an outline are found without testing all."""

    def __init__(self, position: Ints) -> None:
        self.position = position
        self._order = np.argsort(position[:, 1], kind="stable")
        self._lat, self._lon = position[self._order].T.copy()

    def within(self, outline: "BaseGeometry") -> Ints:
        import shapely

        south, west, north, east = np.array(outline.bounds).astype(self._lon.dtype)
        first, stop = np.searchsorted(self._lon, west), np.searchsorted(self._lon, east, "right")
        lat = self._lat[first:stop]
        near = first + np.flatnonzero((south <= lat) & (lat <= north))
        is_inside = np.asarray(shapely.intersects_xy(outline, self._lat[near], self._lon[near]))
        inside: Ints = self._order[near[is_inside]]
        return inside


def list_areas(mapped: list[MappedArea], road_points: Points) -> list[Area]:
    areas = [
        Area(tags.names, tags.kind, layout.CENTRE_ONLY, position, is_node=True)
        for tags, position, *_ in mapped
        if position
    ]
    by_name = defaultdict(list)
    for area in areas:
        for key in {identity(name) for name in area.names}:
            by_name[key].append(area)
    for tags, _, lines in (each for each in mapped if not each.position):
        area = Area(tags.names, tags.kind, layout.CLIPPED, code=tags.code)
        if lines and (outline := _outline(lines)):
            if _joins_namesake(area, outline, by_name):
                continue
            if not len(inside := road_points.position[road_points.within(outline)]):
                continue
            area.extent, area.outlines = layout.OUTLINED, [outline]
            area.position = tuple(inside[central(np.zeros(len(inside), int), inside)[0]].tolist())
            by_name[identity(area.names[0])].append(area)
        elif area.kind not in layout.REGIONS:
            continue  # so little of it may be in the map that naming it says nothing
        areas.append(area)
    return areas


def _outline(lines: Sequence[Ints]) -> "BaseGeometry | None":
    import shapely

    owner = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    pieces = np.asarray(shapely.linestrings(np.concatenate(lines), indices=owner))
    try:
        outline = shapely.build_area(shapely.GeometryCollection(pieces.tolist()))
    except shapely.errors.ShapelyError:
        return None
    shapely.prepare(outline)
    return None if outline.is_empty else outline


def _joins_namesake(area: Area, outline: "BaseGeometry", by_name: dict[str, list[Area]]) -> bool:
    """Give the outline to the settlement within it that has its name, or its name's end."""
    import shapely

    keys = [identity(name) for name in area.names[:3]]
    if area.kind == "municipality":  # as in "City of Imperial"
        words = words_of(area.names[0])[-1]
        keys += [name_key(words[first:]) for first in range(1, len(words))]
    namesakes = [town for key in keys for town in by_name.get(key, ()) if town.position]
    if not namesakes:
        return False
    inside = shapely.intersects_xy(outline, np.array([town.position for town in namesakes]))
    towns = [
        t
        for t, is_in in zip(namesakes, inside, strict=True)
        if is_in and t.kind not in layout.REGIONS
    ]
    town = min(towns, key=lambda town: layout.FEATURE_KINDS.index(town.kind), default=None)
    if town is None or (town.kind == "city" and area.kind == "district"):
        return False
    if area.kind in layout.REGIONS:  # it may hold other towns, so it stays an area of its own
        town.extent = town.extent or layout.AS_REGION
        return False
    town.extent, town.names = layout.OUTLINED, tuple(dict.fromkeys(town.names + area.names))
    town.outlines.append(outline)
    return True


def add_regions(areas: list[Area], position: Ints) -> bool:
    """Add the countries and states whose boxes hold a position, as most extracts lack them.

    Returns whether house numbers are written before their streets in the middle of the map.
    """
    by_code = {area.code: area for area in sorted(areas, key=lambda a: a.extent == layout.OUTLINED)}
    sample = position[:: max(1, len(position) // _SAMPLES)]
    south, north = sample[:, 0].min() / UNITS_PER_DEGREE, sample[:, 0].max() / UNITS_PER_DEGREE
    votes = []
    for line in Path(__file__).with_name("regions.tsv").read_text("utf-8").splitlines():
        if line.startswith("#"):
            continue
        code, bounds, order, names = line.split("\t")
        box = Box(*map(float, bounds.split()))
        if box.north < south or box.south > north or not (held := int(box.holds(sample).sum())):
            continue
        if code not in by_code:
            by_code[code] = Area((), "state" if "-" in code else "country", layout.CLIPPED)
            areas.append(by_code[code])
        area = by_code[code]
        area.names = tuple(dict.fromkeys([*area.names, *names.split(";")]))
        if area.extent != layout.OUTLINED:
            area.extent, area.box = layout.BOXED, box
        votes.append((-held, box.north - box.south, order))
    return bool(votes) and min(votes)[2] == "before"
