"""What the tags of a way, a node or a relation mean for a car."""

import re
from collections.abc import Iterable, Mapping
from typing import Literal, NamedTuple, TypeVar

from convroute.limits import MIN_SPEED_KMH
from convroute.model import CLOSED, ENDS_ONLY, FERRY, OPEN, ROAD_CLASSES, ROUNDABOUT, TOLL, TUNNEL
from convroute.profile.speeds import CLASS_KMH, parse_duration_s, parse_maxspeed_kmh

Tags = Mapping[str, str]
_Meaning = TypeVar("_Meaning")


class RoadRule(NamedTuple):
    """How a car may use a way. Forward is along the order of its nodes."""

    road_class: str
    forward: int  # CLOSED, ENDS_ONLY or OPEN, with one-ways folded in
    backward: int
    flags: int
    forward_kmh: float  # under `--speeds osm`
    backward_kmh: float
    duration_s: float | None  # of a whole ferry crossing


def _table(words_by_meaning: Mapping[_Meaning, str]) -> dict[str, _Meaning]:
    return {word: meaning for meaning, words in words_by_meaning.items() for word in words.split()}


# In each tuple of keys, the most specific comes first.
_MOTOR_KEYS = ("motorcar", "motor_vehicle")
_VEHICLE_KEYS = (*_MOTOR_KEYS, "vehicle")
_ACCESS_KEYS = (*_VEHICLE_KEYS, "access")
_ONEWAY_KEYS = ("oneway:motorcar", "oneway:motor_vehicle", "oneway")
_TOLL_KEYS = ("toll:motorcar", "toll:motor_vehicle", "toll")
RESTRICTION_KEYS = (*(f"restriction:{key}" for key in _VEHICLE_KEYS), "restriction")

ROAD_KEYS: frozenset[str] = frozenset().union(
    ("highway", "route", "area", "impassable", "service", "junction", "tunnel"),
    ("ferry", "foot", "bicycle", "duration"),
    _ONEWAY_KEYS,
    *(
        (key, f"{key}:forward", f"{key}:backward")
        for key in (*_ACCESS_KEYS, *_TOLL_KEYS, "maxspeed")
    ),
)

_HIGHWAYS = frozenset(ROAD_CLASSES) - {"ferry"}
_FERRY_ROUTES = frozenset({"ferry", "shuttle_train"})
_PATHS = frozenset({"footway", "pedestrian", "path", "cycleway", "steps"})
_NO_THROUGH_SERVICES = frozenset({"driveway", "parking_aisle", "drive-through"})
_ROUNDABOUTS = frozenset({"roundabout", "circular"})

_YES_OR_NO = _table({True: "yes true 1", False: "no false 0"})
_ACCESS = _table(
    {
        OPEN: "yes permissive designated official public discouraged",
        ENDS_ONLY: "private destination customers delivery permit residents employees restricted",
        CLOSED: "no agricultural forestry emergency psv bus military taxi",
    }
)
# Whether cars may drive forward, and backward.
_ONEWAY = _table(
    {
        (True, False): "yes true 1",
        (False, True): "-1 reverse",
        (True, True): "no false 0 alternating",
        (False, False): "reversible",
    }
)
_BARRIERS = _table(
    {
        CLOSED: "bollard block fence wall chain jersey_barrier sump_buster bus_trap"
        " stile turnstile kissing_gate cycle_barrier"
    }
)

# The older way to write a conditional restriction.
_TIME_KEYS = frozenset({"day_on", "day_off", "hour_on", "hour_off", "date_on", "date_off", "time"})
_NOT_A_BAN = frozenset({"none", "give_way", "stop"})
_BAN = re.compile(r"no_\w+(?: *; *no_\w+)*")
_COMMAND = re.compile(r"only_\w+(?: *; *only_\w+)*")


def road_rule(tags: Tags) -> RoadRule | str:
    """How a car may use a way, or else why it may not: "" if it is no road or ferry at all."""
    is_ferry = tags.get("route") in _FERRY_ROUTES
    if not is_ferry and "highway" not in tags:
        return ""
    if not is_ferry and tags["highway"] not in _HIGHWAYS:
        return "not for cars"
    if _is_yes(tags, "area"):
        return "area"
    if _is_yes(tags, "impassable"):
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
        _speed_kmh(tags, road_class, "forward"),
        _speed_kmh(tags, road_class, "backward"),
        parse_duration_s(tags.get("duration", "")) if is_ferry else None,
    )


