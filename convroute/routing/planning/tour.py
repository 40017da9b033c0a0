"""The best order for some stops, and the route through them."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from convroute.errors import NoRouteError, UsageError
from convroute.limits import MAX_TOUR_STOPS
from convroute.places.location import Location
from convroute.routing.failures import off_map
from convroute.routing.finder import RouteFinder, leg_request
from convroute.routing.matrix import Matrix
from convroute.routing.matrix.searches import Mask, Report, tell_no_one
from convroute.routing.planning.ordering import best_order, check_solver
from convroute.routing.result.itinerary import Itinerary

ENDS = ("first", "last", "any")

_MAX_NAMED = 5


class Tour(NamedTuple):
    route: Itinerary
    order: list[int]  # positions among the stops, each once

    @property
    def visits(self) -> list[int]:
        """The position of each of the route's stops: on a round trip, the first comes twice."""
        return (self.order + self.order[:1])[: len(self.route.legs) + 1]


def check_tour(algorithm: str, stop_count: int, end: str) -> None:
    """Refuse at once what cannot be planned."""
    if algorithm not in ("exact", "fastest"):
        raise UsageError(f"A tour cannot use algorithm {algorithm!r}. Give exact or fastest.")
    if end not in ENDS:
        raise UsageError(f"A tour cannot end at {end!r}. Choose from {', '.join(ENDS)}.")
    if not 2 <= stop_count <= MAX_TOUR_STOPS:
        remedy = "Add one." if stop_count < 2 else "Split them up."
        raise UsageError(f"A tour takes 2 to {MAX_TOUR_STOPS} stops, not {stop_count:,}. {remedy}")
    check_solver(stop_count)


def plan_tour(
    finder: RouteFinder,
    stops: Sequence[Location],
    end: str = "first",
    *,
    names: Sequence[str] | None = None,
    jobs: int | None = None,
    report: Report = tell_no_one,
) -> Tour:
    """From the first stop. Raises NoRouteError, which calls a stop by its entry in `names`."""
    check_tour(finder.options.algorithm, len(stops), end)
    names = names or [f"stops[{number}]" for number in range(len(stops))]
    matrix = Matrix(finder, stops, stops, jobs, report)
    if lost := matrix.origins.off_map():
        cause = off_map(finder.engine, stops[lost[0]], finder.options.max_snap_m)
        raise NoRouteError(f"Cannot reach {_listed(names, lost)}: {cause}", cause.reason)
    times_ms = np.rint(1000 * matrix.seconds())
    has_route = np.isfinite(times_ms)
    _check_reachable(finder, stops, names, has_route, end)
    # Dearer than any tour that has a route for every leg.
    no_route_ms = np.where(has_route, times_ms, 0).max(axis=1).sum() + 1
    costs = np.where(has_route, times_ms, no_route_ms).astype(np.int64)
    order = best_order(costs, end, lambda share: report("Ordering the stops", share))
    visits = [*order, 0] if end == "first" else order
    for origin, destination in pairwise(visits):
        if not has_route[origin, destination]:
            subject = f"No order takes in both {names[origin]} and {names[destination]}"
            raise _failure(finder, stops[origin], stops[destination], subject)
    report("Routing", None)
    return Tour(finder.route([stops[stop] for stop in visits]), order)


def _check_reachable(
    finder: RouteFinder, stops: Sequence[Location], names: Sequence[str], has_route: Mask, end: str
) -> None:
    """Name the stops that cannot be reached, or left, before any time is spent on the order."""
    last = len(stops) - 1 if end == "last" else 0
    unreached = np.flatnonzero(~has_route[0, 1:]) + 1
    if len(unreached) == len(stops) - 1 > 1:
        raise _failure(finder, stops[0], stops[1], f"Cannot reach any stop from {names[0]}")
    if len(unreached):
        subject = f"Cannot reach {_listed(names, unreached.tolist())} from {names[0]}"
        raise _failure(finder, stops[0], stops[unreached[0]], subject)
    if end != "any" and len(trapped := np.flatnonzero(~has_route[:, last])):
        subject = f"Cannot reach {names[last]} from {_listed(names, trapped.tolist())}"
        raise _failure(finder, stops[trapped[0]], stops[last], subject)


def _failure(
    finder: RouteFinder, origin: Location, destination: Location, subject: str
) -> NoRouteError:
    cause = finder.failure(finder.legs([leg_request(origin, destination)])[0])
    return NoRouteError(f"{subject}: {cause}", cause.reason)


def _listed(names: Sequence[str], chosen: list[int]) -> str:
    more = f" and {len(chosen) - _MAX_NAMED} more" if len(chosen) > _MAX_NAMED else ""
    return ", ".join(names[stop] for stop in chosen[:_MAX_NAMED]) + more
