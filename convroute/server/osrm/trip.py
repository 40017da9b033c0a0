"""The trip service."""

from itertools import pairwise

import numpy as np

from convroute.deadline import check_deadline
from convroute.errors import NoRouteError
from convroute.routing.planning.ordering import Costs, best_order, check_solver
from convroute.server.dataset import Dataset
from convroute.server.osrm.placing import Placing, Record
from convroute.server.osrm.request import Request
from convroute.server.osrm.results import route_object
from convroute.server.osrm.route import endpoints_of
from convroute.server.osrm.table import matrix_of
from convroute.server.refusal import RefusalError


def trip(dataset: Dataset, request: Request) -> Record:
    if not request.roundtrip and request.source == request.destination == "any":
        raise RefusalError(
            "NotImplemented", "roundtrip=false needs source=first, destination=last, or both."
        )
    placing, numbers = Placing(dataset, request), range(len(request.coordinates))
    if 0 < len(set(request.waypoints)) < len(numbers):
        raise RefusalError("NotImplemented", "A trip stops at every coordinate. Drop waypoints.")
    check_solver(len(numbers))
    matrix = matrix_of(placing, numbers, numbers)
    times_ms = np.rint(1000 * matrix.seconds())
    has_route = np.isfinite(times_ms)
    no_route_ms = np.where(has_route, times_ms, 0).max(axis=1).sum() + 1  # dearer than any trip
    order = _order(np.where(has_route, times_ms, no_route_ms).astype(np.int64), request)
    visits = order + order[:1] * request.roundtrip
    for origin, destination in pairwise(visits):
        if not has_route[origin, destination]:
            raise NoRouteError(
                f"No trip visits all the coordinates: no route leads from {origin} to "
                f"{destination}. Leave one of the two out."
            )
    found = placing.finder.route([matrix.origins.locations[number] for number in visits])
    endpoints = endpoints_of(placing, found, visits)
    return {
        "trips": [route_object(dataset, request, found, [[leg] for leg in found.legs])],
        "waypoints": [
            {**placing.waypoint(number, endpoints[at]), "waypoint_index": at, "trips_index": 0}
            for number, at in enumerate(map(order.index, numbers))
        ],
    }


def _order(costs: Costs, request: Request) -> list[int]:
    def solve(costs: Costs, end: str) -> list[int]:
        return best_order(costs, end, lambda _: check_deadline())

    last = len(costs) - 1
    if request.destination == "any":
        return solve(costs, "first" if request.roundtrip else "any")
    if request.source == "first":
        return solve(costs, "last")
    # Only the end is fixed: solve it from there, against the traffic.
    backward = solve(costs[::-1, ::-1].T, "first" if request.roundtrip else "any")
    order = [last - number for number in reversed(backward)]
    return [last, *order[:-1]] if request.roundtrip else order
