"""What the tags of a node on a road mean for a car."""

from convroute.model import CLOSED, OPEN
from convroute.profile.access import ACCESS_KEYS, access_of
from convroute.profile.values import Tags, is_yes, table, words

_BARRIERS = table(
    {
        CLOSED: "bollard block fence wall chain jersey_barrier sump_buster bus_trap"
        " stile turnstile kissing_gate cycle_barrier"
    }
)


def barrier_rule(tags: Tags) -> int:
    """Who may drive through a node: CLOSED, ENDS_ONLY or OPEN."""
    is_locked = is_yes(tags, "locked")
    if not is_locked and tags.get("barrier", "no") == "no":
        return OPEN
    if (access := access_of(tags, ACCESS_KEYS)) is not None:
        return access
    if is_locked:
        return CLOSED
    kinds = words(tags["barrier"])
    if tags.get("bollard") == "rising":
        kinds.discard("bollard")
    return min((_BARRIERS.get(kind, OPEN) for kind in kinds), default=OPEN)
