"""The steps of one round of contraction. `indexing` runs the rounds and the threads.

To contract a state is to remove it, and to add a *shortcut* for each way through it that is needed
to keep times exact. A way needs none if a *witness*, another way that is as fast, is found.

A round chooses states that are due before all their neighbours, so no two are adjacent. Their
witness searches only read the overlay, so they run in parallel, and the result does not depend on
the number of threads.

Invariant: times between the states that remain never change. A witness that only ties must
avoid every chosen state, or two of them could each rely on the other.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.search.ch.contraction import Plan, Shortcut, Target
from cython.cimports.convroute.search.ch.overlay import OverlayArc

from convroute.model import NONE
from convroute.primitives.containers import Labels, Vector
from convroute.search.ch.overlay import Overlay

TIE_SCALE = 4096  # a millisecond outweighs all the chosen states that a witness can pass
# How many states one witness search may settle. Giving up early only costs a needless shortcut.
RATING_LIMIT, CONTRACTING_LIMIT = 20, 500
PAIRS_PER_LOSS = 32  # the dearer a state is to rate, the more arcs it must lose to be rated again


class Plans:
    """Some chosen states, each with the shortcuts that it needs."""

    def __init__(self) -> None:
        self.plans, self.shortcuts = Vector(cython.sizeof(Plan)), Vector(cython.sizeof(Shortcut))


class WitnessSearch:
    """One thread's witness searches."""

    def __init__(self, overlay: Overlay) -> None:
        self.overlay, self.labels, self.targets = overlay, Labels(), Vector(cython.sizeof(Target))

    def rate(self, states: Any) -> None:
        with cython.nogil:
            for i in range(len(states)):
                self._simulate(states[i], RATING_LIMIT, None)

    def plan(self, states: Any) -> Plans:
        planned = Plans()
        with cython.nogil:
            for i in range(len(states)):
                self._simulate(states[i], CONTRACTING_LIMIT, planned.shortcuts)
                plan = cython.cast("Plan*", planned.plans.append())
                plan.state, plan.shortcut_stop = states[i], planned.shortcuts.size
        return planned

    def _simulate(self, state: int, limit: int, shortcuts: Vector | None) -> int:
        """Find the state's shortcuts, and rate it by what they add for what they replace."""
        outgoing, incoming = (
            self.overlay.states[state].outgoing,
            self.overlay.states[state].incoming,
        )
        added = added_real = removed_real = 0
        for i in range(outgoing.size):
            removed_real += outgoing.items[i].real_count
        for i in range(incoming.size):
            source = incoming.items[i]
            removed_real += source.real_count
            self._search(state, source, limit)
            for j in range(self.targets.size):
                target = cython.cast("Target*", self.targets.items)[j]
                added += 1
                added_real += target.real_count
                if shortcuts is not None:
                    shortcut = cython.cast("Shortcut*", shortcuts.append())
                    shortcut.tail, shortcut.head = source.other, target.state
                    shortcut.time_ms, shortcut.real_count = (
                        target.cost // TIE_SCALE,
                        target.real_count,
                    )
        removed = outgoing.size + incoming.size
        rating = 1000 * added // (removed + 1) + 1000 * added_real // (removed_real + 1)
        self.overlay.states[state].rating = min(rating, 1 << 29)
        return 0

    def _search(self, state: int, source: OverlayArc, limit: int) -> int:
        """Leave in `targets` the neighbours that the source reaches best through the state."""
        self.targets.size = 0
        outgoing = self.overlay.states[state].outgoing
        for i in range(outgoing.size):
            arc = outgoing.items[i]
            if arc.other != source.other:
                target = cython.cast("Target*", self.targets.append())
                target.state, target.real_count = arc.other, source.real_count + arc.real_count
                target.cost = TIE_SCALE * source.time_ms + TIE_SCALE * arc.time_ms
        self.labels.reset(self.overlay.state_count)
        self.labels.relax(source.other, 0, NONE, NONE)
        bound, left = self._drop_witnessed(), limit
        while left and self.labels.radius < bound:
            left -= 1
            cost = self.labels.radius
            settled = self.overlay.states + self.labels.settle()
            cost += settled.is_chosen
            for i in range(settled.outgoing.size):
                arc = settled.outgoing.items[i]
                later = cost + TIE_SCALE * arc.time_ms
                if (
                    later <= bound
                    and later < self.labels.unchecked_cost(arc.other)
                    and arc.other != state
                ):
                    self.labels.relax(arc.other, later, NONE, NONE)
            bound = self._drop_witnessed()
        return 0

    def _drop_witnessed(self) -> int:
        """Drop the targets that have a witness. Return the greatest cost of the rest, or -1."""
        targets, bound, kept = cython.cast("Target*", self.targets.items), -1, 0
        for i in range(self.targets.size):
            if self.labels.unchecked_cost(targets[i].state) > targets[i].cost:
                bound = max(bound, targets[i].cost)
                targets[kept] = targets[i]
                kept += 1
        self.targets.size = kept
        return bound


def stale_states(overlay: Overlay, states: Any) -> Any:
    """The states that have lost enough arcs to be worth rating again."""
    due, count = np.empty(len(states), np.uint32), 0
    for i in range(len(states)):
        state = overlay.states + states[i]
        pairs = state.outgoing.size * state.incoming.size
        if state.lost_arcs and pairs <= PAIRS_PER_LOSS * state.lost_arcs:
            state.lost_arcs, due[count] = 0, states[i]
            count += 1
    return np.asarray(due)[:count]


def choose(overlay: Overlay, states: Any) -> Any:
    """Mark and return the states that are due before all their neighbours."""
    due, count = np.empty(len(states), np.uint32), 0
    for i in range(len(states)):
        if overlay.is_due(states[i]):
            overlay.states[states[i]].is_chosen = True
            due[count] = states[i]
            count += 1
    return np.asarray(due)[:count]


def contract(overlay: Overlay, planned: Plans, regardless: bool = False) -> None:
    """Contract the chosen states. One that is no longer due waits, unless `regardless`."""
    first = 0
    for i in range(planned.plans.size):
        plan = cython.cast("Plan*", planned.plans.items)[i]
        overlay.states[plan.state].is_chosen = False
        if regardless or overlay.is_due(plan.state):
            skipped = overlay.rank_count
            overlay.remove(plan.state)
            for j in range(first, plan.shortcut_stop):
                shortcut = cython.cast("Shortcut*", planned.shortcuts.items)[j]
                overlay.add_arc(
                    shortcut.tail, shortcut.head, shortcut.time_ms, skipped, shortcut.real_count
                )
        first = plan.shortcut_stop
