"""The graph that contraction works on: states joined by arcs that can be added and removed."""

import cython
import numpy as np
from cython.cimports.convroute.primitives.containers import resized
from cython.cimports.convroute.search.ch.overlay import ArcList, OverlayArc, State
from cython.cimports.libc.stdlib import calloc, free

from convroute.model import NONE

DEPTH_WEIGHT = 300  # against the rating: it keeps the hierarchy shallow, and so the queries short
LAST = (1 << 63) - 1  # as a priority


class Overlay:
    """A contracted state keeps its arcs, which all lead to higher ranks: they are the hierarchy."""

    def __init__(self, count: int) -> None:
        self.states = cython.cast("State*", calloc(max(count, 1), cython.sizeof(State)))
        if self.states == cython.NULL:
            raise MemoryError
        self.state_count, self.rank_count = count, 0
        self.rank = np.full(count, NONE, np.uint32)
        self.exists = np.zeros(count, np.uint8)

    def __dealloc__(self) -> None:
        for state in range(self.state_count):
            free(self.states[state].outgoing.items)
            free(self.states[state].incoming.items)
        free(self.states)

    def add_arc(self, tail: int, head: int, time_ms: int, skipped: int, real_count: int) -> int:
        """Join two states, unless an arc at least as fast does already."""
        if time_ms >= NONE:
            with cython.gil:
                raise OverflowError
        if tail != head:
            arc = OverlayArc(other=head, time_ms=time_ms, skipped=skipped, real_count=real_count)
            _put(cython.address(self.states[tail].outgoing), arc)
            arc.other = tail
            _put(cython.address(self.states[head].incoming), arc)
        return 0

    def is_due(self, state: int) -> bool:
        """Whether the state is to be contracted before all its neighbours."""
        priority, own = self._priority(state), self.states + state
        return self._is_before(priority, own.outgoing) and self._is_before(priority, own.incoming)

    def _is_before(self, priority: int, arcs: ArcList) -> bool:
        for at in range(arcs.size):
            if self._priority(arcs.items[at].other) < priority:
                return False
        return True

    def _priority(self, state: int) -> int:
        """Less is sooner. Ties are scattered, or a chain would take a round for each state."""
        if self.states[state].is_pinned:
            return LAST
        cost = self.states[state].rating + DEPTH_WEIGHT * self.states[state].depth
        return (cost << 32) | ((state * 0x61C88647) & NONE)

    def remove(self, state: int) -> int:
        """Give the state the next rank, and take it off its neighbours' lists."""
        self.rank[state] = self.rank_count
        self.rank_count += 1
        removed = self.states + state
        for at in range(removed.outgoing.size):
            head = self.states + removed.outgoing.items[at].other
            _drop(cython.address(head.incoming), state)
            self._note_loss(head, removed)
        for at in range(removed.incoming.size):
            tail = self.states + removed.incoming.items[at].other
            _drop(cython.address(tail.outgoing), state)
            self._note_loss(tail, removed)
        return 0

    def _note_loss(self, neighbour: State, removed: State) -> None:
        neighbour.lost_arcs = min(neighbour.lost_arcs + 1, 255)
        neighbour.depth = max(neighbour.depth, removed.depth + 1)


def _put(arcs: ArcList, arc: OverlayArc) -> int:
    at = 0
    while at < arcs.size and arcs.items[at].other != arc.other:
        at += 1
    if at == arcs.size:
        if at == arcs.capacity:
            capacity = at + at // 4 + 1  # most lists stay short, and they are a build's peak
            grown = resized(arcs.items, capacity * cython.sizeof(OverlayArc))
            arcs.items, arcs.capacity = cython.cast("OverlayArc*", grown), capacity
        arcs.size += 1
    elif arcs.items[at].time_ms <= arc.time_ms:
        return 0
    arcs.items[at] = arc
    return 0


def _drop(arcs: ArcList, other: int) -> None:
    for at in range(arcs.size):
        if arcs.items[at].other == other:
            arcs.size -= 1
            arcs.items[at] = arcs.items[arcs.size]
            return
