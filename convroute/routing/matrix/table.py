"""A table between locations.

It is searched between the endpoints' nearest spots and their other candidates. A cell whose nearest
spots no road joins then takes the candidates that a single route would take. The few cells that
searching in bulk cannot settle are asked for as single routes.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from convroute.errors import UsageError
from convroute.limits import MAX_MATRIX_CELLS
from convroute.model import ROUTED
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder, leg_request
from convroute.routing.matrix.axis import Axis
from convroute.routing.matrix.many_to_many import many_to_many
from convroute.routing.matrix.searches import Cells, Report, Searches, Table, tell_no_one
from convroute.routing.options import job_count
from convroute.search.many_endpoints import move_endpoints
from convroute.threads import shared_out

MEASURES = ("duration", "distance")

_ROUTES_PER_TASK = 32


class Tables(NamedTuple):
    """By origin, then by destination; inf where there is no route."""

    durations_s: Table
    distances_m: Table  # of the same routes


def check_matrix(
    algorithm: str, row_count: int, column_count: int, measure: str = "duration"
) -> None:
    """Refuse at once what a Matrix cannot do."""
    if algorithm not in ("exact", "fastest"):
        raise UsageError(f"A matrix cannot use algorithm {algorithm!r}. Give exact or fastest.")
    if measure not in MEASURES:
        raise UsageError(f"A matrix cannot measure {measure!r}. Give duration or distance.")
    if row_count * column_count > MAX_MATRIX_CELLS:
        raise UsageError(
            f"{row_count:,} × {column_count:,} is over the limit of {MAX_MATRIX_CELLS:,} cells. "
            "Split the origins into parts."
        )


class Matrix:
    """The finder's algorithm must be `exact` or `fastest`, and it must have no detour limit."""

    def __init__(
        self,
        finder: RouteFinder,
        origins: Sequence[Location],
        destinations: Sequence[Location],
        jobs: int | None = None,
        report: Report = tell_no_one,
    ) -> None:
        self._finder, self._jobs, self._report = finder, job_count(jobs), report
        self._report("Snapping", None)
        self._asked = origins, destinations
        self.origins = Axis(finder, origins, False, self._jobs)
        if destinations is origins:
            destinations = self.origins.on_their_edges()
        self.destinations = Axis(finder, destinations, True, self._jobs)

    def seconds(self) -> Table:
        return _divided(self._cells(with_lengths=False).times_ms, 1000)

    def seconds_and_metres(self) -> Tables:
        times_ms, lengths_cm = self._cells(with_lengths=True)
        assert lengths_cm is not None
        return Tables(_divided(times_ms, 1000), _divided(lengths_cm, 100))

    def measuring(self, measure: str) -> Table:
        """Seconds or metres, by a name in MEASURES."""
        return self.seconds() if measure == "duration" else self.seconds_and_metres().distances_m

    def _cells(self, with_lengths: bool) -> Cells:
        origins, destinations = self.origins, self.destinations
        shape = len(origins.locations), len(destinations.locations)
        if 0 in shape:
            return Cells(np.empty(shape), np.empty(shape))
        searches, axes = Searches(self._finder, self._jobs, self._report), (origins, destinations)
        cells, is_connected = many_to_many(self._finder, searches, axes, with_lengths)
        if self._finder.avoidance.closes_parts:
            self._mark_special(cells)
        tables = [table for table in cells if table is not None]
        for table in tables if cells.times_ms.shape != shape else ():
            move_endpoints(
                origins.endpoints,
                destinations.endpoints,
                origins.first_extra,
                destinations.first_extra,
                is_connected.view(np.uint8),
                table,
            )
        tables = [table[: shape[0], : shape[1]] for table in tables]
        cells = Cells(tables[0], tables[1] if with_lengths else None)
        self._route_singly(cells)
        return cells

    def _mark_special(self, cells: Cells) -> None:
        """Leave to single routes the cells for which what is closed depends on both ends."""
        origins, destinations, times_ms = self.origins, self.destinations, cells.times_ms
        times_ms[origins.needs_own_closures] = np.nan
        times_ms[:, destinations.needs_own_closures] = np.nan
        at_junction = [end.junction >= 0 for end in origins.endpoints]
        part_closed = [end.closed_along or end.closed_against for end in destinations.endpoints]
        times_ms[np.ix_(at_junction, part_closed)] = np.nan
        for table in cells:
            if table is not None:
                table[~origins.is_admitted] = table[:, ~destinations.is_admitted] = np.inf

    def _route_singly(self, cells: Cells) -> None:
        times_ms, lengths_cm = cells
        is_open = np.isnan(times_ms if lengths_cm is None else times_ms + lengths_cm)
        if not is_open.any():
            return
        pairs, (origins, destinations) = np.argwhere(is_open), self._asked

        def route(finder: RouteFinder, first: int) -> None:
            self._report("Routing the last cells", first / len(pairs))
            chunk = pairs[first : first + _ROUTES_PER_TASK].tolist()
            legs = finder.legs([leg_request(origins[i], destinations[j]) for i, j in chunk])
            for (row, column), leg in zip(chunk, legs, strict=True):
                is_routed = leg.path.outcome == ROUTED
                times_ms[row, column] = leg.path.duration_ms if is_routed else np.inf
                if lengths_cm is not None:
                    lengths_cm[row, column] = leg.path.length_cm if is_routed else np.inf

        shared_out(lambda: self._finder, route, range(0, len(pairs), _ROUTES_PER_TASK), self._jobs)


def _divided(table: Table, divisor: int) -> Table:
    """In place if it can be, since a table may take most of the memory."""
    table = np.ascontiguousarray(table)
    table /= divisor
    return table
