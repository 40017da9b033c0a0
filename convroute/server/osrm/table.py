"""The table service."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from convroute.deadline import check_deadline
from convroute.routing.matrix import Matrix
from convroute.server.dataset import Dataset
from convroute.server.osrm.placing import Placing, Record
from convroute.server.osrm.request import Request
from convroute.sphere import distance_m

Table = NDArray[np.float64]


def table(dataset: Dataset, request: Request) -> Record:
    """A cell without a route is infinite, which is written as null."""
    placing, everyone = Placing(dataset, request), range(len(request.coordinates))
    rows, columns = request.sources or everyone, request.destinations or everyone
    matrix = matrix_of(placing, rows, columns)
    if "distance" in request.annotations:
        durations_s, distances_m = matrix.seconds_and_metres()
    else:
        durations_s, distances_m = matrix.seconds(), None
    answer: Record = {
        name: list(map(placing.waypoint, numbers, axis.endpoints))
        for name, numbers, axis in (
            ("sources", rows, matrix.origins),
            ("destinations", columns, matrix.destinations),
        )
    }
    if request.fallback_speed:
        if request.fallback_coordinate == "snapped":
            ends = [[each["location"] for each in waypoints] for waypoints in answer.values()]
        else:
            ends = [[request.coordinates[i] for i in numbers] for numbers in (rows, columns)]
        cells = answer["fallback_speed_cells"] = np.argwhere(np.isinf(durations_s)).tolist()
        for row, column in cells:
            check_deadline()
            straight_m = distance_m(ends[0][row][::-1], ends[1][column][::-1])
            durations_s[row, column] = straight_m / request.fallback_speed
            if distances_m is not None:
                distances_m[row, column] = straight_m
    if "duration" in request.annotations or not request.annotations:
        answer["durations"] = _rounded(durations_s, request.scale_factor)
    if distances_m is not None:
        answer["distances"] = _rounded(distances_m, 1)
    return answer


def matrix_of(placing: Placing, rows: Sequence[int], columns: Sequence[int]) -> Matrix:
    """Between the coordinates of these numbers, all on roads. It runs on the calling thread."""
    for far_off in (False, True):
        origins = placing.locations(rows, far_off=far_off)
        destinations = origins if columns is rows else placing.locations(columns, far_off=far_off)
        matrix = Matrix(placing.finder, origins, destinations, 1, lambda *_: check_deadline())
        if not (matrix.origins.off_map() or matrix.destinations.off_map()):
            break
    return matrix


def _rounded(cells: Table, factor: float) -> Table:
    """Halves go up, as in a route's figures."""
    with np.errstate(over="ignore"):
        return np.ascontiguousarray(np.floor(cells * (10 * factor) + 0.5) / 10)
