"""The gazetteer from end to end. docs/places.md explains its words.

Features are numbered in this order: areas, landmarks, roadless streets, streets made of edges.
"""

from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from convroute.build.arrays import Ints
from convroute.build.collect import OsmData
from convroute.build.edges import inside
from convroute.build.gather.premises import Premises
from convroute.build.gazetteer.addresses import address_sections, place_in_streets
from convroute.build.gazetteer.areas import Points, add_regions, list_areas
from convroute.build.gazetteer.index import index_sections
from convroute.build.gazetteer.localities import find_localities, locality_sections
from convroute.build.gazetteer.parts import Parts, central_parts, entrances, part_sections
from convroute.build.gazetteer.postal import Statements
from convroute.build.gazetteer.spatial import expanded
from convroute.build.gazetteer.streets import Streets, identity, words_of
from convroute.build.roads import Roads
from convroute.graph.gazetteer_layout import FEATURE_KINDS
from convroute.model import NONE
from convroute.places.gazetteer.keys import kind_key
from convroute.places.gazetteer.vocabulary import SOUGHT_KINDS

if TYPE_CHECKING:
    from shapely import Geometry


def gazetteer_sections(data: OsmData, roads: Roads, clip: "Geometry | None") -> dict[str, Ints]:
    try:
        return _Builder(data, roads, clip).sections(has_addresses=data.premises is not None)
    finally:
        identity.cache_clear()
        words_of.cache_clear()


class _Builder:
    def __init__(self, data: OsmData, roads: Roads, clip: "Geometry | None") -> None:
        self._edge_count, junctions = len(roads.edges), roads.edges.junction_position
        self._streets = Streets(roads)
        self._samples = samples = self._streets.samples()
        self._premises = premises = _clipped(data.premises, clip)
        self._placed = placed = place_in_streets(premises, roads, self._streets)

        mapped = data.areas
        if clip is not None:
            mapped = [a for a in mapped if not a.position or inside(clip, np.array(a.position))]
        on_roads = Points(samples.position if len(samples.position) else junctions)
        self._areas = areas = list_areas(mapped, on_roads)
        self._number_is_first = add_regions(areas, junctions)
        self._stated, self._statements = Statements(areas).of(premises)

        is_landmark = np.array([mark.kind != "street" for mark in premises.landmarks] + [False])
        self._marked = np.flatnonzero(is_landmark[premises.landmark])  # among the premises
        first_roadless = len(areas) + len(self._marked)
        self._first_street = first_roadless + len(placed.roadless_names)
        self._street_feature = np.select(  # by premises, or -1
            [placed.street >= 0, placed.roadless >= 0],
            [self._first_street + placed.street, first_roadless + placed.roadless],
            -1,
        )

        self._located = np.array([i for i, area in enumerate(areas) if area.position], np.int64)
        self._centre = np.array([areas[i].position for i in self._located], np.int32).reshape(-1, 2)
        position = np.concatenate([premises.position, self._centre, samples.position])
        stated = np.pad(self._stated, (0, len(position) - len(self._stated)))
        locality, self._localities = find_localities(areas, position, stated, self._statements)
        stops = np.cumsum([len(premises.position), len(self._centre)])
        self._of_premises, self._of_centre, self._of_sample = np.split(locality, stops)

    def sections(self, has_addresses: bool) -> dict[str, Ints]:
        areas, premises, parts = self._areas, self._premises, self._parts()
        landmarks = [premises.landmarks[i] for i in premises.landmark[self._marked].tolist()]
        names = [area.names for area in areas] + [landmark.names for landmark in landmarks]
        names += self._placed.roadless_names + self._streets.names()
        kinds = [area.kind for area in areas] + [landmark.kind for landmark in landmarks]
        of_addresses, house = address_sections(premises, self._street_feature, self._of_premises)
        houses = premises.position[house], self._placed.edge[house]
        of_parts = part_sections(parts, len(names), self._edge_count, *houses)
        lat = np.append(parts.position[:, 0], 0)[of_parts["feature_first_part"][:-1]]
        postcodes = [i for i, area in enumerate(areas) if area.kind == "postcode"]
        return {
            **index_sections(names, self._first_street, postcodes, lat, self._of_kind()),
            **self._streets.sections(),
            **locality_sections(self._localities),
            **of_parts,
            **(of_addresses if has_addresses else {}),
            "feature_kind": np.array([FEATURE_KINDS.index(kind) for kind in kinds]),
            "area_extent": np.array([area.extent for area in areas]),
            "number_is_first": np.array([int(self._number_is_first)]),
        }

    def _of_kind(self) -> dict[str, list[int]]:
        """The landmarks of each kind that may be asked for: in all the map, and by area."""
        areas, premises, sought = self._areas, self._premises, set(SOUGHT_KINDS.values())
        lists = defaultdict(list)
        marks, localities = premises.landmark[self._marked], self._of_premises[self._marked]
        pairs = zip(marks.tolist(), localities.tolist(), strict=True)
        for feature, (mark, locality) in enumerate(pairs, len(areas)):
            if (kind := premises.landmarks[mark].kind) in sought:
                around = (a for a, _ in self._localities[locality] if areas[a].kind != "postcode")
                for area in (None, *around):
                    lists[kind_key(kind, area)].append(feature)
        return lists

    def _parts(self) -> Parts:
        areas, (street, edge, middle) = self._areas, self._samples
        no_edge = np.full(len(self._centre), -1), np.full(len(self._centre), NONE)
        # An area that only addresses tell of, such as a postcode, lies where they do.
        unmapped = [[a for a in named if not areas[a].position] for named in self._statements]
        naming, area = expanded(unmapped, self._stated)
        landmark = len(areas) + np.arange(len(self._marked))
        in_street = np.flatnonzero(self._street_feature >= 0)
        of_streets = self._at_premises(self._street_feature[in_street], in_street)
        return central_parts(
            Parts(self._located, self._of_centre, self._centre, *no_edge),
            self._at_premises(area, naming),
            self._at_premises(landmark, entrances(self._premises, self._marked)),
            of_streets._replace(edge=self._placed.street_edge[in_street]),
            Parts(self._first_street + street, self._of_sample, middle, edge, edge),
        )

    def _at_premises(self, feature: Ints, at: Ints) -> Parts:
        position, edge = self._premises.position[at], self._placed.edge[at]
        return Parts(feature, self._of_premises[at], position, np.full(len(at), -1), edge)


def _clipped(premises: Premises | None, clip: "Geometry | None") -> Premises:
    if premises is None:
        none = np.empty(0, np.int64)
        return Premises(np.empty((0, 2), np.int32), none, none, none, [], [], [])
    if clip is None:
        return premises
    kept = inside(clip, premises.position)
    columns = ("position", "postal", "number", "landmark")
    return replace(premises, **{name: getattr(premises, name)[kept] for name in columns})
