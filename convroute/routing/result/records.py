"""An Itinerary as plain data: the objects of `route --format json`."""

from typing import Any

from convroute.model import LEVEL_NAMES
from convroute.routing.result.figures import SCALAR_KEYS
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Segment, Stop

Record = dict[str, Any]


def route_record(route: Itinerary, *, steps: bool = False, geometry: bool = True) -> Record:
    record = {key: getattr(route, key) for key in (*SCALAR_KEYS, "levels", "shortcut_m")}
    record |= end_records(route)
    record["segments"] = [segment_record(segment) for segment in route.segments]
    record["notices"] = notice_records(route)
    if len(route.legs) > 1:
        record["legs"] = [route_record(leg, geometry=False) for leg in route.by_leg()]
    if steps:
        record["steps"] = step_records(route)
    if geometry:
        record["geometry"] = geometry_record(route)
    return record


def end_records(route: Itinerary) -> Record:
    return {"from": stop_record(route.legs[0].start), "to": stop_record(route.legs[-1].end)}


def stop_record(stop: Stop) -> Record:
    return {"lat": stop.lat, "lon": stop.lon, "snap_m": stop.snap_m, "name": stop.name}


def segment_record(segment: Segment) -> Record:
    return {
        "level": LEVEL_NAMES[segment.level],
        "duration_s": segment.duration_s,
        "distance_m": segment.distance_m,
    }


def notice_records(route: Itinerary) -> list[Record]:
    return [notice._asdict() for notice in route.notices]


def step_records(route: Itinerary) -> list[Record]:
    return [step.as_dict() for _, step in route.steps]


def geometry_record(route: Itinerary) -> Record:
    return {"type": "LineString", "coordinates": route.line(lon_first=True)}