def barrier_rule(tags: Tags) -> int:
    """Who may drive through a node: CLOSED, ENDS_ONLY or OPEN."""
    is_locked = _is_yes(tags, "locked")
    if not is_locked and tags.get("barrier", "no") == "no":
        return OPEN
    if (access := _access(tags, _ACCESS_KEYS)) is not None:
        return access
    if is_locked:
        return CLOSED
    kinds = _words(tags["barrier"])
    if tags.get("bollard") == "rising":
        kinds.discard("bollard")
    return min((_BARRIERS.get(kind, OPEN) for kind in kinds), default=OPEN)


def restriction_value(tags: Tags) -> str:
    """A relation's restriction for cars, such as "no_u_turn", or "" if it has none."""
    return next((tags[key].strip().lower() for key in RESTRICTION_KEYS if key in tags), "")


def restriction_rule(tags: Tags) -> Literal["no", "only", "ignored", "malformed"]:
    """Whether a relation bans its turn, bans every other turn, or does not bind a car."""
    if tags.get("type") not in RESTRICTION_KEYS:
        return "ignored"
    if _words(tags.get("except", "")).intersection(_VEHICLE_KEYS) or _TIME_KEYS.intersection(tags):
        return "ignored"
    value = restriction_value(tags)
    if not value:
        return "ignored" if any(key.startswith("restriction:") for key in tags) else "malformed"
    if value in _NOT_A_BAN or value.endswith("_on_red") or "@" in value:
        return "ignored"
    if _BAN.fullmatch(value):
        return "no"
    return "only" if _COMMAND.fullmatch(value) else "malformed"


def _road_access(tags: Tags, road_class: str, direction: str) -> int | None:
    """Who may drive one way along a road, or None if it was never meant for cars."""
    if road_class == "track" and _access(tags, _directed(_MOTOR_KEYS, direction)) is None:
        return None
    access = _access(tags, _directed(_ACCESS_KEYS, direction))
    if road_class == "ferry" and access != OPEN and _names_passengers(tags):
        return _access(tags, _directed(_VEHICLE_KEYS, direction))
    if tags.get("service") == "emergency_access":
        return CLOSED
    ceiling = ENDS_ONLY if tags.get("service") in _NO_THROUGH_SERVICES else OPEN
    return ceiling if access is None else min(access, ceiling)


def _names_passengers(tags: Tags) -> bool:
    """A ferry that lists people or bicycles, and is silent on cars, carries no cars."""
    if tags.get("ferry") in _PATHS or tags.get("highway") in _PATHS:
        return True
    return any(_access(tags, [key]) for key in ("foot", "bicycle"))


def _access(tags: Tags, keys: Iterable[str]) -> int | None:
    """What the first key with a known value allows, so that `motorcar=unknown` opens nothing."""
    for key in keys:
        if key in tags and (known := _words(tags[key]) & _ACCESS.keys()):
            return max(_ACCESS[word] for word in known)
    return None


def _directions(tags: Tags, road_class: str) -> tuple[bool, bool]:
    is_implied = road_class == "motorway" or tags.get("junction") in _ROUNDABOUTS
    return _first_known(tags, _ONEWAY_KEYS, _ONEWAY) or (True, not is_implied)


def _flags(tags: Tags, road_class: str) -> int:
    # One flag serves both directions, so a toll in either sets it.
    has_toll = any(_is_yes(tags, *_directed(_TOLL_KEYS, way)) for way in ("forward", "backward"))
    return (
        TOLL * has_toll
        | FERRY * (road_class == "ferry")
        | TUNNEL * _is_yes(tags, "tunnel")
        | ROUNDABOUT * (tags.get("junction") in _ROUNDABOUTS)
    )


def _speed_kmh(tags: Tags, road_class: str, direction: str) -> float:
    default_kmh = CLASS_KMH[road_class]
    if road_class != "ferry":
        for key in _directed(["maxspeed"], direction):
            if key in tags and (limit_kmh := parse_maxspeed_kmh(tags[key])):
                return max(min(default_kmh, limit_kmh), float(MIN_SPEED_KMH))
    return default_kmh


def _is_yes(tags: Tags, *keys: str) -> bool:
    return bool(_first_known(tags, keys, _YES_OR_NO))


def _first_known(tags: Tags, keys: Iterable[str], table: Mapping[str, _Meaning]) -> _Meaning | None:
    values = (tags[key].strip().lower() for key in keys if key in tags)
    return next((table[value] for value in values if value in table), None)


def _directed(keys: Iterable[str], direction: str) -> list[str]:
    return [variant for key in keys for variant in (f"{key}:{direction}", key)]


def _words(value: str) -> set[str]:
    """The members of a list. Commas are a common slip for semicolons."""
    return {word.strip() for word in value.lower().replace(",", ";").split(";")}
