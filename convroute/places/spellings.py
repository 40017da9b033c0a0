"""Pairs of coordinates in their less common spellings, and how to tell them from names."""

import re
from collections.abc import Callable

from convroute.errors import UsageError
from convroute.places.angles import (
    LATITUDE_LETTERS,
    parse_lettered,
    parse_marked,
    parse_number,
    plain_text,
)

Pair = tuple[float, float]

# Longer than any pair of coordinates; it bounds the work of trying every split.
_MAX_PAIR_CHARS = 160
_WRAPPERS = ("()", "[]", "<>", '""', "''")

_LINK = re.compile(
    r"geo:|https?://|www\.|(?:[a-z]+\.)*(?:openstreetmap\.org|osm\.org|goo\.gl|google\.[a-z.]+)/",
    re.IGNORECASE,
)
_SEPARATOR = re.compile(r"[ ,;/]+")
_LETTERS_LAST = re.compile(r"(?P<a>[^NSEW]+)(?P<first>[NSEW])(?P<b>[^NSEW]+)(?P<second>[NSEW])")
_LETTERS_FIRST = re.compile(r"(?P<first>[NSEW])(?P<a>[^NSEW]+)(?P<second>[NSEW])(?P<b>[^NSEW]+)")
_WKT_POINT = re.compile(r"POINT ?\( ?(\S+) (\S+) ?\)")
_FOUR_INTEGERS = re.compile(r"([+-]?\d+),(\d+),([+-]?\d+),(\d+)")

# O is west in Portuguese and east in German, so it is recognised only to be refused.
_COORDINATE_SIGNS = re.compile(r"""[\d NSEWO.,;:/°'"+_()\[\]-]+""")
_NOT_A_ROAD_NUMBER = re.compile(
    r"\d\.\d|\d ?° ?[\dNSEW]|^[+(\[-]|^[^A-Z]*[,;][^A-Z]*$|^[\d ]+ \d+$"
)
_HALF_A_PAIR = re.compile(r"^[+-]?\d+\.\d+(?: ?[,;]| [+-]?\d)|[,;] ?[+-]?\d+\.\d+$")
# Only in these cases: Nan is a town in Thailand.
_NOT_FINITE = frozenset({"nan", "NaN", "inf", "+inf", "-inf", "Infinity", "-Infinity"})


def unwrap(text: str) -> str:
    """Return the plain form of `text`, without the brackets or quotes around it."""
    text = plain_text(text)
    while len(text) >= 2 and text[0] + text[-1] in _WRAPPERS:
        text = text[1:-1].strip()
    return text


def is_link(text: str) -> bool:
    """Tell whether `text` is a web address or a `geo:` URI."""
    return _LINK.match(text) is not None


def parse_coordinates(text: str, crs: str | None = None) -> Pair | None:
    """Return (lat, lon), its range unchecked, or None for a name. `text` comes from `unwrap`."""
    capitals = text.upper()
    if len(text) <= _MAX_PAIR_CHARS and (point := _read_pair(capitals, crs)):
        return point
    if four := _FOUR_INTEGERS.fullmatch(text[:_MAX_PAIR_CHARS]):
        raise UsageError(
            f"{text[:60]!r} could be four numbers, or two with decimal commas. "
            f"If two, write {four[1]}.{four[2]},{four[3]}.{four[4]}."
        )
    if text in _NOT_FINITE or _looks_like_coordinates(capitals[:_MAX_PAIR_CHARS]):
        remedy = "X,Y" if crs is not None else "LAT,LON, such as 41.15,-8.61 or 41°09'N 8°36'W"
        raise UsageError(f"{text[:60]!r} is not a pair of coordinates. Give {remedy}.")
    return None


def _read_pair(text: str, crs: str | None) -> Pair | None:
    if numbers := _split(text, parse_number):
        return numbers if crs is None else _project(numbers, crs)
    if (wkt := _WKT_POINT.fullmatch(text)) and (xy := _split(f"{wkt[1]} {wkt[2]}", parse_number)):
        return (xy[1], xy[0]) if crs is None else _project(xy, crs)
    return _split(text, parse_marked) or _lettered_pair(text)


def _split(text: str, parse: Callable[[str], float | None]) -> Pair | None:
    """Return the two values in `text`, if exactly one way to cut it gives two."""
    readings = []
    for gap in _SEPARATOR.finditer(text):
        marks = gap[0].strip()
        # Among other commas, one with no space beside it may be a decimal comma.
        if len(marks) > 1 or (gap[0] == "," and text.count(",") > 1):
            continue
        first, second = parse(text[: gap.start()]), parse(text[gap.end() :])
        if first is not None and second is not None:
            readings.append((first, second))
    return readings[0] if len(readings) == 1 else None


def _lettered_pair(text: str) -> Pair | None:
    match = _LETTERS_LAST.fullmatch(text) or _LETTERS_FIRST.fullmatch(text)
    if match is None:
        return None
    latitude_first = match["first"] in LATITUDE_LETTERS
    if latitude_first == (match["second"] in LATITUDE_LETTERS):
        return None
    first = parse_lettered(match["a"].strip(" ,;/"), match["first"])
    second = parse_lettered(match["b"].strip(" ,;/"), match["second"])
    if first is None or second is None:
        return None
    return (first, second) if latitude_first else (second, first)


def _project(xy: Pair, crs: str) -> Pair:
    from convroute.places.projection import load_projection

    return load_projection(crs).to_lat_lon(*xy)


def _looks_like_coordinates(text: str) -> bool:
    if _COORDINATE_SIGNS.fullmatch(text) and _NOT_A_ROAD_NUMBER.search(text):
        return True
    return _HALF_A_PAIR.search(text) is not None
