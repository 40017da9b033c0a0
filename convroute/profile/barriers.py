"""What the tags of a node on a road mean for a car: barriers, limits, toll booths and fords."""

from typing import NamedTuple

from convroute.model import CLOSED, OPEN
from convroute.profile.access import ACCESS_KEYS, access_value
from convroute.profile.conditions import Passage, combine, read, with_conditional
from convroute.profile.size import SIZE_KEYS, size_readings
from convroute.profile.surfaces import is_ford, season
from convroute.profile.tolls import toll_directions
from convroute.profile.values import Tags, is_yes, table, words
from convroute.profile.vehicle import CAR, Vehicle


class NodeRule(NamedTuple):
    passage: Passage = Passage(OPEN)
    toll_directions: tuple[str, ...] = ()  # relative to the node's way
    is_ford: bool = False
    season: str = ""  # the tag that makes a gate seasonal


NO_RULE = NodeRule()

_KEYS = SIZE_KEYS.union(with_conditional(ACCESS_KEYS), ("barrier", "locked", "ford"))
_HIGHWAYS = ("toll_gantry", "ford")
_SOLID = table(
    {
        CLOSED: "bollard block large_block concrete_block jersey_barrier planter tyres tank_trap"
        " debris log rock rocks stone stones boulder berm ditch hedge barrier_board bar chain rope"
        " wall city_wall retaining_wall fence wire_fence railing handrail guard_rail cable_barrier"
        " sump_buster bus_trap cycle_barrier motorcycle_barrier"
        " stile horse_stile turnstile full-height_turnstile kissing_gate wicket_gate footgate"
    }
)
# On a node with one of these and no barrier, an access tag is about that thing, not the road.
_OTHER_KEYS = words(
    "entrance, door, crossing, railway, public_transport, amenity, shop, tourism, leisure, office,"
    "craft, building, historic, man_made, natural, power, waterway, aeroway, footway"
)
_OTHER_HIGHWAYS = words("crossing, bus_stop, platform, elevator, trailhead, emergency_access_point")


def node_rule(tags: Tags, vehicle: Vehicle = CAR) -> NodeRule:
    if _KEYS.isdisjoint(tags) and tags.get("highway") not in _HIGHWAYS:
        return NO_RULE
    kinds = words(tags.get("barrier", "no").replace(" ", "_").replace(";_", ";")) - {"no", "kerb"}
    is_locked = is_yes(tags, "locked")
    is_about_road = bool(kinds) or is_locked or not _describes_something_else(tags)
    if tags.get("bollard") == "rising":
        kinds.discard("bollard")
    default = CLOSED if is_locked else min((_SOLID.get(kind, OPEN) for kind in kinds), default=OPEN)
    access = read(tags, ACCESS_KEYS if is_about_road else (), access_value, default, vehicle)
    return NodeRule(
        combine([access, *size_readings(tags, None, vehicle)]),
        toll_directions(tags),
        is_ford(tags),
        season(tags) if kinds else "",
    )


def _describes_something_else(tags: Tags) -> bool:
    is_equipment = access_value(tags.get("emergency", "no")) is None  # such as a defibrillator
    return (
        is_equipment or tags.get("highway") in _OTHER_HIGHWAYS or not _OTHER_KEYS.isdisjoint(tags)
    )
