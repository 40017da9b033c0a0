"""Which objects of a map are passed on. The rest never leave the process that runs osmium."""

from convroute.profile.restrictions import RESTRICTION_KEYS

CONDITIONAL_RESTRICTION_KEYS = tuple(f"{key}:conditional" for key in RESTRICTION_KEYS)
FERRY_ROUTES = ("ferry", "shuttle_train")


def wanted_objects() -> dict[str, tuple[str, ...]]:
    """The argument of `reader.py`, which explains each entry."""
    return {
        "way_keys": ("highway", "route"),
        "relation_keys": (*RESTRICTION_KEYS, *CONDITIONAL_RESTRICTION_KEYS),
        "routes": FERRY_ROUTES,
    }
