"""Turn rules, settled by copying junctions so that the searches need know nothing of them.

A copy remembers just enough of the way there: the longest suffix of the darts driven that is a
prefix of a banned or surcharged sequence, as in the Aho-Corasick automaton. Its arcs leave out
what would complete a ban. turning_back.py adds the copies that keep a route from undoing this.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.roads import Roads
from convroute.build.turns.restrictions import Bans, Darts
from convroute.build.turns.turning_back import TurningBack
from convroute.model import ROUNDABOUT


class _History(NamedTuple):
    """What a copy knows of the darts that led to it."""

    dart: int  # the last one
    ban_prefix: Darts  # the most that begin a banned sequence
    surcharge_prefix: Darts  # the most that begin a surcharged one


class _Arc(NamedTuple):
    tail: int
    head: int
    dart: int
    surcharge_ms: int
    is_dormant: bool


_ARC = np.dtype(  # the same, for an array
    [("tail", "i4"), ("head", "i4"), ("dart", "i4"), ("surcharge_ms", "i8"), ("is_dormant", "?")]
)
_NO_HISTORY = _History(-1, (), ())


def apply_turns(
    roads: Roads, bans: Bans, hairpins: set[Darts], surcharges: dict[Darts, int]
) -> Arcs:
    turning_back = TurningBack(roads)
    copier = _Copier(roads, turning_back, bans, hairpins, surcharges)
    head, time_ms = roads.head.copy(), roads.time_ms.copy()
    for dart in sorted({sequence[0] for sequence in (*bans.watched, *hairpins, *surcharges)}):
        head[dart], surcharge_ms = copier.drive(_NO_HISTORY, dart)
        time_ms[dart] += surcharge_ms
    for dart in sorted({sequence[0] for sequence in surcharges}):
        copier.add_ramp_start(dart)
    copier.finish()

    own = roads.darts
    added = np.array(copier.arcs, _ARC)
    darts = np.append(own, added["dart"])
    head = np.append(head[own], added["head"])
    prefix = np.zeros(roads.junction_count + len(copier.junctions), np.int32)  # by node
    numbers = {darts: number for number, darts in enumerate(bans.via_prefixes)}
    for history, node in copier.node_of.items():
        prefix[node] = numbers.get(history.ban_prefix, 0)
    arcs = Arcs(
        node_junction=np.append(
            np.arange(roads.junction_count), np.array(copier.junctions, np.int64)
        ),
        tail=np.append(roads.tail[own], added["tail"]),
        head=head,
        dart=darts,
        time_ms=np.append(time_ms[own], roads.time_ms[added["dart"]] + added["surcharge_ms"]),
        dormant=roads.dormant[darts] | np.append(np.zeros(len(own), bool), added["is_dormant"]),
        prefix=prefix[head],
    )
    return turning_back.forbid(arcs)


def _prefixes(sequences: Iterable[Darts]) -> set[Darts]:
    return {sequence[:size] for sequence in sequences for size in range(1, len(sequence))}


def _suffixes(before: Darts, dart: int) -> list[Darts]:
    """The longest first."""
    return [(*before[start:], dart) for start in range(len(before) + 1)]


def _longest(suffixes: list[Darts], prefixes: set[Darts]) -> Darts:
    for suffix in suffixes:
        if suffix in prefixes:
            return suffix
    return ()


class _Copier:
    def __init__(
        self,
        roads: Roads,
        turning_back: TurningBack,
        bans: Bans,
        hairpins: set[Darts],
        surcharges: dict[Darts, int],
    ) -> None:
        self.roads, self.turning_back = roads, turning_back
        self.head, self.flags = roads.head.data, roads.flags.data
        self.bans, self.hairpins, self.surcharges = bans, hairpins, surcharges
        self.ban_prefixes = _prefixes((*bans.watched, *hairpins))
        self.surcharge_prefixes = _prefixes(surcharges)
        self.node_of: dict[_History, int] = {}
        self.unfinished: list[_History] = []
        self.junctions: list[int] = []  # of each copy
        self.arcs: list[_Arc] = []  # those that leave the copies

    def drive(self, history: _History, dart: int) -> tuple[int, int]:
        """The node that the dart leads to, and the surcharge that falls due on it."""
        ban_prefix = _longest(_suffixes(history.ban_prefix, dart), self.ban_prefixes)
        if self.flags[dart >> 1] & ROUNDABOUT:  # surcharged sequences leave these darts out
            return self._node(_History(dart, ban_prefix, history.surcharge_prefix)), 0
        suffixes = _suffixes(history.surcharge_prefix, dart)
        after = _History(dart, ban_prefix, _longest(suffixes, self.surcharge_prefixes))
        return self._node(after), max(self.surcharges.get(suffix, 0) for suffix in suffixes)

    def add_ramp_start(self, dart: int) -> None:
        """A trip that starts on a bypass has left no carriageway: give it a surcharge-free arc.

        No arc leads to this copy. A start in mid-road tries every arc of its dart, and finds it.
        """
        head = self._node(_History(dart, _longest([(dart,)], self.ban_prefixes), ()))
        self.arcs.append(_Arc(self._copy(self.head[dart ^ 1]), head, dart, 0, is_dormant=False))

    def finish(self) -> None:
        while self.unfinished:
            history = self.unfinished.pop()
            for dart, is_dormant in self._ways_on(history).items():
                head, surcharge_ms = self.drive(history, dart)
                self.arcs.append(_Arc(self.node_of[history], head, dart, surcharge_ms, is_dormant))

    def _ways_on(self, history: _History) -> dict[int, bool]:
        """The darts that may follow, each with whether only a time of departure allows it."""
        last, allowed = history.dart, {}
        for dart in self.roads.darts_from(self.head[last]):
            suffixes = _suffixes(history.ban_prefix, dart)
            if self.bans.always.isdisjoint(suffixes):
                allowed[dart] = not self.bans.by_default.isdisjoint(suffixes)
        onward = [
            dart for dart, is_dormant in allowed.items() if dart != last ^ 1 and not is_dormant
        ]
        gentle = [dart for dart in onward if (last, dart) not in self.hairpins]
        if any(self.roads.is_open[dart] for dart in gentle):
            allowed = {dart: d for dart, d in allowed.items() if (last, dart) not in self.hairpins}
        # Shuttling to and fro on a via way would shake off its restriction.
        on_via_way = len(history.ban_prefix) > 1
        if last ^ 1 in allowed and (on_via_way or self.turning_back.is_forbidden(last, onward)):
            del allowed[last ^ 1]
        return allowed

    def _node(self, history: _History) -> int:
        junction: int = self.head[history.dart]
        if not (history.ban_prefix or history.surcharge_prefix):
            return junction
        if history not in self.node_of:
            self.node_of[history] = self._copy(junction)
            self.unfinished.append(history)
        return self.node_of[history]

    def _copy(self, junction: int) -> int:
        self.junctions.append(junction)
        return self.roads.junction_count + len(self.junctions) - 1
