"""The graph that contraction works on: states joined by links that can be added and removed."""

from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.stdlib import calloc, free

from convroute.graph.network import Network
from convroute.model import ARRIVES, LEAVES, LOW, NONE, REAL_ARC
from convroute.search.phases import Goal

DEPTH_WEIGHT = 400  # against the rating: it keeps the hierarchy shallow, and so the climbs short


class Overlay:
    """`sides[2 * state]` holds the links that leave a state, and the next one those that arrive.

    A contracted state keeps its links, which all lead to higher ranks: they are the hierarchy.
    """

    def __init__(self, network: Network, convenient: bool) -> None:
        goal = Goal()
        if convenient:
            goal.within(1)
        self.network = network
        count = network.node_count * goal.phase_count
        self.sides = cython.cast("Links*", calloc(2 * count, 16))
        if self.sides == cython.NULL:
            raise MemoryError
        self.state_count, self.rank_count = count, 0
        self.rank = np.full(count, NONE, np.uint32)
        self.depth = np.zeros(count, np.uint32)
        self.rating = np.zeros(count, np.uint32)  # in thousandths: what its shortcuts would add
        self.exists = np.zeros(count, np.uint8)
        self.chosen = np.zeros(count, np.uint8)  # up for contraction in this round
        self.stale = np.zeros(count, np.uint8)  # links lost since it was last rated
        self._load(network, goal)

    def __dealloc__(self) -> None:
        for side in range(2 * self.state_count):
            free(self.sides[side].items)
        free(self.sides)

    def _load(self, network: Network, goal: Goal) -> int:
        count = goal.phase_count
        for tail in range(self.state_count):
            PyErr_CheckSignals()
            node, phase = tail // count, tail % count
            if phase & 1 and not self._has_high_arc_in(network, node):
                continue
            for slot in range(network.first_slot[node], network.first_slot[node + 1]):
                next_phase = goal.advance(phase, network.level_of(2 * slot))
                if network.slot[3 * slot + 2] & LEAVES and next_phase >= 0:
                    head = network.slot[3 * slot] * count + next_phase
                    self.exists[tail] = self.exists[head] = 1
                    self.link(tail, head, network.time_of(2 * slot), REAL_ARC + 2 * slot, 1)
        return 0

    def _has_high_arc_in(self, network: Network, node: int) -> bool:
        for slot in range(network.first_slot[node], network.first_slot[node + 1]):
            if network.slot[3 * slot + 2] & ARRIVES and network.level_of(2 * slot) != LOW:
                return True
        return False

    def link(self, tail: int, head: int, time_ms: int, via: int, arc_count: int) -> int:
        """Join two states, unless a link at least as fast does already."""
        if time_ms >= NONE:
            with cython.gil:
                raise OverflowError
        if tail != head:
            self._put(2 * tail, head, time_ms, via, arc_count)
            self._put(2 * head + 1, tail, time_ms, via, arc_count)
        return 0

    def _put(self, side: int, other: int, time_ms: int, via: int, arc_count: int) -> int:
        links = self.sides + side
        at = 0
        while at < links.size and links.items[at].other != other:
            at += 1
        if at == links.size:
            if at == links.capacity:
                capacity = at + at // 2 + 3
                links.items = cython.cast("Link*", resized(links.items, capacity * 16))
                links.capacity = capacity
            links.size += 1
        elif links.items[at].time_ms <= time_ms:
            return 0
        link = links.items + at
        link.other, link.time_ms, link.via, link.arc_count = other, time_ms, via, arc_count
        return 0

    def _drop(self, side: int, other: int) -> None:
        links = self.sides + side
        for at in range(links.size):
            if links.items[at].other == other:
                links.size -= 1
                links.items[at] = links.items[links.size]
                return

    def _order(self, state: int) -> int:
        """Priority, with ties scattered so that a chain does not contract one state a round."""
        priority = self.rating[state] + DEPTH_WEIGHT * self.depth[state]
        return (priority << 32) | ((state * 0x61C88647) & NONE)

    def is_least(self, state: int) -> bool:
        """Whether the state is due before all its neighbours."""
        order = self._order(state)
        for side in range(2 * state, 2 * state + 2):
            for at in range(self.sides[side].size):
                other = self.sides[side].items[at].other
                if self._order(other) < order:
                    return False
        return True

    def remove(self, state: int) -> int:
        """Give the state the next rank, and take it off its neighbours' lists."""
        self.rank[state] = self.rank_count
        self.rank_count += 1
        for arriving in range(2):
            links = self.sides + 2 * state + arriving
            for at in range(links.size):
                other = links.items[at].other
                self._drop(2 * other + 1 - arriving, state)
                self.stale[other] = min(self.stale[other] + 1, 255)
                self.depth[other] = max(self.depth[other], self.depth[state] + 1)
        return 0

    def arrays(self) -> tuple[Any, Any, Any]:
        """The finished hierarchy: rank by state, then first link and links by rank."""
        states = np.empty(self.rank_count, np.uint32)
        for state in range(self.state_count):
            if self.exists[state]:
                states[self.rank[state]] = state
        first = np.zeros(3 * self.rank_count + 1, np.uint32)
        total = 0
        for side in range(2 * self.state_count):
            total += self.sides[side].size
        if total >= NONE:
            raise OverflowError
        links = np.empty((total, 3), np.uint32)
        at = 0
        for run in range(3 * self.rank_count):
            PyErr_CheckSignals()
            state = states[run // 3]
            downward = run % 3 // 2
            own, opposite = self.sides[2 * state + downward], self.sides[2 * state + 1 - downward]
            for i in range(own.size):
                link = own.items[i]
                if self._has_reverse(link, opposite) == (run % 3 == 1):
                    links[at, 0], links[at, 1] = self.rank[link.other], link.time_ms
                    # An arc is stored as it would be driven upward.
                    links[at, 2] = link.via ^ downward if link.via >= REAL_ARC else link.via
                    at += 1
            first[run + 1] = at
        return np.asarray(self.rank), np.asarray(first), np.asarray(links)[:at].ravel()

    def _has_reverse(self, link: Any, opposite: Any) -> bool:
        """Whether the same way is there in the other direction, so that one link can serve."""
        for i in range(opposite.size):
            twin = opposite.items[i]
            if twin.other != link.other or twin.time_ms != link.time_ms:
                continue
            if min(link.via, twin.via) < REAL_ARC:
                return link.via == twin.via
            arc, twin_arc = link.via - REAL_ARC, twin.via - REAL_ARC
            if self.network.level_of(arc) == self.network.level_of(twin_arc):
                return self.network.dart_of(arc) == self.network.dart_of(twin_arc ^ 1)
        return False
