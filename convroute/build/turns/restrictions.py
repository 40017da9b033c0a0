"""From restriction relations and barriers to the sequences of darts that may not be driven."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from convroute.build.arrays import offsets
from convroute.build.collect import Relation
from convroute.build.roads import Roads
from convroute.model import CLOSED
from convroute.profile.conditions import Passage
from convroute.profile.restrictions import restriction_rule
from convroute.profile.schedules import Schedule
from convroute.profile.vehicle import Vehicle

Darts = tuple[int, ...]

_MAX_VIA_WAYS = 100


class _UnusableError(Exception):
    """Why a restriction is skipped."""


class TimedBan(NamedTuple):
    darts: Darts
    schedule: Schedule


@dataclass
class Bans:
    always: set[Darts] = field(default_factory=set)
    by_default: set[Darts] = field(default_factory=set)  # unless a time of departure lifts them
    timed: list[TimedBan] = field(default_factory=list)
    restriction_count: int = 0  # the relations that they come from

    @property
    def watched(self) -> set[Darts]:
        """All the sequences that the graph must be able to tell from others."""
        return self.always | self.by_default | {ban.darts for ban in self.timed}

    @property
    def via_prefixes(self) -> list[Darts]:
        """The empty sequence, then all that run onto a via way and may end in a ban."""
        return sorted({(), *(ban[:size] for ban in self.watched for size in range(2, len(ban)))})


def find_bans(
    roads: Roads, relations: dict[int, Relation], vehicle: Vehicle, skipped: Counter[str]
) -> Bans:
    bans, resolver = Bans(), _Resolver(roads)
    forbidden: dict[Passage, list[Darts]] = defaultdict(list)
    commanded: dict[Passage, list[Darts]] = defaultdict(list)
    for relation in relations.values():
        rule = restriction_rule(relation.tags, vehicle)
        try:
            if isinstance(rule, str):
                raise _UnusableError("does not bind this vehicle" if rule == "ignored" else rule)
            sequences = resolver.sequences(relation, several="only" not in rule)
        except _UnusableError as why:
            skipped[f"restrictions: {why}"] += 1
            continue
        bans.restriction_count += 1
        for kind, passage in rule.items():
            (forbidden if kind == "no" else commanded)[passage] += sequences
    for passage, sequences in commanded.items():
        forbidden[passage] += _deviations(roads, sequences)
    for passage, sequences in forbidden.items():
        if passage.best == CLOSED or passage.schedule is None:
            bans.always.update(sequences)
            continue
        bans.timed += [TimedBan(darts, passage.schedule) for darts in sequences]
        if passage.by_default(roads.map_date) == CLOSED:
            bans.by_default.update(sequences)
    bans.always |= _through(roads, roads.blocked)
    bans.by_default |= _through(roads, roads.dormant_gates)
    bans.timed = [ban for ban in dict.fromkeys(bans.timed) if ban.darts not in bans.always]
    return bans


def _deviations(roads: Roads, commanded: Iterable[Darts]) -> list[Darts]:
    """Every way to leave these. Two from one road allow each other, or they would seal it."""
    allowed: dict[Darts, set[int]] = defaultdict(set)
    for darts in commanded:
        for step in range(1, len(darts)):
            allowed[darts[:step]].add(darts[step])
    return [
        (*driven, dart)
        for driven, onward in allowed.items()
        for dart in roads.darts_from(roads.head[driven[-1]])
        if dart not in onward
    ]


def _through(roads: Roads, barriers: list[int]) -> set[Darts]:
    """At a barrier one can only turn back."""
    arriving = roads.darts[np.isin(roads.head[roads.darts], barriers)].tolist()
    return {(a, b) for a in arriving for b in roads.darts_from(roads.head[a]) if b != a ^ 1}


class _Resolver:
    def __init__(self, roads: Roads) -> None:
        self.roads = roads
        self.first_edge = offsets(roads.edges.way, len(roads.ways.osm_id))
        self.in_sequence = np.argsort(roads.edges.sequence)

    def sequences(self, relation: Relation, several: bool) -> list[Darts]:
        """The darts from each `from` way, over the via, to each `to` way."""

        def members(kind: str, role: str) -> list[int]:
            found = (ref for k, ref, r in relation.members if (k, r) == (kind, role))
            return list(dict.fromkeys(found))

        sources, targets = members("w", "from"), members("w", "to")
        via_nodes, via_ways = members("n", "via"), members("w", "via")
        pair_count = len(sources) * len(targets)
        one_via = len(via_nodes) + bool(via_ways) == 1 and len(via_ways) <= _MAX_VIA_WAYS
        if not one_via or pair_count == 0 or (pair_count > 1 and not several):
            raise _UnusableError("malformed")
        sequences, why = [], "malformed"
        for source in sources:
            for target in targets:
                try:
                    sequences.append(self._sequence(source, via_nodes, via_ways, target))
                except _UnusableError as error:
                    why = str(error)  # the error itself would keep every frame's arrays alive
        if not sequences:
            raise _UnusableError(why)
        return sequences

    def _sequence(
        self, source: int, via_nodes: list[int], via_ways: list[int], target: int
    ) -> Darts:
        head, tail = self.roads.head, self.roads.tail
        arrivals, departures = self._both_ways(source), self._both_ways(target)
        vias = [self._darts(way) for way in via_ways]
        if via_nodes:
            junction = self.roads.junctions_of(via_nodes)[0]
            arrivals = [dart for dart in arrivals if head[dart] == junction]
        joined = [
            (*start, departure)
            for start in filter(None, (self._chain(arrival, vias) for arrival in arrivals))
            for departure in departures
            if tail[departure] == head[start[-1]]
        ]
        drivable = [darts for darts in joined if (self.roads.access[list(darts)] != CLOSED).all()]
        if joined and not drivable:
            raise _UnusableError("on roads that cars cannot take")
        if len(drivable) > 1:  # a way that is two-way only at times still has its usual direction
            drivable = [darts for darts in drivable if not self.roads.dormant[list(darts)].any()]
        if len(drivable) != 1:  # the members do not meet, or they do in more ways than one
            raise _UnusableError("malformed")
        return drivable[0]

    def _chain(self, arrival: int, ways: list[list[int]]) -> Darts:
        """The arrival, then each way driven whole, in whatever order they join; or nothing."""
        head, tail = self.roads.head, self.roads.tail
        if any((head[way[:-1]] != tail[way[1:]]).any() for way in ways):
            return ()
        chain, left = [arrival], list(ways)
        while left:
            for way in left:
                courses = (way, [dart ^ 1 for dart in reversed(way)])
                if fitting := [course for course in courses if tail[course[0]] == head[chain[-1]]]:
                    chain += fitting[0]
                    left.remove(way)
                    break
            else:
                return ()
        return tuple(chain)

    def _both_ways(self, osm_id: int) -> list[int]:
        return [dart + against for dart in self._darts(osm_id) for against in (0, 1)]

    def _darts(self, osm_id: int) -> list[int]:
        """The way's darts in its own direction."""
        ids = self.roads.ways.osm_id
        way = int(np.searchsorted(ids, osm_id))
        if way < len(ids) and ids[way] == osm_id:
            edges = self.in_sequence[self.first_edge[way] : self.first_edge[way + 1]]
            if len(edges):
                return [2 * edge for edge in edges.tolist()]
        raise _UnusableError("on roads that are missing or not drivable")
