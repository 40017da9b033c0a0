"""Telling alternative routes apart in words."""

from collections import Counter

from convroute.graph.roads import road_key
from convroute.model import FERRY, HIGH
from convroute.output.text import duration
from convroute.routing.result.itinerary import Itinerary

_NAMED_ROADS = 2
_SHARED_WORTH = 0.1
_HIGH_WORTH = 3


def telling_roads(routes: list[Itinerary]) -> list[str]:
    """For each route, the main roads on which it differs most from the others.

    No two are alike, but where the roads have no names, they are empty.
    """
    spellings: dict[str, str] = {}
    lengths_cm = [_lengths_by_road(route, spellings) for route in routes]
    titles: list[str] = []
    for number, own in enumerate(lengths_cm):
        others = lengths_cm[:number] + lengths_cm[number + 1 :]
        scores = {road: _score(road, own, others) for road in own}
        ranked = sorted((road for road in own if scores[road]), key=lambda road: -scores[road])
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


def _score(road: str, own: Counter[str], others: list[Counter[str]]) -> float:
    """How much more of the road a route drives than all others do; and a little, than some do."""
    leads_cm = [max(own[road] - other[road], 0) for other in others] or [own[road]]
    return min(leads_cm) + _SHARED_WORTH * max(leads_cm)


def _lengths_by_road(route: Itinerary, spellings: dict[str, str]) -> Counter[str]:
    """In driving order. High roads count for more, since drivers know a route by them."""
    roads, lengths_cm = route.engine.roads, Counter[str]()
    for leg in route.legs:
        for traversal in leg.traversals:
            road = roads.road(traversal.dart)
            is_high = traversal.level == HIGH
            title = road.number or road.name if is_high else road.name or road.number
            if title := "ferry" if road.flags & FERRY else title:
                worth = _HIGH_WORTH if is_high else 1
                title = spellings.setdefault(road_key(title), title)
                lengths_cm[title] += worth * traversal.length_cm
    return lengths_cm
