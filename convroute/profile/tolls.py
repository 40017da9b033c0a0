"""Toll roads, and the booths and gantries that stand on other roads."""

from convroute.profile.access import MODES
from convroute.profile.conditions import with_conditional
from convroute.profile.values import DIRECTIONS, Tags, directed, in_any_direction, words

_KEYS = (*(f"toll:{mode}" for mode in MODES), "toll")
TOLL_KEYS = frozenset(with_conditional(in_any_direction(_KEYS)))

_FREE = frozenset({"no", "false", "0"})
_CHARGED = frozenset({"yes", "true", "1"})
_OTHER_VEHICLES = ("hgv", "goods", "bus", "coach", "psv", "motorcycle", "N2", "N3")


def is_toll_road(tags: Tags) -> bool:
    """One flag serves both directions and all hours, so a toll in any of them sets it."""
    if TOLL_KEYS.isdisjoint(tags):
        return False
    return any(_charges_cars(tags, direction) for direction in DIRECTIONS)


def toll_directions(tags: Tags) -> tuple[str, ...]:
    """The directions in which a car pays at a node."""
    kinds = words(tags.get("barrier", "")) | words(tags.get("highway", ""))
    if kinds.isdisjoint({"toll_booth", "toll_gantry"}):
        return ()
    faces = [direction for direction in DIRECTIONS if tags.get("direction") == direction]
    said = {direction: _charges_cars(tags, direction) for direction in faces or DIRECTIONS}
    # Silence means a toll, unless the tags say who else pays, or in which other direction.
    names_others = any(tags.get(f"toll:{vehicle}") in _CHARGED for vehicle in _OTHER_VEHICLES)
    default = not names_others and not any(said.values())
    return tuple(way for way, charges in said.items() if (default if charges is None else charges))


def _charges_cars(tags: Tags, direction: str) -> bool | None:
    for key in directed(_KEYS, direction):
        timed = tags.get(f"{key}:conditional", "").split(";")
        if any(part.partition("@")[0].strip().lower() in _CHARGED for part in timed):
            return True
        if key in tags and (listed := words(tags[key])) & (_CHARGED | _FREE):
            return bool(listed & _CHARGED)
    return None
