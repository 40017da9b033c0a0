"""Queries on a contraction hierarchy, of the plain graph or of the phase graph.

Both ends climb: they follow only links to higher ranks. Invariant: some fastest route rises
and then falls in rank, so it passes a summit that both climbs reach. A climb stops when its
radius is no less than the best summit's time.
"""

from collections.abc import Mapping
from typing import Any

import cython

from convroute.model import NONE, REAL_ARC
from convroute.search.network import Network
from convroute.search.phases import Goal
from convroute.search.queues import Labels, Vector
from convroute.search.trip import Direct, Point, Trip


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

    def unpack(self, stack: Vector, arcs: Vector) -> int:
        """Append the arcs behind the (tail, head, via) links on the stack, topmost first."""
        while stack.size:
            via = stack.pop()
            head = stack.pop()
            tail = stack.pop()
            while via < REAL_ARC:
                if via >= min(tail, head) or arcs.size > self.max_arcs:
                    with cython.gil:
                        raise IndexError  # only damage could send this round in circles
                stack.push3(via, head, self.via_of(via, False, head))
                head = via
                via = self.via_of(head, True, tail)
            arcs.push(via - REAL_ARC)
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
        """Settle the rank that `labels.radius` has just found. Return it, or -1 if it stalls."""
        rank = self.labels.settle()
        time_ms = self.labels.cost(rank)
        own, opposite = 3 * rank + self.backward, 3 * rank + 1 - self.backward
        # A rank that is reached sooner from above lies on no fastest route.
        for link in range(self.hierarchy.first[opposite], self.hierarchy.first[opposite + 2]):
            above_ms = self.labels.cost(self.hierarchy.links[3 * link])
            if above_ms + self.hierarchy.links[3 * link + 1] < time_ms:
                return -1
        for link in range(self.hierarchy.first[own], self.hierarchy.first[own + 2]):
            later_ms = time_ms + self.hierarchy.links[3 * link + 1]
            self.labels.offer(self.hierarchy.links[3 * link], later_ms, rank, NONE)
        return rank


class IndexSearch:
    """One thread's state for queries on one hierarchy."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.forward, self.backward = Climb(hierarchy, False), Climb(hierarchy, True)
        self.stack = Vector()
        self.summit = -1

    def run(self, trip: Trip, direct: Direct) -> int:
        """The least time, or NEVER."""
        self.forward.start(trip.origin)
        self.backward.start(trip.destination)
        best_ms, self.summit = direct.time_ms, -1
        while True:
            ahead_ms, behind_ms = self.forward.labels.radius(), self.backward.labels.radius()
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
        arcs.size = self.stack.size = 0
        rank = self.summit
        label = self.forward.labels.labels[rank]
        while label.parent != NONE:
            self.stack.push3(label.parent, rank, self.hierarchy.via_of(label.parent, False, rank))
            rank = label.parent
            label = self.forward.labels.labels[rank]
        if label.arc != NONE:
            arcs.push(label.arc)
        self.hierarchy.unpack(self.stack, arcs)
        rank = self.summit
        label = self.backward.labels.labels[rank]
        while label.parent != NONE:
            self.stack.push3(rank, label.parent, self.hierarchy.via_of(label.parent, True, rank))
            self.hierarchy.unpack(self.stack, arcs)
            rank = label.parent
            label = self.backward.labels.labels[rank]
        return arcs.push(label.arc) if label.arc != NONE else 0

    def settled(self) -> int:
        return self.forward.labels.settled + self.backward.labels.settled
