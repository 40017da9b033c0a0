"""Milliseconds, and centimetres, between snapped endpoints, with the fewest-entries fallback.

Cells without a convenient route cluster in a few rows and columns. The index gives those that need
two entries, from the ends of the first high segment; searches of the whole graph give the rest.
"""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.model import NO_COMPONENT
from convroute.primitives.containers import Vector
from convroute.routing.finder import RouteFinder
from convroute.routing.matrix.axis import Axis
from convroute.routing.rules import index_for, rules_of
from convroute.routing.scratch import Pool
from convroute.search import phase_rules
from convroute.search.ch.buckets import Buckets, SpaceSearch
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.ch.lengths import ArcLengths
from convroute.search.many_endpoints import fill_direct, twin_of
from convroute.search.one_to_many import OneToMany, SeedTable
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint
from convroute.threads import shared_out

Table = NDArray[np.float64]
Mask = NDArray[np.bool_]
Report = Callable[[str, float | None], None]  # hears a stage, and the share of it that is done

_ROWS, _COLUMNS = _AXES = 0, 1
_FEW_OFF_MAIN = 1 / 32  # of the endpoints; for more, the index tells sooner what is connected

_LENGTHS = Pool(ArcLengths)


def tell_no_one(stage: str, share: float | None) -> None:
    """The Report of a caller that shows no progress."""


class Cells(NamedTuple):
    """Inf where there is no route, and NaN where only a single route can tell."""

    times_ms: Table
    lengths_cm: Table | None


class _Problem(NamedTuple):
    """The routes that count for a table, and the cells that they go into."""

    rules: PhaseRules
    closures: Closures
    seeds: list[list[Seeds]]  # by axis
    cells: Cells


