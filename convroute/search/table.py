"""Many-to-many searches. Each fills cells of a table of milliseconds, which begin at inf.

With the index, every point climbs once. The destinations leave their times in a bucket at each
rank that they reach, and the origins read those buckets. Without it, one sweep of the phase
search serves a whole row or column.
"""

from typing import Any

import cython
import numpy as np

from convroute.graph.network import Network
from convroute.model import AT_JUNCTION, LOW, NEVER, NONE
from convroute.primitives.containers import Vector
from convroute.search.ch.hierarchy import Climb, Hierarchy
from convroute.search.phases import Frontier, Goal
from convroute.search.trip import Avoidance, Direct, Point

FIRST_CHECK = 1024


class Climber:
    """One thread's climbs, from origins or from destinations."""

    def __init__(self, hierarchy: Hierarchy, backward: bool) -> None:
        self.climb = Climb(hierarchy, backward)

    def space(self, point: Point) -> bytes:
        """The (rank, time_ms) that the point's climb settles."""
        found = Vector()
        with cython.nogil:
            self.climb.start(point)
            while self.climb.labels.radius < NEVER:
                rank = self.climb.step()
                if rank >= 0:
                    found.push2(rank, self.climb.labels.cost(rank))
        return found.to_bytes()


class Buckets:
    """The (column, time_ms) that the destinations' climbs left, sorted by rank."""

    def __init__(self, spaces: list[bytes]) -> None:
        pairs = np.frombuffer(b"".join(spaces), np.int64).reshape(-1, 2)
        keys = np.sort(pairs[:, 0] << 32 | np.arange(len(pairs)))  # quicker than a stable argsort
        ranks, order = keys >> 32, keys & 0xFFFFFFFF
        starts = np.flatnonzero(np.diff(ranks, prepend=-1))
        self.ranks = ranks[starts].astype(np.uint32)
        self.first = np.append(starts, len(ranks)).astype(np.int64)
        sizes = [len(space) // 16 for space in spaces]
        self.column = np.repeat(np.arange(len(spaces), dtype=np.int32), sizes)[order]
        self.time_ms = pairs[order, 1].astype(np.float64)

    def fill(self, spaces: list[bytes], rows_ms: Any) -> None:
        """Fill a row for each origin's climb."""
        pairs = np.frombuffer(bytearray().join(spaces), np.int64)
        ends = np.cumsum([0] + [len(space) // 16 for space in spaces], dtype=np.int64)
        with cython.nogil:
            for row in range(len(ends) - 1):
                for at in range(ends[row], ends[row + 1]):
                    self._pour(pairs[2 * at], pairs[2 * at + 1], cython.address(rows_ms[row, 0]))

    def _pour(self, rank: int, up_ms: float, row_ms: Any) -> int:
        at = first_at_least(self.ranks, rank)
        if at == len(self.ranks) or self.ranks[at] != rank:
            return 0
        columns = cython.address(self.column[self.first[at]])
        times_ms = cython.address(self.time_ms[self.first[at]])
        for i in range(self.first[at + 1] - self.first[at]):
            row_ms[columns[i]] = min(row_ms[columns[i]], up_ms + times_ms[i])
        return 0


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
        self.network, self.goal = network, goal
        self.frontier = Frontier(network, goal, backward)
        self.nothing_avoided = Avoidance()

    def fill(self, point: Point, ends: Ends, line_ms: Any) -> None:
        with cython.nogil:
            self.frontier.clear()
            self.frontier.start(point, None)
            steps, check_at = 0, FIRST_CHECK
            while self.frontier.labels.radius < NEVER:
                steps += 1
                if steps == check_at:
                    check_at += check_at // 2
                    if self._all_final(ends, self.frontier.labels.radius):
                        break
                self.frontier.step(None, self.nothing_avoided)
            for end in range(ends.first.size - 1):
                cost = self._cost(ends, end)
                if cost < NEVER and line_ms[end] > NEVER:
                    line_ms[end] = self.goal.time_ms(cost)

    def first_exits(self, point: Point) -> Point:
        """A point that stands wherever the first stretch of high road may end, at its time.

        The goal must be `first_stretch`. A convenient route from there has two entries in all.
        """
        onward = Point(point.lat, point.lon, point.departs, point.arrives)
        with cython.nogil:
            self.frontier.clear()
            self.frontier.start(point, None)
            while self.frontier.labels.radius < NEVER:
                time_ms = self.frontier.labels.radius
                is_high = self.frontier.labels.heap.entries[0].item & 1
                node = self.frontier.step(None, self.nothing_avoided)
                if is_high and self._meets_low_road(node):
                    onward.seeds.push2(node, time_ms)
                    onward.seeds.push2(AT_JUNCTION, NONE)
        return onward

    def _meets_low_road(self, node: int) -> bool:
        first, stop = self.network.first_slot[node], self.network.first_slot[node + 1]
        for slot in range(first, stop):
            if self.network.level_of(2 * slot) == LOW:
                return True
        return False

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
        for end in range(ends.first.size - 1):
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
