"""A table of times that agrees, cell by cell, with single routes.

The many-to-many search gives most cells. Those that it leaves empty get the fewest-entries
fallback from a few sweeps, and then, if they have no route at all, the points' other choices.
"""

import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from convroute.errors import UsageError
from convroute.limits import MAX_MATRIX_CELLS
from convroute.model import EXACT
from convroute.routing.engine import Engine
from convroute.routing.options import job_count, make_query
from convroute.routing.points import Place, make_point
from convroute.search.phases import Goal
from convroute.search.planner import Planner, common_choice
from convroute.search.table import Buckets, Ends, IndexTable, Sweep, fill_direct
from convroute.search.trip import Point

Table = NDArray[np.float64]
Kernel = TypeVar("Kernel")


class Side:
    """The origins or the destinations: their snapped points, then those points' other choices."""

    def __init__(self, engine: Engine, asked: list[Point], max_snap_m: float) -> None:
        self.asked = asked
        self.points: list[Point] = []
        self.snapped: list[int] = []  # for each of the first `points`, which was asked
        self.choice_at: dict[int, list[int]] = {}  # for each point off the main network
        engine.run(self._snap, max_snap_m)

    def _snap(self, planner: Planner, max_snap_m: float) -> None:
        snapper = planner.snapper
        for number, point in enumerate(self.asked):
            if snapper.snap(point, max_snap_m, 0):
                snapper.list_choices(point, max_snap_m, 0)
                self.points.append(point)
                self.snapped.append(number)
        for at, point in enumerate(self.points[:]):
            if point.network != 0:
                self.choice_at[at] = [at]
                for edge in point.choices.to_list()[4::3]:
                    other = Point(point.lat, point.lon, point.departs, point.arrives)
                    other.pin(-1, edge)
                    snapper.snap(other, max_snap_m, 0)
                    self.choice_at[at].append(len(self.points))
                    self.points.append(other)

    def off_map(self) -> list[int]:
        return sorted(set(range(len(self.asked))) - set(self.snapped))

    def networks(self) -> NDArray[np.int64]:
        return np.array([point.network for point in self.points], np.int64)


