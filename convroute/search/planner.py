"""A whole trip without the GIL: snap, search, fall back, measure.

Single routes and batches both come through here, which is why they agree.
"""

import cython

from convroute.graph.network import Network
from convroute.model import (
    ALL,
    ALL_AVOIDED,
    CONVPATH,
    DESTINATION_OFF_MAP,
    FASTEST,
    NEAREST,
    NEVER,
    NO_NETWORK,
    NOT_CONNECTED,
    ORIGIN_OFF_MAP,
    ROUTED,
)
from convroute.primitives.containers import Vector
from convroute.search.ch.hierarchy import Hierarchy, IndexSearch
from convroute.search.convpath import GatewaySearch
from convroute.search.path import Recorder
from convroute.search.phases import PhaseSearch
from convroute.search.snapping import Snapper
from convroute.search.trip import Avoidance, Direct, Point, Trip

ANY = -1  # as a limit on entries


def common_choice(origin: Point, destination: Point) -> int:
    """The two choices on one network that move the points least, as 256 i + j; or -1."""
    best, best_mm = -1, NEVER
    for i in range(origin.choices.size // 3):
        for j in range(destination.choices.size // 3):
            here, there = origin.choices.items + 3 * i, destination.choices.items + 3 * j
            if here[0] == there[0] != NO_NETWORK and here[2] + there[2] < best_mm:
                best, best_mm = 256 * i + j, here[2] + there[2]
    return best


class Planner:
    """All the search state of one thread, reused from trip to trip."""

    def __init__(self, network: Network, sp: Hierarchy | None, scp: Hierarchy | None) -> None:
        self.network = network
        self.snapper = Snapper(network)
        self.phases = PhaseSearch(network)
        self.gateways = GatewaySearch(network)
        self.sp_index = None if sp is None else IndexSearch(sp)
        self.scp_index = None if scp is None else IndexSearch(scp)
        self.recorder = Recorder(network)
        self.direct = Direct()
        self.nothing_avoided = Avoidance()
        self.arcs, self.scratch = Vector(), Vector()

    def plan(self, trips: list[Trip], measure: bool) -> None:
        """Locate and solve the trips, letting go of the GIL once for all of them."""
        addresses = Vector()
        for trip in trips:
            addresses.push(cython.cast(cython.Py_ssize_t, cython.cast(cython.p_void, trip)))
        with cython.nogil:
            for i in range(addresses.size):
                address = cython.cast(cython.p_void, addresses.items[i])
                self._plan(cython.cast(Trip, address), measure)

    def locate(self, trip: Trip) -> None:
        with cython.nogil:
            self._locate(trip)

    def solve(self, trip: Trip) -> None:
        with cython.nogil:
            self._solve(trip)

    def measure(self, trip: Trip) -> None:
        with cython.nogil:
            self._find_direct(trip)
            self._measure(trip)

    def _plan(self, trip: Trip, measure: bool) -> int:
        self._locate(trip)
        if trip.outcome == ROUTED:
            self._solve(trip)
        if trip.outcome == ROUTED and measure:
            self._measure(trip)
        return 0

    def _locate(self, trip: Trip) -> int:
        """Snap both points: to the nearest spots if a route joins them, else to ones it does."""
        reach_m, flags = trip.query.max_snap_m, trip.query.avoidance.flags
        trip.outcome = ROUTED
        if not self.snapper.snap(trip.origin, reach_m, flags):
            trip.outcome = ORIGIN_OFF_MAP
        elif not self.snapper.snap(trip.destination, reach_m, flags):
            trip.outcome = DESTINATION_OFF_MAP
        elif not self._connected(trip):
            self.snapper.list_choices(trip.origin, reach_m, flags)
            self.snapper.list_choices(trip.destination, reach_m, flags)
            choice = common_choice(trip.origin, trip.destination)
            if choice < 0:
                trip.outcome = NOT_CONNECTED
            else:
                self.snapper.choose(trip.origin, choice >> 8)
                self.snapper.choose(trip.destination, choice & 255)
        return 0

    def _connected(self, trip: Trip) -> bool:
        if trip.origin.network == trip.destination.network != NO_NETWORK:
            return True
        self._prepare(trip)
        if self.sp_index is not None:
            return self.sp_index.run(trip, self.direct) < NEVER
        self.phases.goal.fastest()
        return self.phases.run(trip, self.direct, self.nothing_avoided, self.arcs) < NEVER

    def _prepare(self, trip: Trip) -> int:
        trip.origin.sow(self.network, False, self.scratch)
        trip.destination.sow(self.network, True, self.scratch)
        return self._find_direct(trip)

    def _find_direct(self, trip: Trip) -> int:
        self.direct.find(self.network, trip.origin, trip.destination)
        if trip.direct_blocked:
            self.direct.time_ms = NEVER
        return 0

    def _solve(self, trip: Trip) -> int:
        self._prepare(trip)
        settled_before = self._settled()
        cost = self._search(trip)
        if cost == NEVER:
            self.phases.goal.fewest_entries()
            cost = self.phases.run(trip, self.direct, trip.query.avoidance, self.arcs)
        if cost == NEVER:
            trip.outcome = ALL_AVOIDED if trip.query.avoidance.active else NOT_CONNECTED
            return 0
        trip.outcome = ROUTED
        trip.settled = self._settled() - settled_before
        return self.recorder.record(trip, self.arcs)

    def _search(self, trip: Trip) -> int:
        """Run the algorithm asked for, leaving its route in `arcs`. NEVER if it finds none."""
        algorithm, max_entries = trip.query.algorithm, trip.query.max_entries
        if algorithm == CONVPATH:
            return self.gateways.convpath(trip, self.direct, self.arcs)
        if algorithm == ALL:
            return self.gateways.all_pairs(trip, self.direct, self.arcs)
        if algorithm == NEAREST:
            trip.pairs = 1
            self.phases.goal.least_low()
            return self.phases.run(trip, self.direct, trip.query.avoidance, self.arcs)
        if algorithm != FASTEST and max_entries == 1:
            trip.scp_ms = self._least_ms(trip, 1, True)
            return trip.scp_ms
        trip.sp_ms = self._least_ms(trip, ANY, True)
        if algorithm == FASTEST or trip.sp_ms == NEVER:
            return trip.sp_ms
        # The fastest route often keeps to the limit, and otherwise caps the number of phases.
        self.recorder.record(trip, self.arcs)
        if trip.entries <= max_entries:
            return trip.sp_ms
        return self._least_ms(trip, max_entries, True)

    def _measure(self, trip: Trip) -> int:
        if trip.scp_ms < 0:
            trip.scp_ms = self._least_ms(trip, 1, False)
        if trip.sp_ms < 0:
            trip.sp_ms = self._least_ms(trip, ANY, False)
        trip.measured = True
        return 0

    def _least_ms(self, trip: Trip, max_entries: int, trace: bool) -> int:
        """The least time within the limit: from the index where it serves, else by search."""
        time_ms = -1
        if max_entries == ANY and self.sp_index is not None:
            time_ms = self._by_index(self.sp_index, trip, trace)
        elif max_entries == 1 and self.scp_index is not None:
            time_ms = self._by_index(self.scp_index, trip, trace)
        if time_ms >= 0:
            return time_ms
        if max_entries == ANY:
            self.phases.goal.fastest()
        else:
            self.phases.goal.within(max_entries)
        return self.phases.run(trip, self.direct, trip.query.avoidance, self.arcs)

    def _by_index(self, index: IndexSearch, trip: Trip, trace: bool) -> int:
        """The index knows nothing of avoidance: -1 if its route runs into something avoided."""
        time_ms = index.run(trip, self.direct)
        if time_ms == NEVER or not (trace or trip.query.avoidance.active):
            return time_ms
        index.trace(self.direct, self.arcs)
        if trip.query.avoidance.active:
            for i in range(self.arcs.size):
                if trip.query.avoidance.blocks(
                    self.network, self.network.dart_of(self.arcs.items[i])
                ):
                    return -1
        return time_ms

    def _settled(self) -> int:
        count = self.gateways.settled() + self.phases.settled()
        if self.sp_index is not None and self.scp_index is not None:
            count += self.sp_index.settled() + self.scp_index.settled()
        return count
