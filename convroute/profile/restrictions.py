"""What the tags of a turn restriction mean for a car."""

import re
from typing import Literal

from convroute.profile.access import VEHICLE_KEYS
from convroute.profile.values import Tags, words

RESTRICTION_KEYS = (*(f"restriction:{key}" for key in VEHICLE_KEYS), "restriction")

# The older way to write a conditional restriction.
_TIME_KEYS = frozenset({"day_on", "day_off", "hour_on", "hour_off", "date_on", "date_off", "time"})
_NOT_A_BAN = frozenset({"none", "give_way", "stop"})
_BAN = re.compile(r"no_\w+(?: *; *no_\w+)*")
_COMMAND = re.compile(r"only_\w+(?: *; *only_\w+)*")


def restriction_value(tags: Tags) -> str:
    """A relation's restriction for cars, such as "no_u_turn", or "" if it has none."""
    return next((tags[key].strip().lower() for key in RESTRICTION_KEYS if key in tags), "")


def restriction_rule(tags: Tags) -> Literal["no", "only", "ignored", "malformed"]:
    """Whether a relation bans its turn, bans every other turn, or does not bind a car."""
    if tags.get("type") not in RESTRICTION_KEYS:
        return "ignored"
    if words(tags.get("except", "")).intersection(VEHICLE_KEYS) or _TIME_KEYS.intersection(tags):
        return "ignored"
    value = restriction_value(tags)
    if not value:
        return "ignored" if any(key.startswith("restriction:") for key in tags) else "malformed"
    if value in _NOT_A_BAN or value.endswith("_on_red") or "@" in value:
        return "ignored"
    if _BAN.fullmatch(value):
        return "no"
    return "only" if _COMMAND.fullmatch(value) else "malformed"
