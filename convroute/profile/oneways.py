"""In which directions a way may be driven."""

from convroute.model import CLOSED, OPEN
from convroute.profile.access import MODES
from convroute.profile.conditions import Reading, read
from convroute.profile.values import Tags, table
from convroute.profile.vehicle import Vehicle

ONEWAY_KEYS = (*(f"oneway:{mode}" for mode in MODES), "oneway")
ROUNDABOUTS = frozenset({"roundabout", "circular"})

# The directions in which cars may drive.
_ONEWAY: dict[str, tuple[str, ...]] = table(
    {
        ("forward",): "yes true 1",
        ("backward",): "-1 reverse",
        ("forward", "backward"): "no false 0 alternating",
        (): "reversible",
    }
)


def oneway_reading(tags: Tags, road_class: str, direction: str, vehicle: Vehicle) -> Reading:
    def meaning(value: str) -> int | None:
        directions = _ONEWAY.get(value.strip().lower())
        if directions is None:
            return None
        return OPEN if direction in directions else CLOSED

    is_implied = road_class == "motorway" or tags.get("junction") in ROUNDABOUTS
    default = CLOSED if is_implied and direction == "backward" else OPEN
    return read(tags, ONEWAY_KEYS, meaning, default, vehicle)


def has_unknown_oneway(tags: Tags) -> bool:
    values = (tags[key].strip().lower() for key in ONEWAY_KEYS if key in tags)
    return any("@" not in value and value not in _ONEWAY for value in values)
