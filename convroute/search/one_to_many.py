"""A row or a column of a table of times, by one phase search. Cells begin at inf."""

from typing import Any

import cython
from cython.cimports.convroute.search.phase_table import at_seed
from cython.cimports.convroute.search.seeds import Seed

from convroute.graph.network import Network
from convroute.model import AT_JUNCTION, HIGH, NEVER, NO_PHASE, NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search.dijkstra import Dijkstra
from convroute.search.phase_rules import PENALTY
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seeds import Seeds, Terminals
from convroute.search.trip import Endpoint

FIRST_CHECK = 1024  # states settled before first asking whether all the targets are done


class Targets:
    """The seeds of many endpoints, in one array."""

    def __init__(self, targets: list[Seeds]) -> None:
        self.first, self.seeds = IntVector(), Vector(cython.sizeof(Seed))
        for target in targets:
            self.first.push(self.seeds.size)
            seeds = cython.cast(Seeds, target, typecheck=True)
            for i in range(seeds.count()):
                cython.cast("Seed*", self.seeds.append())[0] = seeds.at(i)
        self.first.push(self.seeds.size)


class OneToMany:
    """One thread's searches from an origin to many destinations, or backward, the reverse."""

    def __init__(
        self, network: Network, rules: PhaseRules, closures: Closures, backward: bool
    ) -> None:
        self.search, self.rules, self.closures = Dijkstra(network, backward), rules, closures

    def fill(self, source: Seeds, targets: Targets, line_ms: Any) -> None:
        """Fill the cells that are still empty."""
        with cython.nogil:
            self.search.reset(self.rules.table)
            self.search.start(source, None)
            settled, check_at = 0, FIRST_CHECK
            while self.search.labels.radius < NEVER:
                settled += 1
                if settled == check_at:
                    check_at += check_at // 2
                    if self._all_final(targets):
                        break
                self.search.settle_next(None, self.closures)
            for target in range(targets.first.size - 1):
                cost = self._cost(targets, target)
                if cost < NEVER and line_ms[target] > NEVER:
                    line_ms[target] = cost % PENALTY

    def first_exits(self, source: Seeds) -> Seeds:
        """A seed wherever the first run of high road may end, with its time.

        The rules must be `before_exit`. A convenient route from there has two entries in all.
        """
        exits = Seeds(self.search.network)
        with cython.nogil:
            self.search.reset(self.rules.table)
            self.search.start(source, None)
            while self.search.labels.radius < NEVER:
                time_ms = self.search.labels.radius
                node = self.search.settle_next(None, self.closures)
                is_high = self.search.settled_phase == self.rules.table.phase_count - 1
                if is_high and self._meets_low_road(node):
                    exits.add(node, time_ms, AT_JUNCTION, NONE)
        return exits

    def _meets_low_road(self, node: int) -> bool:
        stop = self.search.network.slot_stop(node)
        for number in range(self.search.network.first_slot[node], stop):
            if self.search.network.level_in(self.search.network.slots + number) != HIGH:
                return True
        return False

    def _cost(self, targets: Targets, target: int) -> int:
        best, table = NEVER, self.rules.table
        for at in range(targets.first.items[target], targets.first.items[target + 1]):
            seed = cython.cast("Seed*", targets.seeds.items)[at]
            after = at_seed(table, 0, seed.level)
            for phase in range(table.phase_count if after.phase != NO_PHASE else 0):
                cost = self.search.labels.cost(seed.node * table.phase_count + phase)
                cost += after.penalty + after.scale * seed.time_ms
                best = min(best, cost + table.phases[phase].join_costs[after.phase])
        return best

    def _all_final(self, targets: Targets) -> bool:
        for target in range(targets.first.size - 1):
            if self._cost(targets, target) > self.search.labels.radius:
                return False
        return True


def fill_direct(
    network: Network,
    origins: list[Endpoint],
    destinations: list[Endpoint],
    closures: Closures,
    table_ms: Any,
) -> None:
    """Lower the cells whose spots share an edge or a junction to the direct time."""
    terminals = Terminals(network)
    sharing: dict[tuple[int, int], list[int]] = {}
    for column, destination in enumerate(destinations):
        sharing.setdefault(_site(destination), []).append(column)
    for row, origin in enumerate(origins):
        for column in sharing.get(_site(origin), ()):
            terminals.find_direct(origin, destinations[column], closures)
            if terminals.direct.time_ms < NEVER:
                table_ms[row, column] = min(table_ms[row, column], terminals.direct.time_ms)


def _site(endpoint: Endpoint) -> tuple[int, int]:
    return endpoint.junction, endpoint.edge if endpoint.junction < 0 else -1
