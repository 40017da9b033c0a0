"""The junctions that each step passes, as OSRM's clients expect them."""

from convroute.graph.roads import RoadAttributes
from convroute.graph.sights_layout import LANE_ARROWS
from convroute.guidance.kernels.crossroads import crossroads_of
from convroute.guidance.lanes import lanes_for
from convroute.guidance.model import Intersection, Step
from convroute.guidance.vocabulary import TURN
from convroute.search.path import Path


def intersections_of(
    roads: RoadAttributes, path: Path, steps: list[Step]
) -> list[list[Intersection]]:
    """For each of a leg's steps: the place of its manoeuvre, then the junctions on its way."""
    starts = [step.start for step in steps]
    with roads.file.guard:
        found, with_signs = crossroads_of(roads.sights, path, starts)
    for step, passed in zip(steps, found, strict=False):
        if step.type == "depart":
            here, onward = (step.lon, step.lat), [step.bearing_after]
            passed.insert(0, {"location": here, "bearings": onward, "entry": [True], "out": 0})
        elif step.lanes:
            passed[0]["lanes"] = list(step.lanes)
    mouths = {step.mouth for step in steps}  # the arrows there belong to a manoeuvre
    for at, dart, intersection in with_signs:
        arrows = "" if at in mouths else roads.sign(dart, LANE_ARROWS)
        if arrows and (lanes := lanes_for(arrows, "straight", TURN, 0, steps[0].driving_side)):
            intersection["lanes"] = lanes
    end = steps[-1]
    back = [(end.bearing_before + 180) % 360]
    return [*found, [{"location": (end.lon, end.lat), "bearings": back, "entry": [True], "in": 0}]]
