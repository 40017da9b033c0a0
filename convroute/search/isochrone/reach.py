"""The time at every spot of every road that lies within a limit of one place."""

import cython
import numpy as np
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.search.isochrone.reach import ReachedEdge, Spread, time_at_ms
from cython.cimports.convroute.search.phase_table import at_seed

from convroute.graph.network import Network
from convroute.model import NEVER, NO_PHASE, NONE
from convroute.primitives.containers import Vector
from convroute.search.dijkstra import Dijkstra
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seeds import Seeds


class Reach:
    """One thread's search. It *spreads* along a dart: as a car drives it, or backward, against."""

    def __init__(self, network: Network) -> None:
        self.network, self.search = network, Dijkstra(network, False)
        self.edges = Vector(cython.sizeof(ReachedEdge))
        self.position_of = np.zeros(network.edge_count, np.uint32)
        self.dart_arcs = Vector(cython.sizeof(DartArc))

    def run(
        self,
        all_seeds: list[Seeds],
        arriving: bool,
        rules: PhaseRules,
        closures: Closures,
        limit_ms: int,
    ) -> None:
        for i in range(self.edges.size):
            self.position_of[cython.cast("ReachedEdge*", self.edges.items)[i].edge] = 0
        self.edges.size, self.search.backward = 0, arriving
        self.search.reset(rules.table)
        for seeds in all_seeds:
            self.search.start(seeds, None)
            self._add_own_edge(seeds)
        with cython.nogil:
            while self.search.labels.radius <= limit_ms:
                time_ms = self.search.labels.radius
                node = self.search.settle_next(None, closures)
                self._spread_from(node, self.search.settled_phase, time_ms, closures)

    def time_ms(self, edge: int, share: float) -> float:
        """At the spot with this share of the edge before it. Past the limit, it may be too high."""
        reached = cython.cast("ReachedEdge*", self.edges.items)
        least_ms = float(NEVER)
        for i in range(self.edges.size):
            if reached[i].edge == edge:
                least_ms = min(least_ms, time_at_ms(reached + i, share))
        return least_ms

    def _add_own_edge(self, seeds: Seeds) -> int:
        """The parts between the place and its seeds."""
        for i in range(seeds.count()):
            seed = seeds.at(i)
            if seed.arc == NONE or at_seed(self.search.table, 0, seed.level).phase == NO_PHASE:
                continue
            driven = self.network.dart_of(seed.arc)
            whole_ms = self.network.find_arcs(driven, self.dart_arcs)
            start_ms = seed.time_ms - whole_ms
            if self.search.backward and self.network.has_delays:  # no turn is made on the way
                start_ms -= self.network.slot_of(seed.arc).time_ms - whole_ms
            spreads = self._append(driven >> 1).spreads
            spreads[(driven & 1) ^ self.search.backward] = Spread(start_ms, whole_ms)
        return 0

    def _spread_from(self, node: int, phase: int, time_ms: int, closures: Closures) -> int:
        """Note the darts that a route may end on after this state, or backward, begin on."""
        backward = self.search.backward
        for number in range(self.network.first_slot[node], self.network.slot_stop(node)):
            slot = self.network.slots + number
            if not (slot.arrives if backward else slot.leaves):
                continue
            dart, driven = slot.dart, slot.dart ^ backward
            tail = slot.neighbour if backward else node
            if self.search.table.phases[phase].after[self.network.level_in(slot)].phase == NO_PHASE:
                continue
            if closures.active and closures.closes_arc(self.network, tail, driven):
                continue
            if self.position_of[dart >> 1] == 0:
                self._append(dart >> 1)
                self.position_of[dart >> 1] = self.edges.size
            reached = cython.cast("ReachedEdge*", self.edges.items) + self.position_of[dart >> 1]
            spread = (reached - 1).spreads + (dart & 1)
            if spread.start_ms == NEVER:
                spread.whole_ms = self.network.find_arcs(driven, self.dart_arcs)
            start_ms = time_ms
            if self.network.has_delays and not backward:  # a route's first road has no turn onto it
                start_ms += slot.time_ms - spread.whole_ms
            spread.start_ms = min(spread.start_ms, start_ms)
        return 0

    def _append(self, edge: int) -> ReachedEdge:
        reached = cython.cast("ReachedEdge*", self.edges.append())
        reached.edge = edge
        reached.spreads[0] = Spread(NEVER, 0)
        reached.spreads[1] = Spread(NEVER, 0)
        return reached
