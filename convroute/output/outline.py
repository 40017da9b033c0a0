"""A route in a few words: its main roads, its gateways and what its statistics mean."""

from collections import Counter
from typing import NamedTuple

from convroute.graph.roads import road_key
from convroute.model import FERRY, HIGH
from convroute.output.text import COSTLY_RATIO, counted, duration, ratio
from convroute.routing.route import Route
from convroute.search.pieces import Stretch
from convroute.sphere import spell

_MAIN_ROADS = 3
_RULES = {
    1: "no route still unseen could be fast enough to matter",
    2: "the straight-line distance proves this route good enough",
    3: "the searches from the two ends met, and the rest was checked",
}


class Statistic(NamedTuple):
    name: str
    value: str
    meaning: str


def main_roads(route: Route, stretch: Stretch) -> list[str]:
    """The roads on which most of the stretch is driven, in driving order."""
    length_cm: Counter[str] = Counter()
    spelling: dict[str, str] = {}
    with route._engine.guard:
        for piece in stretch.pieces:
            road = route._engine.roads.road(piece.dart)
            title = road.number or road.name if stretch.level == HIGH else road.name or road.number
            if title := "ferry" if road.flags & FERRY else title:
                length_cm[spelling.setdefault(road_key(title), title)] += piece.length_cm
    longest = dict(length_cm.most_common(_MAIN_ROADS))
    return [title for title in length_cm if title in longest]


def gateways(route: Route, stretch: Stretch) -> tuple[str, str]:
    """Where a high stretch begins and ends: coordinates, and the exit's number if it has one."""
    line, roads = route._stretch_line(stretch, lon_first=False), route._engine.roads
    number = ""
    with route._engine.guard:
        for piece in reversed(stretch.pieces):
            if not (road := roads.road(piece.dart)).is_link:
                break
            number = roads.exit_number(roads.tail(piece.dart)) or road.exit_number or number
    return spell(line[0]), spell(line[-1]) + (f" (exit {number})" if number else "")


def statistics(route: Route) -> list[Statistic]:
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


def price_of_convenience(route: Route) -> str | None:
    """A sentence, if keeping to one entry costs this route much."""
    scp_s, scp_over_sp = route.scp_s, route.scp_over_sp
    if scp_s is None or scp_over_sp is None or scp_over_sp <= COSTLY_RATIO or not route.convenient:
        return None
    return (
        f"Convenience costs {scp_over_sp - 1:.0%} here: "
        f"the fastest route saves {duration(route.duration_s - route.sp_s)}."
    )


def headline(route: Route) -> str:
    return counted(route.entries, "entry", "entries") if route.entries else "no high roads"


def _against_scp(route: Route) -> str:
    if route.scp_s is None:
        return "no convenient route exists to compare with"
    return f"this route against the best convenient one ({duration(route.scp_s)})"


def _against_sp(route: Route) -> str:
    if route.scp_s is None:
        return f"the fastest route takes {duration(route.sp_s)}"
    return f"the best convenient route against the fastest ({duration(route.sp_s)})"
