"""Reads the roads of an OSM file in any order, with conditions and ferry relations settled."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import groupby
from pathlib import Path

import osmium
from osmium.filter import KeyFilter, TagFilter

from tests.legality import tags as rules
from tests.legality.access import ACCESS_KEYS, DRIVABLE
from tests.legality.conditions import settled

HALF_TURN = 180 * 10**7  # in OSM's units
NODE_KEYS = ["barrier", "locked", "highway", "maxweightrating"] + [
    f"{key}{ending}"
    for key in (
        *ACCESS_KEYS,
        *(f"access:{car}" for car in rules.CARS),
        *(f"max{size}" for size in ("height", "width", "length", "weight")),
    )
    for ending in ("", ":physical", ":conditional")
]


@dataclass(eq=False, slots=True)
class Way:
    id: int
    nodes: list
    tags: dict
    uses: tuple  # forward, backward

    @property
    def drivable(self):
        return self.uses[0].kind in DRIVABLE or self.uses[1].kind in DRIVABLE

    @property
    def highway(self):
        return self.tags.get("highway")


class MapFile:
    """Closed roads are kept too, so that a route on one can be told which rule it breaks."""

    def __init__(self, path):
        self._path = Path(path).resolve(strict=True)
        self.ways, self.restrictions, self.spots, self.node_tags = {}, {}, {}, {}
        self._read_ways(self._read_relations())
        self._read_nodes()
        self._join_at_longitude_180()

    def _objects(self, kind, *filters):
        objects = osmium.FileProcessor(self._path, kind)
        for each in filters:
            objects = objects.with_filter(each)
        return objects

    def _tags(self, item):
        tags = {tag.k: tag.v for tag in item.tags}
        return settled(tags, self._map_date) if ":conditional" in "".join(tags) else tags

    @cached_property
    def _map_date(self):
        with osmium.io.Reader(self._path, osmium.osm.NOTHING) as reader:
            stamp = reader.header().get("osmosis_replication_timestamp")
        if stamp:
            return date.fromisoformat(stamp[:10])
        edited = max(way.timestamp for way in self._objects(osmium.osm.WAY, KeyFilter("highway")))
        return edited.date() if edited.year > 1970 else None

    def _read_relations(self):
        """Returns the tags of the ferry lines that each way belongs to."""
        lines = defaultdict(list)
        for item in self._objects(osmium.osm.RELATION, KeyFilter("type", "route")):
            tags = self._tags(item)
            if kind := rules.restriction_kind(tags):
                self.restrictions[item.id] = kind, [(m.role, m.type, m.ref) for m in item.members]
            elif tags.get("route") in rules.FERRIES:
                for member in item.members:
                    if member.type == "w" and not member.role.startswith("platform"):
                        lines[member.ref].append(tags)
        return lines

    def _read_ways(self, lines):
        wanted = [("highway", name) for name in (*rules.ROADS, "track")]
        wanted += [("route", name) for name in rules.FERRIES]
        for item in self._objects(osmium.osm.WAY, TagFilter(*wanted)):
            self._keep(item, self._tags(item))
        if lines:
            for item in self._objects(osmium.osm.WAY, osmium.filter.IdFilter(lines)):
                choices = [rules.as_member(self._tags(item), line) for line in lines[item.id]]
                self._keep(item, max(choices, key=_openness))

    def _keep(self, item, tags):
        nodes = [ref for ref, _ in groupby([node.ref for node in item.nodes])]
        if len(nodes) > 1:
            self.ways[item.id] = Way(item.id, nodes, tags, rules.uses(tags))

    def _read_nodes(self):
        on_ways = {node for way in self.ways.values() for node in way.nodes}
        # A map, unlike an array, may be filled in any order. It is filled without Python's help.
        places = osmium.index.create_map("sparse_mem_map")
        store = osmium.NodeLocationsForWays(places)
        for node in self._objects(osmium.osm.NODE, store, KeyFilter(*NODE_KEYS)):
            if node.id in on_ways:
                self.node_tags[node.id] = self._tags(node)
        for node in on_ways:
            try:
                place = places.get(node)
            except KeyError:
                continue
            self.spots[node] = place.y, place.x

    def _join_at_longitude_180(self):
        on_line = {n: spot[0] for n, spot in self.spots.items() if abs(spot[1]) == HALF_TURN}
        if on_line:
            kept = {lat: node for node, lat in on_line.items()}
            self.spots |= {node: (lat, HALF_TURN) for node, lat in on_line.items()}
            for way in self.ways.values():
                way.nodes = [kept[on_line[n]] if n in on_line else n for n in way.nodes]


def _openness(tags):
    kind = rules.uses(tags)[0].kind
    return kind in DRIVABLE, kind == rules.OPEN
