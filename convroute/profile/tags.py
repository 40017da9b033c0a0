"""What the tags of a way mean for a car. The modules beside this one each know one topic."""

from typing import NamedTuple

from convroute.model import CLOSED, ENDS_ONLY, FERRY, OPEN, ROAD_CLASSES, ROUNDABOUT, TOLL, TUNNEL
from convroute.profile.access import ACCESS_KEYS, MOTOR_KEYS, VEHICLE_KEYS, access_of
from convroute.profile.barriers import barrier_rule
from convroute.profile.restrictions import RESTRICTION_KEYS
from convroute.profile.speeds import SPEED_KEYS, parse_duration_s, speed_kmh
from convroute.profile.values import Tags, directed, first_known, in_any_direction, is_yes, table

__all__ = ["RESTRICTION_KEYS", "ROAD_KEYS", "RoadRule", "Tags", "barrier_rule", "road_rule"]


class RoadRule(NamedTuple):
    """How a car may use a way. Forward is along the order of its nodes."""

    road_class: str
    forward: int  # CLOSED, ENDS_ONLY or OPEN, with one-ways folded in
    backward: int
    flags: int
    forward_kmh: float  # under `--speeds osm`
    backward_kmh: float
    duration_s: float | None  # of a whole ferry crossing


_ONEWAY_KEYS = ("oneway:motorcar", "oneway:motor_vehicle", "oneway")
_TOLL_KEYS = ("toll:motorcar", "toll:motor_vehicle", "toll")

ROAD_KEYS: frozenset[str] = frozenset().union(
    ("highway", "route", "area", "impassable", "service", "junction", "tunnel"),
    ("ferry", "foot", "bicycle", "duration"),
    _ONEWAY_KEYS,
    SPEED_KEYS,
    in_any_direction((*ACCESS_KEYS, *_TOLL_KEYS)),
)

_HIGHWAYS = frozenset(ROAD_CLASSES) - {"ferry"}
_FERRY_ROUTES = frozenset({"ferry", "shuttle_train"})
_PATHS = frozenset({"footway", "pedestrian", "path", "cycleway", "steps"})
_NO_THROUGH_SERVICES = frozenset({"driveway", "parking_aisle", "drive-through"})
_ROUNDABOUTS = frozenset({"roundabout", "circular"})

# Whether cars may drive forward, and backward.
_ONEWAY = table(
    {
        (True, False): "yes true 1",
        (False, True): "-1 reverse",
        (True, True): "no false 0 alternating",
        (False, False): "reversible",
    }
)


def road_rule(tags: Tags) -> RoadRule | str:
    """How a car may use a way, or else why it may not: "" if it is no road or ferry at all."""
    is_ferry = tags.get("route") in _FERRY_ROUTES
    if not is_ferry and "highway" not in tags:
        return ""
    if not is_ferry and tags["highway"] not in _HIGHWAYS:
        return "not for cars"
    if is_yes(tags, "area"):
        return "area"
    if is_yes(tags, "impassable"):
        return "impassable"

    road_class = "ferry" if is_ferry else tags["highway"]
    may_forward, may_backward = _directions(tags, road_class)
    if not (may_forward or may_backward):
        return "reversible"
    forward = _road_access(tags, road_class, "forward") if may_forward else CLOSED
    backward = _road_access(tags, road_class, "backward") if may_backward else CLOSED
    if not (forward or backward):
        return "not for cars" if None in (forward, backward) else "closed to cars"
    return RoadRule(
        road_class,
        forward or CLOSED,
        backward or CLOSED,
        _flags(tags, road_class),
        speed_kmh(tags, road_class, "forward"),
        speed_kmh(tags, road_class, "backward"),
        parse_duration_s(tags.get("duration", "")) if is_ferry else None,
    )


def _road_access(tags: Tags, road_class: str, direction: str) -> int | None:
    """Who may drive one way along a road, or None if it was never meant for cars."""
    if road_class == "track" and access_of(tags, directed(MOTOR_KEYS, direction)) is None:
        return None
    access = access_of(tags, directed(ACCESS_KEYS, direction))
    if road_class == "ferry" and access != OPEN and _names_passengers(tags):
        return access_of(tags, directed(VEHICLE_KEYS, direction))
    if tags.get("service") == "emergency_access":
        return CLOSED
    ceiling = ENDS_ONLY if tags.get("service") in _NO_THROUGH_SERVICES else OPEN
    return ceiling if access is None else min(access, ceiling)


def _names_passengers(tags: Tags) -> bool:
    """A ferry that lists people or bicycles, and is silent on cars, carries no cars."""
    if tags.get("ferry") in _PATHS or tags.get("highway") in _PATHS:
        return True
    return any(access_of(tags, [key]) for key in ("foot", "bicycle"))


def _directions(tags: Tags, road_class: str) -> tuple[bool, bool]:
    is_implied = road_class == "motorway" or tags.get("junction") in _ROUNDABOUTS
    return first_known(tags, _ONEWAY_KEYS, _ONEWAY) or (True, not is_implied)


def _flags(tags: Tags, road_class: str) -> int:
    # One flag serves both directions, so a toll in either sets it.
    has_toll = any(is_yes(tags, *directed(_TOLL_KEYS, way)) for way in ("forward", "backward"))
    return (
        TOLL * has_toll
        | FERRY * (road_class == "ferry")
        | TUNNEL * is_yes(tags, "tunnel")
        | ROUNDABOUT * (tags.get("junction") in _ROUNDABOUTS)
    )
