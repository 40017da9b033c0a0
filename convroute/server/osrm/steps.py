"""OSRM's RouteStep objects."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from convroute.guidance.intersections import intersections_of
from convroute.guidance.model import Intersection, Step
from convroute.routing.result.leg import Leg
from convroute.search.polyline import Polyline
from convroute.server.osrm.geometry import extend, tenths, written

Record = dict[str, Any]

_SUMMARY_ROADS = 2
# Each with the most degrees to the right that it stands for.
_MODIFIERS = (
    (-160, "uturn"),
    (-130, "sharp left"),
    (-30, "left"),
    (30, "straight"),
    (130, "right"),
    (160, "sharp right"),
    (180, "uturn"),
)


def step_objects(legs: Sequence[Leg], geometries: str) -> list[Record]:
    """From the first leg's departure to the last one's arrival, with no stop in between."""
    objects: list[Record] = []
    lines: list[Polyline] = []
    for leg in [leg for leg in legs if len(leg.path)] or legs[:1]:
        steps = leg.steps()
        passed = intersections_of(leg.engine.roads, leg.path, steps)
        for step, intersections in zip(steps, passed, strict=True):
            record = _step_object(step, intersections)
            if step.type == "depart" and objects:
                lines.pop()
                record = _through_stop(objects.pop(), record, objects[-1])
            if record:
                objects.append(record)
                lines.append(Polyline())
            extend(lines[-1], leg, step.start, step.stop)
    if len(objects) == 1:  # a leg of no length
        objects.insert(0, _departure_like(objects[0]))
        lines *= 2
    for record, line in zip(objects, lines, strict=True):
        record["geometry"] = written(line, geometries)
        record["weight"] = record["duration"] = tenths(record["duration"])
        record["distance"] = tenths(record["distance"])
    return objects


def summary_of(steps: list[Record]) -> str:
    """The two roads on which most of the time is spent, in driving order."""
    times_s: dict[str, float] = defaultdict(float)
    for step in steps:
        if title := step["name"] or step.get("ref"):
            times_s[title] += step["duration"]
    longest = sorted(times_s, key=times_s.__getitem__, reverse=True)[:_SUMMARY_ROADS]
    return ", ".join(title for title in times_s if title in longest)


def _step_object(step: Step, intersections: list[Intersection]) -> Record:
    manoeuvre = {
        "type": step.type,
        "location": (step.lon, step.lat),
        "bearing_before": step.bearing_before,
        "bearing_after": step.bearing_after,
    }
    if step.modifier:
        manoeuvre["modifier"] = step.modifier
    if step.exit:
        manoeuvre["exit"] = step.exit
    record = {
        "maneuver": manoeuvre,
        "name": step.name,
        "mode": step.mode,
        "driving_side": step.driving_side,
        "duration": step.duration_s,
        "distance": step.distance_m,
        "intersections": intersections,
    }
    if step.ref:
        record["ref"] = step.ref.replace(" / ", "; ")  # clients split it at semicolons
    if step.destinations:
        record["destinations"] = step.destinations
    if step.exits:
        record["exits"] = step.exits
    if step.rotary_name:
        record["rotary_name"] = step.rotary_name
    return record


def _through_stop(arrival: Record, departure: Record, before: Record) -> Record:
    """The departure as a turn; or nothing if it only goes on, and has been added to `before`."""
    manoeuvre = departure["maneuver"]
    came, goes = arrival["maneuver"]["bearing_before"], manoeuvre["bearing_after"]
    degrees = math.remainder(goes - came, 360)
    modifier = next(word for most, word in _MODIFIERS if degrees <= most)
    is_same_road = all(departure.get(key) == arrival.get(key) for key in ("name", "ref", "mode"))
    if modifier == "straight" and is_same_road:
        before["duration"] += departure["duration"]
        before["distance"] += departure["distance"]
        before["intersections"] += departure["intersections"][1:]
        return {}
    kind = "continue" if is_same_road else "new name" if modifier == "straight" else "turn"
    manoeuvre.update(type=kind, modifier=modifier, bearing_before=came)
    behind = (came + 180) % 360
    bearings = sorted({behind, goes})
    departure["intersections"][0] |= {
        "bearings": bearings,
        "entry": [bearing == goes for bearing in bearings],
        "in": bearings.index(behind),
        "out": bearings.index(goes),
    }
    return departure


def _departure_like(arrival: Record) -> Record:
    manoeuvre = {**arrival["maneuver"], "type": "depart"}
    manoeuvre.pop("modifier", None)
    spot = {"location": manoeuvre["location"], "bearings": [0], "entry": [True], "out": 0}
    return {**arrival, "maneuver": manoeuvre, "intersections": [spot]}
