"""The sections that notices, `--avoid`, `--depart` and `--via` read."""

import json
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints
from convroute.build.roads import Roads
from convroute.build.turns.restrictions import Darts, TimedBan
from convroute.build.turns.rules import Turns
from convroute.graph.marks_layout import (
    FORD,
    ONE_WAY_RESTRICTED,
    SEASONAL,
    TIMED,
    TOLL_POINT,
    WINTER_ROAD,
)
from convroute.model import CLOSED, ENDS_ONLY, NO_THROUGH, NONE, OPEN
from convroute.profile.schedules import Schedule
from convroute.profile.values import DIRECTIONS

_MARK = np.dtype([("dart", "u4"), ("along_cm", "u4"), ("kind", "u1"), ("schedule", "u4")])


class _Meaning(NamedTuple):
    """What a rule puts on the darts of one direction."""

    kind: int
    direction: int  # 0 along the way, 1 against it
    schedule: Schedule | None = None


def mark_sections(roads: Roads, arcs: Arcs, turns: Turns) -> dict[str, NDArray[Any]]:
    """`arcs` are those of the file, with their final node numbers."""
    schedules = _Schedules(roads.map_date)
    marks = np.concatenate([np.empty(0, _MARK), *_marks(roads, schedules)])
    marks = np.unique(marks)  # sorts them too
    bans = sorted(turns.timed_bans, key=lambda ban: (ban.darts[-1], ban))
    tails = _tails(arcs, bans)
    ban_schedule = [schedules.number(ban.schedule, OPEN) for ban in bans]
    is_unpaved = roads.by_edge(lambda rule: rule.is_unpaved)
    return {
        "edge_unpaved": np.trim_zeros(np.packbits(is_unpaved, bitorder="little"), "b"),
        **{f"mark_{field}": marks[field] for field in _MARK.names or ()},
        "ban_last_dart": np.array([ban.darts[-1] for ban in bans]),
        "ban_schedule": np.array(ban_schedule),
        "ban_first_dart": np.cumsum([0, *(len(ban.darts) for ban in bans)]),
        "ban_dart": np.array([dart for ban in bans for dart in ban.darts]),
        "ban_first_node": np.cumsum([0, *map(len, tails)]),
        "ban_node": np.array([node for nodes in tails for node in nodes]),
        **_via_way_sections(arcs, turns.via_prefixes),
        "schedule_first_byte": np.cumsum([0, *map(len, schedules.numbers)]),
        "schedule_text": np.frombuffer(b"".join(schedules.numbers), np.uint8),
    }


def _via_way_sections(arcs: Arcs, prefixes: list[Darts]) -> dict[str, NDArray[Any]]:
    remembers = np.flatnonzero(arcs.prefix)
    nodes, first = np.unique(arcs.head[remembers], return_index=True)
    remembered = [prefixes[number] for number in arcs.prefix[remembers[first]].tolist()]
    return {
        "via_node": nodes,
        "via_first_dart": np.cumsum([0, *map(len, remembered)]),
        "via_dart": np.array([dart for darts in remembered for dart in darts]),
    }


class _Schedules:
    def __init__(self, map_date: date | None) -> None:
        self.map_date = map_date
        self.numbers: dict[bytes, int] = {}

    def number(self, schedule: Schedule | None, built_access: int) -> int:
        """`built_access` is what the arcs enforce, so that a query need add only the rest."""
        if schedule is None:
            return NONE
        is_dormant = schedule.by_default(self.map_date) == CLOSED
        record = {**schedule._asdict(), "built_access": built_access, "is_dormant": is_dormant}
        text = json.dumps(record, separators=(",", ":")).encode()
        return self.numbers.setdefault(text, len(self.numbers))


