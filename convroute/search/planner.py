"""A whole trip without the GIL: snap, search, fall back, measure.

The request is a Trip and a Query, the result is a Path, and the Planner is the scratch between
them. Single routes and batches both come through here, which is why they agree.
"""

import cython
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.search.planner import Job
from cython.cimports.convroute.search.trip import nearest_joined

from convroute.graph.network import Network
from convroute.model import (
    ALL,
    ALL_AVOIDED,
    CONVPATH,
    DESTINATION_OFF_MAP,
    FASTEST,
    NEAREST,
    NEVER,
    NO_COMPONENT,
    NO_PHASE,
    NOT_CONNECTED,
    ORIGIN_OFF_MAP,
    ROUTED,
)
from convroute.primitives.containers import IntVector, Vector
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.ch.query import IndexSearch
from convroute.search.convpath import Convpath
from convroute.search.dijkstra import BidirectionalDijkstra
from convroute.search.path import Path
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures, Query
from convroute.search.seeds import Terminals
from convroute.search.snapping import Snapper
from convroute.search.trip import Trip

NOT_INDEXED = -1  # in place of a time: the index cannot answer


class Planner:
    """All the search state of one thread, reused from trip to trip."""

    def __init__(self, network: Network, sp: Hierarchy | None, scp: Hierarchy | None) -> None:
        self.network, self.snapper, self.terminals = network, Snapper(network), Terminals(network)
        self.dijkstra, self.convpath = BidirectionalDijkstra(network), Convpath(network)
        self.sp_index = None if sp is None else IndexSearch(sp)
        self.scp_index = None if scp is None else IndexSearch(scp)
        self.nothing_closed = Closures()
        self.arcs, self.dart_arcs = IntVector(), Vector(cython.sizeof(DartArc))

    def plan(self, trips: list[Trip], query: Query, measure: bool) -> list[Path]:
        """Locate and search the trips, letting go of the GIL once for all of them."""
        paths, jobs = [Path() for _ in trips], Vector(cython.sizeof(Job))
        for i in range(len(trips)):
            job = cython.cast("Job*", jobs.append())
            job.trip = cython.cast(cython.p_void, cython.cast(Trip, trips[i], typecheck=True))
            job.path = cython.cast(cython.p_void, paths[i])
        with cython.nogil:
            for i in range(jobs.size):
                job = cython.cast("Job*", jobs.items) + i
                self._plan(cython.cast(Trip, job.trip), query, cython.cast(Path, job.path), measure)
        return paths

    def locate(self, trip: Trip, query: Query) -> None:
        with cython.nogil:
            self._locate(trip, query)

    def search(self, trip: Trip, query: Query) -> Path:
        """The path of a trip that is located already."""
        path = Path()
        with cython.nogil:
            self._search(trip, query, path)
        return path

    def measure(self, trip: Trip, query: Query, path: Path) -> None:
        """Note in the path the SCP and the SP of its trip."""
        with cython.nogil:
            self.terminals.prepare(trip, query.closures)
            self._measure(query, path)

    def _plan(self, trip: Trip, query: Query, path: Path, measure: bool) -> int:
        self._locate(trip, query)
        self._search(trip, query, path)
        if path.outcome == ROUTED and measure:
            self._measure(query, path)
        return 0

    def _locate(self, trip: Trip, query: Query) -> int:
        """Snap both ends: to the nearest spots if a route joins them, else to ones it does."""
        trip.outcome = ROUTED
        if not self.snapper.snap(trip.origin, query):
            trip.outcome = ORIGIN_OFF_MAP
        elif not self.snapper.snap(trip.destination, query):
            trip.outcome = DESTINATION_OFF_MAP
        elif not self._is_connected(trip, query):
            self.snapper.list_candidates(trip.origin, query)
            self.snapper.list_candidates(trip.destination, query)
            pair = nearest_joined(trip.origin, trip.destination)
            if pair.origin < 0:
                trip.outcome = NOT_CONNECTED
            else:
                starts, ends = trip.origin.candidates.items, trip.destination.candidates.items
                trip.origin.spot = cython.cast("Spot*", starts)[pair.origin]
                trip.destination.spot = cython.cast("Spot*", ends)[pair.destination]
        return 0

    def _is_connected(self, trip: Trip, query: Query) -> bool:
        if trip.origin.spot.component == trip.destination.spot.component != NO_COMPONENT:
            return True
        self.terminals.prepare(trip, self.nothing_closed)
        if self.sp_index is not None:
            return self.sp_index.run(self.terminals) < NEVER
        table = query.any_route.table
        return self.dijkstra.run(self.terminals, table, self.nothing_closed, self.arcs) < NEVER

    def _search(self, trip: Trip, query: Query, path: Path) -> int:
        path.outcome = trip.outcome
        if trip.outcome != ROUTED:
            return 0
        self.terminals.prepare(trip, query.closures)
        settled_before = self._settled_count()
        if self._run_algorithm(trip, query, path) == NEVER:
            path.is_fallback = True
            if self._by_search(query.fallback, query) == NEVER:
                path.outcome = ALL_AVOIDED if query.closures.active else NOT_CONNECTED
                return 0
        path.settled_count = self._settled_count() - settled_before
        keep_levels = query.algorithm == NEAREST  # whose least β rests on the levels that it chose
        return path.record(self.network, trip, self.arcs, keep_levels, self.dart_arcs)

    def _run_algorithm(self, trip: Trip, query: Query, path: Path) -> int:
        """Leave the route in `arcs`, and return its cost; or NEVER if there is none."""
        if query.algorithm == CONVPATH:
            path.scp_ms = self._scp_by_index(query, True)
            return self.convpath.run(self.terminals, query, self.floor_ms, self.arcs, path)
        if query.algorithm == ALL:
            return self.convpath.run_all(self.terminals, query, self.arcs, path)
        if query.algorithm == NEAREST:
            path.pairs = 1
            return self._by_search(query.least_low, query)
        if query.algorithm != FASTEST and query.max_entries == 1:
            path.scp_ms = self._scp_ms(query, True)
            return path.scp_ms
        path.sp_ms = self._sp_ms(query, True)
        if query.algorithm == FASTEST or path.sp_ms == NEVER:
            return path.sp_ms
        if query.levels == 2:  # the fastest route often keeps to the limit
            path.record(self.network, trip, self.arcs, False, self.dart_arcs)
            if path.entries <= query.max_entries:
                return path.sp_ms
        return self._by_search(query.within_limit, query)

    def _measure(self, query: Query, path: Path) -> int:
        if path.scp_ms < 0:
            path.scp_ms = self._scp_ms(query, False)
        if path.sp_ms < 0:
            path.sp_ms = self._sp_ms(query, False)
        return 0

    def _sp_ms(self, query: Query, trace: bool) -> int:
        time_ms = self._by_index(self.sp_index, query, trace)
        return self._by_search(query.any_route, query) if time_ms == NOT_INDEXED else time_ms

    def _scp_ms(self, query: Query, trace: bool) -> int:
        time_ms = self._scp_by_index(query, trace)
        return self._by_search(query.convenient, query) if time_ms == NOT_INDEXED else time_ms

    def _scp_by_index(self, query: Query, trace: bool) -> int:
        """The index is of two levels. Its route serves for three if it happens to keep to them."""
        time_ms = self._by_index(self.scp_index, query, trace or query.levels == 3)
        if query.levels == 3 and 0 <= time_ms < NEVER and not self._follows(query.convenient):
            return NOT_INDEXED
        return time_ms

    def _follows(self, rules: PhaseRules) -> bool:
        """Whether the rules allow the route in `arcs`."""
        phase = 0
        for i in range(self.arcs.size):
            phase = rules.table.phases[phase].after[self.network.level_of(self.arcs.items[i])].phase
            if phase == NO_PHASE:
                return False
        return True

    def _by_search(self, rules: PhaseRules, query: Query) -> int:
        return self.dijkstra.run(self.terminals, rules.table, query.closures, self.arcs)

    def _by_index(self, index: IndexSearch | None, query: Query, trace: bool) -> int:
        """The index knows nothing of closures, so its route serves only if it meets none."""
        self.floor_ms = 0
        if index is None:
            return NOT_INDEXED
        self.floor_ms = time_ms = index.run(self.terminals)
        if time_ms < NEVER and (trace or query.closures.active):
            index.trace(self.terminals, self.arcs)
            if query.closures.active and self._is_closed(query.closures):
                return NOT_INDEXED
        return time_ms

    def _is_closed(self, closures: Closures) -> bool:
        """Whether the route in `arcs` drives a dart that is closed in any way."""
        for i in range(self.arcs.size):
            dart = self.network.dart_of(self.arcs.items[i])
            if closures.may_close(self.network, dart):
                return True
        return False

    def _settled_count(self) -> int:
        count = self.convpath.settled_count() + self.dijkstra.settled_count()
        if self.sp_index is not None and self.scp_index is not None:
            count += self.sp_index.settled_count() + self.scp_index.settled_count()
        return count
