"""Directions as data, in the vocabulary of OSRM's route steps."""

from typing import Any, NamedTuple, NotRequired, TypedDict

from convroute.model import LEVEL_NAMES


class Lane(TypedDict):
    indications: list[str]  # its arrows: modifiers, or "none"
    valid: bool  # whether it leads the way that the route goes


# A junction of the route as OSRM gives it. `location` is (lon, lat). `bearings` ascend, and
# `entry` says of each road whether it may be taken. `in` and `out` are positions in `bearings`.
Intersection = TypedDict(
    "Intersection",
    {
        "location": tuple[float, float],
        "bearings": list[int],
        "entry": list[bool],
        "in": NotRequired[int],
        "out": NotRequired[int],
        "lanes": NotRequired[list[Lane]],
    },
)


class Step(NamedTuple):
    """A manoeuvre, and the leg's traversals from `start` up to `stop`. An arrival has none."""

    instruction: str
    road: str  # the name and the ref in one
    start: int
    stop: int
    level: int
    is_ferry: bool
    duration_s: float
    distance_m: float
    osm_way_ids: list[int]
    type: str
    modifier: str | None
    exit: int | None  # of a roundabout, counted from 1
    lat: float
    lon: float
    bearing_before: int  # degrees clockwise from north; 0 at a departure
    bearing_after: int  # 0 at an arrival
    name: str  # this and the following texts are "" where the map has none
    ref: str
    destinations: str  # "A 1, A 3: Braga, Maia"
    exits: str  # the number on a motorway exit's sign
    rotary_name: str
    leads_to: str  # the named road that soon follows one without a name
    lanes: list[Lane]  # from left to right, before the manoeuvre
    driving_side: str

    @property
    def mode(self) -> str:
        return "ferry" if self.is_ferry else "driving"

    def as_dict(self) -> dict[str, Any]:
        return {
            "instruction": self.instruction,
            "road": self.road or None,
            "level": LEVEL_NAMES[self.level],
            "duration_s": self.duration_s,
            "distance_m": self.distance_m,
            "osm_way_ids": self.osm_way_ids,
            "type": self.type,
            "modifier": self.modifier,
            "exit": self.exit,
            "lat": self.lat,
            "lon": self.lon,
            "bearing_before": self.bearing_before,
            "bearing_after": self.bearing_after,
            "name": self.name or None,
            "ref": self.ref or None,
            "destinations": self.destinations or None,
            "exits": self.exits or None,
            "rotary_name": self.rotary_name or None,
            "leads_to": self.leads_to or None,
            "lanes": self.lanes or None,
        }
