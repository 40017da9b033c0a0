"""A place as typed: coordinates, a code, a link, an OSM node or a name.

Every command passes through here, so `LAT,LON`, `node:ID` and plain names are read with no regular
expression and no further import. The other spellings are loaded when one turns up.
"""

from convroute.errors import UsageError
from convroute.limits import MAX_PLACE_CHARS

TYPE_CHECKING = False  # spares the import of typing
if TYPE_CHECKING:
    from convroute.places.readings import Reading

_INFINITY = float("inf")
_NODE_ID_BOUND = 2**63
_AXIS_WORDS = {
    "north",
    "south",
    "zone",
    "mgrs",
    "usng",
    "long",
    "latitude",
    "longitude",
    "infinity",
}


def parse_place(text: str, crs: str | None = None) -> "tuple[float, float] | int | str | Reading":
    """Return (lat, lon) for coordinates, the id for `node:ID`, or the stripped text of a name.

    A place that rests on a guess, or that only the map can settle, comes as a Reading.
    With `crs`, a bare pair of numbers is X,Y in that system. Spellings that say what they are,
    such as links and `48.2N 16.4E`, stay WGS84.
    """
    if len(text) > MAX_PLACE_CHARS:
        raise UsageError(
            f"The place is {len(text):,} characters long, past the limit of {MAX_PLACE_CHARS:,}. "
            "Give LAT,LON or a name."
        )
    first, comma, second = text.partition(",")
    if comma and crs is None and "_" not in text:  # float() would read 4_1 as 41
        try:
            lat, lon = float(first), float(second)
        except ValueError:
            pass
        else:
            return check_point(lat, lon)
    text = text.strip()
    if text[:5].lower() == "node:":
        return _node_id(text[5:].lstrip())
    return text if _is_plainly_a_name(text) else _parse_other(text, crs)


def _is_plainly_a_name(text: str) -> bool:
    """Only words and whole numbers, and one word that no spelling of coordinates has."""
    words = text.replace(",", " ").replace("-", " ").lower().split()
    is_plain = all(word.strip(".#").replace("'", "").isalnum() or word == "&" for word in words)
    return is_plain and any(w.isalpha() and len(w) > 3 and w not in _AXIS_WORDS for w in words)


def check_point(lat: float, lon: float) -> tuple[float, float]:
    """Return (lat, lon) as floats, or raise UsageError if it is not a point on Earth."""
    try:
        lat, lon = float(lat), float(lon)
    except (TypeError, ValueError, OverflowError):
        raise UsageError(
            "A point must be two numbers. Give (lat, lon) in degrees, such as (41.15, -8.61)."
        ) from None
    if -90.0 <= lat <= 90.0 and -180.0 <= lon <= 180.0:
        return lat, lon
    raise UsageError(_why_off_earth(lat, lon))


def check_crs(crs: str) -> None:
    """Raise UsageError unless `crs` names a system whose X,Y can be turned into degrees."""
    from convroute.places.projection import load_projection

    load_projection(crs)


def _why_off_earth(lat: float, lon: float) -> str:
    if not (abs(lat) < _INFINITY and abs(lon) < _INFINITY):
        return f"{lat:.10g},{lon:.10g} is not a pair of finite numbers. Give LAT,LON in degrees."
    if abs(lat) > 90:
        cause = f"Latitude {lat:.10g} is outside -90 to 90."
    else:
        cause = f"Longitude {lon:.10g} is outside -180 to 180."
    if abs(lon) <= 90 and abs(lat) <= 180:
        return f"{cause} Latitude comes first: swap them to {lon:.10g},{lat:.10g}."
    if max(abs(lat), abs(lon)) > 360:
        return f"{cause} Give LAT,LON in degrees, or name the system of X,Y with --crs."
    return f"{cause} Give LAT,LON in degrees."


def _node_id(number: str) -> int:
    digits = number.removeprefix("-")
    if digits.isdecimal() and len(digits) <= 20:
        node_id = int(number)
        if -_NODE_ID_BOUND <= node_id < _NODE_ID_BOUND:
            return node_id
    raise UsageError(
        f"{number[:40]!r} is not an OSM node id. Give a 64-bit whole number, as in node:25620737."
    )


def _parse_other(text: str, crs: str | None) -> "tuple[float, float] | int | str | Reading":
    from convroute.places import spellings

    plain = spellings.unwrap(text)
    if not plain:
        raise UsageError("The place is empty. Give LAT,LON, node:ID or a name.")
    if plain[:5].lower() == "node:":
        return _node_id(plain[5:].lstrip())
    if link := spellings.find_link(plain):
        from convroute.places.links import parse_link

        reading: Reading | None = parse_link(link)
    else:
        reading = spellings.parse_spelling(plain, crs)
    if reading is None:
        return text
    if isinstance(reading.target, tuple):
        point = check_point(*reading.target)
        return reading if reading.warnings else point
    if reading.view is not None:
        check_point(*reading.view)
    elif reading.short_code is None and reading.target is not None:
        return reading.target
    return reading
