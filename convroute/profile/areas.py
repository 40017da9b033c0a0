"""What tags say of the areas that an address may name: settlements, boundaries and postcodes."""

from collections.abc import Mapping
from typing import NamedTuple

from convroute.model import PLACE_KINDS
from convroute.profile.naming import is_name_key, names_of
from convroute.profile.text import clean

AREA_TRIGGERS = ("place", "boundary")
_CODE_KEYS = ("ISO3166-1", "ISO3166-1:alpha2", "ISO3166-2")
_KEYS = frozenset({*AREA_TRIGGERS, *_CODE_KEYS, "admin_level", "postal_code"})
# Countries use the levels differently, so these words are only roughly right.
_KIND_OF_LEVEL = {"2": "country", "3": "state", "4": "state", "5": "county", "6": "county"}
_KIND_OF_LEVEL |= dict.fromkeys(("7", "8"), "municipality")
_KIND_OF_LEVEL |= dict.fromkeys(("9", "10", "11"), "district")


class AreaTags(NamedTuple):
    names: tuple[str, ...]  # its own name first
    kind: str  # one of FEATURE_KINDS
    code: str  # in ISO 3166, or ""


def is_area_key(key: str) -> bool:
    return key in _KEYS or is_name_key(key)


def area_of(tags: Mapping[str, str]) -> AreaTags | None:
    if tags.get("boundary") == "postal_code":
        postcode = clean(tags.get("postal_code", ""))
        return AreaTags((postcode,), "postcode", "") if postcode else None
    kind = tags.get("place")
    if kind not in PLACE_KINDS:
        is_administrative = tags.get("boundary") == "administrative"
        kind = _KIND_OF_LEVEL.get(tags.get("admin_level", "")) if is_administrative else None
    if kind is None or not (names := names_of(tags)):
        return None
    return AreaTags(names, kind, next((tags[key] for key in _CODE_KEYS if key in tags), ""))
