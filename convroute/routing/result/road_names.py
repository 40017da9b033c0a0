"""A segment in a few words: the roads that it mostly follows, and the exit that it leaves by."""

from collections import Counter

from convroute.graph.roads import road_key
from convroute.model import FERRY, HIGH
from convroute.routing.result.leg import Segment

_MAIN_ROADS = 3


def main_roads(segment: Segment) -> list[str]:
    """The roads on which most of the segment is driven, in driving order."""
    roads = segment.leg.engine.roads
    length_cm: Counter[str] = Counter()
    spelling: dict[str, str] = {}
    for traversal in segment.traversals:
        road = roads.road(traversal.dart)
        title = road.number or road.name if segment.level == HIGH else road.name or road.number
        if title := "ferry" if road.flags & FERRY else title:
            length_cm[spelling.setdefault(road_key(title), title)] += traversal.length_cm
    longest = dict(length_cm.most_common(_MAIN_ROADS))
    return [title for title in length_cm if title in longest]


def exit_number(segment: Segment) -> str:
    """The number of the ramp that a high segment ends on, if it has one."""
    roads, number = segment.leg.engine.roads, ""
    for traversal in reversed(segment.traversals):
        if not (road := roads.road(traversal.dart)).is_link:
            break
        number = roads.exit_number(roads.tail(traversal.dart)) or road.exit_number or number
    return number
