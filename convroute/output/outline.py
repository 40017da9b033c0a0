"""A route in a few words: its gateways, and what its statistics mean."""

from typing import NamedTuple

from convroute.output.text import COSTLY_RATIO, counted, distance, duration, ratio
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Segment
from convroute.routing.result.road_names import exit_number
from convroute.sphere import spell

_MAX_TOLLS_SHOWN = 3
_RULES = {
    1: "no route still unseen could be fast enough to matter",
    2: "the straight-line distance proves this route good enough",
    3: "the searches from the two ends met, and the rest was checked",
}


class Statistic(NamedTuple):
    name: str
    value: str
    meaning: str


def gateways(segment: Segment) -> tuple[str, str]:
    """Where a high segment begins and ends: coordinates, and the exit's number if it has one."""
    line, number = segment.line(lon_first=False), exit_number(segment)
    return spell(line[0]), spell(line[-1]) + (f" (exit {number})" if number else "")


def statistics(route: Itinerary) -> list[Statistic]:
    rows = [
        Statistic("β/CP", ratio(route.beta_over_cp), "the share of the time spent on low roads"),
        Statistic("CP/SCP", ratio(route.cp_over_scp), _against_scp(route)),
        Statistic("SCP/SP", ratio(route.scp_over_sp), _against_sp(route)),
    ]
    if route.pairs is not None:
        rows.append(Statistic("pairs", f"{route.pairs:,}", "entry-exit pairs searched"))
    if route.stop_rule:
        rows.append(Statistic("stop", f"rule {route.stop_rule}", _RULES[route.stop_rule]))
    return rows


def price_of_convenience(route: Itinerary) -> str | None:
    """A sentence, if keeping to one entry costs this route much."""
    scp_s, scp_over_sp = route.scp_s, route.scp_over_sp
    if scp_s is None or scp_over_sp is None or scp_over_sp <= COSTLY_RATIO or not route.convenient:
        return None
    if route.legs[0].query.max_entries == 0:  # then the price is that of another route
        return None
    return (
        f"Convenience costs {scp_over_sp - 1:.0%} here: "
        f"the fastest route saves {duration(route.duration_s - route.sp_s)}."
    )


def shortcut_advice(route: Itinerary) -> str | None:
    """A sentence, if the route cuts through side streets and nothing has been asked to stop it."""
    has_delays = route.engine.file.settings["delays"]
    if route.levels == 3 or has_delays or not (shortcut_m := round(route.shortcut_m)):
        return None
    return (
        f"This route cuts through {distance(shortcut_m)} of side streets. To keep to main roads, "
        "add --levels 3, or build with --profile drive."
    )


def notice_sentences(route: Itinerary) -> list[str]:
    """The notices, with a count in place of all but the first few tolls: a long trip has scores."""
    notices = route.notices
    spared = [notice for notice in notices if notice.kind == "toll"][_MAX_TOLLS_SHOWN:]
    shown = (notice for notice in notices if notice not in spared)
    sentences = [f"{notice.text} (at {spell((notice.lat, notice.lon))})" for notice in shown]
    return sentences + [f"{counted(len(spared), 'more toll')} further on"] * bool(spared)


def headline(route: Itinerary) -> str:
    return counted(route.entries, "entry", "entries") if route.entries else "no high roads"


def _against_scp(route: Itinerary) -> str:
    if route.scp_s is None:
        return "no convenient route exists to compare with"
    return f"this route against the best convenient one ({duration(route.scp_s)})"


def _against_sp(route: Itinerary) -> str:
    if route.scp_s is None:
        return f"the fastest route takes {duration(route.sp_s)}"
    return f"the best convenient route against the fastest ({duration(route.sp_s)})"
