"""The road network before turns are considered: what each edge is, and who may drive it."""

import math
from collections.abc import Sequence

import numpy as np

from convroute.build.arrays import Ints, locate, offsets
from convroute.build.bearings import dart_bearings, signed_turn_degrees
from convroute.build.collect import OsmData
from convroute.build.edges import Edges
from convroute.build.timing import dart_times_ms
from convroute.model import (
    CLOSED,
    ENDS_ONLY,
    IS_HIGH,
    NO_THROUGH,
    OPEN,
    ROAD_CLASSES,
)
from convroute.profile.settings import Settings


class Roads:
    """Arrays by edge and by dart, with the look-ups that the turn rules need."""

    def __init__(self, data: OsmData, edges: Edges, settings: Settings) -> None:
        self.edges, self.ways = edges, data.ways
        self.junction_count = len(edges.junction_osm_id)
        self.tail = edges.dart_tail
        self.head = edges.dart_tail.reshape(-1, 2)[:, ::-1].ravel()
        rules, rule = data.ways.rules, data.ways.rule[edges.way]
        self.road_class = np.array([ROAD_CLASSES.index(r.road_class) for r in rules], np.uint8)[
            rule
        ]
        self.is_high = np.isin(self.road_class, [ROAD_CLASSES.index(c) for c in settings.high])
        self.is_link = np.array([name.endswith("_link") for name in ROAD_CLASSES])[self.road_class]
        self.access = np.array([(r.forward, r.backward) for r in rules], np.uint8)[rule].ravel()
        self.osm_order = np.argsort(edges.junction_osm_id)
        self.osm_ids = edges.junction_osm_id[self.osm_order]
        self.blocked = self._apply_barriers(data.barriers)
        self.flags = np.array([r.flags for r in rules], np.uint8)[rule]
        self.flags[self.is_high] |= IS_HIGH
        is_through = (self.access.reshape(-1, 2) == OPEN).any(axis=1)
        self.flags[~is_through] |= NO_THROUGH
        self.time_ms = dart_times_ms(data.ways, edges, self.flags, settings)
        self.bearing = dart_bearings(edges)
        self._bearing = self.bearing.data

        self.darts = np.flatnonzero(self.access != CLOSED)
        self._first_out = offsets(self.tail[self.darts], self.junction_count).data
        self._out = self.darts[np.argsort(self.tail[self.darts], kind="stable")].data
        self.degree = np.bincount(self.tail, minlength=self.junction_count)
        self.through_degree = np.bincount(
            self.tail[np.repeat(is_through, 2)], minlength=self.junction_count
        )

    def junctions_of(self, osm_ids: Sequence[int]) -> Ints:
        """The junction at each OSM node, or -1."""
        at, found = locate(self.osm_ids, np.array(osm_ids, np.int64))
        return np.where(found, self.osm_order[at], -1)

    def exits(self, junction: int) -> list[int]:
        """The darts that may be driven away from the junction."""
        return self._out[self._first_out[junction] : self._first_out[junction + 1]].tolist()

    def turn_degrees(self, arriving: int, leaving: int) -> float:
        """How sharply one dart turns from the one before it, to either side."""
        turn = abs(signed_turn_degrees(self._bearing[arriving ^ 1], self._bearing[leaving]))
        return 0 if math.isnan(turn) else turn

    def _apply_barriers(self, barriers: dict[int, int]) -> list[int]:
        """Return the blocked junctions, and close the roads at private gates to through traffic."""
        junction = self.junctions_of(list(barriers))
        passage = np.array(list(barriers.values()), np.uint8)
        gated = np.zeros(self.junction_count, bool)
        gated[junction[(junction >= 0) & (passage == ENDS_ONLY)]] = True
        # Where a private road meets a public one, the gate belongs to the private road.
        private = self.access == ENDS_ONLY
        gated[self.tail[private]] = gated[self.head[private]] = False
        self.access[(gated[self.tail] | gated[self.head]) & (self.access == OPEN)] = ENDS_ONLY
        return sorted(junction[(junction >= 0) & (passage == CLOSED)].tolist())