class Matrix:
    def __init__(
        self,
        engine: Engine,
        origins: Iterable[Place],
        destinations: Iterable[Place] | None,
        algorithm: str,
        max_snap_m: float,
        crs: str | None,
    ) -> None:
        if algorithm not in ("exact", "fastest"):
            raise UsageError(f"A matrix cannot use algorithm {algorithm!r}. Give exact or fastest.")
        query = make_query(algorithm, max_snap_m=max_snap_m)
        starts = list(origins)
        ends = starts if destinations is None else list(destinations)
        if len(starts) * len(ends) > MAX_MATRIX_CELLS:
            raise UsageError(
                f"{len(starts):,} × {len(ends):,} is over the limit of {MAX_MATRIX_CELLS:,} cells. "
                "Split the origins into parts."
            )
        self._engine, self._convenient = engine, query.algorithm == EXACT
        self._jobs = 1
        self.origins, self.destinations = (
            Side(engine, [make_point(engine, p, crs, out, not out) for p in places], max_snap_m)
            for places, out in ((starts, True), (ends, False))
        )

    def seconds(self, jobs: int | None) -> Table:
        self._jobs = job_count(jobs)
        origins, destinations = self.origins, self.destinations
        table_ms = np.full((len(origins.points), len(destinations.points)), np.inf)
        if table_ms.size:
            with self._engine.guard:
                self._search(table_ms)
                fill_direct(self._engine.network, origins.points, destinations.points, table_ms)
                if self._convenient:
                    self._fall_back(table_ms)
                self._move_points(table_ms)
        table_s = np.full((len(origins.asked), len(destinations.asked)), np.inf)
        table_ms /= 1000
        snapped = table_ms[: len(origins.snapped), : len(destinations.snapped)]
        table_s[np.ix_(origins.snapped, destinations.snapped)] = snapped
        return table_s

    def _search(self, table_ms: Table) -> None:
        origins, destinations = self.origins.points, self.destinations.points
        index = self._engine.scp_index if self._convenient else self._engine.sp_index
        if index is None:
            goal = Goal()
            if self._convenient:
                goal.within(1)
            backward = len(destinations) < len(origins)
            self._sweep(goal, backward, range(min(table_ms.shape)), table_ms)
            return
        descents = self._share(lambda: IndexTable(index), IndexTable.descents, destinations)
        buckets = Buckets(descents)
        self._share(
            lambda: IndexTable(index),
            lambda table, row: table.fill(origins[row], buckets, table_ms[row]),
            range(len(origins)),
        )

    def _fall_back(self, table_ms: Table) -> None:
        """Sweep from rows and columns that cover the empty cells."""
        empty = np.isinf(table_ms)
        # A point off the main network has little to sweep, and explains most empty cells.
        lines = [
            np.flatnonzero((side.networks() != 0) & empty.any(axis=1 - axis)).tolist()
            for axis, side in enumerate((self.origins, self.destinations))
        ]
        empty[lines[0], :] = empty[:, lines[1]] = False
        counts = [empty.sum(axis=1), empty.sum(axis=0)]
        while counts[0].any():
            axis = int(counts[1].max() > counts[0].max())
            line = int(counts[axis].argmax())
            cells = empty[:, line] if axis else empty[line]
            counts[1 - axis] -= cells
            counts[axis][line] = cells[:] = 0
            lines[axis].append(line)
        goal = Goal()
        goal.fewest_entries()
        for axis, chosen in enumerate(lines):
            self._sweep(goal, bool(axis), chosen, table_ms)

    def _sweep(self, goal: Goal, backward: bool, lines: Sequence[int], table_ms: Table) -> None:
        """Fill the empty cells of these rows, or of these columns."""
        near, far = (
            (self.destinations, self.origins) if backward else (self.origins, self.destinations)
        )
        ends = Ends(far.points)

        def fill(sweep: Sweep, line: int) -> None:
            sweep.fill(near.points[line], ends, table_ms[:, line] if backward else table_ms[line])

        self._share(lambda: Sweep(self._engine.network, goal, backward), fill, lines)

    def _move_points(self, table_ms: Table) -> None:
        """Give each cell without a route the time between the choices that `route` would take."""
        origins, destinations = self.origins, self.destinations
        asked_ms = table_ms[: len(origins.snapped), : len(destinations.snapped)]
        rows, columns = np.nonzero(np.isinf(asked_ms))
        # A point on the main network has no other choice, so those all decide alike.
        row_kind = np.where(origins.networks()[rows] == 0, -1, rows)
        column_kind = np.where(destinations.networks()[columns] == 0, -1, columns)
        kind = (row_kind + 1) * (len(destinations.points) + 1) + column_kind + 1
        order = np.argsort(kind, kind="stable")
        moves = []
        for cells in (
            np.split(order, np.flatnonzero(np.diff(kind[order])) + 1) if len(order) else ()
        ):
            row, column = rows[cells], columns[cells]
            choice = common_choice(origins.points[row[0]], destinations.points[column[0]])
            if choice >= 0:
                new_row = origins.choice_at[row[0]][choice >> 8] if choice >> 8 else row
                new_column = (
                    destinations.choice_at[column[0]][choice & 255] if choice & 255 else column
                )
                moves.append((row, column, table_ms[new_row, new_column]))
        for row, column, times_ms in moves:
            table_ms[row, column] = times_ms

    def _share(
        self, make: Callable[[], Kernel], work: Callable[[Kernel, Any], Any], items: Sequence[Any]
    ) -> list[Any]:
        """`work` on each item, spread over threads that each `make` a kernel of their own."""
        results: list[Any] = [None] * len(items)
        waiting, stop = iter(range(len(items))), threading.Event()

        def run() -> None:
            kernel = make()
            for number in waiting:
                if stop.is_set():
                    return
                results[number] = work(kernel, items[number])

        # This thread works too, so that Ctrl-C reaches a kernel at once.
        pool = ThreadPoolExecutor(self._jobs)
        try:
            helpers = [pool.submit(run) for _ in range(min(self._jobs, len(items)) - 1)]
            run()
            for helper in helpers:
                helper.result()
        finally:
            stop.set()
            pool.shutdown(wait=False)
        return results
