"""Milliseconds between snapped endpoints, with the fewest-entries fallback.

Cells without a convenient route cluster in a few rows and columns. The index gives those that need
two entries, from the ends of the first high segment; searches of the whole graph give the rest.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.primitives.containers import Vector
from convroute.routing.finder import RouteFinder
from convroute.search import phase_rules
from convroute.search.ch.buckets import Buckets, SpaceSearch
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.one_to_many import OneToMany, Targets, fill_direct
from convroute.search.phase_table import PhaseRules
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint
from convroute.threads import shared_out

Table = NDArray[np.float64]

_ROWS, _COLUMNS = 0, 1


class ManyToMany:
    """An axis picks the origins or the destinations; searches from the latter run backward."""

    def __init__(
        self, finder: RouteFinder, origins: list[Endpoint], destinations: list[Endpoint], jobs: int
    ) -> None:
        self._kernels, self._guard = finder.kernels, finder.engine.file.guard
        self._closures, self._jobs = finder.query.closures, jobs
        self._is_convenient = finder.options.algorithm == "exact"
        self._endpoints = origins, destinations
        self._seeds = [self._seeds_of(axis) for axis in (_ROWS, _COLUMNS)]
        self._table_ms = np.full((len(origins), len(destinations)), np.inf)
        self._spaces: list[list[Vector]] = []  # what each upward search settled, by axis

    def run(self) -> Table:
        table_ms, kernels = self._table_ms, self._kernels
        if not table_ms.size:
            return table_ms
        if index := kernels.scp_index if self._is_convenient else kernels.sp_index:
            self._spaces = [self._search_up(index, axis, self._seeds[axis]) for axis in (0, 1)]
            self._cross(self._spaces[_ROWS], self._spaces[_COLUMNS], table_ms)
        else:
            rules = phase_rules.within(2, 1) if self._is_convenient else phase_rules.fastest()
            axis = int(np.argmin(table_ms.shape))
            self._search_lines(rules, axis, range(table_ms.shape[axis]))
        with self._guard:
            fill_direct(kernels.network, *self._endpoints, self._closures, table_ms)
        if self._is_convenient:
            self._fall_back(index)
        return table_ms

    def _seeds_of(self, axis: int) -> list[Seeds]:
        all_seeds = [Seeds(self._kernels.network) for _ in self._endpoints[axis]]
        with self._guard:
            for seeds, endpoint in zip(all_seeds, self._endpoints[axis], strict=True):
                seeds.fill(endpoint, axis == _COLUMNS, self._closures)
        return all_seeds

    def _fall_back(self, index: Hierarchy | None) -> None:
        rules, empty = phase_rules.fallback(2), np.isinf(self._table_ms)
        # An endpoint off the main component has little to search, and most of the empty cells.
        for axis, lines in enumerate((empty, empty.T)):
            off_main = np.array([endpoint.component != 0 for endpoint in self._endpoints[axis]])
            chosen = np.flatnonzero(off_main & lines.any(axis=1)).tolist()
            self._search_lines(rules, axis, chosen)
            lines[chosen] = False
        if index:
            for axis, chosen in enumerate(_cover(empty)):
                self._add_an_entry(index, axis, chosen)
            empty &= np.isinf(self._table_ms)
        for axis, chosen in enumerate(_cover(empty)):
            self._search_lines(rules, axis, chosen)

    def _search_up(self, index: Hierarchy, axis: int, seeds: list[Seeds]) -> list[Vector]:
        return self._share(partial(SpaceSearch, index, bool(axis)), SpaceSearch.search_space, seeds)

    def _cross(self, of_rows: list[Vector], of_columns: list[Vector], table_ms: Table) -> None:
        """Upward searches meet alike whichever of the two sides left the buckets."""
        buckets = Buckets(of_columns)
        self._share(
            lambda: buckets,
            lambda buckets, row: buckets.fill_row(of_rows[row], table_ms[row]),
            range(len(of_rows)),
        )

    def _add_an_entry(self, index: Hierarchy, axis: int, chosen: list[int]) -> None:
        """Fill the empty cells of these rows, or columns, that have a route with two entries."""
        if not chosen:
            return
        search = self._one_to_many(phase_rules.before_exit(2), axis)
        exits = self._share(search, OneToMany.first_exits, [self._seeds[axis][i] for i in chosen])
        across_ms = np.full((len(self._seeds[1 - axis]), len(chosen)), np.inf)
        self._cross(self._spaces[1 - axis], self._search_up(index, axis, exits), across_ms)
        lines_ms = self._table_ms.T if axis else self._table_ms
        lines_ms[chosen] = np.where(np.isinf(lines_ms[chosen]), across_ms.T, lines_ms[chosen])

    def _search_lines(self, rules: PhaseRules, axis: int, chosen: Sequence[int]) -> None:
        """Fill the empty cells of these rows, or columns, by a phase search for each."""
        targets = Targets(self._seeds[1 - axis])
        lines_ms = self._table_ms.T if axis else self._table_ms
        self._share(
            self._one_to_many(rules, axis),
            lambda search, line: search.fill(self._seeds[axis][line], targets, lines_ms[line]),
            chosen,
        )

    def _one_to_many(self, rules: PhaseRules, axis: int) -> Callable[[], OneToMany]:
        return partial(OneToMany, self._kernels.network, rules, self._closures, bool(axis))

    def _share(
        self, make: Callable[[], Any], kernel: Callable[[Any, Any], Any], items: Sequence[Any]
    ) -> list[Any]:
        with self._guard:
            return shared_out(make, kernel, items, self._jobs)


def _cover(cells: NDArray[np.bool_]) -> tuple[list[int], list[int]]:
    """Few rows and columns that between them hold all the marked cells."""
    left = cells.copy()
    counts = left.sum(axis=1), left.sum(axis=0)
    chosen: tuple[list[int], list[int]] = [], []
    while counts[_ROWS].any():
        axis = int(counts[_COLUMNS].max() > counts[_ROWS].max())
        line = int(counts[axis].argmax())
        marked = left[:, line] if axis else left[line]
        counts[1 - axis][marked] -= 1
        counts[axis][line] = marked[:] = 0
        chosen[axis].append(line)
    return chosen
