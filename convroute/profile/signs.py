"""What the signs say: names, numbers and destinations of roads, and the arrows on their lanes."""

from typing import NamedTuple

from convroute.names import Signage
from convroute.profile.text import clean, listed
from convroute.profile.values import Tags

_WAYS = ("", ":forward", ":backward")
_DESTINATION_KEYS = ("destination:ref", "destination", "destination:street")
_MOST_LANES = 16

SIGN_KEYS = frozenset(
    {"name", "ref", "junction:ref"}
    | {key + way for key in (*_DESTINATION_KEYS, "turn:lanes") for way in _WAYS}
)


class WaySigns(NamedTuple):
    signage: Signage
    lanes: str  # `turn:lanes` of a one-way, without spaces
    lanes_forward: str
    lanes_backward: str

    @property
    def name(self) -> str:
        return self.signage.name


class ExitSigns(NamedTuple):
    """At a motorway junction: for its one ramp, and for the left and right branch of a fork."""

    to: str = ""
    to_left: str = ""
    to_right: str = ""
    number_left: str = ""
    number_right: str = ""


def way_signs(tags: Tags) -> WaySigns:
    name, ref = clean(tags.get("name", "")), _ref(tags, "ref")
    if len(tags) == ("name" in tags) + ("ref" in tags):  # as on most ways
        return WaySigns(Signage(name, ref), "", "", "")
    signage = Signage(
        name,
        ref,
        _destination(tags, ":forward") or _destination(tags, ""),
        _destination(tags, ":backward"),
        clean(tags.get("junction:ref", "")),
    )
    return WaySigns(signage, *(_lanes(tags.get(f"turn:lanes{way}", "")) for way in _WAYS))


def exit_number(tags: Tags) -> str:
    """Of a node."""
    return _ref(tags, "ref") if tags.get("highway") == "motorway_junction" else ""


def exit_signs(tags: Tags) -> ExitSigns:
    if tags.get("highway") != "motorway_junction":
        return ExitSigns()
    places = (", ".join(listed(tags.get(f"exit_to{side}", ""))) for side in ("", ":left", ":right"))
    return ExitSigns(*places, *(_ref(tags, f"ref:{side}") for side in ("left", "right")))


def _ref(tags: Tags, key: str) -> str:
    return " / ".join(listed(tags.get(key, "")))


def _destination(tags: Tags, way: str) -> str:
    parts = (part for key in _DESTINATION_KEYS for part in listed(tags.get(key + way, "")))
    return ", ".join(dict.fromkeys(parts))


def _lanes(value: str) -> str:
    return clean(value).replace(" ", "").lower() if value.count("|") < _MOST_LANES else ""
