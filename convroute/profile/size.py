"""Limits on height, width, length and weight."""

from functools import partial

from convroute.model import CLOSED, OPEN
from convroute.profile.access import MODES
from convroute.profile.conditions import Reading, read, with_conditional
from convroute.profile.values import Tags, directed, in_any_direction
from convroute.profile.vehicle import DIMENSIONS, Vehicle

# Each limit binds by itself. The value is the dimension that it is about.
_LIMITS = {
    **{f"max{name}{form}": name for name in DIMENSIONS for form in ("", ":physical")},
    "maxweightrating": "weight",
}
_KEYS_OF = {limit: (*(f"{limit}:{mode}" for mode in MODES), limit) for limit in _LIMITS}
_NO_LIMIT = frozenset({"none", "no", "default", "unsigned", "no_sign"})

SIZE_KEYS = frozenset(
    key for keys in _KEYS_OF.values() for key in with_conditional(in_any_direction(keys))
)


def size_readings(tags: Tags, direction: str | None, vehicle: Vehicle) -> list[Reading]:
    """A node has no direction."""
    if SIZE_KEYS.isdisjoint(tags):
        return []
    return [
        read(
            tags,
            directed(keys, direction) if direction else keys,
            partial(_fits, vehicle, _LIMITS[limit]),
            OPEN,
            vehicle,
        )
        for limit, keys in _KEYS_OF.items()
        if any(key.startswith(limit) for key in tags)
    ]


def _fits(vehicle: Vehicle, dimension: str, value: str) -> int | None:
    """Of a list, the lowest limit counts."""
    if value.strip().lower() in _NO_LIMIT:
        return OPEN
    excesses = (vehicle.excess(dimension, limit) for limit in value.split(";"))
    known = [excess for excess in excesses if excess is not None]
    if not known:
        return None
    return CLOSED if max(known) > 0 else OPEN
