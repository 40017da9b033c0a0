"""Queries on a contraction hierarchy, of the plain graph or of the phase graph.

Both ends climb: they follow only links to higher ranks. Invariant: some fastest route rises
and then falls in rank, so it passes a summit that both climbs reach. A climb stops when its
radius is no less than the best summit's time.
"""

from collections.abc import Mapping
from typing import Any

import cython

from convroute.graph.network import Network
from convroute.model import NEVER, NONE, REAL_ARC
from convroute.primitives.containers import Labels, Vector
from convroute.search.phases import Goal
from convroute.search.trip import Direct, Point, Trip

LOOK_AHEAD = 4 * 6


class Hierarchy:
    """The index's arrays. A link is (higher rank, time_ms, via); see docs/format.md.

    Each rank has three runs of links: those that only go up, those that go both ways, and those
    that only come down. So its upward links are runs 0 and 1, and its downward ones 1 and 2.
    """

    def __init__(self, network: Network, sections: Mapping[str, Any], convenient: bool) -> None:
        name = "scp" if convenient else "sp"
        self.rank = sections[f"{name}_rank"]
        self.first = sections[f"{name}_first_link"]
        self.links = sections[f"{name}_link"]
        self.max_arcs = 3 * network.slot_count  # no route drives an arc twice in one phase
        self.rank_count = len(self.first) // 3
        self.goal = Goal()
        if convenient:
            self.goal.within(1)

    def via_of(self, rank: int, downward: bool, other: int) -> int:
        for link in range(self.first[3 * rank + downward], self.first[3 * rank + downward + 2]):
            if self.links[3 * link] == other:
                via = self.links[3 * link + 2]
                return via ^ downward if via >= REAL_ARC else via
        with cython.gil:
            raise IndexError

    def unpack(self, chain: Vector, start: int, arcs: Vector) -> int:
        """Append the arcs behind a chain of (tail, head, via, where the next link is, or -1).

        Shortcuts are split breadth first, so that the memory for the next ones can be asked for
        while this one is worked on: waiting for it would otherwise take most of the time.
        """
        at = 0
        while at < chain.size:
            if at + LOOK_AHEAD < chain.size and chain.items[at + LOOK_AHEAD + 2] < REAL_ARC:
                self.prefetch_links(chain.items[at + LOOK_AHEAD + 2])
            tail, head, via = chain.items[at], chain.items[at + 1], chain.items[at + 2]
            if via < REAL_ARC:
                if via >= min(tail, head) or chain.size > 8 * self.max_arcs:
                    with cython.gil:
                        raise IndexError  # only damage could send this round in circles
                self.add_link(chain, via, head, False, chain.items[at + 3])
                chain.items[at + 3] = chain.size
                self.add_link(chain, via, tail, True, chain.size - 4)
            at += 4
        at = start
        while at >= 0:
            if chain.items[at + 2] >= REAL_ARC:
                arcs.push(chain.items[at + 2] - REAL_ARC)
            at = chain.items[at + 3]
        return 0

    def add_link(self, chain: Vector, rank: int, other: int, downward: bool, after: int) -> int:
        """Append the link from a rank up to another, or down from that other."""
        via = self.via_of(rank, downward, other)
        if via < REAL_ARC:
            prefetch(cython.address(self.first[0]) + 3 * via)
        chain.push2(other if downward else rank, rank if downward else other)
        return chain.push2(via, after)

    def prefetch_links(self, rank: int) -> int:
        if len(self.links):
            prefetch(cython.address(self.links[0]) + 3 * self.first[3 * rank])
        return 0


