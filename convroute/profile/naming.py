"""All the names that a thing goes by."""

from collections.abc import Mapping
from functools import lru_cache

from convroute.profile.text import clean, listed

# Each may have a language after a colon, as in `name:cy` and `alt_name:de`.
_NAME_KEYS = frozenset(
    {"name", "alt_name", "short_name", "official_name", "int_name", "nat_name", "reg_name"}
    | {"loc_name", "old_name"}
)
_SIDES = ("left", "right")


@lru_cache(4096)
def is_name_key(key: str) -> bool:
    """`name:etymology`, `name:prefix` and the like hold no name."""
    base, _, suffix = key.partition(":")
    language = suffix.replace("_", "-").partition("-")[0]
    return base in _NAME_KEYS and (len(language) <= 3 or suffix in _SIDES) and ":" not in suffix


def names_of(tags: Mapping[str, str]) -> tuple[str, ...]:
    """Its own name first, if it has one; then the others, in the order of their keys."""
    own = clean(tags.get("name", ""))
    keys = sorted(filter(is_name_key, tags), key=lambda key: (key != "name:en", key))
    names = [own, *(name for key in keys for name in listed(tags[key]))]
    names += own.split(" / ")  # as bilingual signs are written
    return tuple(dict.fromkeys(filter(None, names)))
