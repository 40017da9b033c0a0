"""What the tags of a turn restriction mean for a car."""

import re
from functools import partial
from typing import Literal

from convroute.model import CLOSED, OPEN
from convroute.profile.access import MODES
from convroute.profile.conditions import Passage, combine, read
from convroute.profile.values import Tags, words
from convroute.profile.vehicle import CAR, Vehicle

RESTRICTION_KEYS = (*(f"restriction:{mode}" for mode in MODES), "restriction")

# "no" bans the relation's turn, and "only" every other turn.
Kind = Literal["no", "only"]

_VALUES: dict[Kind, re.Pattern[str]] = {
    "no": re.compile(r"no_\w+(?: *; *no_\w+)*"),
    "only": re.compile(r"only_\w+(?: *; *only_\w+)*"),
}
_NOT_A_BAN = frozenset({"none", "give_way", "stop"})
# The older way to say when a restriction holds: the keys for its beginning and its end.
_RANGE_KEYS = (("date_on", "date_off"), ("day_on", "day_off"), ("hour_on", "hour_off"))


def restriction_rule(
    tags: Tags, vehicle: Vehicle = CAR
) -> dict[Kind, Passage] | Literal["ignored", "malformed"]:
    """For each kind that binds a car at some time, who may make the turns that it bans."""
    if tags.get("type", "").removesuffix(":conditional") not in RESTRICTION_KEYS:
        return "ignored"
    if words(tags.get("except", "")).intersection(MODES):
        return "ignored"
    value = restriction_value(tags)
    if value and "@" not in value:
        if _access("no", value) is None:
            return "malformed"
        if hours := _older_hours(tags):
            tags = {"restriction": f"{value} @ ({hours})"}
    elif not value and not any(key.startswith("restriction:") for key in tags):
        return "malformed"
    passages = {
        kind: combine([read(tags, RESTRICTION_KEYS, partial(_access, kind), OPEN, vehicle)])
        for kind in _VALUES
    }
    return {kind: p for kind, p in passages.items() if p != Passage(OPEN)} or "ignored"


def restriction_value(tags: Tags) -> str:
    """A relation's restriction for cars, such as "no_u_turn", or "" if it has none."""
    return next((tags[key].strip().lower() for key in RESTRICTION_KEYS if key in tags), "")


def _access(kind: Kind, value: str) -> int | None:
    value = value.strip().lower()
    if value in _NOT_A_BAN or value.endswith("_on_red"):
        return OPEN
    if _VALUES[kind].fullmatch(value):
        return CLOSED
    return OPEN if any(pattern.fullmatch(value) for pattern in _VALUES.values()) else None


def _older_hours(tags: Tags) -> str:
    """`day_on`, `hour_on` and their like, as one condition."""
    if "opening_hours" in tags:
        return tags["opening_hours"]
    parts = []
    for on, off in _RANGE_KEYS:
        # Several periods are written as `hour_on=07:00;16:00` and `hour_off=09:00;18:00`.
        ends = [tags[key].split(";") for key in (on, off) if key in tags]
        if on == "hour_on":
            ends = [[re.sub(r"^ *(\d+) *$", r"\1:00", hour) for hour in listed] for listed in ends]
        parts.append(",".join("-".join(period) for period in zip(*ends, strict=False)))
    return " ".join(part for part in (*parts, tags.get("time")) if part)
