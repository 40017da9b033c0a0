"""Holes in the map: short stretches of a trace that no allowed road explains.

The map lacks a road there, or has a one-way street that has since been turned round. The lawful
way round would be a loop that nobody drove, and a split would count one trip as two. So the parts
on either side are joined by a straight line, which is reported. A banned turn or a barrier is no
hole: the map has the roads, and the match is never said to pass there.
"""

from heapq import heappop, heappush

from convroute.graph.roads import RoadAttributes
from convroute.inputs.trace import Trace
from convroute.routing.engine import Engine
from convroute.search.matching.course import Course
from convroute.search.matching.splits import NO_ROUTE, OFF_ROAD
from convroute.search.trip import Endpoint, Waypoint
from convroute.sphere import distance_m

MAX_HOLE_M = 500
_WINDING, _SLACK_M = 1.4, 50  # a road that could stand for the straight line


def across_holes(engine: Engine, trace: Trace, courses: list[Course]) -> list[Course]:
    """The courses, with those that only a hole parts made one."""
    joined = courses[:1]
    for course in courses[1:]:
        if (width_m := _hole_m(engine, trace, joined[-1], course)) is None:
            joined.append(course)
        else:
            joined[-1].extend(course, width_m)
    return joined


def _hole_m(engine: Engine, trace: Trace, before: Course, after: Course) -> float | None:
    """The width of the hole between the two, or None if something else parts them."""
    if after.split not in (OFF_ROAD, NO_ROUTE):
        return None
    (last, last_m, _), (first, first_m, _) = before.placed(len(before) - 1), after.placed(0)
    anywhere = Waypoint(0, 0, departs=True, arrives=True)
    with engine.file.guard:
        start = before.endpoint_at(engine.network, last_m, anywhere)
        end = after.endpoint_at(engine.network, first_m, anywhere)
    width_m = distance_m(start.position, end.position)
    is_hole = (
        width_m <= MAX_HOLE_M
        and all(
            distance_m(start.position, trace.position(fix)) <= MAX_HOLE_M
            for fix in range(last + 1, first)
        )
        and not _only_rules_part(engine.roads, start, end, _WINDING * width_m + _SLACK_M)
    )
    return width_m if is_hole else None


def _only_rules_part(roads: RoadAttributes, start: Endpoint, end: Endpoint, limit_m: float) -> bool:
    """Whether a road so short joins the two for one who heeds no turn rule and no barrier."""
    queue = sorted((ahead_m, roads.tail(dart ^ 1)) for dart, _, ahead_m in _darts(roads, start))
    rest_m = {roads.tail(dart): behind_m for dart, behind_m, _ in _darts(roads, end)}
    settled = set()
    while queue and queue[0][0] <= limit_m:
        driven_m, junction = heappop(queue)
        if junction in settled:
            continue
        settled.add(junction)
        if junction in rest_m and driven_m + rest_m[junction] <= limit_m:
            return True
        for dart in roads.exits(junction):
            heappush(queue, (driven_m + roads.length_m(dart), roads.tail(dart ^ 1)))
    return False


def _darts(roads: RoadAttributes, spot: Endpoint) -> list[tuple[int, float, float]]:
    """Each dart that may be driven through a spot, with its metres behind the spot and ahead."""
    length_m = roads.length_m(2 * spot.edge)
    before_m, after_m = spot.fraction * length_m, (1 - spot.fraction) * length_m
    both = (2 * spot.edge, before_m, after_m), (2 * spot.edge + 1, after_m, before_m)
    return [each for each in both if each[0] in roads.exits(roads.tail(each[0]))]
