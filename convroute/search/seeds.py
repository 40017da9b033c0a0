"""From spots on roads to the nodes at which a search begins.

A spot in mid-road is no node. So the search begins at both ends of its edge, each with the time
of the part between as a head start. Such a beginning is a *seed*.
"""

import cython
from cython.cimports.convroute.graph.network import DartArc
from cython.cimports.convroute.primitives.ellipsoid import cartesian_of, chord_m
from cython.cimports.convroute.search.seeds import Seed
from cython.cimports.convroute.search.trip import Spot, part_before

from convroute.graph.network import Network
from convroute.model import AT_JUNCTION, HIGH, NEVER, NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search.query import Closures
from convroute.search.trip import Endpoint, Trip


class Seeds:
    """The seeds of one search."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.seeds, self.dart_arcs = Vector(cython.sizeof(Seed)), Vector(cython.sizeof(DartArc))

    def fill(self, endpoint: Endpoint, arriving: bool, closures: Closures) -> int:
        """The seeds of an endpoint, less those that closures or an earlier leg rule out."""
        if not arriving and self._resume_at_junction(endpoint):
            return 0
        self.fill_at(cython.address(endpoint.spot), arriving)
        seeds, kept = cython.cast("Seed*", self.seeds.items), 0
        for i in range(self.seeds.size):
            if self._may_use(seeds[i], endpoint, arriving, closures):
                seeds[kept] = seeds[i]
                kept += 1
        self.seeds.size = kept
        return 0

    def fill_at(self, spot: Spot, arriving: bool) -> int:
        """All the seeds of a spot."""
        self.seeds.size = 0
        if spot.junction < 0:
            return self._add_both_ways(spot, arriving)
        # A junction's own node has no turn behind it; any of its copies will do to arrive.
        self.add(spot.junction, 0, AT_JUNCTION, NONE)
        if arriving:
            copies = self.network.copies_of(spot.junction)
            for copy in range(copies.first, copies.stop):
                self.add(copy, 0, AT_JUNCTION, NONE)
        return 0

    def add(self, node: int, time_ms: int, level: int, arc: int) -> int:
        seed = cython.cast("Seed*", self.seeds.append())
        seed.node, seed.time_ms, seed.level, seed.arc = node, time_ms, level, arc
        return 0

    def _add_both_ways(self, spot: Spot, arriving: bool) -> int:
        for dart in range(2 * spot.edge, 2 * spot.edge + 2):
            if spot.dart < 0 or spot.dart == dart:
                self._add_dart(spot, dart, arriving)
        return 0

    def _add_dart(self, spot: Spot, dart: int, arriving: bool) -> int:
        whole_ms = self.network.find_arcs(dart, self.dart_arcs)
        before_ms = part_before(spot, dart, whole_ms)
        for i in range(self.dart_arcs.size):
            found = cython.cast("DartArc*", self.dart_arcs.items)[i]
            slot = self.network.slot_of(found.arc)
            level = self.network.level_in(slot)
            if arriving:  # the turn onto the last road is still made; that before the first is not
                delay_ms = slot.time_ms - whole_ms if self.network.has_delays else 0
                self.add(found.tail, delay_ms + before_ms, level, found.arc)
            else:
                self.add(slot.neighbour, whole_ms - before_ms, level, found.arc)
        return 0

    def _resume_at_junction(self, endpoint: Endpoint) -> bool:
        """Stopping at a barrier or a banned turn is no way past it."""
        self.seeds.size = 0
        for i in range(endpoint.arrival_arcs.size):
            node = self.network.head_of(endpoint.arrival_arcs.items[i])
            if self.network.junction_of(node) == endpoint.spot.junction:
                self.add(node, 0, AT_JUNCTION, NONE)
        return self.seeds.size > 0

    def _may_use(self, seed: Seed, endpoint: Endpoint, arriving: bool, closures: Closures) -> bool:
        if seed.arc == NONE:
            return True
        dart = self.network.dart_of(seed.arc)
        is_closed = endpoint.closed_against if dart & 1 else endpoint.closed_along
        if is_closed or (closures.active and closures.closes_dart(self.network, dart)):
            return False
        if arriving:
            return not closures.closes_turn(seed.node, dart)
        return continues(self.network, endpoint, seed.arc)


def continues(network: Network, origin: Endpoint, arc: int) -> bool:
    """Whether a car at a stop in mid-road may be on this arc. To turn back, any arc will do."""
    arrivals = origin.arrival_arcs.items
    for i in range(origin.arrival_arcs.size):
        if arrivals[i] == arc:
            return True
    return origin.arrival_arcs.size == 0 or network.dart_of(arrivals[0]) != network.dart_of(arc)


class Terminals:
    """All that a search needs to know of a trip's two ends."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.sources, self.targets = Seeds(network), Seeds(network)
        self.dart_arcs = Vector(cython.sizeof(DartArc))

    def prepare(self, trip: Trip, closures: Closures) -> int:
        self.sources.fill(trip.origin, False, closures)
        self.targets.fill(trip.destination, True, closures)
        start, end = trip.origin.spot.coordinate, trip.destination.spot.coordinate
        self.chord_m = chord_m(cartesian_of(start), cartesian_of(end))
        self.find_direct(trip.origin, trip.destination, closures)
        if trip.direct_closed:
            self.direct.time_ms = NEVER
        return 0

    def find_direct(self, origin: Endpoint, destination: Endpoint, closures: Closures) -> int:
        """Two spots on one edge may be joined without a node, where no search would see it."""
        self.direct = Seed(node=NONE, time_ms=NEVER, level=AT_JUNCTION, arc=NONE)
        start, end = cython.address(origin.spot), cython.address(destination.spot)
        if start.junction >= 0 or end.junction >= 0:
            if start.junction == end.junction:
                self.direct.time_ms = 0
            return 0
        if start.edge != end.edge:
            return 0
        apart_cm = (end.fraction - start.fraction) * self.network.edge_length_cm[start.edge]
        if -1 < apart_cm < 1:
            self.direct.time_ms = 0
            return 0
        dart = 2 * start.edge + (1 if apart_cm < 0 else 0)
        if dart ^ 1 in (start.dart, end.dart) or closures.closes_dart(self.network, dart):
            return 0
        whole_ms = self.network.find_arcs(dart, self.dart_arcs)
        for i in range(self.dart_arcs.size):
            arc = cython.cast("DartArc*", self.dart_arcs.items)[i].arc
            level = self.network.level_of(arc)
            # A connector has arcs of both levels, and the low one costs no entry.
            if continues(self.network, origin, arc) and (self.direct.arc == NONE or level != HIGH):
                self.direct.arc, self.direct.level = arc, level
        if self.direct.arc != NONE:
            self.direct.time_ms = part_before(end, dart, whole_ms)
            self.direct.time_ms -= part_before(start, dart, whole_ms)
        return 0

    def trace_direct(self, arcs: IntVector) -> int:
        arcs.size = 0
        return arcs.push(self.direct.arc) if self.direct.arc != NONE else 0