def _marks(roads: Roads, schedules: _Schedules) -> Iterator[NDArray[np.void]]:
    def rows(darts: Ints, along_cm: Ints | int, meaning: _Meaning) -> NDArray[np.void]:
        marks = np.empty(len(darts), _MARK)
        marks["dart"], marks["along_cm"], marks["kind"] = darts, along_cm, meaning.kind
        for access in np.unique(roads.access[darts]).tolist():
            number = schedules.number(meaning.schedule, access)
            marks["schedule"][roads.access[darts] == access] = number
        return marks

    for meaning, darts in _on_ways(roads):
        yield rows(darts, NONE, meaning)
    for meaning, osm_ids in _on_nodes(roads).items():
        passes = roads.passes(osm_ids)
        chosen = passes.dart & 1 == meaning.direction
        along_cm = np.rint(passes.along_m[chosen] * 100).astype(np.int64)
        yield rows(passes.dart[chosen], along_cm, meaning)


def _on_ways(roads: Roads) -> Iterator[tuple[_Meaning, Ints]]:
    meanings: dict[int, list[_Meaning]] = {}  # by rule
    for number, rule in enumerate(roads.ways.rules):
        schedules = rule.forward_schedule, rule.backward_schedule
        season_kind = WINTER_ROAD if rule.is_winter_road else SEASONAL
        if found := _meanings(schedules, rule.is_ford, rule.season, season_kind):
            meanings[number] = found
    darts = roads.darts[np.isin(roads.rule, list(meanings))[roads.darts >> 1]]
    darts = darts[np.argsort(roads.rule[darts >> 1], kind="stable")]
    numbers, first = np.unique(roads.rule[darts >> 1], return_index=True)
    for number, of_rule in zip(numbers.tolist(), np.split(darts, first[1:]), strict=False):
        for meaning in meanings[number]:
            yield meaning, of_rule[of_rule & 1 == meaning.direction]
    unflagged = np.repeat(roads.flags & NO_THROUGH == 0, 2)
    yield _Meaning(ONE_WAY_RESTRICTED, 0), np.flatnonzero(unflagged & (roads.access == ENDS_ONLY))


def _on_nodes(roads: Roads) -> dict[_Meaning, list[int]]:
    osm_ids: dict[_Meaning, list[int]] = {}
    for osm_id, rule in roads.edges.node_rules.items():
        tolls = [_Meaning(TOLL_POINT, DIRECTIONS.index(name)) for name in rule.toll_directions]
        schedules = rule.passage.schedule, rule.passage.schedule
        for meaning in tolls + _meanings(schedules, rule.is_ford, rule.season, SEASONAL):
            osm_ids.setdefault(meaning, []).append(osm_id)
    return osm_ids


def _meanings(
    schedules: tuple[Schedule | None, Schedule | None], is_ford: bool, season: str, season_kind: int
) -> list[_Meaning]:
    meanings = []
    for direction, schedule in enumerate(schedules):
        if schedule:
            meanings.append(_Meaning(TIMED, direction, schedule))
        if is_ford:
            meanings.append(_Meaning(FORD, direction))
        if season:
            meanings.append(_Meaning(season_kind, direction, Schedule((), season, False)))
    return meanings


def _tails(arcs: Arcs, bans: list[TimedBan]) -> list[list[int]]:
    """For each ban, the nodes from which its last dart completes it."""
    relevant = np.isin(arcs.dart, [dart for ban in bans for dart in ban.darts])
    ends: dict[int, list[tuple[int, int]]] = {}  # by dart: the tail and head of each arc
    for dart, tail, head in np.column_stack(
        [c[relevant] for c in (arcs.dart, arcs.tail, arcs.head)]
    ).tolist():
        ends.setdefault(dart, []).append((tail, head))

    def nodes_after(darts: Darts) -> list[int]:
        nodes = {head for _, head in ends.get(darts[0], ())}
        for dart in darts[1:]:
            nodes = {head for tail, head in ends.get(dart, ()) if tail in nodes}
        return sorted(nodes)

    return [nodes_after(ban.darts[:-1]) for ban in bans]
