"""What tags say of the things that people drive to: addresses and landmarks."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from convroute.profile.naming import is_name_key, names_of
from convroute.profile.text import clean, listed

_TOWN_KEYS = ("addr:city", "addr:town", "addr:village")
_DISTRICT_KEYS = ("addr:suburb", "addr:district", "addr:hamlet", "addr:neighbourhood")
_STREET_KEYS = ("addr:street", "addr:place")
POSTAL_KEYS = frozenset({*_TOWN_KEYS, *_DISTRICT_KEYS, *_STREET_KEYS, "addr:postcode"})
NUMBER_KEY = "addr:housenumber"

# The first key that a landmark has decides its kind: by its value, or else by "*". A kind of ""
# is something that nobody drives to.
_KINDS = {
    "aeroway": {"aerodrome": "airport", "terminal": "air terminal"},
    "railway": {"station": "station", "halt": "station"},
    "amenity": {"*": "amenity"}
    | {kind: kind for kind in ("hospital", "pharmacy", "restaurant", "school", "parking", "fuel")}
    | dict.fromkeys(("cafe", "fast_food", "pub", "bar", "biergarten"), "restaurant")
    | dict.fromkeys(("university", "college", "kindergarten"), "school")
    | {"bus_station": "station", "ferry_terminal": "ferry terminal", "place_of_worship": "worship"}
    | dict.fromkeys(("bench", "shelter", "post_box", "vending_machine", "waste_basket", "atm"), ""),
    "shop": {"*": "shop"},
    "tourism": {"*": "sight", "information": ""}
    | dict.fromkeys(("hotel", "motel", "hostel", "guest_house", "apartment", "chalet"), "hotel")
    | dict.fromkeys(("camp_site", "caravan_site", "alpine_hut"), "hotel"),
    "historic": {"*": "sight"},
    "leisure": {"*": "leisure"},
    "healthcare": {"*": "amenity", "hospital": "hospital"},
    "office": {"*": "business"},
    "craft": {"*": "business"},
    "aerialway": {"station": "leisure"},  # whoever asks for a station does not mean a ski lift
    "public_transport": {"station": "station"},
    "highway": {"services": "amenity", "rest_area": "amenity", "pedestrian": "street"},
    "place": {"square": "street"}
    | dict.fromkeys(("locality", "isolated_dwelling", "farm", "island"), "locality"),
    "natural": dict.fromkeys(("beach", "peak", "cave_entrance", "volcano", "cape"), "sight"),
    "mountain_pass": {"yes": "sight"},
    "man_made": {"lighthouse": "sight", "tower": "sight", "works": "business"},
    "landuse": dict.fromkeys(("retail", "commercial", "industrial"), "business")
    | {"cemetery": "amenity"},
    "building": {"*": "building", "train_station": "station"},
}
_OTHER_NAME_KEYS = ("brand", "iata")
_ASIDE = re.compile(r"(.*\S) \(([^()]+)\)")
LANDMARK_TRIGGERS = ("name", "name:en", "brand", "addr:housename")


class Postal(NamedTuple):
    """An address without its house number. Any part may be ""."""

    street: str
    town: str
    districts: tuple[str, ...]
    postcode: str


class Landmark(NamedTuple):
    names: tuple[str, ...]  # its own name first
    kind: str  # one of FEATURE_KINDS


def postal_of(tags: Mapping[str, str]) -> Postal:
    def first(keys: tuple[str, ...]) -> str:
        return clean(tags.get(next(filter(tags.__contains__, keys), ""), ""))

    districts = tuple(clean(tags[key]) for key in _DISTRICT_KEYS if key in tags)
    postcode = next(iter(listed(tags.get("addr:postcode", ""))), "")
    return Postal(first(_STREET_KEYS), first(_TOWN_KEYS), districts, postcode)


def number_of(tags: Mapping[str, str]) -> str | None:
    return clean(tags.get(NUMBER_KEY, "")) or None


def is_landmark_key(key: str) -> bool:
    return key in _KINDS or key in (*_OTHER_NAME_KEYS, "addr:housename") or is_name_key(key)


def landmark_of(tags: Mapping[str, str]) -> Landmark | None:
    kind = _kind(tags)
    if not kind:
        return None
    names = names_of(tags)
    others = [name for key in _OTHER_NAME_KEYS if key in tags for name in listed(tags[key])]
    others += _without_aside(names[0]) if names else ()
    names = tuple(dict.fromkeys([*names, *others])) or tuple(listed(tags.get("addr:housename", "")))
    return Landmark(names, kind) if names else None


def _without_aside(name: str) -> Iterator[str]:
    """`General Hospital (GH)` is called by either part. Other words in brackets are no name."""
    if name.endswith(")") and (match := _ASIDE.fullmatch(name)):
        yield match[1]
        initials = iter(word[0] for word in match[1].split())
        if len(match[2]) > 1 and match[2].isupper() and all(c in initials for c in match[2]):
            yield match[2]


def _kind(tags: Mapping[str, str]) -> str:
    for key in filter(tags.__contains__, _KINDS):
        if (kind := _KINDS[key].get(tags[key], _KINDS[key].get("*"))) is not None:
            return kind
    return "building" if "addr:housename" in tags else ""
