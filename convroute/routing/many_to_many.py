"""Milliseconds between snapped points, with the fewest-entries fallback.

Cells without a convenient route cluster in a few rows and columns. The index gives those that
need two entries, from the ends of the first stretch; sweeps of the whole graph give the rest.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from convroute.routing.engine import Engine
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.phases import Goal
from convroute.search.table import Buckets, Climber, Ends, Sweep, fill_direct
from convroute.search.trip import Point
from convroute.threads import shared_out

Table = NDArray[np.float64]

_ROWS, _COLUMNS = 0, 1
_ROWS_PER_TASK = 16


class ManyToMany:
    """An axis picks the origins or the destinations; searches from the latter run backward."""

    def __init__(
        self, engine: Engine, origins: list[Point], destinations: list[Point], jobs: int
    ) -> None:
        self._engine, self._points, self._jobs = engine, (origins, destinations), jobs
        self._table_ms = np.full((len(origins), len(destinations)), np.inf)
        self._spaces: list[list[bytes]] = []  # what each point's climb reached, by axis

    def run(self, convenient: bool) -> Table:
        table_ms = self._table_ms
        if not table_ms.size:
            return table_ms
        if index := self._engine.scp_index if convenient else self._engine.sp_index:
            self._spaces = [
                self._climb(index, axis, self._points[axis]) for axis in (_ROWS, _COLUMNS)
            ]
            self._cross(self._spaces[_ROWS], self._spaces[_COLUMNS], table_ms)
        else:
            goal, axis = Goal(), int(np.argmin(table_ms.shape))
            if convenient:
                goal.within(1)
            self._sweep(goal, axis, range(table_ms.shape[axis]))
        fill_direct(self._engine.network, *self._points, table_ms)
        if convenient:
            self._fall_back(index)
        return table_ms

    def _fall_back(self, index: Hierarchy | None) -> None:
        goal, empty = Goal(), np.isinf(self._table_ms)
        goal.fewest_entries()
        # A point off the main network has little to sweep, and most of the cells with no route.
        for axis, lines in enumerate((empty, empty.T)):
            off_main = np.array([point.network != 0 for point in self._points[axis]])
            chosen = np.flatnonzero(off_main & lines.any(axis=1)).tolist()
            self._sweep(goal, axis, chosen)
            lines[chosen] = False
        if index:
            for axis, chosen in enumerate(_cover(empty)):
                self._add_an_entry(index, axis, chosen)
            empty &= np.isinf(self._table_ms)
        for axis, chosen in enumerate(_cover(empty)):
            self._sweep(goal, axis, chosen)

    def _climb(self, index: Hierarchy, axis: int, points: list[Point]) -> list[bytes]:
        return shared_out(partial(Climber, index, bool(axis)), Climber.space, points, self._jobs)

    def _cross(self, of_rows: list[bytes], of_columns: list[bytes], table_ms: Table) -> None:
        """Climbs meet alike whichever of the two sides left the buckets."""
        buckets = Buckets(of_columns)

        def fill(buckets: Buckets, first: int) -> None:
            rows = slice(first, first + _ROWS_PER_TASK)
            buckets.fill(of_rows[rows], table_ms[rows])

        shared_out(lambda: buckets, fill, range(0, len(of_rows), _ROWS_PER_TASK), self._jobs)

    def _add_an_entry(self, index: Hierarchy, axis: int, chosen: list[int]) -> None:
        """Fill the empty cells of these rows, or columns, that have a route with two entries."""
        if not chosen:
            return
        goal = Goal()
        goal.first_stretch()
        sweep = partial(Sweep, self._engine.network, goal, bool(axis))
        points = [self._points[axis][line] for line in chosen]
        onward = self._climb(index, axis, shared_out(sweep, Sweep.first_exits, points, self._jobs))
        across_ms = np.full((len(self._points[1 - axis]), len(chosen)), np.inf)
        self._cross(self._spaces[1 - axis], onward, across_ms)
        lines_ms = self._table_ms.T if axis else self._table_ms
        lines_ms[chosen] = np.where(np.isinf(lines_ms[chosen]), across_ms.T, lines_ms[chosen])

    def _sweep(self, goal: Goal, axis: int, chosen: Sequence[int]) -> None:
        """Fill the empty cells of these rows, or columns."""
        ends, lines_ms = Ends(self._points[1 - axis]), self._table_ms.T if axis else self._table_ms
        shared_out(
            partial(Sweep, self._engine.network, goal, bool(axis)),
            lambda sweep, line: sweep.fill(self._points[axis][line], ends, lines_ms[line]),
            chosen,
            self._jobs,
        )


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
