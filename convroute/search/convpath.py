"""The paper's CONVPATH and ALL: when to stop looking for more entries and exits.

Invariant: every convenient route not yet seen spends at least T on low roads. With `best` the
fastest route seen, CONVPATH stops by the first rule that holds:

1. best ≤ (1 + δ) T.
2. best ≤ (1 + δ) ρ, where ρ is the least time that covers the chord with T of it on low roads.
3. The two searches meet. A route may still have only its entry, or only its exit, inside them,
   so a completion search, bounded by `best`, looks for one.

docs/algorithms.md says how these rules differ from the printed ones.
"""

import cython

from convroute.graph.network import Network
from convroute.model import NEVER, NONE
from convroute.primitives.containers import IntVector
from convroute.search.dijkstra import Dijkstra
from convroute.search.gateways import Gateways, GatewaySearch
from convroute.search.path import Path
from convroute.search.query import Query
from convroute.search.seeds import Terminals

# The two ends are timed by rounded shares of their edges; ρ must stay below that too.
CHORD_MARGIN = 0.9999
ROUNDING_MS = 3.0


class Convpath:
    """Both methods leave their route in `arcs`, and note in `path` how they found it."""

    def __init__(self, network: Network) -> None:
        self.network, self.gateways = network, GatewaySearch(network)
        self.from_entries = Dijkstra(network, False, self.gateways.low.forward)
        self.from_exits = Dijkstra(network, True, self.gateways.low.backward)

    def run(
        self, terminals: Terminals, query: Query, floor_ms: int, arcs: IntVector, path: Path
    ) -> int:
        """The time of a route within 1 + δ of the SCP, or NEVER.

        No route beats `floor_ms`. If `path.scp_ms` is known, from the index, its route is in `arcs`
        already. Both spare work on the high roads, and change neither the pairs nor the rule.
        """
        scp_ms = path.scp_ms
        self.gateways.start(terminals, query)
        self.gateways.low.forward.floor = self.gateways.low.backward.floor = floor_ms
        self.gateways.notes_meetings = scp_ms < 0 or query.delta > 0
        tolerance = 1 + query.delta
        chord_ms = terminals.chord_m * CHORD_MARGIN / self.network.top_m_per_ms - ROUNDING_MS
        low_loss = 1 - self.network.top_low_m_per_ms / self.network.top_m_per_ms
        rule, backward, met, bound_ms = 0, False, False, 0
        while rule == 0:
            low_ms, rho_ms = self._unseen_low_ms(query.levels), 0
            if query.use_lower_bound:
                rho_ms = cython.cast("i64", chord_ms + low_loss * low_ms)
            bound_ms = max(low_ms, rho_ms)
            best_ms = floor_ms  # it can stand in for the best route while too slow for any rule
            if met or floor_ms <= tolerance * bound_ms:
                best_ms = self._best_ms(query, scp_ms, bound_ms)
            if low_ms == NEVER or (best_ms < NEVER and best_ms <= tolerance * low_ms):
                rule = 1
            elif best_ms <= tolerance * rho_ms:
                rule = 2
            elif met:
                rule = 3
            else:
                met = self.gateways.grow(backward, query.closures)
                backward = not backward
        path.pairs = self.gateways.entries.count * self.gateways.exits.count
        if scp_ms >= 0 and (rule == 3 or best_ms == scp_ms):
            best_ms = scp_ms  # and the index's route stays in `arcs`
        else:
            self.gateways.trace(terminals, arcs)
            if rule == 3:
                completed_ms = self._complete(terminals, query, best_ms, arcs)
                path.completion_helped, best_ms = completed_ms < best_ms, completed_ms
        if best_ms < NEVER:
            path.stop_rule = rule
            path.lower_bound_ms = best_ms if rule == 3 else min(best_ms, bound_ms)
        return best_ms

    def _best_ms(self, query: Query, scp_ms: int, proven_ms: int) -> int:
        """The time of the best route seen, given that no unseen one beats `proven_ms`.

        A known SCP can stand in for it in two cases. If the SCP is within the proven bound, its
        route has been seen. If it is too slow for any rule, so is every route.
        """
        if scp_ms >= 0 and not proven_ms < scp_ms <= (1 + query.delta) * proven_ms:
            return scp_ms
        self.gateways.spread(query.closures)
        return self.gateways.best_ms()

    def run_all(self, terminals: Terminals, query: Query, arcs: IntVector, path: Path) -> int:
        """ALL: the SCP, from every entry and exit that low roads reach."""
        self.gateways.start(terminals, query)
        while self.gateways.low.forward.labels.radius < NEVER:
            self.gateways.grow(False, query.closures)
        while self.gateways.low.backward.labels.radius < NEVER:
            self.gateways.grow(True, query.closures)
        self.gateways.spread(query.closures)
        path.pairs = self.gateways.entries.count * self.gateways.exits.count
        return self.gateways.trace(terminals, arcs)

    def _unseen_low_ms(self, levels: int) -> int:
        """T: an unseen route has an unseen entry, an unseen exit, or low roads alone."""
        ahead_ms = self.gateways.low.forward.labels.radius
        behind_ms = self.gateways.low.backward.labels.radius
        if levels == 3:  # an unseen route may also be side streets for all of one radius
            return min(ahead_ms, behind_ms)
        unseen_entry_ms = ahead_ms + min(self.gateways.exits.nearest_ms, behind_ms)
        unseen_exit_ms = behind_ms + min(self.gateways.entries.nearest_ms, ahead_ms)
        return min(unseen_entry_ms, unseen_exit_ms, NEVER)

    def _complete(self, terminals: Terminals, query: Query, best_ms: int, arcs: IntVector) -> int:
        """Rule 3's completion search, from the entries and then from the exits."""
        self.from_entries.reset(query.convenient.table)
        self.from_entries.start(terminals.sources, self.gateways.low.backward)
        best_ms = self._complete_from(
            self.from_entries,
            self.gateways.entries,
            self.gateways.low.backward,
            query,
            best_ms,
            arcs,
        )
        self.from_exits.reset(query.convenient.table)
        self.from_exits.start(terminals.targets, self.gateways.low.forward)
        return self._complete_from(
            self.from_exits, self.gateways.exits, self.gateways.low.forward, query, best_ms, arcs
        )

    def _complete_from(
        self,
        near: Dijkstra,
        found: Gateways,
        far: Dijkstra,
        query: Query,
        best_ms: int,
        arcs: IntVector,
    ) -> int:
        """Beat `best_ms` with a route whose gateway at the far end lies outside the far search.

        Its near gateway has been found, and it spends the far search's whole radius on low roads.
        So a phase search from the near gateways need only go as far as `best_ms` less that radius.
        """
        for i in range(found.refusals.size):
            refusal = cython.cast("Refusal*", found.refusals.items)[i]
            state = refusal.node * near.table.phase_count + refusal.phase
            near.labels.relax(state, refusal.time_ms, NONE, NONE)
        while near.labels.radius + far.labels.radius < min(best_ms, near.meeting.cost):
            near.settle_next(far, query.closures)
        if near.meeting.cost < best_ms:
            near.trace_meeting(far, arcs)
        return min(best_ms, near.meeting.cost)

    def settled_count(self) -> int:
        return (
            self.gateways.low.settled_count()
            + self.gateways.high.settled_count
            + self.from_entries.labels.settled_count
            + self.from_exits.labels.settled_count
        )
