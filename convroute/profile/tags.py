"""What the tags of a way mean for a car. The modules beside this one each know one topic."""

from typing import NamedTuple

from convroute.model import CLOSED, ENDS_ONLY, FERRY, OPEN, ROAD_CLASSES, ROUNDABOUT, TOLL, TUNNEL
from convroute.profile import surfaces
from convroute.profile.access import (
    ACCESS_KEYS,
    CAR_POOL_KEYS,
    MOTOR_KEYS,
    VEHICLE_KEYS,
    access_of,
    access_value,
    car_pool_reading,
    has_unknown_access,
)
from convroute.profile.conditions import Passage, Reading, always, combine, read, with_conditional
from convroute.profile.ferries import FERRY_KEYS, FERRY_ROUTES, needs_car_tag
from convroute.profile.oneways import ONEWAY_KEYS, ROUNDABOUTS, has_unknown_oneway, oneway_reading
from convroute.profile.profiles import PAPER, Profile
from convroute.profile.schedules import Schedule
from convroute.profile.size import SIZE_KEYS, size_readings
from convroute.profile.speeds import SPEED_KEYS, parse_duration_s
from convroute.profile.tolls import TOLL_KEYS, is_toll_road
from convroute.profile.values import DIRECTIONS, Tags, directed, in_any_direction, is_yes, table
from convroute.profile.vehicle import Vehicle


class RoadRule(NamedTuple):
    """How a car may use a way. Forward is along the order of its nodes."""

    road_class: str
    forward: int  # CLOSED, ENDS_ONLY or OPEN when no condition holds, with one-ways folded in
    backward: int
    forward_schedule: Schedule | None  # if conditions can change that
    backward_schedule: Schedule | None
    flags: int
    forward_kmh: float  # where the profile's speeds go by class
    backward_kmh: float
    duration_s: float | None  # of a whole ferry crossing
    is_alley: bool
    is_plain_service: bool  # a service road that does not say of what kind
    is_unpaved: bool
    is_ford: bool
    is_winter_road: bool
    season: str  # the tag that makes it seasonal, or ""
    unknown: tuple[str, ...]  # "access" or "oneway", if such a value was not understood


# Every key that `road_rule` reads.
ROAD_KEYS: frozenset[str] = SIZE_KEYS.union(
    ("highway", "area", "service", "junction", "tunnel"),
    with_conditional((*in_any_direction(ACCESS_KEYS), *ONEWAY_KEYS)),
    CAR_POOL_KEYS,
    FERRY_KEYS,
    SPEED_KEYS,
    TOLL_KEYS,
    surfaces.SURFACE_KEYS,
)

_HIGHWAYS = frozenset(ROAD_CLASSES) - {"ferry"}
_SERVICES = table(
    {
        CLOSED: "emergency_access",
        ENDS_ONLY: "driveway parking_aisle drive-through drive_through alley",
    }
)


def road_rule(tags: Tags, profile: Profile = PAPER) -> RoadRule | str:
    """How a car may use a way, or else why it may not: "" if it is no road or ferry at all."""
    is_ferry = tags.get("route") in FERRY_ROUTES
    if not is_ferry and "highway" not in tags:
        return ""
    if not is_ferry and tags["highway"] not in _HIGHWAYS:
        return "not for cars"
    if is_yes(tags, "area"):
        return "area"

    road_class = "ferry" if is_ferry else tags["highway"]
    readings = [_readings(tags, road_class, direction, profile.vehicle) for direction in DIRECTIONS]
    forward, backward = (combine([r for _, r in direction]) for direction in readings)
    if forward.best == backward.best == CLOSED:
        return _why_closed(readings)
    return RoadRule(
        road_class,
        forward.usual,
        backward.usual,
        forward.schedule,
        backward.schedule,
        _flags(tags, road_class),
        profile.speeds.by_class_kmh(tags, road_class, "forward"),
        profile.speeds.by_class_kmh(tags, road_class, "backward"),
        parse_duration_s(tags.get("duration", "")) if is_ferry else None,
        is_alley=tags.get("service") == "alley",
        is_plain_service=road_class == "service" and "service" not in tags,
        is_unpaved=not is_ferry and surfaces.is_unpaved(tags),
        is_ford=not is_ferry and surfaces.is_ford(tags),
        is_winter_road=surfaces.is_winter_road(tags),
        season=surfaces.season(tags),
        unknown=("access",) * has_unknown_access(tags) + ("oneway",) * has_unknown_oneway(tags),
    )


def _readings(
    tags: Tags, road_class: str, direction: str, vehicle: Vehicle
) -> list[tuple[str, Reading]]:
    """All that can close one direction, each with what the build's summary then says."""
    keys = _access_keys(tags, road_class, direction)
    access = read(tags, keys or (), access_value, OPEN if keys else CLOSED, vehicle)
    return [
        ("impassable", always(surfaces.surface_access(tags))),
        ("reversible", oneway_reading(tags, road_class, direction, vehicle)),
        ("closed to cars" if keys else "not for cars", access),
        ("closed to cars", always(_SERVICES.get(tags.get("service", ""), OPEN))),
        ("closed to cars", car_pool_reading(tags, direction, vehicle)),
        *(("too small for the vehicle", r) for r in size_readings(tags, direction, vehicle)),
    ]


def _access_keys(tags: Tags, road_class: str, direction: str) -> tuple[str, ...] | None:
    """The keys that decide, or None if the way was never meant for cars."""
    keys = directed(ACCESS_KEYS, direction)
    if road_class == "track" and access_of(tags, directed(MOTOR_KEYS, direction)) is None:
        return None
    if road_class == "ferry" and access_of(tags, keys) != OPEN and needs_car_tag(tags):
        keys = directed(VEHICLE_KEYS, direction)
        return None if access_of(tags, keys) is None else keys
    return keys


def _why_closed(readings: list[list[tuple[str, Reading]]]) -> str:
    """A one-way is to blame only if it closes both directions."""
    causes = [
        next(why for why, reading in direction if combine([reading]) == Passage(CLOSED))
        for direction in readings
    ]
    return next((why for why in causes if why != "reversible"), "reversible")


def _flags(tags: Tags, road_class: str) -> int:
    return (
        TOLL * is_toll_road(tags)
        | FERRY * (road_class == "ferry")
        | TUNNEL * is_yes(tags, "tunnel")
        | ROUNDABOUT * (tags.get("junction") in ROUNDABOUTS)
    )
