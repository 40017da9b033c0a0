"""Turn rules, settled by copying junctions so that the searches need know nothing of them.

A copy remembers just enough of the way there: the longest suffix of the darts driven that is a
prefix of a banned or surcharged sequence, as in the Aho-Corasick automaton. Its arcs leave out
what would complete a ban.

Only a route that has passed a copy can gain by turning back, so a copy is also made of each
mid-road junction that follows one, without the arc back.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.roads import Roads
from convroute.build.turns.restrictions import Darts
from convroute.model import OPEN


class _History(NamedTuple):
    """What a copy knows of the darts that led to it."""

    dart: int  # the last one
    ban_prefix: Darts  # the most that begin a banned sequence
    surcharge_prefix: Darts  # the most that begin a surcharged one


_NO_HISTORY = _History(-1, (), ())


class _Arc(NamedTuple):
    tail: int
    head: int
    dart: int
    time_ms: int


def apply_turns(roads: Roads, bans: set[Darts], surcharges: dict[Darts, int]) -> Arcs:
    copier = _Copier(roads, bans, surcharges)
    head, time_ms = roads.head.copy(), roads.time_ms.copy()
    for dart in sorted({sequence[0] for sequence in (*bans, *surcharges)}):
        head[dart], time_ms[dart] = copier.drive(_NO_HISTORY, dart)
    for dart in sorted({sequence[0] for sequence in surcharges}):
        copier.add_ramp_start(dart)
    copier.finish()
    darts = roads.darts
    own = np.column_stack([roads.tail[darts], head[darts], darts, time_ms[darts]])
    rows = np.vstack([own, np.array(copier.arcs, np.int64).reshape(-1, 4)])
    junctions = np.append(np.arange(roads.junction_count), np.array(copier.junctions, np.int64))
    return Arcs(junctions, *rows.T)


def _prefixes(sequences: Iterable[Darts]) -> set[Darts]:
    return {sequence[:size] for sequence in sequences for size in range(1, len(sequence))}


def _suffixes(before: Darts, dart: int) -> list[Darts]:
    """The longest first."""
    return [(*before[start:], dart) for start in range(len(before) + 1)]


class _Copier:
    def __init__(self, roads: Roads, bans: set[Darts], surcharges: dict[Darts, int]) -> None:
        self.roads, self.bans, self.surcharges = roads, bans, surcharges
        self.ban_prefixes = _prefixes(bans)
        self.surcharge_prefixes = _prefixes(surcharges)
        self.node_of: dict[_History, int] = {}
        self.unfinished: list[_History] = []
        self.junctions: list[int] = []
        self.arcs: list[_Arc] = []

    def drive(self, history: _History, dart: int) -> tuple[int, int]:
        """The node that the dart leads to, and its time."""
        ban_suffixes = _suffixes(history.ban_prefix, dart)
        suffixes = _suffixes(history.surcharge_prefix, dart)
        after = _History(
            dart,
            next((suffix for suffix in ban_suffixes if suffix in self.ban_prefixes), ()),
            next((suffix for suffix in suffixes if suffix in self.surcharge_prefixes), ()),
        )
        surcharge_ms = max(self.surcharges.get(suffix, 0) for suffix in suffixes)
        return self._node(after), int(self.roads.time_ms[dart]) + surcharge_ms

    def add_ramp_start(self, dart: int) -> None:
        """A trip that starts on a bypass has left no carriageway: give it a surcharge-free arc.

        No arc leads to this copy. A start in mid-road tries every arc of its dart, and finds it.
        """
        head = self._node(_History(dart, (dart,) if (dart,) in self.ban_prefixes else (), ()))
        tail = self._copy(self.roads.tail[dart])
        self.arcs.append(_Arc(tail, head, dart, self.roads.time_ms[dart]))

    def finish(self) -> None:
        while self.unfinished:
            history = self.unfinished.pop()
            darts = [
                dart
                for dart in self.roads.exits(self.roads.head[history.dart])
                if self.bans.isdisjoint(_suffixes(history.ban_prefix, dart))
            ]
            # Shuttling to and fro on a via way would shake off its restriction.
            on_via_way = len(history.ban_prefix) > 1
            if on_via_way or self._is_mid_road(history.dart, darts):
                darts = [dart for dart in darts if dart != history.dart ^ 1]
            for dart in darts:
                head, time_ms = self.drive(history, dart)
                self.arcs.append(_Arc(self.node_of[history], head, dart, time_ms))

    def _node(self, history: _History) -> int:
        junction = int(self.roads.head[history.dart])
        remembers = history.ban_prefix or history.surcharge_prefix
        if not remembers and not self._is_mid_road(history.dart, self.roads.exits(junction)):
            return junction
        if history not in self.node_of:
            self.node_of[history] = self._copy(junction)
            self.unfinished.append(history)
        return self.node_of[history]

    def _copy(self, junction: int) -> int:
        self.junctions.append(junction)
        return self.roads.junction_count + len(self.junctions) - 1

    def _is_mid_road(self, dart: int, exits: list[int]) -> bool:
        """Whether one could turn back after the dart where the road just goes on."""
        roads, junction = self.roads, self.roads.head[dart]
        if dart ^ 1 not in exits:
            return False
        if roads.access[dart] != OPEN:
            return bool(roads.degree[junction] == 2) and len(exits) > 1
        goes_on = any(roads.access[onward] == OPEN for onward in exits if onward != dart ^ 1)
        return goes_on and bool(roads.through_degree[junction] == 2)
