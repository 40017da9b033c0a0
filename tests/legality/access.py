"""Who may use a way or a node, and whether the default car fits."""

import re
from typing import NamedTuple

OPEN, NO_THROUGH, CLOSED, WRONG_WAY = "open", "no-through", "closed", "wrong way"
DRIVABLE = {OPEN, NO_THROUGH}

ACCESS_KEYS = ("motorcar", "motor_vehicle", "vehicle", "access")  # the most specific first
OPENING = {"yes", "permissive", "designated", "official", "public", "discouraged"}
LOCAL_ONLY = {
    "private", "destination", "customers", "customer", "delivery", "permit", "residents",
    "employees", "restricted", "visitors", "staff",
}  # fmt: skip
CLOSING = {
    "no", "agricultural", "forestry", "military", "emergency", "emergency_vehicle", "psv", "bus",
    "minibus", "taxi", "share_taxi", "hov", "hgv", "goods", "foot", "bicycle", "horse", "moped",
    "motorcycle", "disabled",
}  # fmt: skip

CAR = {"height": 1.9, "width": 1.8, "length": 4.8, "weight": 2.0}  # metres and tonnes
LIMIT_KEY = re.compile(r"max(height|width|length|weight)(?:rating)?(?::physical)?(:\w+ward)?")
METRES = {"": 1, "m": 1, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048, "in": 0.0254}
TONNES = {"": 1, "t": 1, "kg": 0.001, "lbs": 0.00045359, "st": 0.90718, "lt": 1.016, "cwt": 0.0508}
FEET_AND_INCHES = re.compile(r"""(\d+) ?(?:'|ft) ?(?:([\d.]+) ?(?:"|''|in)?)?""")
NUMBER_AND_UNIT = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z]*)")


class Use(NamedTuple):
    kind: str
    rule: str = ""  # which one says so, unless the road is open


FREE = Use(OPEN)


def values(text):
    return {value.strip() for value in text.split(";")}


def access(tags, direction="", keys=ACCESS_KEYS):
    """What the most specific access tag with a known value says, or None if there is none."""
    for key in keys:
        for name in (key + direction, f"access:{key}{direction}", key, f"access:{key}"):
            if name not in tags:
                continue
            said = values(tags[name])
            if said & OPENING:
                return OPEN
            if said & LOCAL_ONLY:
                return NO_THROUGH
            if said & CLOSING:
                return CLOSED
    return None


def amount(dimension, text):
    """A size in metres or a weight in tonnes, or None if the text gives none."""
    text = text.strip()
    if dimension != "weight" and (match := FEET_AND_INCHES.fullmatch(text)):
        return int(match[1]) * METRES["ft"] + float(match[2] or 0) * METRES["in"]
    units = TONNES if dimension == "weight" else METRES
    match = NUMBER_AND_UNIT.fullmatch(text)
    if match and match[2] in units:
        return float(match[1].replace(",", ".")) * units[match[2]]
    return None


def fits(tags, direction=""):
    for key, text in tags.items():
        match = key.startswith("max") and LIMIT_KEY.fullmatch(key)
        if match and match[2] in (None, direction):
            limit = amount(match[1], text)
            if limit and limit < CAR[match[1]] - 1e-9:  # nobody signs a limit of nought
                return False
    return True
