"""What the signs say: names, numbers and destinations of roads, and the names of places."""

import re
from typing import NamedTuple

from convroute.model import PLACE_KINDS
from convroute.names import Label

SIGN_KEYS = frozenset(
    {"name", "ref", "junction:ref"}
    | {f"destination{part}{way}" for part in ("", ":ref") for way in ("", ":forward", ":backward")}
)
_OTHER_NAME_KEYS = ("name:en", "int_name", "alt_name", "short_name", "official_name")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")


class Place(NamedTuple):
    names: tuple[str, ...]  # its own name first
    kind: int
    lat: int
    lon: int


def way_label(tags: dict[str, str]) -> Label:
    return Label(
        _clean(tags.get("name", "")),
        " / ".join(_listed(tags.get("ref", ""))),
        _destination(tags, ":forward") or _destination(tags, ""),
        _destination(tags, ":backward"),
        _clean(tags.get("junction:ref", "")),
    )


def place_of(tags: dict[str, str], lat: int, lon: int) -> Place | None:
    name = _clean(tags.get("name", ""))
    if not name or tags.get("place") not in PLACE_KINDS:
        return None
    others = [other for key in _OTHER_NAME_KEYS for other in _listed(tags.get(key, ""))]
    return Place(tuple(dict.fromkeys([name, *others])), PLACE_KINDS.index(tags["place"]), lat, lon)


def _destination(tags: dict[str, str], way: str) -> str:
    keys = (f"destination:ref{way}", f"destination{way}")
    return ", ".join(part for key in keys if key in tags for part in _listed(tags[key]))


def _listed(value: str) -> list[str]:
    return [part for part in map(_clean, value.split(";")) if part] if value else []


def _clean(value: str) -> str:
    return _CONTROLS.sub(" ", value).strip()
