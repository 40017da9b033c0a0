"""What the tags of a node say of a settlement."""

from typing import NamedTuple

from convroute.model import PLACE_KINDS
from convroute.profile.text import clean, listed

_OTHER_NAME_KEYS = ("name:en", "int_name", "alt_name", "short_name", "official_name")


class Settlement(NamedTuple):
    names: tuple[str, ...]  # its own name first
    kind: int  # a position in PLACE_KINDS
    lat: int  # in stored units
    lon: int


def settlement_of(tags: dict[str, str], lat: int, lon: int) -> Settlement | None:
    name = clean(tags.get("name", ""))
    if not name or tags.get("place") not in PLACE_KINDS:
        return None
    others = [other for key in _OTHER_NAME_KEYS for other in listed(tags.get(key, ""))]
    names = tuple(dict.fromkeys([name, *others]))
    return Settlement(names, PLACE_KINDS.index(tags["place"]), lat, lon)
