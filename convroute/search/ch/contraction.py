"""The steps of one round of contraction. `indexing` runs the rounds and the threads.

A round chooses states that are due before all their neighbours, so no two are adjacent. For
each, witness searches find the shortcuts that keep times exact without it. The searches only
read the overlay, so they run in parallel, and the result does not depend on the thread count.

Invariant: times between the states that remain never change. A witness that only ties must
avoid every chosen state, or two of them could each rely on the other.
"""

from typing import Any

import cython
import numpy as np

from convroute.model import NEVER, NONE
from convroute.primitives.containers import Labels, Vector
from convroute.search.ch.overlay import Overlay

TIE_BITS = 12  # the low bits of a key count the chosen states on the way
# How many states one witness search may settle. Giving up early only costs a needless shortcut.
RATING_LIMIT, CONTRACTING_LIMIT = 50, 500
PAIRS_PER_LOSS = 64  # the dearer a state is to rate, the more links it must lose to be rated again


class Witness:
    """One thread's witness searches."""

    def __init__(self, overlay: Overlay) -> None:
        self.overlay = overlay
        self.labels = Labels()
        self.waiting = Vector()  # (state, key, link) of the targets that still lack a witness

    def rate(self, states: Any) -> None:
        with cython.nogil:
            for i in range(len(states)):
                self._simulate(states[i], RATING_LIMIT, None)

    def shortcuts(self, states: Any) -> Vector:
        """For each state: itself, where its record ends, and (tail, head, time_ms, arcs)s."""
        found = Vector()
        with cython.nogil:
            for i in range(len(states)):
                start = found.size
                found.push2(states[i], 0)
                self._simulate(states[i], CONTRACTING_LIMIT, found)
                found.items[start + 1] = found.size
        return found

    def _simulate(self, state: int, limit: int, found: Vector | None) -> int:
        """Find the state's shortcuts, and rate it by what they add for what they replace."""
        leaving, arriving = self.overlay.sides[2 * state], self.overlay.sides[2 * state + 1]
        added = added_arcs = removed_arcs = 0
        for i in range(leaving.size):
            removed_arcs += leaving.items[i].arc_count
        for i in range(arriving.size):
            source = arriving.items[i]
            removed_arcs += source.arc_count
            self._search(state, source, limit)
            for j in range(self.waiting.size // 3):
                target = leaving.items[self.waiting.items[3 * j + 2]]
                time_ms = self.waiting.items[3 * j + 1] >> TIE_BITS
                arc_count = source.arc_count + target.arc_count
                added += 1
                added_arcs += arc_count
                if found is not None:
                    found.push2(source.other, target.other)
                    found.push2(time_ms, arc_count)
        removed = leaving.size + arriving.size
        rating = 1000 * added // (removed + 1) + 1000 * added_arcs // (removed_arcs + 1)
        self.overlay.rating[state] = min(rating, 1 << 29)
        return 0

    def _search(self, state: int, source: Any, limit: int) -> int:
        """Leave in `waiting` the targets that the source reaches best through the state."""
        self.waiting.size = 0
        leaving = self.overlay.sides[2 * state]
        for i in range(leaving.size):
            if leaving.items[i].other != source.other:
                link_key = source.time_ms
                link_key = (link_key + leaving.items[i].time_ms) << TIE_BITS
                self.waiting.push3(leaving.items[i].other, link_key, i)
        self.labels.reset(self.overlay.state_count)
        self.labels.offer(source.other, 0, NONE, NONE)
        bound = self._bound()
        limit_left = limit
        while limit_left and self.labels.radius < bound:
            limit_left -= 1
            key = self.labels.radius
            here = self.labels.settle()
            key += self.overlay.chosen[here]
            leaving = self.overlay.sides[2 * here]
            for i in range(leaving.size):
                link_key = leaving.items[i].time_ms
                link_key = key + (link_key << TIE_BITS)
                other = leaving.items[i].other
                if (
                    link_key <= bound
                    and link_key < NEVER - self.labels.gains[other]
                    and other != state
                ):
                    self.labels.offer(other, link_key, NONE, NONE)
            bound = self._bound()
        return 0

    def _bound(self) -> int:
        """Drop the targets that have a witness. Return the greatest key of the rest, or -1."""
        bound, kept = -1, 0
        waiting = self.waiting.items
        for i in range(self.waiting.size // 3):
            state, key, link = waiting[3 * i], waiting[3 * i + 1], waiting[3 * i + 2]
            if NEVER - self.labels.gains[state] > key:
                waiting[kept], waiting[kept + 1], waiting[kept + 2] = state, key, link
                kept += 3
                bound = max(bound, key)
        self.waiting.size = kept
        return bound


def stale_states(overlay: Overlay, states: Any) -> Any:
    """The states that have lost enough links to be worth rating again."""
    due, count = np.empty(len(states), np.uint32), 0
    for i in range(len(states)):
        state = states[i]
        lost = overlay.stale[state]
        if lost:
            pairs = overlay.sides[2 * state].size * overlay.sides[2 * state + 1].size
            if pairs <= PAIRS_PER_LOSS * lost:
                overlay.stale[state], due[count] = 0, state
                count += 1
    return np.asarray(due)[:count]


def choose(overlay: Overlay, states: Any) -> Any:
    """Mark and return the states that are due before all their neighbours."""
    due, count = np.empty(len(states), np.uint32), 0
    for i in range(len(states)):
        if overlay.is_least(states[i]):
            overlay.chosen[states[i]] = 1
            due[count] = states[i]
            count += 1
    return np.asarray(due)[:count]


def contract(overlay: Overlay, shortcuts: Vector) -> None:
    """Contract the chosen states, but for those whose fresh rating has put them back."""
    at = 0
    while at < shortcuts.size:
        state, end = shortcuts.items[at], shortcuts.items[at + 1]
        overlay.chosen[state] = 0
        if overlay.is_least(state):
            via = overlay.rank_count
            overlay.remove(state)
            for i in range((end - at - 2) // 4):
                link = shortcuts.items + at + 2 + 4 * i
                overlay.link(link[0], link[1], link[2], via, link[3])
        at = end
