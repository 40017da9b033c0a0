"""Turn rules, settled by copying junctions so that the searches need know nothing of them.

A copy remembers just enough of the way there: the longest run of the last darts that begins a
banned or surcharged sequence. Its arcs leave out what would complete a ban.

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


class _Memory(NamedTuple):
    dart: int
    toward_ban: Darts
    toward_surcharge: Darts


_BLANK = _Memory(-1, (), ())


def apply_turns(roads: Roads, bans: set[Darts], surcharges: dict[Darts, int]) -> Arcs:
    copier = _Copier(roads, bans, surcharges)
    head, time_ms = roads.head.copy(), roads.time_ms.copy()
    for dart in sorted({sequence[0] for sequence in (*bans, *surcharges)}):
        head[dart], time_ms[dart] = copier.drive(_BLANK, dart)
    for dart in sorted({sequence[0] for sequence in surcharges}):
        copier.add_ramp_start(dart)
    copier.finish()
    darts = roads.darts
    own = np.column_stack([roads.tail[darts], head[darts], darts, time_ms[darts]])
    rows = np.vstack([own, np.array(copier.rows, np.int64).reshape(-1, 4)])
    junctions = np.append(np.arange(roads.junction_count), np.array(copier.junctions, np.int64))
    return Arcs(junctions, *rows.T)


def _beginnings(sequences: Iterable[Darts]) -> set[Darts]:
    return {sequence[:size] for sequence in sequences for size in range(1, len(sequence))}


def _endings(before: Darts, dart: int) -> list[Darts]:
    """The longest first."""
    return [(*before[start:], dart) for start in range(len(before) + 1)]


class _Copier:
    def __init__(self, roads: Roads, bans: set[Darts], surcharges: dict[Darts, int]) -> None:
        self.roads, self.bans, self.surcharges = roads, bans, surcharges
        self.ban_beginnings = _beginnings(bans)
        self.surcharge_beginnings = _beginnings(surcharges)
        self.node_of: dict[_Memory, int] = {}
        self.unfinished: list[_Memory] = []
        self.junctions: list[int] = []
        self.rows: list[tuple[int, int, int, int]] = []

    def drive(self, memory: _Memory, dart: int) -> tuple[int, int]:
        """The node that the dart leads to, and its time."""
        ban_endings = _endings(memory.toward_ban, dart)
        endings = _endings(memory.toward_surcharge, dart)
        after = _Memory(
            dart,
            next((ending for ending in ban_endings if ending in self.ban_beginnings), ()),
            next((ending for ending in endings if ending in self.surcharge_beginnings), ()),
        )
        surcharge_ms = max(self.surcharges.get(ending, 0) for ending in endings)
        return self._node(after), int(self.roads.time_ms[dart]) + surcharge_ms

    def add_ramp_start(self, dart: int) -> None:
        """A trip that starts on a bypass has left no carriageway: give it a surcharge-free arc.

        No arc leads to this copy. A start in mid-road tries every arc of its dart, and finds it.
        """
        head = self._node(_Memory(dart, (dart,) if (dart,) in self.ban_beginnings else (), ()))
        tail = self._copy(self.roads.tail[dart])
        self.rows.append((tail, head, dart, self.roads.time_ms[dart]))

    def finish(self) -> None:
        while self.unfinished:
            memory = self.unfinished.pop()
            darts = [
                dart
                for dart in self.roads.exits(self.roads.head[memory.dart])
                if self.bans.isdisjoint(_endings(memory.toward_ban, dart))
            ]
            # Shuttling to and fro on a via way would shake off its restriction.
            on_via_way = len(memory.toward_ban) > 1
            if on_via_way or self._is_mid_road(memory.dart, darts):
                darts = [dart for dart in darts if dart != memory.dart ^ 1]
            for dart in darts:
                head, time_ms = self.drive(memory, dart)
                self.rows.append((self.node_of[memory], head, dart, time_ms))

    def _node(self, memory: _Memory) -> int:
        junction = int(self.roads.head[memory.dart])
        remembers = memory.toward_ban or memory.toward_surcharge
        if not remembers and not self._is_mid_road(memory.dart, self.roads.exits(junction)):
            return junction
        if memory not in self.node_of:
            self.node_of[memory] = self._copy(junction)
            self.unfinished.append(memory)
        return self.node_of[memory]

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
