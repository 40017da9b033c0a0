"""The road network before turns are considered: what each edge is, and who may drive it."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from convroute.build.alleys import untagged_alleys
from convroute.build.arrays import Ints, Mask, in_either_direction, locate, narrow, offsets, ranges
from convroute.build.bearings import dart_bearings, signed_turn_degrees
from convroute.build.collect import OsmData
from convroute.build.digraph import weak_components
from convroute.build.edges import Edges
from convroute.build.ferries import share_ferry_durations
from convroute.build.nodes import NodePasses
from convroute.build.timing import dart_times_ms
from convroute.model import CLOSED, ENDS_ONLY, IS_HIGH, NO_THROUGH, OPEN, ROAD_CLASSES
from convroute.profile.conditions import Passage
from convroute.profile.settings import Settings
from convroute.profile.tags import RoadRule


class Roads:
    """Arrays by edge and by dart, with the look-ups that the turn rules need.

    A dart is `dormant` if it is closed unless a time of departure opens it. Its `access` is then
    what it has when open, and it is among the `darts`, which are all that can ever be driven.
    """

    def __init__(self, data: OsmData, edges: Edges, settings: Settings) -> None:
        share_ferry_durations(data, edges)
        self.edges, self.ways, self.map_date = edges, data.ways, data.map_date
        self.junction_count = len(edges.junction_osm_id)
        self.tail = edges.dart_tail
        self.head = edges.dart_tail.reshape(-1, 2)[:, ::-1].ravel()
        self.rule = narrow(data.ways.rule[edges.way])  # by edge: a position in `ways.rules`
        self.road_class = self.by_edge(lambda rule: ROAD_CLASSES.index(rule.road_class))
        self.is_high = self.is_of_class(lambda name: name in settings.high)
        self.is_link = self.is_of_class(lambda name: name.endswith("_link"))
        self.osm_order = narrow(np.argsort(edges.junction_osm_id))
        self.osm_ids = edges.junction_osm_id[self.osm_order]

        _count_unknown_values(data)
        self.access, self.dormant = self._dart_access()
        self.blocked: list[int] = []  # the junctions that no car passes
        self.dormant_gates: list[int] = []  # those that only a time of departure opens
        self.is_alley = self.by_edge(lambda rule: rule.is_alley) != 0  # by edge
        self.is_alley |= untagged_alleys(self, self.is_alley)
        self._apply_barriers()
        self.access[np.repeat(self.is_alley, 2) & (self.access == OPEN)] = ENDS_ONLY
        self._restrict_motorway_service_roads()
        self.is_open = (self.access == OPEN) & ~self.dormant
        self.flags = self.by_edge(lambda rule: rule.flags)
        self.flags[self.is_high] |= IS_HIGH
        self.flags[~in_either_direction(self.access == OPEN)] |= NO_THROUGH
        self.time_ms = dart_times_ms(data.ways, edges, self.flags, settings)
        self.bearing = dart_bearings(edges)

        self.darts = narrow(np.flatnonzero(self.access != CLOSED))
        self._first_leaving = offsets(self.tail[self.darts], self.junction_count)
        self._leaving = self.darts[np.argsort(self.tail[self.darts], kind="stable")]
        # Memoryviews, since they give single items far quicker than arrays do.
        self._first_leaving_view, self._leaving_view = self._first_leaving.data, self._leaving.data
        self._bearing_view = self.bearing.data
        self.degree = self.degree_of(in_either_direction((self.access != CLOSED) & ~self.dormant))
        self.through_degree = self.degree_of(in_either_direction(self.is_open))

    def by_edge(self, value: Callable[[RoadRule], int]) -> NDArray[np.uint8]:
        return np.array([value(rule) for rule in self.ways.rules], np.uint8)[self.rule]

    def is_of_class(self, test: Callable[[str], bool]) -> Mask:
        """By edge."""
        return np.array([test(name) for name in ROAD_CLASSES])[self.road_class]

    def degree_of(self, counted: Mask) -> Ints:
        """How many of these edges meet at each junction."""
        return narrow(np.bincount(self.tail[np.repeat(counted, 2)], minlength=self.junction_count))

    def junctions_of(self, osm_ids: Sequence[int]) -> Ints:
        """The junction at each OSM node, or -1."""
        at, found = locate(self.osm_ids, np.array(osm_ids, np.int64))
        return np.where(found, self.osm_order[at], -1)

    def darts_from(self, junction: int) -> list[int]:
        """The darts that may be driven away from the junction."""
        first = self._first_leaving_view
        return self._leaving_view[first[junction] : first[junction + 1]].tolist()

    def darts_from_each(self, junctions: Ints) -> tuple[Ints, Ints]:
        """For each dart that leaves one of the junctions: a position in `junctions`, and itself."""
        first = self._first_leaving[junctions].astype(np.int64)
        count = self._first_leaving[junctions + 1] - first
        return np.repeat(np.arange(len(junctions)), count), self._leaving[ranges(first, count)]

    def passes(self, osm_ids: Sequence[int], *, arriving: bool = False) -> NodePasses:
        """The darts that pass these tagged nodes.

        A node on a junction goes to the darts that leave it, or else to those `arriving` there.
        """
        nodes, length_m = self.edges.tagged_nodes, self.edges.length_m
        at, found = locate(nodes.osm_id, np.array(osm_ids, np.int64))
        asked, at = np.flatnonzero(found), at[found]
        inner = nodes.edge[at] >= 0
        edge, along_m = nodes.edge[at[inner]], nodes.along_m[at[inner]]
        junction = nodes.junction[at[~inner]]
        touching = np.flatnonzero(np.isin(self.tail, junction))
        touching = touching[np.argsort(self.tail[touching], kind="stable")]
        first, stop = (np.searchsorted(self.tail[touching], junction + i) for i in (0, 1))
        touching = touching[ranges(first, stop - first)] ^ int(arriving)
        passes = NodePasses(
            np.concatenate([asked[inner], asked[inner], np.repeat(asked[~inner], stop - first)]),
            np.concatenate([2 * edge, 2 * edge + 1, touching]),
            np.concatenate([along_m, length_m[edge] - along_m, length_m[touching >> 1] * arriving]),
        )
        drivable = self.access[passes.dart] != CLOSED
        return NodePasses(passes.node[drivable], passes.dart[drivable], passes.along_m[drivable])

    def turn_degrees(self, arriving: int, leaving: int) -> float:
        """How sharply one dart turns from the one before it, to either side."""
        bearing = self._bearing_view
        turn = abs(signed_turn_degrees(bearing[arriving ^ 1], bearing[leaving]))
        return 0 if math.isnan(turn) else turn

    def _dart_access(self) -> tuple[NDArray[np.uint8], Mask]:
        passages = [
            Passage(usual, schedule)
            for rule in self.ways.rules
            for usual, schedule in (
                (rule.forward, rule.forward_schedule),
                (rule.backward, rule.backward_schedule),
            )
        ]
        default = np.array([passage.by_default(self.map_date) for passage in passages], np.uint8)
        best = np.array([passage.best for passage in passages], np.uint8)
        dormant = (default == CLOSED) & (best != CLOSED)
        access = np.where(dormant, best, default)
        return access.reshape(-1, 2)[self.rule].ravel(), dormant.reshape(-1, 2)[self.rule].ravel()

    def _apply_barriers(self) -> None:
        """List the blocked junctions, and close the roads at private gates to through traffic."""
        nodes, rules = self.edges.tagged_nodes, self.edges.node_rules
        at, found = locate(nodes.osm_id, np.array(list(rules), np.int64))
        gated = np.zeros(self.junction_count, bool)
        for rule, node, is_found in zip(rules.values(), at.tolist(), found, strict=True):
            access = rule.passage.by_default(self.map_date)
            if access == OPEN or not is_found:
                continue
            junction = int(nodes.junction[node])
            if access == CLOSED:
                access = rule.passage.best
                (self.blocked if access == CLOSED else self.dormant_gates).append(junction)
            gated[junction] = access == ENDS_ONLY
        # Where a private road meets a public one, the gate belongs to the private road.
        private = self.access == ENDS_ONLY
        gated[self.tail[private]] = gated[self.head[private]] = False
        self.access[(gated[self.tail] | gated[self.head]) & (self.access == OPEN)] = ENDS_ONLY

    def _restrict_motorway_service_roads(self) -> None:
        """A service area's back gate is no exit: close its service roads to through traffic."""
        is_service = self.is_of_class(lambda name: name == "service")
        is_motorway = self.is_of_class(lambda name: name == "motorway")
        is_ramp = self.is_of_class(lambda name: name == "motorway_link")
        is_other = ~(is_service | is_motorway | is_ramp) & in_either_direction(self.access == OPEN)
        on_other = self.degree_of(is_other) > 0
        # A ramp that ends on a street has left the motorway, whatever else meets it there.
        on_motorway = (self.degree_of(is_motorway) > 0) | (self.degree_of(is_ramp) > 0) & ~on_other
        darts = np.flatnonzero(np.repeat(is_service, 2))
        touches = on_motorway[self.tail[darts]]
        if not touches.any():
            return
        # Service roads belong together if they meet away from the streets.
        inner = darts[~on_other[self.tail[darts]]]
        edge_count = len(self.edges)
        area = weak_components(
            edge_count + self.junction_count, inner >> 1, edge_count + self.tail[inner]
        )[darts >> 1]
        closed = darts[np.isin(area, area[touches])]
        self.access[closed] = np.minimum(self.access[closed], ENDS_ONLY)


def _count_unknown_values(data: OsmData) -> None:
    counts = np.bincount(data.ways.rule, minlength=len(data.ways.rules)).tolist()
    for rule, count in zip(data.ways.rules, counts, strict=True):
        for key in rule.unknown if count else ():
            data.skipped[f"tags: unknown {key} value"] += count
