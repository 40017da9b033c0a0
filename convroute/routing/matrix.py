"""A table of times that agrees, cell by cell, with single routes.

It is searched between the endpoints' nearest spots and their other candidates. A cell with no route
between the nearest spots then takes the candidates that a single route would take.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from convroute.errors import UsageError
from convroute.limits import MAX_MATRIX_CELLS
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.routing.many_to_many import ManyToMany, Table
from convroute.routing.options import job_count
from convroute.routing.waypoints import destination_at, origin_at
from convroute.search.planner import Planner
from convroute.search.query import Query
from convroute.search.trip import Endpoint, joined_candidates


def check_matrix(algorithm: str, row_count: int, column_count: int) -> None:
    """Refuse at once what a Matrix cannot do."""
    if algorithm not in ("exact", "fastest"):
        raise UsageError(f"A matrix cannot use algorithm {algorithm!r}. Give exact or fastest.")
    if row_count * column_count > MAX_MATRIX_CELLS:
        raise UsageError(
            f"{row_count:,} × {column_count:,} is over the limit of {MAX_MATRIX_CELLS:,} cells. "
            "Split the origins into parts."
        )


class Axis:
    """The origins or the destinations: those that snapped, and then their other candidates."""

    def __init__(self, finder: RouteFinder, asked: list[Endpoint]) -> None:
        self.asked_count = len(asked)
        self.snapped: list[int] = finder.kernels.run(_snap_all, asked, finder.query)
        self.endpoints = [asked[number] for number in self.snapped]
        self.candidate_at: dict[int, list[int]] = {}  # for each one off the main component
        for at, endpoint in enumerate(self.endpoints[:]):
            if endpoint.component != 0:
                self.candidate_at[at] = [at]
                for candidate in range(1, endpoint.candidates.size):
                    self.candidate_at[at].append(len(self.endpoints))
                    self.endpoints.append(endpoint.moved_to(candidate))

    def off_map(self) -> list[int]:
        return sorted(set(range(self.asked_count)) - set(self.snapped))

    def components(self) -> NDArray[np.int64]:
        return np.array([endpoint.component for endpoint in self.endpoints], np.int64)


def _snap_all(planner: Planner, endpoints: list[Endpoint], query: Query) -> list[int]:
    snapped = []
    for number, endpoint in enumerate(endpoints):
        if planner.snapper.snap(endpoint, query):
            planner.snapper.list_candidates(endpoint, query)
            snapped.append(number)
    return snapped


class Matrix:
    def __init__(
        self, finder: RouteFinder, origins: Sequence[Location], destinations: Sequence[Location]
    ) -> None:
        self._finder = finder
        self.origins = Axis(finder, [origin_at(location) for location in origins])
        self.destinations = Axis(finder, [destination_at(location) for location in destinations])

    def seconds(self, jobs: int | None) -> Table:
        origins, destinations = self.origins, self.destinations
        search = ManyToMany(
            self._finder, origins.endpoints, destinations.endpoints, job_count(jobs)
        )
        table_ms = search.run()
        self._move_endpoints(table_ms)
        table_s = np.full((origins.asked_count, destinations.asked_count), np.inf)
        table_ms /= 1000
        snapped = table_ms[: len(origins.snapped), : len(destinations.snapped)]
        table_s[np.ix_(origins.snapped, destinations.snapped)] = snapped
        return table_s

    def _move_endpoints(self, table_ms: Table) -> None:
        """Give each cell without a route the time between the spots that `route` would take."""
        origins, destinations = self.origins, self.destinations
        asked_ms = table_ms[: len(origins.snapped), : len(destinations.snapped)]
        rows, columns = np.nonzero(np.isinf(asked_ms))
        # An endpoint on the main component has no other candidate, so those all decide alike.
        row_kind = np.where(origins.components()[rows] == 0, -1, rows)
        column_kind = np.where(destinations.components()[columns] == 0, -1, columns)
        kind = (row_kind + 1) * (len(destinations.endpoints) + 1) + column_kind + 1
        order = np.argsort(kind, kind="stable")
        moves = []
        for cells in (
            np.split(order, np.flatnonzero(np.diff(kind[order])) + 1) if len(order) else ()
        ):
            row, column = rows[cells], columns[cells]
            if pair := joined_candidates(
                origins.endpoints[row[0]], destinations.endpoints[column[0]]
            ):
                new_row = origins.candidate_at[row[0]][pair[0]] if pair[0] else row
                new_column = destinations.candidate_at[column[0]][pair[1]] if pair[1] else column
                moves.append((row, column, table_ms[new_row, new_column]))
        for row, column, times_ms in moves:
            table_ms[row, column] = times_ms
