"""What the tags of a way, a node or a relation mean for a car."""

from tests.legality.access import (
    ACCESS_KEYS,
    CLOSED,
    FREE,
    NO_THROUGH,
    OPEN,
    WRONG_WAY,
    Use,
    access,
    fits,
    values,
)

MAIN_ROADS = {"motorway", "trunk", "primary", "secondary", "tertiary"}
LINKS = {f"{highway}_link" for highway in MAIN_ROADS}
ROADS = MAIN_ROADS | LINKS | {"unclassified", "residential", "living_street", "service", "road"}
FAST_ROADS = {"motorway", "trunk", "motorway_link", "trunk_link"}
FERRIES = {"ferry", "shuttle_train"}

CARS = ACCESS_KEYS[:3]
ONE_WAY_KEYS = (*(f"oneway:{car}" for car in CARS), "oneway")
TOLL_KEYS = (*(f"toll:{car}" for car in CARS), "toll")
LOCAL_SERVICES = {"driveway", "parking_aisle", "drive-through"}
SOLID = {
    "bollard", "block", "jersey_barrier", "planter", "debris", "log", "rock", "ditch", "hedge",
    "fence", "wall", "retaining_wall", "city_wall", "guard_rail", "cable_barrier", "handrail",
    "chain", "rope", "bar", "sump_buster", "bus_trap", "tank_trap", "cycle_barrier",
    "motorcycle_barrier", "stile", "horse_stile", "turnstile", "full-height_turnstile",
    "kissing_gate", "wicket_gate",
}  # fmt: skip
# On a node with one of these and no barrier, an access tag is about that thing, not the road.
OTHER_THINGS = {"crossing", "entrance", "shop", "amenity", "building", "leisure", "tourism"}
OTHER_THINGS |= {"railway", "public_transport"}
OTHER_HIGHWAYS = {"crossing", "bus_stop", "elevator"}


def _first(tags, keys):
    return next((tags[key] for key in keys if key in tags), None)


def is_ferry(tags):
    return tags.get("route") in FERRIES and tags.get("highway") not in ROADS


def is_roundabout(tags):
    return tags.get("junction") in {"roundabout", "circular"}


def as_member(tags, line):
    """A way's tags, given those of a ferry relation that holds it."""
    if "highway" in tags or tags.get("route", "ferry") not in FERRIES:
        return tags
    handed_down = {"route", "toll", "foot", "bicycle"}
    if access(tags) is None:
        handed_down |= set(ACCESS_KEYS)
    return {key: value for key, value in line.items() if key in handed_down} | tags


def uses(tags):
    """How a car may use the way (forward, backward)."""
    oneway = _first(tags, ONE_WAY_KEYS)
    if oneway == "reversible":
        return (Use(CLOSED, "one-way"),) * 2
    forward, backward = _use(tags, ":forward"), _use(tags, ":backward")
    wrong_way = Use(WRONG_WAY, "one-way")
    if oneway in {"-1", "reverse"}:
        return wrong_way, backward
    implied = tags.get("highway") == "motorway" or is_roundabout(tags)
    if oneway in {"yes", "true", "1"} or (implied and oneway not in {"no", "alternating"}):
        return forward, wrong_way
    return forward, backward


def _use(tags, direction):
    """How a car may use the way in one direction, one-ways aside."""
    allowed = access(tags, direction)
    if is_ferry(tags):
        for_others = any(tags.get(key, "no") != "no" for key in ("foot", "bicycle"))
        if for_others and tags["route"] == "ferry" and not allowed:
            return Use(CLOSED, "ferry")
    elif not _is_road(tags, direction):
        return Use(CLOSED, "no road")
    if allowed == CLOSED:
        return Use(CLOSED, "access")
    if not fits(tags, direction):
        return Use(CLOSED, "size")
    if tags.get("smoothness") == "impassable" or tags.get("impassable") == "yes":
        return Use(CLOSED, "surface")
    rule = "access" if allowed == NO_THROUGH else _rule_against_through_traffic(tags, direction)
    return Use(NO_THROUGH, rule) if rule else FREE


def _is_road(tags, direction):
    if tags.get("area") == "yes" or tags.get("service") == "emergency_access":
        return False
    if tags.get("highway") == "track":
        return access(tags, direction, ACCESS_KEYS[:2]) is not None
    return tags.get("highway") in ROADS


def _rule_against_through_traffic(tags, direction):
    if tags.get("service") in LOCAL_SERVICES:
        return "driveway"
    if tags.get("service") == "alley":
        return "alley"
    if tags.get("smoothness") == "very_horrible" or tags.get("4wd_only") == "yes":
        return "surface"
    if "yes" in (tags.get("ice_road"), tags.get("winter_road")):
        return "winter"
    lanes = _first(tags, (f"hov:lanes{direction}", "hov:lanes", "hov")) or ""
    return "car pool" if set(lanes.split("|")) == {"designated"} else None


def node_use(tags):
    """Whether a car may pass a node of a road."""
    is_other_thing = OTHER_THINGS & tags.keys() or tags.get("highway") in OTHER_HIGHWAYS
    allowed = None if is_other_thing and "barrier" not in tags else access(tags)
    if not fits(tags):
        return Use(CLOSED, "size")
    if allowed:
        return FREE if allowed == OPEN else Use(allowed, "access on a node")
    rising = tags.get("barrier") == "bollard" and tags.get("bollard") == "rising"
    solid = values(tags.get("barrier", "")) & SOLID and not rising
    return Use(CLOSED, "barrier") if solid or tags.get("locked") == "yes" else FREE


def is_toll_road(tags):
    """In either direction, and at any hour."""
    for key in TOLL_KEYS:
        said = [tags.get(key + ending) for ending in ("", ":forward", ":backward")]
        if "yes" in said or tags.get(f"{key}:conditional", "").startswith("yes"):
            return True
        if said[0] == "no":
            return False
    return False


def booth_charges(tags):
    """Whether a node charges cars that pass it (along its way, against it)."""
    if tags.get("barrier") != "toll_booth" and tags.get("highway") != "toll_gantry":
        return False, False
    directed = {"toll:forward", "toll:backward"} & tags.keys()
    for_others = any(
        key.startswith("toll:") and key not in directed and value == "yes"
        for key, value in tags.items()
    )
    usual = _first(tags, TOLL_KEYS) or ("no" if for_others else "yes")
    return tuple(
        tags.get(f"toll:{direction}", usual) != "no"
        and tags.get("direction") != opposite
        and (f"toll:{direction}" in tags or tags.get(f"toll:{opposite}") != "yes")
        for direction, opposite in (("forward", "backward"), ("backward", "forward"))
    )


def restriction_kind(tags):
    """The `no_*` or `only_*` value that binds a car at all times, or None."""
    if tags.get("type") not in {"restriction", *(f"restriction:{car}" for car in CARS)}:
        return None
    timed = {"hour_on", "day_on", "time", "opening_hours"} & tags.keys()  # the old spellings
    if timed or values(tags.get("except", "")) & set(CARS):
        return None
    kind = _first(tags, (*(f"restriction:{car}" for car in CARS), "restriction")) or ""
    return kind if kind.startswith(("no_", "only_")) and not kind.endswith("_on_red") else None
