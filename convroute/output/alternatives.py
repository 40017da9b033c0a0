"""Telling alternative routes apart in words."""

from collections import Counter

from convroute.graph.roads import road_key
from convroute.model import FERRY, HIGH
from convroute.output.text import duration
from convroute.routing.result.itinerary import Itinerary

_NAMED_ROADS = 2


def telling_roads(routes: list[Itinerary]) -> list[str]:
    """For each route, the main roads on which it differs most from the others.

    No two are alike, but where the roads have no names, they are empty.
    """
    spellings: dict[str, str] = {}
    lengths_cm = [_lengths_by_road(route, spellings) for route in routes]
    titles: list[str] = []
    for number, own in enumerate(lengths_cm):
        others = lengths_cm[:number] + lengths_cm[number + 1 :]
        # A road counts for how much more of it this route drives than each other route does.
        lead_cm = {
            road: sum(max(length_cm - other[road], 0) for other in others) if others else length_cm
            for road, length_cm in own.items()
        }
        ranked = sorted((road for road in own if lead_cm[road]), key=lambda road: -lead_cm[road])
        for count in range(_NAMED_ROADS, max(len(ranked), _NAMED_ROADS) + 1):
            title = ", ".join(road for road in own if road in ranked[:count])
            if title not in titles:
                break
        titles.append("" if title in titles else title)
    return titles


def alternative_names(routes: list[Itinerary]) -> list[str]:
    """The first route is the best."""
    return [
        (f"Alternative {number}" if number else "Best route") + (f", by {roads}" if roads else "")
        for number, roads in enumerate(telling_roads(routes))
    ]


def lost_time(route: Itinerary, best: Itinerary) -> str:
    return f"{duration(route.duration_s - best.duration_s)} slower"


def _lengths_by_road(route: Itinerary, spellings: dict[str, str]) -> Counter[str]:
    """In driving order."""
    roads, lengths_cm = route.engine.roads, Counter[str]()
    for leg in route.legs:
        for traversal in leg.traversals:
            road = roads.road(traversal.dart)
            is_high = traversal.level == HIGH
            title = road.number or road.name if is_high else road.name or road.number
            if title := "ferry" if road.flags & FERRY else title:
                lengths_cm[spellings.setdefault(road_key(title), title)] += traversal.length_cm
    return lengths_cm
