"""Many-to-many times from a hierarchy, with one upward search for each endpoint.

Each destination leaves (its column, its time) in a bucket at every rank that its search settles.
An origin then scans the buckets of the ranks that its own search settles.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.primitives.containers import addresses_of
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.ch.buckets import Bucket, Settled
from cython.cimports.libc.math import NAN

from convroute.graph.network import Network
from convroute.model import NEVER, NONE
from convroute.primitives.containers import Vector
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.ch.lengths import ArcLengths
from convroute.search.ch.query import UpwardSearch
from convroute.search.seed_table import SeedTable
from convroute.search.seeds import Seeds

DENSE_SHARE = 3  # a bucket that one destination in so many has reached gets a cell for each


class SpaceSearch:
    """One thread's upward searches, from origins or from destinations."""

    def __init__(
        self, network: Network, hierarchy: Hierarchy, backward: bool, lengths: ArcLengths | None
    ) -> None:
        self.search, self.seeds = UpwardSearch(hierarchy, backward), Seeds(network)
        self.arc_lengths = lengths
        self.lengths_cm = np.empty(0 if lengths is None else hierarchy.rank_count)

    def search_spaces(self, table: SeedTable, endpoints: range) -> list[Vector]:
        """For each: all that a search from its seeds settles without stalling."""
        spaces = [Vector(cython.sizeof(Settled)) for _ in endpoints]
        addresses, first = addresses_of(spaces, Vector), endpoints.start
        with cython.nogil:
            for i in range(addresses.size):
                space = cython.cast("void**", addresses.items)[i]
                self._search(table, first + i, cython.cast(Vector, space))
        return spaces

    def _search(self, table: SeedTable, endpoint: int, space: Vector) -> int:
        table.copy_to(self.seeds, endpoint)
        self.search.start(self.seeds)
        while self.search.labels.radius < NEVER:
            time_ms = self.search.labels.radius
            rank = self.search.settle_next()
            if rank >= 0:
                settled = cython.cast("Settled*", space.append())
                settled.rank, settled.time_ms, settled.length_cm = rank, time_ms, 0
                if self.arc_lengths is not None:
                    settled.length_cm = self._measure(rank, table)
        return 0

    def _measure(self, rank: int, table: SeedTable) -> float:
        parent, backward = self.search.labels.parents[rank], self.search.backward
        if parent.state == NONE:
            self.lengths_cm[rank] = table.length_cm(parent.arc)
        elif self.arc_lengths is not None:
            tail, head = rank if backward else parent.state, parent.state if backward else rank
            arc_cm = self.arc_lengths.between(tail, head, 0)
            self.lengths_cm[rank] = self.lengths_cm[parent.state] + arc_cm
        return self.lengths_cm[rank]


