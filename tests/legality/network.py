"""The roads of an OSM file, node by node, with nothing merged or simplified."""

import cmath
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from tests.legality import tags as rules
from tests.legality.access import CLOSED, DRIVABLE, NO_THROUGH, OPEN
from tests.legality.local_roads import kept_local
from tests.legality.map_file import HALF_TURN, MapFile, Way

UNITS_PER_DEGREE = 10**7  # OSM's own precision, so that positions compare exactly
EARTH_RADIUS_M = 6_371_009
M_PER_UNIT = math.radians(EARTH_RADIUS_M) / UNITS_PER_DEGREE
ON_ROAD_M = 0.25


def to_spot(lat, lon):
    east = round(lon * UNITS_PER_DEGREE)
    return round(lat * UNITS_PER_DEGREE), HALF_TURN if east == -HALF_TURN else east


def to_degrees(spot):
    return spot[0] / UNITS_PER_DEGREE, spot[1] / UNITS_PER_DEGREE


def offset_m(origin, spot):
    """From one spot to another nearby, as metres east + metres north * 1j."""
    east = (spot[1] - origin[1] + HALF_TURN) % (2 * HALF_TURN) - HALF_TURN
    shrink = math.cos(math.radians((origin[0] + spot[0]) / 2 / UNITS_PER_DEGREE))
    return complex(east * shrink, spot[0] - origin[0]) * M_PER_UNIT


@dataclass(eq=False, slots=True)
class Step:
    """One segment of a way in one direction, whether or not a car may drive it that way."""

    way: Way
    index: int  # of the segment in its way
    forward: bool
    tail: int
    head: int
    use: str
    rule: str  # behind the use

    @property
    def drivable(self):
        return self.use in DRIVABLE

    def undoes(self, previous):
        return self.head == previous.tail


class Network:
    def __init__(self, path):
        file = MapFile(path)
        self.ways, self.relations, self.spots = file.ways, file.restrictions, file.spots
        self.segments_at = defaultdict(list)  # node: each (way, index of a segment in it)
        for way in self.ways.values():
            for index, (a, b) in enumerate(pairwise(way.nodes)):
                segment = way, index
                self.segments_at[a].append(segment)
                self.segments_at[b].append(segment)
        self.nodes_at = defaultdict(list)
        for node, spot in self.spots.items():
            self.nodes_at[spot].append(node)
        uses = {node: rules.node_use(tags) for node, tags in file.node_tags.items()}
        self.barriers = {node: use.rule for node, use in uses.items() if use.kind == CLOSED}
        charges = ((node, rules.booth_charges(tags)) for node, tags in file.node_tags.items())
        self.booths = {node: directions for node, directions in charges if any(directions)}
        gates = [node for node, use in uses.items() if use.kind == NO_THROUGH]
        self._kept_local = kept_local(self, gates)
        self._leaving = {}

    def leaving(self, node):
        """The steps out of a node. Each is made once, so steps compare by identity."""
        steps = self._leaving.get(node)
        if steps is None:
            steps = self._leaving[node] = []
            for segment in self.segments_at.get(node, ()):
                way, index = segment
                forward = way.nodes[index] == node
                head = way.nodes[index + forward]
                if node in self.spots and head in self.spots:
                    use = way.uses[not forward]
                    if use.kind == OPEN:
                        use = self._kept_local.get(segment, use)
                    steps.append(Step(way, index, forward, node, head, *use))
        return steps

    def charges(self, step):
        """Whether to drive on from the head of the step is to pass a toll booth."""
        return step.head in self.booths and self.booths[step.head][not step.forward]

    def is_stranded(self, node):
        """Whether the file lacks every neighbour of a node, which leaves it on no segment."""
        segments = self.segments_at[node]
        return not any(
            way.nodes[i] in self.spots and way.nodes[i + 1] in self.spots for way, i in segments
        )

    def reverse(self, step):
        return next(
            s for s in self.leaving(step.head) if s.way is step.way and s.index == step.index
        )

    def vector_m(self, step):
        return offset_m(self.spots[step.tail], self.spots[step.head])

    def turn_degrees(self, before, step):
        """From 0 for straight on to 180 for straight back."""
        turn = self.vector_m(step) * self.vector_m(before).conjugate()
        return abs(math.degrees(cmath.phase(turn))) if turn else 0

    def segment_m(self, segment):
        way, index = segment
        return abs(offset_m(*(self.spots[node] for node in way.nodes[index : index + 2])))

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
        band = np.flatnonzero(np.abs(lats - spot[0]) <= reaches)
        east = (lons[band] - spot[1] + HALF_TURN) % (2 * HALF_TURN) - HALF_TURN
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