class Climb:
    """The search from one end."""

    def __init__(self, hierarchy: Hierarchy, backward: bool) -> None:
        self.hierarchy, self.backward = hierarchy, backward
        self.labels = Labels()

    def start(self, point: Point) -> int:
        self.labels.reset(self.hierarchy.rank_count)
        phase_count = self.hierarchy.goal.phase_count
        for i in range(point.seeds.size // 4):
            seed = point.seeds.items + 4 * i
            for phase in range(phase_count):
                if self.backward:  # any phase in which the last piece may still be driven
                    fits = self.hierarchy.goal.advance(phase, seed[2]) >= 0
                else:
                    fits = self.hierarchy.goal.advance(0, seed[2]) == phase
                rank = self.hierarchy.rank[seed[0] * phase_count + phase]
                if fits and rank != NONE:
                    self.labels.offer(rank, seed[1], NONE, seed[3])
        return 0

    def step(self) -> int:
        """Settle the cheapest rank. Return it, or -1 if it stalls."""
        time_ms = self.labels.radius
        rank = self.labels.settle()
        own, opposite = 3 * rank + self.backward, 3 * rank + 1 - self.backward
        # A rank that is reached sooner from above lies on no fastest route.
        for link in range(self.hierarchy.first[opposite], self.hierarchy.first[opposite + 2]):
            if (
                self._time_ms(self.hierarchy.links[3 * link]) + self.hierarchy.links[3 * link + 1]
                < time_ms
            ):
                return -1
        for link in range(self.hierarchy.first[own], self.hierarchy.first[own + 2]):
            above, later_ms = (
                self.hierarchy.links[3 * link],
                time_ms + self.hierarchy.links[3 * link + 1],
            )
            if later_ms < self._time_ms(above):
                self.labels.offer(above, later_ms, rank, NONE)
                self.hierarchy.prefetch_links(above)
        return rank

    def _time_ms(self, rank: int) -> int:
        """`labels.cost`, in a form that the compiler can inline."""
        if rank < self.labels.state_count:
            return NEVER - self.labels.gains[rank]
        return self.labels.cost(rank)  # which raises


class IndexSearch:
    """One thread's state for queries on one hierarchy."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.forward, self.backward = Climb(hierarchy, False), Climb(hierarchy, True)
        self.chain = Vector()
        self.summit = -1

    def run(self, trip: Trip, direct: Direct) -> int:
        """The least time, or NEVER."""
        self.forward.start(trip.origin)
        self.backward.start(trip.destination)
        best_ms, self.summit = direct.time_ms, -1
        while True:
            ahead_ms, behind_ms = self.forward.labels.radius, self.backward.labels.radius
            if min(ahead_ms, behind_ms) >= best_ms:
                return best_ms
            rank = self.forward.step() if ahead_ms <= behind_ms else self.backward.step()
            if rank >= 0:
                time_ms = self.forward.labels.cost(rank) + self.backward.labels.cost(rank)
                if time_ms < best_ms:
                    best_ms, self.summit = time_ms, rank

    def trace(self, direct: Direct, arcs: Vector) -> int:
        """Fill `arcs` with the route that `run` found."""
        if self.summit < 0:
            return direct.trace(arcs)
        arcs.size = self.chain.size = 0
        rank = self.summit
        while self.backward.labels.trails[rank].parent != NONE:
            below = self.backward.labels.trails[rank].parent
            self.hierarchy.add_link(self.chain, below, rank, True, self.chain.size + 4)
            rank = below
        last_arc = self.backward.labels.trails[rank].arc
        if self.chain.size:
            self.chain.items[self.chain.size - 1] = -1
        # The way up is walked from the summit too, so each link goes in front of the last.
        rank, start = self.summit, 0 if self.chain.size else -1
        while self.forward.labels.trails[rank].parent != NONE:
            below = self.forward.labels.trails[rank].parent
            self.hierarchy.add_link(self.chain, below, rank, False, start)
            rank, start = below, self.chain.size - 4
        if self.forward.labels.trails[rank].arc != NONE:
            arcs.push(self.forward.labels.trails[rank].arc)
        self.hierarchy.unpack(self.chain, start, arcs)
        return arcs.push(last_arc) if last_arc != NONE else 0

    def settled(self) -> int:
        return self.forward.labels.settled + self.backward.labels.settled
