"""A row or a column of a table, by one phase search.

Where routes of different lengths tie for a cell's time, its length is NaN: which of them a single
route takes depends on how that is searched, so only that search can tell.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.one_to_many import seed_length_cm
from cython.cimports.convroute.search.phase_table import at_seed
from cython.cimports.convroute.search.seeds import Seed
from cython.cimports.libc.math import INFINITY, NAN

from convroute.graph.network import Network
from convroute.model import AT_JUNCTION, HIGH, NEVER, NO_PHASE, NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search.dijkstra import Dijkstra
from convroute.search.phase_rules import PENALTY
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint

FIRST_CHECK = 1024  # states settled before first asking whether all the targets are done


class SeedTable:
    """The seeds of many endpoints, in one array."""

    def __init__(self, endpoints: list[Endpoint], all_seeds: list[Seeds], arriving: bool) -> None:
        self.first, self.lengths_cm = IntVector(), IntVector()
        self.seeds = Vector(cython.sizeof(Seed))
        for number in range(len(endpoints)):
            self.first.push(self.seeds.size)
            endpoint = cython.cast(Endpoint, endpoints[number], typecheck=True)
            seeds = cython.cast(Seeds, all_seeds[number], typecheck=True)
            for i in range(seeds.count()):
                seed = seeds.at(i)
                cython.cast("Seed*", self.seeds.append())[0] = seed
                self.lengths_cm.push(seed_length_cm(seeds.network, endpoint, seed.arc, arriving))
        self.first.push(self.seeds.size)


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
            settled, check_at, measures = 0, FIRST_CHECK, len(self.lengths_cm) > 0
            while self.search.labels.radius < NEVER:
                settled += 1
                if settled == check_at:
                    check_at += check_at // 2
                    if self._all_final(wanted):
                        break
                cost = self.search.labels.radius
                node = self.search.settle_next(None, self.closures)
                if measures:
                    state = node * self.rules.table.phase_count + self.search.settled_phase
                    self.lengths_cm[state] = self._node_cm(node, cost)
            for target in range(self.targets.first.size - 1):
                cost = self._cost(target) if wanted[target] else NEVER
                if cost < NEVER:
                    line_ms[target] = cost % PENALTY
                    if measures:
                        line_cm[target] = self._target_cm(target, cost)

    def first_exits(self, source: int) -> Seeds:
        """A seed wherever the first run of high road may end, with its time.

        The rules must be `before_exit`. A convenient route from there has two entries in all.
        """
        exits = Seeds(self.search.network)
        with cython.nogil:
            self._start(source)
            while self.search.labels.radius < NEVER:
                time_ms = self.search.labels.radius
                node = self.search.settle_next(None, self.closures)
                is_high = self.search.settled_phase == self.rules.table.phase_count - 1
                if is_high and self._meets_low_road(node):
                    exits.add(node, time_ms, AT_JUNCTION, NONE)
        return exits

    def _start(self, source: int) -> int:
        check_index(source, self.sources.first.size - 1)
        self.source, self.seeds.seeds.size = source, 0
        for at in range(self.sources.first.items[source], self.sources.first.items[source + 1]):
            seed = self.sources.at(at)
            self.seeds.add(seed.node, seed.time_ms, seed.level, seed.arc)
        self.search.reset(self.rules.table)
        return self.search.start(self.seeds, None)

    def _meets_low_road(self, node: int) -> bool:
        stop = self.search.network.slot_stop(node)
        for number in range(self.search.network.first_slot[node], stop):
            if self.search.network.level_in(self.search.network.slots + number) != HIGH:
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
        for target in range(self.targets.first.size - 1):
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
                    length_cm = _agreed(length_cm, node_cm + self.targets.lengths_cm.items[at])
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
                    length_cm = _agreed(length_cm, self.sources.lengths_cm.items[first + i])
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
