"""The best route between two places, and others that are worth a look."""

from convroute.errors import UsageError
from convroute.limits import MAX_ALTERNATIVES
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.routing.options import RouteOptions, whole_number
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Leg
from convroute.routing.rules import index_for, rules_of
from convroute.routing.scratch import Pool
from convroute.search.alternatives.by_index import IndexVias
from convroute.search.alternatives.by_search import SearchVias
from convroute.search.alternatives.choosing import Chooser
from convroute.search.path import Path

_CHOOSERS, _BY_SEARCH, _BY_INDEX = Pool(Chooser), Pool(SearchVias), Pool(IndexVias)


def check_alternatives(options: RouteOptions, count: int) -> None:
    """Refuse at once what cannot have alternatives."""
    whole_number("number of alternatives", count, 0, MAX_ALTERNATIVES)
    if options.algorithm == "nearest" or options.delta:
        raise UsageError(
            "Alternatives are measured against the best route, which "
            f"{'a delta' if options.delta else 'nearest'} does not give. Drop one of the two."
        )
    if options.max_detour is not None:
        raise UsageError(
            "Alternatives keep to one entry limit, which a detour limit would change. "
            "Give --max-entries instead."
        )


def alternatives(
    finder: RouteFinder, origin: Location, destination: Location, count: int
) -> list[Itinerary]:
    """The finder's own route, then up to `count` more, by their time. Raises NoRouteError."""
    check_alternatives(finder.options, count)
    best = finder.route([origin, destination])
    (leg,) = best.legs
    if not count or leg.path.is_fallback or not leg.path.duration_ms:
        return [best]
    paths = sorted(_paths(finder, leg, count), key=lambda path: path.duration_ms)
    return [best, *(Itinerary([Leg(finder.handle, leg.request, leg.query, p)]) for p in paths)]


def _paths(finder: RouteFinder, best: Leg, count: int) -> list[Path]:
    kernels, closures, rules = finder.kernels, best.query.closures, rules_of(finder.options)
    index = index_for(kernels, rules, closures)
    borrowing = _BY_INDEX.borrowed(kernels, index) if index else _BY_SEARCH.borrowed(kernels)
    with _CHOOSERS.borrowed(kernels) as chooser, borrowing as vias:
        vias.use(rules, closures)
        with finder.engine.file.guard:
            return chooser.choose(vias, best.request.trip, best.path, count)
