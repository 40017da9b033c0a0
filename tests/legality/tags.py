"""What the tags of a way, a node or a restriction mean for a car."""

OPEN, NO_THROUGH, CLOSED, WRONG_WAY = "open", "no-through", "closed", "wrong way"
DRIVABLE = {OPEN, NO_THROUGH}

MAIN_ROADS = {"motorway", "trunk", "primary", "secondary", "tertiary"}
LINKS = {f"{highway}_link" for highway in MAIN_ROADS}
ROADS = MAIN_ROADS | LINKS | {"unclassified", "residential", "living_street", "service", "road"}
FERRIES = {"ferry", "shuttle_train"}

ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
CLOSING = {"no", "agricultural", "forestry", "emergency", "psv", "bus", "military"}
LOCAL_ONLY = {"private", "destination", "customers", "delivery", "permit"}
LOCAL_SERVICES = {"driveway", "parking_aisle", "drive-through"}
BLOCKING = {
    "bollard", "block", "fence", "wall", "chain", "jersey_barrier", "sump_buster", "bus_trap",
    "stile", "turnstile", "kissing_gate", "cycle_barrier",
}  # fmt: skip


def _values(text):
    return {value.strip() for value in text.split(";")}


def _first(tags, keys):
    return next((tags[key] for key in keys if key in tags), None)


def _access(tags, suffix="", keys=ACCESS_KEYS):
    """What the most specific access tag says, or None if there is none."""
    text = _first(tags, (key + ending for key in keys for ending in (suffix, "")))
    if text is None:
        return None
    allowing = _values(text) - CLOSING
    if not allowing:
        return CLOSED
    return NO_THROUGH if allowing <= LOCAL_ONLY else OPEN


def is_ferry(tags):
    return tags.get("route") in FERRIES and tags.get("highway") not in ROADS


def _use(tags, suffix):
    """How a car may use the way in one direction, one-ways aside."""
    access = _access(tags, suffix)
    if is_ferry(tags):
        for_others = any(tags.get(key, "no") != "no" for key in ("foot", "bicycle"))
        return access or (CLOSED if for_others else OPEN)
    if tags.get("highway") == "track":
        return _access(tags, suffix, ACCESS_KEYS[:2]) or CLOSED
    if tags.get("highway") not in ROADS or tags.get("service") == "emergency_access":
        return CLOSED
    if access != CLOSED and tags.get("service") in LOCAL_SERVICES:
        return NO_THROUGH
    return access or OPEN


def uses(tags):
    """How a car may use the way (forward, backward)."""
    oneway = _first(tags, ("oneway:motorcar", "oneway:motor_vehicle", "oneway"))
    if oneway == "reversible" or "yes" in (tags.get("area"), tags.get("impassable")):
        return CLOSED, CLOSED
    forward, backward = _use(tags, ":forward"), _use(tags, ":backward")
    if oneway in {"-1", "reverse"}:
        return WRONG_WAY, backward
    implied = tags.get("highway") == "motorway" or tags.get("junction") in {
        "roundabout",
        "circular",
    }
    if oneway in {"yes", "true", "1"} or (implied and oneway not in {"no", "alternating"}):
        return forward, WRONG_WAY
    return forward, backward


def blocks(tags):
    """Whether a node stops cars. A private gate does not: some routes may pass it."""
    if "barrier" not in tags and "locked" not in tags:
        return False
    if access := _access(tags):
        return access == CLOSED
    rising = tags.get("barrier") == "bollard" and tags.get("bollard") == "rising"
    return tags.get("locked") == "yes" or (tags.get("barrier") in BLOCKING and not rising)


def restriction_kind(tags):
    """The `no_*` or `only_*` value that binds a car at all times, or None."""
    cars = ACCESS_KEYS[:3]
    if tags.get("type") not in {"restriction", *(f"restriction:{car}" for car in cars)}:
        return None
    timed = "hour_on" in tags or "day_on" in tags  # the old spelling of a conditional restriction
    if timed or _values(tags.get("except", "")) & set(cars):
        return None
    kind = _first(tags, (*(f"restriction:{car}" for car in cars), "restriction")) or ""
    return kind if kind.startswith(("no_", "only_")) and not kind.endswith("_on_red") else None
