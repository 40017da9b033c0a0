"""Directions as data, in the vocabulary of OSRM's route steps."""

from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

from convroute.guidance import phrases
from convroute.guidance.vocabulary import TURN
from convroute.model import LEVEL_NAMES, LOW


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


class Step:
    """A manoeuvre, and the leg's traversals from `start` up to `stop`. An arrival has none.

    A text is "" where the map has none.
    """

    osm_way_ids: list[int]
    stop = 0
    mouth = 0  # the traversal with which its junction begins: in a wide one, before `start`
    level = LOW
    is_ferry = False
    duration_s = distance_m = 0.0

    # As in OSRM.
    modifier: str | None = None
    exit: int | None = None  # of a roundabout, counted from 1
    lat = lon = 0.0
    bearing_before = bearing_after = 0  # degrees clockwise from north; 0 at the leg's ends
    name = ref = ""  # of the road that it leads onto, past any ramp
    destinations = ""  # "A 1, A 3: Braga, Maia"
    exits = ""  # the number on a motorway exit's sign
    rotary_name = ""
    lanes: Sequence[Lane] = ()  # from left to right, before the manoeuvre
    driving_side = "right"

    # What else the words need.
    road = ""  # the name and the ref in one
    leads_to = ""  # the road that soon follows one without a name
    leaves = ""  # the high road that it leaves for the low ones
    move = TURN
    nth = among = 0  # where several ways out are called the same: which, and of how many
    stop_number = 0  # of an arrival at a via point
    is_obvious = False  # the driver need do nothing
    stays = False  # on the same road
    joins = False  # it enters the high roads
    is_ramp = False
    leaves_ferry = False

    def __init__(self, kind: str, start: int) -> None:
        self.type, self.start = kind, start

    @property
    def instruction(self) -> str:
        return phrases.instruction(self)

    @property
    def mode(self) -> str:
        return "ferry" if self.is_ferry else "driving"

    def as_dict(self) -> dict[str, Any]:
        return {
            "instruction": phrases.instruction(self),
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
            "lanes": list(self.lanes) or None,
        }
