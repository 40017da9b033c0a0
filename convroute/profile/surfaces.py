"""The state of a road: its surface, its fords and its seasons."""

from convroute.model import CLOSED, ENDS_ONLY, OPEN
from convroute.profile.values import Tags, is_yes, words

SURFACE_KEYS = (
    *("surface", "tracktype", "smoothness", "impassable", "4wd_only"),
    *("ford", "seasonal", "ice_road", "winter_road"),
)

_SMOOTHNESS = {"impassable": CLOSED, "very_horrible": ENDS_ONLY}
_UNPAVED = words(
    "unpaved, compacted, fine_gravel, gravel, pebblestone, shells, cinder, rock, laterite, clay,"
    "ground, dirt, earth, soil, grass, mud, sand, woodchips, salt, snow, ice"
)
_SOFT_TRACKS = frozenset({"grade2", "grade3", "grade4", "grade5"})


def surface_access(tags: Tags) -> int:
    """The most that the state of the road allows."""
    if is_yes(tags, "impassable"):
        return CLOSED
    is_hard_going = is_yes(tags, "4wd_only") or is_winter_road(tags)
    by_smoothness = _SMOOTHNESS.get(tags.get("smoothness", "").strip().lower(), OPEN)
    return min(by_smoothness, ENDS_ONLY if is_hard_going else OPEN)


def is_unpaved(tags: Tags) -> bool:
    """Without a `surface`, a track's grade decides, and a track without one is unpaved."""
    if "surface" in tags:
        return not _UNPAVED.isdisjoint(words(tags["surface"].replace("/", ";")))
    if "tracktype" in tags:
        return not _SOFT_TRACKS.isdisjoint(words(tags["tracktype"]))
    return tags.get("highway") == "track"


def is_ford(tags: Tags) -> bool:
    return tags.get("ford", "no") != "no" or tags.get("highway") == "ford"


def is_winter_road(tags: Tags) -> bool:
    return is_yes(tags, "ice_road") or is_yes(tags, "winter_road")


def season(tags: Tags) -> str:
    """The tag that says that a road or a gate is open for only a part of the year, if any."""
    if is_winter_road(tags):
        return "ice_road=yes" if is_yes(tags, "ice_road") else "winter_road=yes"
    if tags.get("seasonal", "no") != "no":
        return f"seasonal={tags['seasonal']}"
    return "access=seasonal" if tags.get("access") == "seasonal" else ""
