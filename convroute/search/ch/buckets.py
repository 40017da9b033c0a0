"""Many-to-many times from a hierarchy, with one upward search for each endpoint.

Each destination leaves (its column, its time) in a bucket at every rank that its search settles.
An origin then scans the buckets of the ranks that its own search settles.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.primitives.bisection import first_at_least
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.ch.buckets import Settled

from convroute.model import NEVER
from convroute.primitives.containers import Vector
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.ch.query import UpwardSearch
from convroute.search.seeds import Seeds

_settled_type = np.dtype([("rank", np.int64), ("time_ms", np.int64)])


class SpaceSearch:
    """One thread's upward searches, from origins or from destinations."""

    def __init__(self, hierarchy: Hierarchy, backward: bool) -> None:
        self.search = UpwardSearch(hierarchy, backward)

    def search_space(self, seeds: Seeds) -> Vector:
        """All that a search from the seeds settles without stalling."""
        space = Vector(cython.sizeof(Settled))
        with cython.nogil:
            self.search.start(seeds)
            while self.search.labels.radius < NEVER:
                time_ms = self.search.labels.radius
                rank = self.search.settle_next()
                if rank >= 0:
                    cython.cast("Settled*", space.append())[0] = Settled(rank=rank, time_ms=time_ms)
        return space


class Buckets:
    """The search spaces of the destinations, sorted by rank. Threads may share it."""

    def __init__(self, spaces: list[Vector]) -> None:
        entries = np.frombuffer(b"".join([space.to_bytes() for space in spaces]), _settled_type)
        order = np.argsort(entries["rank"].astype(np.uint32))
        ranks = entries["rank"][order]
        starts = np.flatnonzero(np.diff(ranks, prepend=-1))
        self.ranks = ranks[starts].astype(np.uint32)
        self.first = np.append(starts, len(ranks)).astype(np.int64)
        sizes = [space.size for space in spaces]
        self.columns = np.repeat(np.arange(len(spaces), dtype=np.int32), sizes)[order]
        self.times_ms = entries["time_ms"][order].astype(np.float64)
        self.column_count = len(spaces)

    def fill_row(self, space: Vector, row_ms: Any) -> None:
        """Lower each cell of the row to the time from the origin that has this search space."""
        check_index(self.column_count - 1, len(row_ms))
        with cython.nogil:
            for i in range(space.size if len(self.ranks) else 0):
                self._scan(cython.cast("Settled*", space.items)[i], cython.address(row_ms[0]))

    def _scan(self, settled: Settled, row_ms: Any) -> int:
        bucket = first_at_least(cython.address(self.ranks[0]), len(self.ranks), settled.rank)
        if bucket == len(self.ranks) or self.ranks[bucket] != settled.rank:
            return 0
        first, up_ms = self.first[bucket], cython.cast(cython.double, settled.time_ms)
        columns, times_ms = (
            cython.address(self.columns[first]),
            cython.address(self.times_ms[first]),
        )
        for i in range(self.first[bucket + 1] - first):
            row_ms[columns[i]] = min(row_ms[columns[i]], up_ms + times_ms[i])
        return 0
