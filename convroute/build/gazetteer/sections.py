"""The gazetteer from end to end. docs/places.md explains its words.

Features are numbered in this order: areas, landmarks, roadless streets, streets made of edges.
"""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from convroute.build.arrays import Ints, offsets, ranges
from convroute.build.collect import OsmData
from convroute.build.edges import inside
from convroute.build.gather.premises import Premises
from convroute.build.gazetteer.addresses import address_sections, place_in_streets
from convroute.build.gazetteer.areas import Area, Points, add_regions, list_areas
from convroute.build.gazetteer.index import index_sections
from convroute.build.gazetteer.localities import Member, find_localities
from convroute.build.gazetteer.postal import Statements
from convroute.build.gazetteer.spatial import central, combined, from_centre_m, offsets_m
from convroute.build.gazetteer.streets import Streets, identity, words_of
from convroute.build.roads import Roads
from convroute.graph.gazetteer_layout import FEATURE_KINDS
from convroute.model import NONE

if TYPE_CHECKING:
    from shapely import Geometry

_TERMINAL_M = 3000  # from the middle of its airport


class _Parts(NamedTuple):
    """Points of features. Of those in one locality, the most central stands for the rest."""

    feature: Ints
    locality: Ints
    position: Ints
    edge: Ints  # whose middle stands for the point, or -1 if it stands for itself
    fronting_edge: Ints  # for a point that stands for itself: where a trip ends, or NONE


def gazetteer_sections(data: OsmData, roads: Roads, clip: "Geometry | None") -> dict[str, Ints]:
    streets = Streets(roads)
    sample_street, sample_edge, sample = streets.samples()
    junctions = roads.edges.junction_position
    mapped = [
        a for a in data.areas if not (clip and a.position) or inside(clip, np.array(a.position))
    ]
    areas = list_areas(mapped, Points(sample if len(sample) else junctions))
    number_is_first = add_regions(areas, junctions)
    premises = _clipped(data.premises, clip)
    stated, statements = (
        Statements(areas).of(premises) if data.premises else (premises.postal, [()])
    )

    located = np.array([i for i, area in enumerate(areas) if area.position], np.int64)
    centre = np.array([areas[i].position for i in located], np.int32).reshape(-1, 2)
    position = np.concatenate([premises.position, centre, sample])
    stated_of_all = np.append(stated, np.zeros(len(centre) + len(sample), np.int64))
    locality, localities = find_localities(areas, position, stated_of_all, statements)
    of_premises, of_centre, of_sample = np.split(locality, np.cumsum([len(stated), len(centre)]))

    placed = place_in_streets(premises, roads, streets)
    is_landmark = np.array([mark.kind != "street" for mark in premises.landmarks] + [False])
    marked = np.flatnonzero(is_landmark[premises.landmark])
    landmarks = [premises.landmarks[i] for i in premises.landmark[marked].tolist()]
    first_roadless = len(areas) + len(landmarks)
    first_street = first_roadless + len(placed.roadless_names)
    street_feature = np.where(placed.roadless >= 0, first_roadless + placed.roadless, -1)
    street_feature = np.where(placed.street >= 0, first_street + placed.street, street_feature)

    def at_premises(feature: Ints, at: Ints, edge: Ints | None = None) -> _Parts:
        edge = np.full(len(at), -1) if edge is None else edge
        return _Parts(feature, of_premises[at], premises.position[at], edge, placed.edge[at])

    in_street = np.flatnonzero(street_feature >= 0)
    entrance = _entrances(premises, marked)
    parts = _central_parts(
        _Parts(located, of_centre, centre, np.full(len(centre), -1), np.full(len(centre), NONE)),
        at_premises(*_postal_points(areas, stated, statements)),
        at_premises(len(areas) + np.arange(len(marked)), entrance),
        at_premises(street_feature[in_street], in_street, placed.street_edge[in_street]),
        _Parts(first_street + sample_street, of_sample, sample, sample_edge, sample_edge),
    )
    sections, house = address_sections(premises, street_feature, of_premises)
    sections = sections if data.premises else {}
    names = [*(each.names for each in (*areas, *landmarks)), *placed.roadless_names]
    names += streets.names()
    kinds = [FEATURE_KINDS.index(each.kind) for each in (*areas, *landmarks)]  # type: ignore[attr-defined]
    first_part = offsets(parts.feature, len(names))
    postcodes = [i for i, area in enumerate(areas) if area.kind == "postcode"]
    lat = np.append(parts.position[:, 0], 0)[first_part[:-1]]
    is_spot = parts.edge < 0
    spot = len(house) + np.cumsum(is_spot) - 1
    sections |= {
        **index_sections(names, first_street, postcodes, lat),
        **streets.sections(),
        **_locality_sections(localities),
        "feature_kind": np.array(kinds),
        "feature_first_part": first_part,
        "area_extent": np.array([area.extent for area in areas]),
        "part_locality": parts.locality,
        "part_anchor": np.where(is_spot, len(roads.edges) + spot, parts.edge),
        "spot_position": np.concatenate(
            [premises.position[house], parts.position[is_spot]]
        ).ravel(),
        "spot_edge": np.append(placed.edge[house], parts.fronting_edge[is_spot]),
        "number_is_first": np.array([int(number_is_first)]),
    }
    identity.cache_clear()
    words_of.cache_clear()
    return sections


