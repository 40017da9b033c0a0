"""Who may drive: the access keys and their values, and car-pool roads."""

from collections.abc import Iterable

from convroute.model import CLOSED, ENDS_ONLY, OPEN
from convroute.profile.conditions import Reading, always, read, with_conditional
from convroute.profile.values import Tags, directed, in_any_direction, table, words
from convroute.profile.vehicle import Vehicle

# In each tuple, the most specific comes first.
MODES = ("motorcar", "motor_vehicle", "vehicle")
MOTOR_KEYS = ("motorcar", "access:motorcar", "motor_vehicle", "access:motor_vehicle")
VEHICLE_KEYS = (*MOTOR_KEYS, "vehicle", "access:vehicle")
ACCESS_KEYS = (*VEHICLE_KEYS, "access")
CAR_POOL_KEYS = (*with_conditional(in_any_direction(["hov"])), *in_any_direction(["hov:lanes"]))

_DIRECTED_KEYS = frozenset(in_any_direction(ACCESS_KEYS))
_ACCESS = table(
    {
        OPEN: "yes permissive designated official public discouraged",
        ENDS_ONLY: "private destination customers customer delivery permit residents resident"
        " residential employees staff visitors guests members restricted limited key",
        # Any value that names other traffic.
        CLOSED: "no agricultural forestry military emergency emergency_vehicle police"
        " psv pvs bus coach minibus school_bus tourist_bus share_taxi taxi tram hov"
        " foot pedestrian bicycle horse carriage moped mofa motorcycle atv snowmobile golf_cart"
        " hgv goods disabled",
    }
)


def access_value(value: str) -> int | None:
    """Of a list, the most permissive."""
    return max((_ACCESS[word] for word in words(value) if word in _ACCESS), default=None)


def access_of(tags: Tags, keys: Iterable[str]) -> int | None:
    """What the first key with a known value allows, so that `motorcar=unknown` opens nothing."""
    known = (access_value(tags[key]) for key in keys if key in tags)
    return next((access for access in known if access is not None), None)


def has_unknown_access(tags: Tags) -> bool:
    values = (tags[key] for key in _DIRECTED_KEYS.intersection(tags))
    return any("@" not in value and access_value(value) is None for value in values)


def car_pool_reading(tags: Tags, direction: str, vehicle: Vehicle) -> Reading:
    """A road for car pools is closed to through traffic; one with a lane for them is not."""
    for key in directed(["hov:lanes"], direction):
        if key in tags:
            return always(max(map(_car_pool_access, tags[key].split("|"))))
    return read(tags, directed(["hov"], direction), _car_pool_access, OPEN, vehicle)


def _car_pool_access(value: str) -> int:
    return ENDS_ONLY if value.strip().lower() == "designated" else OPEN
