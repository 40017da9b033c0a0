"""The ways to fill the cells of a table, each shared out between threads.

An *axis* picks the origins or the destinations; searches from the latter run backward. A *line* is
a row or a column.
"""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.primitives.containers import Vector
from convroute.routing.finder import RouteFinder
from convroute.routing.scratch import Pool
from convroute.search.ch.buckets import Buckets, SpaceSearch
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.ch.lengths import ArcLengths
from convroute.search.many_endpoints import fill_direct
from convroute.search.one_to_many import OneToMany
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seed_table import SeedTable
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint
from convroute.threads import shared_out

Table = NDArray[np.float64]
Mask = NDArray[np.bool_]
Report = Callable[[str, float | None], None]  # hears a stage, and the share of it that is done
Spaces = list[Vector]  # for each endpoint, what its upward search settled

ROWS, COLUMNS = AXES = 0, 1

_INDEX_LINES_PER_TASK = 32  # each takes some microseconds

_LENGTHS = Pool(ArcLengths)


def tell_no_one(stage: str, share: float | None) -> None:
    """The Report of a caller that shows no progress."""


class Cells(NamedTuple):
    """Inf where there is no route, and NaN where only a single route can tell."""

    times_ms: Table
    lengths_cm: Table | None


def empty_cells(shape: Sequence[int], with_lengths: bool) -> Cells:
    return Cells(np.full(shape, np.inf), np.full(shape, np.inf) if with_lengths else None)


class Problem(NamedTuple):
    """The routes that count, their ends, and the cells that they go into."""

    rules: PhaseRules
    closures: Closures
    endpoints: list[list[Endpoint]]  # by axis
    seeds: list[list[Seeds]]  # likewise
    cells: Cells


class Searches:
    def __init__(self, finder: RouteFinder, jobs: int, report: Report) -> None:
        self._kernels, self._guard = finder.kernels, finder.engine.file.guard
        self._jobs, self._report = jobs, report

    def by_index(self, index: Hierarchy, problem: Problem) -> list[Spaces]:
        """Fill every cell. The search spaces, by axis, may serve `through_exits`."""
        with self._lengths(index, problem) as lengths:
            spaces = [
                self._share(
                    partial(SpaceSearch, self._kernels.network, index, bool(axis), lengths),
                    partial(_search_spaces, self._seed_table(problem, axis)),
                    [range(count)],
                    _INDEX_LINES_PER_TASK,
                )
                for axis, count in enumerate(problem.cells.times_ms.shape)
            ]
        self._cross(index, spaces[ROWS], spaces[COLUMNS], problem.cells)
        return spaces

    def through_exits(
        self, index: Hierarchy, problem: Problem, axis: int, chosen: list[int], opposite: Spaces
    ) -> None:
        """Fill the empty cells of these lines: by the rules up to an exit, then by the index."""
        if not chosen:
            return
        to_exits, network = self._one_to_many(problem, axis), self._kernels.network
        with self._lengths(index, problem) as lengths:
            spaces = self._share(
                lambda: (to_exits(), SpaceSearch(network, index, bool(axis), lengths)),
                lambda both, lines: both[1].search_spaces(both[0].exits(lines[0]), range(1)),
                [chosen],
                stage="Searching",
            )
        across = empty_cells((len(opposite), len(chosen)), lengths is not None)
        self._cross(index, opposite, spaces, across)
        times_ms = problem.cells.times_ms
        is_empty = np.isinf((times_ms.T if axis else times_ms)[chosen])
        for table, found in zip(problem.cells, across, strict=True):
            if table is not None and found is not None:
                lines = table.T if axis else table
                lines[chosen] = np.where(is_empty, found.T, lines[chosen])

    def by_lines(self, problem: Problem, axis: int, chosen: Sequence[int], wanted: Mask) -> None:
        """Fill the wanted cells of these lines, by a phase search for each."""
        if not chosen:
            return
        times_ms, lengths_cm = problem.cells
        tables = wanted.view(np.uint8), times_ms, times_ms if lengths_cm is None else lengths_cm
        by_line = [table.T if axis else table for table in tables]
        self._share(
            self._one_to_many(problem, axis),
            lambda search, lines: search.fill(lines[0], *(table[lines[0]] for table in by_line)),
            [chosen],
            stage="Searching",
        )

    def directly(self, problem: Problem) -> None:
        """Lower the cells whose two ends are joined without passing a junction."""
        rules, closures, (origins, destinations), _, cells = problem
        with self._guard:
            fill_direct(self._kernels.network, origins, destinations, rules, closures, *cells)

    def _cross(self, index: Hierarchy, of_rows: Spaces, of_columns: Spaces, cells: Cells) -> None:
        """Upward searches meet alike whichever of the two sides left the buckets."""
        buckets = Buckets(index, of_columns)
        arguments = [of_rows, *(table for table in cells if table is not None)]
        self._share(
            lambda: buckets, Buckets.fill_rows, arguments, _INDEX_LINES_PER_TASK, "Filling rows"
        )

    def _lengths(
        self, index: Hierarchy, problem: Problem
    ) -> AbstractContextManager[ArcLengths | None]:
        measures = problem.cells.lengths_cm is not None
        return _LENGTHS.borrowed(self._kernels, index) if measures else nullcontext()

    def _seed_table(self, problem: Problem, axis: int) -> SeedTable:
        with self._guard:
            return SeedTable(problem.endpoints[axis], problem.seeds[axis], axis == COLUMNS)

    def _one_to_many(self, problem: Problem, axis: int) -> Callable[[], OneToMany]:
        return partial(
            OneToMany,
            self._kernels.network,
            problem.rules,
            problem.closures,
            self._seed_table(problem, axis),
            self._seed_table(problem, 1 - axis),
            backward=bool(axis),
            with_lengths=problem.cells.lengths_cm is not None,
        )

    def _share(
        self,
        make: Callable[[], Any],
        kernel: Callable[..., Any],
        arguments: list[Any],
        per_task: int = 1,
        stage: str = "",
    ) -> list[Any]:
        """Give the kernel what its thread has made and a slice of each argument; join its lists."""
        count = len(arguments[0])

        def work(state: Any, first: int) -> list[Any]:
            if stage:
                self._report(stage, first / count)
            shares = (column[first : first + per_task] for column in arguments)
            return kernel(state, *shares) or []

        with self._guard:
            done = shared_out(make, work, range(0, count, per_task), self._jobs)
        return [result for task in done for result in task]


def _search_spaces(table: SeedTable, search: SpaceSearch, endpoints: range) -> Spaces:
    return search.search_spaces(table, endpoints)