def _clipped(premises: Premises | None, clip: "Geometry | None") -> Premises:
    if premises is None:
        none = np.empty(0, np.int64)
        return Premises(np.empty((0, 2), np.int32), none, none, none, [], [], [])
    if clip is None:
        return premises
    kept = inside(clip, premises.position)
    columns = ("position", "postal", "number", "landmark")
    return replace(premises, **{name: getattr(premises, name)[kept] for name in columns})


def _entrances(premises: Premises, marked: Ints) -> Ints:
    """Which of the premises to drive to for each landmark: for an airport, its terminal."""
    kind = np.array([mark.kind for mark in premises.landmarks], object)[premises.landmark[marked]]
    entrance, terminals = marked.copy(), marked[kind == "air terminal"]
    for airport in np.flatnonzero(kind == "airport") if len(terminals) else ():
        gap_m = np.hypot(
            *offsets_m(premises.position[terminals], premises.position[marked[airport]])
        )
        if gap_m.min() < _TERMINAL_M:
            entrance[airport] = terminals[gap_m.argmin()]
    return entrance


def _postal_points(
    areas: list[Area], stated: Ints, statements: list[tuple[int, ...]]
) -> tuple[Ints, Ints]:
    """An area that only addresses tell of, such as a postcode, and the premises that name it."""
    own = [[a for a in statement if not areas[a].position] for statement in statements]
    count = np.array([len(listed) for listed in own], np.int64)
    area = np.array([a for listed in own for a in listed], np.int64)
    at = np.repeat(np.arange(len(stated)), count[stated])
    return area[ranges((np.cumsum(count) - count)[stated], count[stated])], at


def _central_parts(*groups: _Parts) -> _Parts:
    """One for each feature and locality, with each feature's most central first."""
    points = _Parts(*(np.concatenate(column) for column in zip(*groups, strict=True)))
    chosen = central(combined(points.feature, points.locality), points.position)
    from_middle_m = from_centre_m(points.feature, points.position)[chosen]
    chosen = chosen[np.lexsort((from_middle_m, points.feature[chosen]))]
    return _Parts(*(column[chosen] for column in points))


def _locality_sections(localities: list[list[Member]]) -> dict[str, Ints]:
    members = [member for locality in localities for member in locality]
    return {
        "locality_first_member": np.cumsum([0, *map(len, localities)]),
        "member_area": np.array([member.area for member in members]),
        "member_is_stated": np.array([int(member.is_stated) for member in members]),
    }
