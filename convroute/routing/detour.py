"""`max_detour`: giving up convenience, an entry at a time, where it costs too much."""

from collections.abc import Iterator

from convroute.limits import MAX_ENTRIES
from convroute.routing.options import RouteOptions
from convroute.routing.result.leg import Leg


def within_detour(leg: Leg, options: RouteOptions, max_detour: float) -> Leg:
    """The leg if it is fast enough, or else the best one with the fewest entries that is."""
    longest_ms = (1 + max_detour) * leg.measured().sp_ms
    if leg.path.duration_ms <= longest_ms:
        return leg
    for looser in _ever_looser(options):
        other = leg.searched_by(looser.query(leg.query.closures))
        if not other.is_fallback and other.path.duration_ms <= longest_ms:
            break
    return leg.replaced_by(other)


def _ever_looser(options: RouteOptions) -> Iterator[RouteOptions]:
    """With three levels, a side street in mid-route is allowed before another entry is."""
    for max_entries in range(1, MAX_ENTRIES + 1):
        for levels in range(options.levels, 1, -1):
            yield RouteOptions(algorithm="exact", levels=levels, max_entries=max_entries)
    yield RouteOptions(algorithm="fastest")