class ManyToMany:
    """An axis picks the origins or the destinations; searches from the latter run backward."""

    def __init__(
        self, finder: RouteFinder, origins: Axis, destinations: Axis, jobs: int, report: Report
    ) -> None:
        self._kernels, self._guard = finder.kernels, finder.engine.file.guard
        self._options, self._closures = finder.options, finder.query.closures
        self._axes, self._jobs, self._report = (origins, destinations), jobs, report
        self._shape = len(origins.endpoints), len(destinations.endpoints)

    def run(self, with_lengths: bool) -> tuple[Cells, Mask]:
        """The cells, and whether any roads join each pair of endpoints, closed ones included."""
        options, (origins, destinations) = self._options, self._axes
        is_fastest = options.algorithm == "fastest"
        cells = Cells(self._empty(), self._empty() if with_lengths else None)
        problem = _Problem(
            rules_of(options),
            self._closures,
            [axis.seeds for axis in self._axes],
            cells,
        )
        index, spaces = index_for(self._kernels, problem.rules, self._closures), None
        if index:
            spaces = self._search_index(index, problem)
        else:
            axis = int(np.argmin(self._shape))
            wanted = np.ones(self._shape, bool)
            self._search_lines(problem, axis, range(self._shape[axis]), wanted)
        self._fill_direct(problem, origins.endpoints, destinations.endpoints)
        has_route = cells.times_ms != np.inf
        if is_fastest and not self._closures.active:
            return cells, has_route
        is_connected = self._connected(has_route)
        if not is_fastest:
            wanted = is_connected & ~has_route
            wanted[~origins.is_admitted] = wanted[:, ~destinations.is_admitted] = False
            if index and spaces and not with_lengths:
                for axis, chosen in enumerate(_cover(wanted)):
                    self._add_an_entry(index, problem, spaces[1 - axis], axis, chosen)
                wanted &= np.isinf(cells.times_ms)
            fallback = problem._replace(rules=phase_rules.fallback(options.levels))
            for axis, chosen in enumerate(_cover(wanted)):
                self._search_lines(fallback, axis, chosen, wanted)
        return cells, is_connected

    def _empty(self) -> Table:
        return np.full(self._shape, np.inf)

    def _connected(self, has_route: Mask) -> Mask:
        """Endpoints on one component are. For the others it takes a search, with nothing closed."""
        origins, destinations = self._axes
        connected: Mask = origins.components[:, None] == destinations.components
        connected[origins.components == NO_COMPONENT] = False
        connected |= has_route
        unsure = ~connected
        for mask in (connected, unsure):
            mask[~origins.is_on_map] = mask[:, ~destinations.is_on_map] = False
        if not unsure.any():
            return connected
        cells, seeds = Cells(self._empty(), None), [axis.open_seeds for axis in self._axes]
        problem = _Problem(phase_rules.fastest(), Closures(), seeds, cells)
        off_main = [np.flatnonzero(axis.components).tolist() for axis in self._axes]
        index = self._kernels.sp_index
        if index and sum(map(len, off_main)) > _FEW_OFF_MAIN * sum(self._shape):
            self._search_index(index, problem)
        else:  # a search from off the main component soon runs out of road
            for axis in _AXES:
                self._search_lines(problem, axis, off_main[axis], unsure)
        twins = [list(map(twin_of, axis.endpoints)) for axis in self._axes]
        self._fill_direct(problem, *twins)
        return np.asarray(connected | (cells.times_ms != np.inf))

    def _fill_direct(
        self, problem: _Problem, origins: list[Endpoint], destinations: list[Endpoint]
    ) -> None:
        network, (rules, closures, _, cells) = self._kernels.network, problem
        with self._guard:
            fill_direct(network, origins, destinations, rules, closures, *cells)

    def _search_index(self, index: Hierarchy, problem: _Problem) -> list[list[Vector]]:
        """Fill the cells, and return what each upward search settled, by axis."""
        measures = problem.cells.lengths_cm is not None
        with _LENGTHS.borrowed(self._kernels, index) if measures else nullcontext() as lengths:
            spaces = [
                self._share(
                    partial(SpaceSearch, index, bool(axis), lengths),
                    lambda search, pair: search.search_space(*pair),
                    list(zip(problem.seeds[axis], self._axes[axis].endpoints, strict=True)),
                )
                for axis in _AXES
            ]
        self._cross(index, spaces[_ROWS], spaces[_COLUMNS], problem.cells)
        return spaces

    def _cross(
        self, index: Hierarchy, of_rows: list[Vector], of_columns: list[Vector], cells: Cells
    ) -> None:
        """Upward searches meet alike whichever of the two sides left the buckets."""
        buckets, (times_ms, lengths_cm) = Buckets(index, of_columns), cells

        def fill(buckets: Buckets, row: int) -> None:
            buckets.fill_row(of_rows[row], times_ms[row])
            if lengths_cm is not None:
                buckets.measure_row(of_rows[row], times_ms[row], lengths_cm[row])

        self._share(lambda: buckets, fill, range(len(of_rows)), "Filling the table")

    def _add_an_entry(
        self,
        index: Hierarchy,
        problem: _Problem,
        opposite_spaces: list[Vector],
        axis: int,
        chosen: list[int],
    ) -> None:
        """Fill the empty cells of these rows, or columns, that have a route with two entries."""
        if not chosen:
            return
        search = self._one_to_many(problem._replace(rules=phase_rules.before_exit(2)), axis)
        spaces = self._share(
            lambda: (search(), SpaceSearch(index, bool(axis), None)),
            lambda both, line: both[1].search_space(both[0].first_exits(line), None),
            chosen,
        )
        across_ms = np.full((len(chosen), len(opposite_spaces)), np.inf)
        self._cross(index, spaces, opposite_spaces, Cells(across_ms, None))
        lines_ms = problem.cells.times_ms.T if axis else problem.cells.times_ms
        lines_ms[chosen] = np.where(np.isinf(lines_ms[chosen]), across_ms, lines_ms[chosen])

    def _search_lines(
        self, problem: _Problem, axis: int, chosen: Sequence[int], wanted: Mask
    ) -> None:
        """Fill the wanted cells of these rows, or columns, by a phase search for each."""
        times_ms, lengths_cm = problem.cells
        tables = wanted.view(np.uint8), times_ms, times_ms if lengths_cm is None else lengths_cm
        by_line = [table.T if axis else table for table in tables]
        if chosen:
            self._share(
                self._one_to_many(problem, axis),
                lambda search, line: search.fill(line, *(table[line] for table in by_line)),
                chosen,
                "Searching",
            )

    def _one_to_many(self, problem: _Problem, axis: int) -> Callable[[], OneToMany]:
        with self._guard:
            sources, targets = (
                SeedTable(self._axes[side].endpoints, problem.seeds[side], side == _COLUMNS)
                for side in (axis, 1 - axis)
            )
        return partial(
            OneToMany,
            self._kernels.network,
            problem.rules,
            problem.closures,
            sources,
            targets,
            backward=bool(axis),
            with_lengths=problem.cells.lengths_cm is not None,
        )

    def _share(
        self,
        make: Callable[[], Any],
        kernel: Callable[[Any, Any], Any],
        items: Sequence[Any],
        stage: str = "",
    ) -> list[Any]:
        begun = count()

        def reporting(state: Any, item: Any) -> Any:
            self._report(stage, next(begun) / len(items))
            return kernel(state, item)

        with self._guard:
            return shared_out(make, reporting if stage else kernel, items, self._jobs)


def _cover(cells: Mask) -> tuple[list[int], list[int]]:
    """Few rows and columns that between them hold all the marked cells."""
    chosen: tuple[list[int], list[int]] = [], []
    if not cells.any():
        return chosen
    left = cells.copy()
    counts = np.count_nonzero(left, axis=1), np.count_nonzero(left, axis=0)
    while counts[_ROWS].any():
        axis = int(counts[_COLUMNS].max() > counts[_ROWS].max())
        line = int(counts[axis].argmax())
        marked = left[:, line] if axis else left[line]
        counts[1 - axis][marked] -= 1
        counts[axis][line] = marked[:] = 0
        chosen[axis].append(line)
    return chosen
