"""Ferries and shuttle trains: whether they carry cars, and what their relations say of them."""

from collections.abc import Iterable

from convroute.model import OPEN
from convroute.profile.access import ACCESS_KEYS, VEHICLE_KEYS, access_of
from convroute.profile.conditions import with_conditional
from convroute.profile.values import Tags

FERRY_ROUTES = frozenset({"ferry", "shuttle_train"})
FERRY_KEYS = ("route", "ferry", "foot", "bicycle", "duration")

_PATHS = frozenset({"footway", "pedestrian", "path", "cycleway", "steps"})
# A member with one of these keys is a lane, a pier or a terminal, and not the crossing itself.
_ASHORE_KEYS = ("highway", "man_made", "amenity", "public_transport", "building", "natural")
_INHERITED_ACCESS = (*with_conditional(ACCESS_KEYS), "foot", "bicycle", "ferry")
# A `duration` is that of the whole route, so build/ferries.py shares it out by length.
_INHERITED = ("route", "name", "ref", "toll")


def needs_car_tag(tags: Tags) -> bool:
    """A ferry that lists people or bicycles, and is silent on cars, carries no cars."""
    if tags.get("route") != "ferry":
        return False
    if tags.get("ferry") in _PATHS or tags.get("highway") in _PATHS:
        return True
    return any(access_of(tags, [key]) for key in ("foot", "bicycle"))


def ferry_member_tags(way_tags: Tags, relations: Iterable[Tags]) -> dict[str, str]:
    """A way's tags, filled in from the ferry relations that it belongs to.

    What the way itself says stands. Of several lines that share it, the best for a car counts.
    """
    is_ferry = way_tags.get("route") in FERRY_ROUTES
    if not is_ferry and any(key in way_tags for key in ("route", *_ASHORE_KEYS)):
        return dict(way_tags)
    own_access = access_of(way_tags, ["access"])
    speaks_of_cars = access_of(way_tags, VEHICLE_KEYS) is not None or own_access not in (None, OPEN)
    keys = _INHERITED if speaks_of_cars else (*_INHERITED, *_INHERITED_ACCESS)
    filled = (
        {key: line[key] for key in keys if key in line} | dict(way_tags) for line in relations
    )
    return max(filled, key=_worth_to_a_car, default=dict(way_tags))


def _worth_to_a_car(tags: Tags) -> int:
    access = access_of(tags, ACCESS_KEYS)
    if access is None:
        access = -1 if needs_car_tag(tags) else OPEN
    return access
