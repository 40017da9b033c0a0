"""A table of times that agrees, cell by cell, with single routes.

It is searched between the points' nearest spots and their other choices. A cell with no route
between the nearest spots then takes the choices that a single route would take.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from convroute.errors import UsageError
from convroute.limits import MAX_MATRIX_CELLS
from convroute.model import EXACT
from convroute.routing.engine import Engine
from convroute.routing.many_to_many import ManyToMany, Table
from convroute.routing.options import job_count, make_query
from convroute.routing.points import Place, make_point
from convroute.search.planner import Planner, common_choice
from convroute.search.trip import Point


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
        if isinstance(origins, str) or isinstance(destinations, str):
            raise UsageError("A matrix takes lists of places. Put a single place in a list.")
        starts = list(origins)
        ends = starts if destinations is None else list(destinations)
        if len(starts) * len(ends) > MAX_MATRIX_CELLS:
            raise UsageError(
                f"{len(starts):,} × {len(ends):,} is over the limit of {MAX_MATRIX_CELLS:,} cells. "
                "Split the origins into parts."
            )
        self._engine, self._convenient = engine, query.algorithm == EXACT
        self.origins, self.destinations = (
            Side(engine, [make_point(engine, p, crs, out, not out) for p in places], max_snap_m)
            for places, out in ((starts, True), (ends, False))
        )

    def seconds(self, jobs: int | None) -> Table:
        origins, destinations = self.origins, self.destinations
        search = ManyToMany(self._engine, origins.points, destinations.points, job_count(jobs))
        with self._engine.guard:
            table_ms = search.run(self._convenient)
            self._move_points(table_ms)
        table_s = np.full((len(origins.asked), len(destinations.asked)), np.inf)
        table_ms /= 1000
        snapped = table_ms[: len(origins.snapped), : len(destinations.snapped)]
        table_s[np.ix_(origins.snapped, destinations.snapped)] = snapped
        return table_s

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
