"""Many-to-many searches. Each fills cells of a table of milliseconds, which begin at inf.

With the index, every destination climbs once and leaves its time in a bucket at each rank that
it reaches; every origin climbs once and reads those buckets. Without it, and for cells that
need the fallback, one sweep of the phase search serves a whole row or column.
"""

from typing import Any

import cython
import numpy as np

from convroute.model import NEVER
from convroute.search.hierarchy import Climb, Hierarchy
from convroute.search.network import Network
from convroute.search.phases import Frontier, Goal
from convroute.search.queues import Vector
from convroute.search.trip import Avoidance, Direct, Point

FIRST_CHECK = 1024


class Buckets:
    """The (column, time_ms) that the destinations left, sorted by rank."""

    def __init__(self, descents: list[bytes]) -> None:
        pairs = np.frombuffer(b"".join(descents), np.int64).reshape(-1, 2)
        sizes = [len(descent) // 16 for descent in descents]
        order = np.argsort(pairs[:, 0], kind="stable")
        ranks = pairs[order, 0]
        starts = np.flatnonzero(np.diff(ranks, prepend=-1))
        self.ranks = ranks[starts]
        self.first = np.append(starts, len(ranks)).astype(np.int64)
        self.column = np.repeat(np.arange(len(descents), dtype=np.int32), sizes)[order]
        self.time_ms = pairs[order, 1].astype(np.float64)

    def pour(self, rank: int, up_ms: float, row_ms: Any) -> int:
        low, high = 0, len(self.ranks)
        while low < high:
            middle = (low + high) // 2
            if self.ranks[middle] < rank:
                low = middle + 1
            else:
                high = middle
        if low == len(self.ranks) or self.ranks[low] != rank:
            return 0
        columns = cython.address(self.column[self.first[low]])
        times_ms = cython.address(self.time_ms[self.first[low]])
        for i in range(self.first[low + 1] - self.first[low]):
            row_ms[columns[i]] = min(row_ms[columns[i]], up_ms + times_ms[i])
        return 0


class IndexTable:
    """One thread's climbs."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self.forward, self.backward = Climb(hierarchy, False), Climb(hierarchy, True)

    def descents(self, destination: Point) -> bytes:
        """(rank, time_ms) of every rank from which the destination is reached going down."""
        found = Vector()
        with cython.nogil:
            self.backward.start(destination)
            while self.backward.labels.radius() < NEVER:
                rank = self.backward.step()
                if rank >= 0:
                    found.push2(rank, self.backward.labels.cost(rank))
        return found.to_bytes()

    def fill(self, origin: Point, buckets: Buckets, row_ms: Any) -> None:
        with cython.nogil:
            self.forward.start(origin)
            while self.forward.labels.radius() < NEVER:
                rank = self.forward.step()
                if rank >= 0:
                    buckets.pour(rank, self.forward.labels.cost(rank), cython.address(row_ms[0]))


class Ends:
    """The seeds of many points, in one array."""

    def __init__(self, points: list[Point]) -> None:
        self.first, self.seeds = Vector(), Vector()
        for point in points:
            self.first.push(self.seeds.size // 4)
            seeds = cython.cast(Point, point).seeds
            for i in range(seeds.size):
                self.seeds.push(seeds.items[i])
        self.first.push(self.seeds.size // 4)


class Sweep:
    """One thread's search from a point to many ends, or from many ends to a point."""

    def __init__(self, network: Network, goal: Goal, backward: bool) -> None:
        self.goal = goal
        self.frontier = Frontier(network, goal, backward)
        self.nothing_avoided = Avoidance()

    def fill(self, point: Point, ends: Ends, line_ms: Any) -> None:
        with cython.nogil:
            self.frontier.clear()
            self.frontier.start(point, None)
            steps, check_at = 0, FIRST_CHECK
            while self.frontier.labels.radius() < NEVER:
                steps += 1
                if steps == check_at:
                    check_at += check_at // 2
                    if self._all_final(ends, self.frontier.labels.radius()):
                        break
                self.frontier.step(None, self.nothing_avoided)
            for end in range(ends.first.size - 1):
                cost = self._cost(ends, end)
                if cost < NEVER and line_ms[end] > NEVER:
                    line_ms[end] = self.goal.time_ms(cost)

    def _cost(self, ends: Ends, end: int) -> int:
        best = NEVER
        for at in range(ends.first.items[end], ends.first.items[end + 1]):
            seed = ends.seeds.items + 4 * at
            end_phase = self.goal.advance(0, seed[2])
            for phase in range(self.goal.phase_count):
                cost = self.frontier.labels.cost(seed[0] * self.goal.phase_count + phase)
                cost += self.goal.cost(0, seed[2], seed[1]) + self.goal.join_cost(phase, end_phase)
                best = min(best, cost)
        return best

    def _all_final(self, ends: Ends, radius: int) -> bool:
        for end in range(ends.first.size - 1):  # noqa: SIM110 (a generator needs the GIL)
            if self._cost(ends, end) > radius:
                return False
        return True


def fill_direct(
    network: Network, origins: list[Point], destinations: list[Point], table_ms: Any
) -> None:
    """Lower the cells whose points share an edge or a junction to the direct time."""
    direct = Direct()
    sharing: dict[int, list[int]] = {}
    for column, destination in enumerate(destinations):
        key = destination.edge if destination.junction < 0 else -1 - destination.junction
        sharing.setdefault(key, []).append(column)
    for row, origin in enumerate(origins):
        for column in sharing.get(origin.edge if origin.junction < 0 else -1 - origin.junction, ()):
            direct.find(network, origin, destinations[column])
            if direct.time_ms < NEVER:
                table_ms[row, column] = min(table_ms[row, column], direct.time_ms)
