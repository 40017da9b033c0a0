"""The junctions that each step passes, as OSRM's clients expect them."""

from convroute.graph.roads import RoadAttributes
from convroute.guidance.model import Intersection, Step
from convroute.search.path import Path
from convroute.search.traversals import traversals_of
from convroute.sphere import bearing, walk


def intersections_of(
    roads: RoadAttributes, path: Path, steps: list[Step]
) -> list[list[Intersection]]:
    """For each of a leg's steps: the place of its manoeuvre, then the junctions on its way."""
    darts = [traversal.dart for traversal in traversals_of(path)]
    found: list[list[Intersection]] = []
    for step in steps:
        here = (step.lon, step.lat)
        if step.type == "arrive":
            back = (step.bearing_before + 180) % 360
            found.append([{"location": here, "bearings": [back], "entry": [True], "in": 0}])
            continue
        passed = [
            _intersection(roads, darts[at - 1], darts[at])
            for at in range(max(step.start, 1), step.stop)
            if at == step.start or roads.is_crossroads(roads.tail(darts[at]))
        ]
        if step.type == "depart":
            onward = [step.bearing_after]
            passed.insert(0, {"location": here, "bearings": onward, "entry": [True], "out": 0})
        found.append(passed)
    return found


def _intersection(roads: RoadAttributes, arriving: int, leaving: int) -> Intersection:
    junction = roads.tail(leaving)
    exits = roads.exits(junction)
    lines = {dart: roads.points(dart) for dart in (*exits, arriving ^ 1, leaving)}
    arms = sorted((round(bearing(line[0], walk(line, 20))) % 360, d) for d, line in lines.items())
    darts = [dart for _, dart in arms]
    return {
        "location": roads.position(junction)[::-1],
        "bearings": [degrees for degrees, _ in arms],
        "entry": [dart == leaving or dart != arriving ^ 1 for dart in darts],
        "in": darts.index(arriving ^ 1),
        "out": darts.index(leaving),
    }
