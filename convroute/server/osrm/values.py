"""The kinds of value that an option may have, each as a URL spells it and as a JSON body does.

A reader raises ValueError for what it cannot read.
"""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from convroute.server.osrm.request import Bearing, LonLat

_DECIMAL = r"-?(?:[0-9]{1,15}(?:\.[0-9]*)?|\.[0-9]+)"  # OSRM takes no exponent
_IS_DECIMAL = re.compile(_DECIMAL).fullmatch
_IS_WHOLE = re.compile(r"[0-9]{1,18}").fullmatch
_IS_NAME = re.compile(r"[A-Za-z0-9_]+").fullmatch
_IS_BEARING = re.compile(r"(-?[0-9]{1,5}),(-?[0-9]{1,5})").fullmatch
_IS_POLYLINE = re.compile(r"polyline(6?)\(([?-~]+)\)").fullmatch
_POLYLINE_NUMBER = re.compile(r"[_-~]*[?-^]?")

# Past these OSRM cannot store a number, and so calls it malformed where otherwise it is invalid.
_MOST_DEGREES, _MOST_BEARING = 2147, 32767
_MOST_NUMBER, _MOST_POLYLINE_CHUNKS = 1e15, 7


class Kind(NamedTuple):
    described: str  # completes "Give …"
    from_text: Callable[[str], Any]
    from_json: Callable[[Any], Any]


def _require(condition: object) -> None:
    if not condition:
        raise ValueError


def _typed(value: Any, *types: type) -> Any:
    _require(type(value) in types)  # not isinstance, for which a bool is an int
    return value


def one_of(*words: str) -> Kind:
    def read(word: object) -> object:
        _require(word in words)
        return word

    return Kind(f"{', '.join(words[:-1])} or {words[-1]}", read, read)


def _boolean(text: str) -> bool:
    _require(text in ("true", "false"))
    return text == "true"


def _whole(text: str) -> int:
    _require(_IS_WHOLE(text))
    return int(text)


def _decimal(text: str) -> float:
    _require(_IS_DECIMAL(text))
    return float(text)


def _json_decimal(value: object) -> float:
    _require(abs(number := _typed(value, int, float)) < _MOST_NUMBER)
    return float(number)


BOOLEAN = Kind("true or false", _boolean, lambda value: _typed(value, bool))
WHOLE = Kind("a whole number", _whole, lambda value: _whole(str(_typed(value, int))))
DECIMAL = Kind("a number", _decimal, _json_decimal)
TEXT = Kind("text", str, lambda value: _typed(value, str))


def either(first: Kind, second: Kind, convert: Callable[[Any], Any]) -> Kind:
    """A value of the first kind is converted to one of the second."""

    def reader(read_first: Callable[[Any], Any], read_second: Callable[[Any], Any]) -> Any:
        def read(value: object) -> object:
            try:
                return convert(read_first(value))
            except ValueError:
                return read_second(value)

        return read

    return Kind(
        f"{first.described}, or {second.described}",
        reader(first.from_text, second.from_text),
        reader(first.from_json, second.from_json),
    )


def list_of(item: Kind, separator: str = ";") -> Kind:
    return Kind(
        f"a list (in a URL, joined by {separator!r}) of: {item.described}",
        lambda text: [item.from_text(each) for each in text.split(separator)],
        lambda value: [item.from_json(each) for each in _typed(value, list)],
    )


def set_of(item: Kind) -> Kind:
    listed = list_of(item, ",")
    return Kind(
        listed.described,
        lambda text: frozenset(listed.from_text(text)),
        lambda value: frozenset(listed.from_json(value)),
    )


def by_coordinate(item: Kind) -> Kind:
    """A list whose items may be left out."""
    return list_of(
        Kind(
            f"nothing, or {item.described}",
            lambda text: item.from_text(text) if text else None,
            lambda value: None if value is None else item.from_json(value),
        )
    )


def _name(text: object) -> object:
    _require(_IS_NAME(_typed(text, str)))
    return text


def _bearing(text: str) -> Bearing:
    found = _IS_BEARING(text)
    return _json_bearing([int(found[1]), int(found[2])] if found else None)


def _json_bearing(value: object) -> Bearing:
    bearing, tolerance = (_typed(each, int) for each in _typed(value, list))
    _require(max(abs(bearing), abs(tolerance)) <= _MOST_BEARING)
    return bearing, tolerance


NAME = Kind("a name", _name, _name)
BEARING = Kind("a bearing and a range, in whole degrees", _bearing, _json_bearing)


def _coordinates(text: str) -> list[LonLat]:
    if text.startswith("polyline"):
        return _polyline(text)
    pairs = [pair.split(",") for pair in text.split(";")]
    return _stored([(_decimal(lon), _decimal(lat)) for lon, lat in pairs])


def _json_coordinates(value: object) -> list[LonLat]:
    if isinstance(value, str):
        return _polyline(value)
    pairs = [_typed(pair, list) for pair in _typed(value, list)]
    return _stored([(_json_decimal(lon), _json_decimal(lat)) for lon, lat in pairs])


def _stored(coordinates: list[LonLat]) -> list[LonLat]:
    for lon, lat in coordinates:
        _require(abs(lon) <= _MOST_DEGREES and abs(lat) <= _MOST_DEGREES)
    return coordinates


def _polyline(text: str) -> list[LonLat]:
    """Google's encoding. As in OSRM, a line that is cut short is read as if it ended in zeros."""
    if not (found := _IS_POLYLINE(text)):
        raise ValueError
    steps = [_polyline_number(chunks) for chunks in _POLYLINE_NUMBER.findall(found[2]) if chunks]
    scale, lat, lon, coordinates = 1e6 if found[1] else 1e5, 0, 0, []
    for north, east in zip(steps[::2], [*steps[1::2], 0], strict=False):
        lat, lon = lat + north, lon + east
        coordinates.append((lon / scale, lat / scale))
    return coordinates


def _polyline_number(chunks: str) -> int:
    _require(len(chunks) <= _MOST_POLYLINE_CHUNKS)
    zigzag = 0
    for chunk in reversed(chunks):
        zigzag = zigzag << 5 | (ord(chunk) - 63) & 31
    return ~(zigzag >> 1) if zigzag & 1 else zigzag >> 1


COORDINATES = Kind(
    "pairs of longitude and latitude, polyline(...) or polyline6(...)",
    _coordinates,
    _json_coordinates,
)
