"""Ramp bypasses: link roads that leave a carriageway and rejoin it, a little faster.

One that passes through a roundabout is a bypass too. Its sequence leaves the ring's darts out, or
an extra lap would shake the surcharge off.

Each gets a surcharge that makes it just slower than staying on. Only a route that drives the
whole bypass pays, so an interchange that shares its lanes keeps its true times; and where
staying on is avoided at query time, the bypass is still there.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

import numpy as np

from convroute.build.roads import Roads
from convroute.build.turns.hairpins import fast_edges
from convroute.build.turns.restrictions import Darts
from convroute.model import ROUNDABOUT

_MAX_BYPASS_M = 20_000
_MAX_STAY_RATIO = 3  # a carriageway longer than this many times the link goes somewhere else
_MAX_FORK_DEGREES = 50  # where carriageways meet, a sharper turn is onto another one
_MAX_BEND_DEGREES = 120  # beyond this, it is onto the opposite one
_MAX_PATHS = 2_000  # for each junction, against tangles of two-way links


def bypass_surcharges(roads: Roads, bans: set[Darts]) -> dict[Darts, int]:
    """Milliseconds to add to each sequence of links that would beat staying on."""
    finder = _Finder(roads, bans)
    surcharges: dict[Darts, int] = {}
    for fork in finder.forks:
        for links, surcharge_ms in finder.surcharges(fork):
            surcharges[links] = max(surcharge_ms, surcharges.get(links, 0))
    return surcharges


class _Finder:
    def __init__(self, roads: Roads, bans: set[Darts]) -> None:
        self.roads, self.bans = roads, bans
        self.ban_ends = {ban[-1] for ban in bans}
        is_fast, is_ring = fast_edges(roads) | roads.is_high, roads.flags & ROUNDABOUT != 0
        is_main, is_ramp = is_fast & ~roads.is_link & ~is_ring, is_fast & roads.is_link & ~is_ring
        link, main, ring = (np.repeat(k, 2) & roads.is_open for k in (is_ramp, is_main, is_ring))
        self.forks = np.intersect1d(roads.tail[link], roads.tail[main]).tolist()
        self.arrivals: dict[int, list[int]] = defaultdict(list)  # by carriageway, at each fork
        for dart in np.flatnonzero(main & np.isin(roads.head, self.forks)).tolist():
            self.arrivals[int(roads.head[dart])].append(dart)
        self.main_degree = roads.degree_of(is_main).data
        # Memoryviews, since they give single items far quicker than arrays do.
        self.link, self.main, self.ring = link.data, main.data, ring.data
        self.head, self.time_ms = roads.head.data, roads.time_ms.data
        self.length_m = roads.edges.length_m.data

    def surcharges(self, fork: int) -> Iterator[tuple[Darts, int]]:
        walked = islice(self._link_paths(fork), _MAX_PATHS)
        paths = [(path, m) for path, m in walked if self.main_degree[self.head[path[-1]]]]
        if not paths:
            return
        stays = self._stays(fork, _MAX_STAY_RATIO * max(length_m for _, length_m in paths))
        for path, length_m in paths:
            stay_ms, stay_m = stays.get(self.head[path[-1]], (0, 0.0))
            saving_ms = stay_ms - sum(self.time_ms[dart] for dart in path)
            if saving_ms >= 0 and stay_m <= _MAX_STAY_RATIO * length_m:
                yield tuple(dart for dart in path if not self.ring[dart]), saving_ms + 1

    def _link_paths(self, fork: int) -> Iterator[tuple[Darts, float]]:
        """Every simple path from the fork on links and roundabouts, the shortest first."""
        queue: list[tuple[float, Darts, tuple[int, ...]]] = [(0.0, (), (fork,))]
        while queue:
            length_m, path, junctions = heapq.heappop(queue)
            if path and self.link[path[-1]]:
                yield path, length_m
            for dart in self.roads.darts_from(junctions[-1]):
                longer_m = length_m + self.length_m[dart >> 1]
                if (
                    (self.link[dart] or (path and self.ring[dart]))
                    and self.head[dart] not in junctions
                    and longer_m < _MAX_BYPASS_M
                ):
                    heapq.heappush(queue, (longer_m, (*path, dart), (*junctions, self.head[dart])))

    def _stays(self, fork: int, reach_m: float) -> dict[int, tuple[int, float]]:
        """The time and length to each junction that staying on the carriageway reaches."""
        best: dict[int, tuple[int, float]] = {}
        driven: set[int] = set()
        queue: list[tuple[int, float, Darts]] = [(0, 0.0, ())]
        while queue:
            time_ms, length_m, path = heapq.heappop(queue)
            junction = self.head[path[-1]] if path else fork
            best.setdefault(junction, (time_ms, length_m))
            for dart in self.roads.darts_from(junction) if length_m < reach_m else ():
                if self.main[dart] and dart not in driven and self._stays_on(path, dart):
                    driven.add(dart)
                    later = time_ms + self.time_ms[dart], length_m + self.length_m[dart >> 1]
                    heapq.heappush(queue, (*later, (*path, dart)))
        return best

    def _stays_on(self, path: Darts, dart: int) -> bool:
        if not path:  # unless the turn is banned to all who come by the carriageway
            arrivals = [a for a in self.arrivals[self.head[dart ^ 1]] if a != dart ^ 1]
            return not arrivals or any((arrival, dart) not in self.bans for arrival in arrivals)
        if dart in self.ban_ends and any((*path[i:], dart) in self.bans for i in range(len(path))):
            return False
        at_fork = self.main_degree[self.head[path[-1]]] > 2
        limit = _MAX_FORK_DEGREES if at_fork else _MAX_BEND_DEGREES
        return self.roads.turn_degrees(path[-1], dart) <= limit
