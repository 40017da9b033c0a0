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
from convroute.places.readings import Pair, Reading

# Longer than any pair of coordinates; it bounds the work of trying every split.
_MAX_PAIR_CHARS = 160
_WRAPPERS = ("()", "[]", "<>", '""', "''")

_LINK_START = re.compile(
    r"geo:|[a-z]+://|www\.|(?:[a-z\d-]+\.)+(?:com|org|net|gl|codes|apple|google)/"
    r"|(?:[a-z]+\.)*(?:google|yandex|mapy)\.[a-z.]+/",
    re.IGNORECASE,
)
_SEPARATOR = re.compile(r"[ ,;/]+")
_LETTERS_LAST = re.compile(r"(?P<a>[^NSEW]+)(?P<first>[NSEW])(?P<b>[^NSEW]+)(?P<second>[NSEW])")
_LETTERS_FIRST = re.compile(r"(?P<first>[NSEW])(?P<a>[^NSEW]+)(?P<second>[NSEW])(?P<b>[^NSEW]+)")
_FOUR_INTEGERS = re.compile(r"([+-]?\d+),(\d+),([+-]?\d+),(\d+)")
# Left as text, and so compiled only when a text calls for them.
_WKT_POINT = r"(?:SRID=(?P<srid>\d+); ?)?POINT ?Z?M? ?\( ?(?P<x>\S+) (?P<y>\S+)(?: \S+){0,2} ?\)"
_LABELLED = r"""["']?(LAT|LATITUDE|LON|LNG|LONG|LONGITUDE)["']? ?[:=]? ?([+-]?\d+(?:[.,]\d+)?)°?"""
# No point on Earth: a postcode such as 114 55, or an address on a grid, such as 400 E 500 S.
_NUMBERS_OF_AN_ADDRESS = re.compile(
    r"[1-9]\d\d \d\d|(?=\d+ [NSEW] \d+ [NSEW]$)"
    r".*\b(?:(?:9[1-9]|[1-9]\d\d) [NS]|(?:18[1-9]|19\d|[2-9]\d\d) [EW]|\d{4,5} ).*"
)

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


def find_link(text: str) -> str | None:
    """Return the web address or `geo:` URI in `text`. Phones share one with words around it."""
    if "/" not in text and ":" not in text:
        return None
    if _LINK_START.match(text):
        return text
    inside = re.search(r"https?://[^ <>]+", text)
    return inside[0].rstrip(').,"') if inside else None


def parse_spelling(text: str, crs: str | None = None) -> Reading | None:
    """Read coordinates or a code, the range unchecked; None for a name. `text` is unwrapped."""
    capitals = text.upper()
    if len(text) <= _MAX_PAIR_CHARS:
        if _NUMBERS_OF_AN_ADDRESS.fullmatch(capitals) and crs is None:
            return None
        if reading := _read_pair(capitals, crs) or _read_code(text):
            return reading
    if four := _FOUR_INTEGERS.fullmatch(text[:_MAX_PAIR_CHARS]):
        raise UsageError(
            f"{text[:60]!r} could be four numbers, or two with decimal commas. "
            f"If two, write {four[1]}.{four[2]},{four[3]}.{four[4]}."
        )
    if text in _NOT_FINITE or _looks_like_coordinates(capitals[:_MAX_PAIR_CHARS]):
        remedy = "X,Y" if crs is not None else "LAT,LON, such as 41.15,-8.61 or 41°09'N 8°36'W"
        raise UsageError(f"{text[:60]!r} is not a pair of coordinates. Give {remedy}.")
    return None


def _read_pair(text: str, crs: str | None) -> Reading | None:
    if numbers := _split(text, parse_number):
        return Reading(numbers) if crs is None else _project(numbers, crs)
    wkt = re.fullmatch(_WKT_POINT, text) if "POINT" in text else None
    if wkt and (xy := _split(f"{wkt['x']} {wkt['y']}", parse_number)):
        crs = f"EPSG:{wkt['srid']}" if wkt["srid"] else crs
        return Reading((xy[1], xy[0])) if crs is None else _project(xy, crs)
    point = _split(text, parse_marked) or _lettered_pair(text) or _labelled_pair(text)
    return None if point is None else Reading(point)


def _read_code(text: str) -> Reading | None:
    if "+" in text:
        from convroute.places.plus_codes import parse_plus_code

        return parse_plus_code(text)
    # Three digits at the least, and no word as long as those of a street's name.
    if sum(map(str.isdigit, text)) >= 3 and not re.search(r"[^\W\d]{6}", text):
        from convroute.places.grid_references import parse_grid_reference

        return parse_grid_reference(text.upper())
    return None


def _labelled_pair(text: str) -> Pair | None:
    """Read `lat: 41.15, lon: -8.61` in either order, also as JSON."""
    if "LAT" not in text or not re.fullmatch(rf"\{{? ?(?:{_LABELLED}[ ,;&]*){{2}}\}}?", text):
        return None
    (label, first), (other, second) = re.findall(_LABELLED, text)
    if label.startswith("LAT") == other.startswith("LAT"):
        return None
    lat, lon = (first, second) if label.startswith("LAT") else (second, first)
    return float(lat.replace(",", ".")), float(lon.replace(",", "."))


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


def _project(xy: Pair, crs: str) -> Reading:
    from convroute.places.projection import load_projection

    projection = load_projection(crs)
    point = projection.to_lat_lon(*xy)
    return Reading(point, warnings=(projection.warning,) if projection.is_ballpark(*xy) else ())


def _looks_like_coordinates(text: str) -> bool:
    if _COORDINATE_SIGNS.fullmatch(text) and _NOT_A_ROAD_NUMBER.search(text):
        return True
    return _HALF_A_PAIR.search(text) is not None
