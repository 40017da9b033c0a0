"""OSRM's Route and RouteLeg objects. The weight of anything is its duration."""

from collections.abc import Sequence

from convroute.deadline import check_deadline
from convroute.routing.result.figures import SCALAR_KEYS
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Leg
from convroute.server.dataset import Dataset
from convroute.server.osrm.geometry import annotation, line_of, tenths, written
from convroute.server.osrm.placing import Record
from convroute.server.osrm.request import Request
from convroute.server.osrm.steps import step_objects, summary_of

_OUR_KEYS = (*SCALAR_KEYS, "levels", "shortcut_m")


def route_object(
    dataset: Dataset, request: Request, route: Itinerary, leg_runs: Sequence[Sequence[Leg]]
) -> Record:
    """Each run of our legs is one of OSRM's, which passes the stops within it in silence."""
    duration_s = tenths(route.duration_s)
    record = {
        "legs": [_leg_object(dataset, request, legs) for legs in leg_runs],
        "weight_name": "duration",
        "weight": duration_s,
        "duration": duration_s,
        "distance": tenths(route.distance_m),
        "convroute": {key: getattr(route, key) for key in _OUR_KEYS},
    }
    if request.overview in ("simplified", "full"):
        line = line_of(leg for legs in leg_runs for leg in legs)
        line = line.simplified() if request.overview == "simplified" else line
        record["geometry"] = written(line, request.geometries)
    return record


def _leg_object(dataset: Dataset, request: Request, legs: Sequence[Leg]) -> Record:
    if legs[0].request.follows_stop:
        check_deadline()
    duration_s = tenths(sum([leg.path.duration_ms for leg in legs]) / 1000)
    record: Record = {
        "steps": [],
        "summary": "",
        "weight": duration_s,
        "duration": duration_s,
        "distance": tenths(sum([leg.path.length_cm for leg in legs]) / 100),
    }
    if request.steps:
        record["steps"] = step_objects(legs, request.geometries)
        record["summary"] = summary_of(record["steps"])
    if request.annotations:
        record["annotation"] = annotation(legs, request.annotations, dataset.node_ids)
    if request.overview == "by_legs":
        record["geometry"] = written(line_of(legs), request.geometries)
    return record