class Buckets:
    """The search spaces of the destinations, grouped by rank. Threads may share it.

    Most of the scanning is of the few highest ranks, which most searches reach. Their buckets are
    dense: they line up with a row, so that the processor can take several cells at once.
    """

    def __init__(self, hierarchy: Hierarchy, spaces: list[Vector]) -> None:
        self.column_count = len(spaces)
        self.bucket_of = np.zeros(hierarchy.rank_count, np.uint32)
        self.buckets = Vector(cython.sizeof(Bucket))
        entry_count = self._lay_out(spaces) + 1  # so that an empty bucket has an address too
        self.columns = np.empty(entry_count, np.int32)
        self.times_ms, self.lengths_cm = np.full(entry_count, np.inf), np.empty(entry_count)
        for column in range(self.column_count):
            self._enter(spaces[column], column)

    def _lay_out(self, spaces: list[Vector]) -> int:
        """Give each bucket its place among the entries, and return how many those are."""
        cython.cast("Bucket*", self.buckets.append()).size = 0
        for space in spaces:
            for i in range(space.size):
                rank = cython.cast("Settled*", space.items)[i].rank
                if self.bucket_of[rank] == 0:
                    self.bucket_of[rank] = self.buckets.size
                    cython.cast("Bucket*", self.buckets.append()).size = 0
                self._bucket_at(rank).size += 1
        entry_count = 0
        for i in range(self.buckets.size):
            bucket = cython.cast("Bucket*", self.buckets.items) + i
            bucket.first = entry_count
            bucket.is_dense = bucket.size * DENSE_SHARE > self.column_count
            entry_count += self.column_count if bucket.is_dense else bucket.size
            bucket.size = self.column_count if bucket.is_dense else 0
        return entry_count

    def _enter(self, space: Vector, column: int) -> int:
        for i in range(space.size):
            settled = cython.cast("Settled*", space.items)[i]
            bucket = self._bucket_at(settled.rank)
            at = bucket.first + (column if bucket.is_dense else bucket.size)
            bucket.size += not bucket.is_dense
            self.columns[at] = column
            self.times_ms[at], self.lengths_cm[at] = settled.time_ms, settled.length_cm
        return 0

    def fill_rows(self, spaces: list[Vector], rows_ms: Any, rows_cm: Any = None) -> None:
        """Lower each row's cells to the times from the origin that has its search space.

        Any lengths must begin at inf. A cell gets NaN if routes of different lengths tie.
        """
        addresses = addresses_of(spaces, Vector)
        check_index(self.column_count - 1, rows_ms.shape[1])
        if rows_cm is not None:
            check_index(self.column_count - 1, rows_cm.shape[1])
        with cython.nogil:
            for row in range(addresses.size):
                space = cython.cast("void**", addresses.items)[row]
                cells_ms = cython.address(rows_ms[row, 0])
                self._fill_row(cython.cast(Vector, space), cells_ms)
                if rows_cm is not None:
                    cells_cm = cython.address(rows_cm[row, 0])
                    self._measure_row(cython.cast(Vector, space), cells_ms, cells_cm)

    def _fill_row(self, space: Vector, cells_ms: Any) -> int:
        for i in range(space.size):
            settled = cython.cast("Settled*", space.items)[i]
            bucket = self._bucket_at(settled.rank)[0]
            columns = cython.address(self.columns[bucket.first])
            times_ms = cython.address(self.times_ms[bucket.first])
            if bucket.is_dense:
                _lower(cells_ms, settled.time_ms, times_ms, bucket.size)
                continue
            for j in range(bucket.size):
                cells_ms[columns[j]] = min(cells_ms[columns[j]], settled.time_ms + times_ms[j])
        return 0

    def _measure_row(self, space: Vector, cells_ms: Any, cells_cm: Any) -> int:
        for i in range(space.size):
            settled = cython.cast("Settled*", space.items)[i]
            bucket = self._bucket_at(settled.rank)[0]
            columns = cython.address(self.columns[bucket.first])
            times_ms = cython.address(self.times_ms[bucket.first])
            up_ms, up_cm = settled.time_ms, settled.length_cm
            for j in range(bucket.size if bucket.is_dense else 0):
                if up_ms + times_ms[j] <= cells_ms[j]:
                    self._note_length(cells_cm + j, up_cm, bucket.first + j)
            for j in range(0 if bucket.is_dense else bucket.size):
                if up_ms + times_ms[j] <= cells_ms[columns[j]]:
                    self._note_length(cells_cm + columns[j], up_cm, bucket.first + j)
        return 0

    def _note_length(self, cell_cm: Any, up_cm: float, entry: int) -> int:
        if self.times_ms[entry] < NEVER:
            length_cm = up_cm + self.lengths_cm[entry]
            agrees = cell_cm[0] > NEVER or cell_cm[0] == length_cm
            cell_cm[0] = length_cm if agrees else NAN
        return 0

    def _bucket_at(self, rank: int) -> Bucket:
        return cython.cast("Bucket*", self.buckets.items) + self.bucket_of[rank]


def _lower(row_ms: Any, up_ms: float, times_ms: Any, count: int) -> None:
    """Four cells are read before any is written, which lets the compiler vectorise the loop."""
    i = 0
    while i + 4 <= count:
        first = min(row_ms[i], up_ms + times_ms[i])
        second = min(row_ms[i + 1], up_ms + times_ms[i + 1])
        third = min(row_ms[i + 2], up_ms + times_ms[i + 2])
        fourth = min(row_ms[i + 3], up_ms + times_ms[i + 3])
        row_ms[i], row_ms[i + 1], row_ms[i + 2], row_ms[i + 3] = first, second, third, fourth
        i += 4
    while i < count:
        row_ms[i] = min(row_ms[i], up_ms + times_ms[i])
        i += 1
