"""The paper's premise, tested on real trips: drivers go up to the high roads once, and down once.

docs/experiment.md has the method, and what it can show.
"""

from collections import Counter
from statistics import median
from typing import Any, NamedTuple

from convroute.routing.result.match import Match

# A trip that takes this many times the fastest route's time went somewhere else on the way.
ROUNDABOUT_RATIO = 1.5
_TIE_S = 0.05


class Driven(NamedTuple):
    """A trace that matched in one piece. Times are by the graph's speeds."""

    entries: int
    duration_s: float
    scp_s: float | None
    sp_s: float
    fastest_entries: int  # of the fastest route between its ends
    has_holes: bool

    @property
    def is_direct(self) -> bool:
        """Whether it is a choice of route between its ends, all on the map."""
        return not self.has_holes and self.duration_s <= ROUNDABOUT_RATIO * self.sp_s


def driven(match: Match | None) -> Driven | None:
    if match is None or len(match.parts) > 1:
        return None
    part = match.parts[0]
    fastest = part.faster() or part
    has_holes = bool(part.holes)
    return Driven(part.entries, part.duration_s, part.scp_s, part.sp_s, fastest.entries, has_holes)


def premise_record(trace_count: int, failed: int, trips: list[Driven]) -> dict[str, Any]:
    direct = [trip for trip in trips if trip.is_direct]
    tempted = [trip for trip in direct if trip.fastest_entries > 1]
    return {
        "traces": trace_count,
        "failed": failed,
        "in_one_piece": len(trips),
        "with_holes": sum(trip.has_holes for trip in trips),
        "all": _entries(trips),
        "direct": _entries(direct),
        "fastest_routes": _entries(
            [trip._replace(entries=trip.fastest_entries) for trip in direct]
        ),
        "fastest_enters_again": _entries(tempted),
        "savings": _savings([trip for trip in direct if trip.entries > 1]),
    }


def _entries(trips: list[Driven]) -> dict[str, int]:
    counts = Counter(min(trip.entries, 3) for trip in trips)
    return {"none": counts[0], "once": counts[1], "twice": counts[2], "more": counts[3]}


def _savings(trips: list[Driven]) -> dict[str, Any]:
    """What trips that enter more than once gained on the best convenient route."""
    saved_s = [trip.scp_s - trip.duration_s for trip in trips if trip.scp_s is not None]
    gains_s = [each for each in saved_s if each > _TIE_S]
    return {
        "trips": len(trips),
        "no_convenient_route": len(trips) - len(saved_s),
        "faster": len(gains_s),
        "median_s": round(median(saved_s), 1) if saved_s else None,
        "median_of_faster_s": round(median(gains_s), 1) if gains_s else None,
        "most_s": round(max(gains_s), 1) if gains_s else None,
    }
