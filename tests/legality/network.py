"""The roads of an OSM file, node by node, with nothing merged or simplified."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np
import osmium

from tests.legality import tags as rules

UNITS_PER_DEGREE = 10**7  # OSM's own precision, so that positions compare exactly
EARTH_RADIUS_M = 6_371_009
M_PER_UNIT = math.radians(EARTH_RADIUS_M) / UNITS_PER_DEGREE
ON_ROAD_M = 0.25


def to_spot(lat, lon):
    return round(lat * UNITS_PER_DEGREE), round(lon * UNITS_PER_DEGREE)


def to_degrees(spot):
    return spot[0] / UNITS_PER_DEGREE, spot[1] / UNITS_PER_DEGREE


def offset_m(origin, spot):
    """From one spot to another nearby, as metres east + metres north * 1j."""
    half_turn = 180 * UNITS_PER_DEGREE
    east = (spot[1] - origin[1] + half_turn) % (2 * half_turn) - half_turn
    shrink = math.cos(math.radians((origin[0] + spot[0]) / 2 / UNITS_PER_DEGREE))
    return complex(east * shrink, spot[0] - origin[0]) * M_PER_UNIT


@dataclass(eq=False, slots=True)
class Way:
    id: int
    nodes: list
    tags: dict
    uses: tuple


@dataclass(eq=False, slots=True)
class Step:
    """One segment of a way in one direction, whether or not a car may drive it that way."""

    way: Way
    index: int  # of the segment in its way
    tail: int
    head: int
    use: str

    @property
    def drivable(self):
        return self.use in rules.DRIVABLE

    def undoes(self, previous):
        return self.head == previous.tail


class Network:
    def __init__(self, path):
        self.ways, self.relations, self.spots, self.barriers = {}, {}, {}, set()
        self._segments_at = defaultdict(list)
        self._leaving = {}
        self.nodes_at = defaultdict(list)
        # Nodes get a pass of their own, so the order of the file does not matter.
        path = Path(path).resolve(strict=True)
        self._read_ways_and_relations(path)
        self._read_nodes(path)

    def _read_ways_and_relations(self, path):
        objects = osmium.FileProcessor(path, osmium.osm.WAY | osmium.osm.RELATION)
        for item in objects.with_filter(osmium.filter.KeyFilter("highway", "route", "type")):
            tags = dict(item.tags)
            if item.is_way():
                uses = rules.uses(tags)
                if rules.DRIVABLE.intersection(uses):
                    refs = [node.ref for node in item.nodes]
                    nodes = refs[:1] + [b for a, b in pairwise(refs) if a != b]
                    self.ways[item.id] = Way(item.id, nodes, tags, uses)
            elif kind := rules.restriction_kind(tags):
                self.relations[item.id] = kind, [(m.role, m.type, m.ref) for m in item.members]
        for way in self.ways.values():
            for index, (a, b) in enumerate(pairwise(way.nodes)):
                segment = way, index
                self._segments_at[a].append(segment)
                self._segments_at[b].append(segment)

    def _read_nodes(self, path):
        for node in osmium.FileProcessor(path, osmium.osm.NODE):
            node_id = node.id
            if node_id in self._segments_at and node_id not in self.spots:
                location = node.location
                spot = self.spots[node_id] = location.y, location.x
                self.nodes_at[spot].append(node_id)
        gates = osmium.filter.KeyFilter("barrier", "locked")
        for node in osmium.FileProcessor(path, osmium.osm.NODE).with_filter(gates):
            if rules.blocks(dict(node.tags)):
                self.barriers.add(node.id)

    def leaving(self, node):
        """The steps out of a node. Each is made once, so steps compare by identity."""
        steps = self._leaving.get(node)
        if steps is None:
            steps = self._leaving[node] = []
            for way, index in self._segments_at.get(node, ()):
                a, b = way.nodes[index : index + 2]
                if a in self.spots and b in self.spots:
                    head, use = (b, way.uses[0]) if a == node else (a, way.uses[1])
                    steps.append(Step(way, index, node, head, use))
        return steps

    def is_stranded(self, node):
        """Whether the file lacks every neighbour of a node, which leaves it on no segment."""
        segments = self._segments_at[node]
        return not any(
            way.nodes[i] in self.spots and way.nodes[i + 1] in self.spots for way, i in segments
        )

    def reverse(self, step):
        return next(
            s for s in self.leaving(step.head) if s.way is step.way and s.index == step.index
        )

    def vector_m(self, step):
        return offset_m(self.spots[step.tail], self.spots[step.head])

    def length_m(self, steps):
        return sum(abs(self.vector_m(step)) for step in steps)

    def along_m(self, step, spot):
        """How far along the step the spot lies, or None if it is not on it."""
        vector = self.vector_m(step)
        length_m = abs(vector)
        if not length_m:
            return None
        place = offset_m(self.spots[step.tail], spot) / vector * length_m
        # The middle of a long segment depends on the projection in which it is straight.
        slack_m = ON_ROAD_M + length_m**2 / EARTH_RADIUS_M
        on_it = abs(place.imag) <= slack_m and -ON_ROAD_M <= place.real <= length_m + ON_ROAD_M
        return place.real if on_it else None

    def steps_near(self, spot):
        """Every step that might pass through the spot."""
        nodes, lats, lons, reaches = self._reaches
        half_turn = 180 * UNITS_PER_DEGREE
        band = np.flatnonzero(np.abs(lats - spot[0]) <= reaches)
        east = (lons[band] - spot[1] + half_turn) % (2 * half_turn) - half_turn
        near = band[np.abs(east) <= reaches[band]]
        return [step for node in nodes[near].tolist() for step in self.leaving(node)]

    @cached_property
    def _reaches(self):
        """Both ends of each segment, with a square about them that holds the whole of it."""
        pairs = [
            (a, b, *self.spots[a], *self.spots[b])
            for way in self.ways.values()
            for a, b in pairwise(way.nodes)
            if a in self.spots and b in self.spots
        ]
        a, b, a_lat, a_lon, b_lat, b_lon = np.array(pairs, dtype=np.int64).reshape(-1, 6).T
        reach = np.maximum(np.abs(a_lat - b_lat), np.abs(a_lon - b_lon)) + 100
        return np.r_[a, b], np.r_[a_lat, b_lat], np.r_[a_lon, b_lon], np.r_[reach, reach]
