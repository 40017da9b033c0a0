"""A row or a column of a table, by one phase search.

Where routes of different lengths tie for a cell's time, its length is NaN: which of them a single
route takes depends on how that is searched, so only that search can tell.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.search.phase_table import at_seed
from cython.cimports.convroute.search.seeds import Seed
from cython.cimports.libc.math import INFINITY, NAN

from convroute.graph.network import Network
from convroute.model import AT_JUNCTION, HIGH, NEVER, NO_PHASE, NONE
from convroute.search.dijkstra import Dijkstra
from convroute.search.phase_rules import PENALTY
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seed_table import SeedTable
from convroute.search.seeds import Seeds

FIRST_CHECK = 1024  # states settled before first asking whether all the targets are done


class OneToMany:
    """One thread's searches from an origin to many destinations, or backward, the reverse."""

    def __init__(
        self,
        network: Network,
        rules: PhaseRules,
        closures: Closures,
        sources: SeedTable,
        targets: SeedTable,
        *,
        backward: bool,
        with_lengths: bool,
    ) -> None:
        self.search, self.rules, self.closures = Dijkstra(network, backward), rules, closures
        self.sources, self.targets, self.seeds = sources, targets, Seeds(network)
        self.lengths_cm = np.zeros(network.node_count * rules.phase_count if with_lengths else 0)

    def fill(self, source: int, wanted: Any, line_ms: Any, line_cm: Any) -> None:
        """Fill the wanted cells that have a route. Without lengths, `line_cm` is not touched."""
        with cython.nogil:
            self._start(source)
            settled, check_at = 0, FIRST_CHECK
            while self.search.labels.radius < NEVER:
                settled += 1
                if settled == check_at:
                    check_at += check_at // 2
                    if self._all_final(wanted):
                        break
                self._settle_next()
            for target in range(self.targets.count()):
                cost = self._cost(target) if wanted[target] else NEVER
                if cost < NEVER:
                    line_ms[target] = cost % PENALTY
                    if len(self.lengths_cm):
                        line_cm[target] = self._target_cm(target, cost)

    def exits(self, source: int) -> SeedTable:
        """One endpoint, with a seed wherever the last run of high road may end.

        The rules must be `before_exit`. A convenient route from there adds one entry to theirs.
        """
        found, phase_count = SeedTable([], [], False), self.rules.table.phase_count
        with cython.nogil:
            self._start(source)
            while self.search.labels.radius < NEVER:
                time_ms = self.search.labels.radius
                state = self._settle_next()
                node = state // phase_count
                is_high = self.search.settled_phase == phase_count - 1
                if is_high and self._has_low_road_on(node):
                    seed = Seed(node=node, time_ms=time_ms, level=AT_JUNCTION, arc=NONE)
                    found.add(seed, self.lengths_cm[state] if len(self.lengths_cm) else 0)
            found.end_endpoint()
        return found

    def _settle_next(self) -> int:
        """Return the state."""
        cost = self.search.labels.radius
        node = self.search.settle_next(None, self.closures)
        state = node * self.rules.table.phase_count + self.search.settled_phase
        if len(self.lengths_cm):
            self.lengths_cm[state] = self._node_cm(node, cost)
        return state

    def _start(self, source: int) -> int:
        self.source = source
        self.sources.copy_to(self.seeds, source)
        self.search.reset(self.rules.table)
        return self.search.start(self.seeds, None)

    def _has_low_road_on(self, node: int) -> bool:
        """A dead end does not count, since it leads to no other entry."""
        stop = self.search.network.slot_stop(node)
        for number in range(self.search.network.first_slot[node], stop):
            slot = self.search.network.slots + number
            if self.search.network.level_in(slot) == HIGH:
                continue
            first_slot = self.search.network.first_slot[slot.neighbour]
            is_dead_end = self.search.network.slot_stop(slot.neighbour) - first_slot == 1
            if not is_dead_end and (slot.arrives if self.search.backward else slot.leaves):
                return True
        return False

    def _cost(self, target: int) -> int:
        best = NEVER
        for at in range(self.targets.first.items[target], self.targets.first.items[target + 1]):
            for phase in range(self.rules.table.phase_count):
                best = min(best, self._cost_by(self.targets.at(at), phase))
        return best

    def _cost_by(self, seed: Seed, phase: int) -> int:
        """Of the whole route that reaches a target's seed in this phase; NEVER or more if none."""
        table = self.rules.table
        after = at_seed(table, 0, seed.level)
        if after.phase == NO_PHASE:
            return NEVER
        cost = self.search.labels.cost(seed.node * table.phase_count + phase)
        cost += after.penalty + after.scale * seed.time_ms
        return cost + table.phases[phase].join_costs[after.phase]

    def _all_final(self, wanted: Any) -> bool:
        for target in range(self.targets.count()):
            if wanted[target] and self._cost(target) > self.search.labels.radius:
                return False
        return True

    def _target_cm(self, target: int, cost: int) -> float:
        length_cm, phase_count = INFINITY, self.rules.table.phase_count
        for at in range(self.targets.first.items[target], self.targets.first.items[target + 1]):
            seed = self.targets.at(at)
            for phase in range(phase_count):
                if self._cost_by(seed, phase) == cost:
                    seed_cost = self.search.labels.cost(seed.node * phase_count + phase)
                    node_cm = self._node_cm(seed.node, seed_cost)
                    length_cm = _agreed(length_cm, node_cm + self.targets.length_cm(at))
        return length_cm

    def _node_cm(self, node: int, cost: int) -> float:
        """The length of every way to the node at this cost, in whatever phase; or NaN."""
        length_cm, table = INFINITY, self.rules.table
        first = self.sources.first.items[self.source]
        for i in range(self.seeds.count()):
            seed = self.seeds.at(i)
            if seed.node == node:
                after = at_seed(table, 0, seed.level)
                if after.phase != NO_PHASE and after.penalty + after.scale * seed.time_ms == cost:
                    length_cm = _agreed(length_cm, self.sources.length_cm(first + i))
        stop = self.search.network.slot_stop(node)
        for number in range(self.search.network.first_slot[node], stop):
            slot = self.search.network.slots + number
            if not (slot.leaves if self.search.backward else slot.arrives):
                continue
            level = self.search.network.level_in(slot)
            for phase in range(table.phase_count):
                after, state = table.phases[phase].after[level], slot.neighbour
                state = state * table.phase_count + phase
                step = after.penalty + after.scale * slot.time_ms
                if after.phase != NO_PHASE and self.search.labels.cost(state) + step == cost:
                    arc_cm = self.search.network.edge_length_cm[slot.dart >> 1]
                    length_cm = _agreed(length_cm, self.lengths_cm[state] + arc_cm)
        return length_cm


def _agreed(known_cm: float, length_cm: float) -> float:
    return length_cm if known_cm in (INFINITY, length_cm) else NAN
