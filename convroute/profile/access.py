"""Who may drive: the access keys and their values."""

from collections.abc import Iterable

from convroute.model import CLOSED, ENDS_ONLY, OPEN
from convroute.profile.values import Tags, table, words

# In each tuple of keys, the most specific comes first.
MOTOR_KEYS = ("motorcar", "motor_vehicle")
VEHICLE_KEYS = (*MOTOR_KEYS, "vehicle")
ACCESS_KEYS = (*VEHICLE_KEYS, "access")

_ACCESS = table(
    {
        OPEN: "yes permissive designated official public discouraged",
        ENDS_ONLY: "private destination customers delivery permit residents employees restricted",
        CLOSED: "no agricultural forestry emergency psv bus military taxi",
    }
)


def access_of(tags: Tags, keys: Iterable[str]) -> int | None:
    """What the first key with a known value allows, so that `motorcar=unknown` opens nothing."""
    for key in keys:
        if key in tags and (known := words(tags[key]) & _ACCESS.keys()):
            return max(_ACCESS[word] for word in known)
    return None
