"""How fast a road is driven, and the values of `maxspeed` and `duration`."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from convroute.limits import MIN_SPEED_KMH
from convroute.profile.values import Tags, directed, in_any_direction

SPEED_KEYS = (*in_any_direction(["maxspeed"]), "surface", "smoothness")  # all that `Speeds` reads

KMH_PER_MPH = 1.609344
KMH_PER_KNOT = 1.852
WALKING_KMH = 6.0

_KMH_PER_UNIT = {
    "": 1.0,
    "km/h": 1.0,
    "kmh": 1.0,
    "kph": 1.0,
    "mph": KMH_PER_MPH,
    "knots": KMH_PER_KNOT,
}
_WORD_KMH = {"none": math.inf, "walk": WALKING_KMH}

# The limit that `XX:zone` stands for in most countries.
_ZONE_KMH = {
    "living_street": 20.0,
    "bicycle_road": 30.0,
    "cyclestreet": 30.0,
    "urban": 50.0,
    "rural": 90.0,
    "trunk": 100.0,
    "motorroad": 100.0,
    "expressway": 110.0,
    "motorway": 130.0,
    "nsl_restricted": 30 * KMH_PER_MPH,
    "nsl_single": 60 * KMH_PER_MPH,
    "nsl_dual": 70 * KMH_PER_MPH,
}
_NATIONAL_ZONE_KMH = {
    "at:living_street": WALKING_KMH,
    "at:rural": 100.0,
    "be-bru:urban": 30.0,
    "be-vlg:rural": 70.0,
    "by:urban": 60.0,
    "ch:rural": 80.0,
    "de:living_street": WALKING_KMH,
    "de:motorway": math.inf,
    "de:rural": 100.0,
    "dk:rural": 80.0,
    "fi:rural": 80.0,
    "fr:rural": 80.0,
    "gb:motorway": 70 * KMH_PER_MPH,
    "nl:rural": 80.0,
    "no:rural": 80.0,
    "ru:motorway": 110.0,
    "ru:urban": 60.0,
    "se:rural": 70.0,
}
_MPH_COUNTRIES = frozenset({"gb", "uk", "us"})

_NUMBER = r"[0-9]{1,9}(?:[.,][0-9]{1,9})?"
_NUMBER_AND_UNIT = re.compile(rf"({_NUMBER}) *([a-z/]*)")
_NUMBERED_ZONE = re.compile(r"(?:zone:?)?([0-9]{1,3})")

# Every form of `duration`, with its parts named after the keys of _SECONDS_PER_PART.
_DURATION_FORMS = (
    re.compile(rf"(?P<minutes>{_NUMBER})(?: *min(?:ute)?s?)?"),
    re.compile(r"(?P<hours>[0-9]{1,4}):(?P<minutes>[0-9]{1,2})(?::(?P<seconds>[0-9]{1,2}))?"),
    re.compile(
        rf"p(?:(?P<days>{_NUMBER})d)?"
        rf"(?:t(?:(?P<hours>{_NUMBER})h)?(?:(?P<minutes>{_NUMBER})m)?(?:(?P<seconds>{_NUMBER})s)?)?"
    ),
)
_SECONDS_PER_PART = {"days": 86_400, "hours": 3_600, "minutes": 60, "seconds": 1}
# No crossing takes this long, so a longer one is a typing error.
_MAX_DURATION_S = 14 * 86_400


class Speeds(NamedTuple):
    """A profile's speeds. drive.toml explains each."""

    by: str
    high_kmh: float
    low_kmh: float
    limit_share: float
    top_kmh: float
    class_kmh: Mapping[str, float]
    surface_kmh: Mapping[str, float]
    smoothness_kmh: Mapping[str, float]

    def by_class_kmh(self, tags: Tags, road_class: str, direction: str) -> float:
        """The speed of the class, capped by the limit in that direction and by the surface."""
        if road_class == "ferry":
            return self.class_kmh[road_class]
        limits = (tags[key] for key in directed(["maxspeed"], direction) if key in tags)
        limit_kmh = next(filter(None, map(parse_maxspeed_kmh, limits)), math.inf)
        kmh = min(
            self.class_kmh[road_class],
            self.limit_share * limit_kmh,
            self.surface_kmh.get(tags.get("surface", ""), math.inf),
            self.smoothness_kmh.get(tags.get("smoothness", ""), math.inf),
        )
        return max(kmh, MIN_SPEED_KMH)


def parse_maxspeed_kmh(value: str) -> float | None:
    """The limit that a `maxspeed` value sets: the lowest of a list, or None if it names none."""
    limits_kmh = (_one_limit_kmh(part.strip()) for part in value.lower().split(";"))
    return min(filter(None, limits_kmh), default=None)


def parse_duration_s(value: str) -> float | None:
    """The time that a `duration` value gives, or None if it is unreadable or absurd."""
    for form in _DURATION_FORMS:
        if match := form.fullmatch(value.strip().lower()):
            parts = match.groupdict("0").items()
            duration_s = sum(_number(text) * _SECONDS_PER_PART[part] for part, text in parts)
            return duration_s if 0 < duration_s <= _MAX_DURATION_S else None
    return None


def _one_limit_kmh(value: str) -> float | None:
    if match := _NUMBER_AND_UNIT.fullmatch(value):
        factor = _KMH_PER_UNIT.get(match[2])
        return _number(match[1]) * factor if factor else None
    country, _, zone = value.partition(":")
    if match := _NUMBERED_ZONE.fullmatch(zone):
        return _number(match[1]) * (KMH_PER_MPH if country in _MPH_COUNTRIES else 1.0)
    return _NATIONAL_ZONE_KMH.get(value) or _ZONE_KMH.get(zone) or _WORD_KMH.get(zone or value)


def _number(text: str) -> float:
    return float(text.replace(",", "."))
