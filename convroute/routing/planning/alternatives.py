"""The best route between two places, and others that are worth a look."""

from convroute.errors import UsageError
from convroute.limits import MAX_ALTERNATIVES
from convroute.model import NEVER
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

# Upward searches pass by the roads that no best route needs, so the index misses some alternatives.
# Searching the network finds them, and is tried for as long as it stays this small.
_MAX_STATES_FOR_ANY, _MAX_STATES_FOR_MORE = 20_000, 3_000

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
    paths = [best.path]

    def choose_from(vias: IndexVias | SearchVias) -> None:
        vias.use(rules, closures)
        with _CHOOSERS.borrowed(kernels) as chooser, finder.engine.file.guard:
            chooser.choose(vias, best.request.trip, paths, 1 + count)

    max_states = NEVER
    if index := index_for(kernels, rules, closures):
        with _BY_INDEX.borrowed(kernels, index) as by_index:
            choose_from(by_index)
        max_states = _MAX_STATES_FOR_MORE if len(paths) > 1 else _MAX_STATES_FOR_ANY
    if len(paths) <= count:
        with _BY_SEARCH.borrowed(kernels) as by_search:
            by_search.max_states = max_states
            choose_from(by_search)
    return paths[1:]
