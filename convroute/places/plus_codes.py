"""Plus codes (Open Location Code): `8FVF4GRC+C9` in full, or `4GRC+C9 Vaduz` beside a town.

Decoded here because the reference library comes with no wheel.
"""

import re

from convroute.errors import UsageError
from convroute.places.readings import Pair, Reading, middle_of_square

_DIGITS = "23456789CFGHJMPQRVWX"
_BASE = len(_DIGITS)
_DIGITS_BEFORE_PLUS = 8
# Ten digits alternate between latitude and longitude. Each later one picks a cell of a grid.
_PAIRED_DIGITS = 10
_GRID_ROWS, _GRID_COLUMNS = 5, 4
_M_PER_DEGREE = 111_000

_DIGIT = f"[{_DIGITS}]"
_CODE = re.compile(
    rf"(?<![^ ,])(?:(?:{_DIGIT}{{2}}){{2,4}}\+{_DIGIT}{{2,7}}"
    rf"|(?=\w{{8}}\+)(?:{_DIGIT}{{2}})+(?:00)*\+)(?![^ ,])",
    re.IGNORECASE | re.ASCII,
)


def parse_plus_code(text: str) -> Reading | None:
    """Return the reading of a text that holds a plus code, and None for any other."""
    match = _CODE.search(text)
    if match is None:
        return None
    code = match[0].upper()
    if code.index("+") == _DIGITS_BEFORE_PLUS:
        (lat, lon), height_degrees = _decode(code.replace("+", "").rstrip("0"))
        if lat > 90 or lon > 180:
            raise UsageError(f"The plus code {code} lies off the Earth. Check its first digits.")
        return middle_of_square((lat, lon), height_degrees * _M_PER_DEGREE, code)
    # Google writes "CODE Town" and "Shop, CODE, Town", so what follows the code counts first.
    town = text[match.end() :].strip(" ,") or text[: match.start()].strip(" ,")
    if not town:
        raise UsageError(
            f"The short plus code {code} fits many places. Add its town, or give the full code."
        )
    return Reading(town, short_code=code)


def nearest_with_code(short_code: str, near: Pair) -> Pair:
    """Return the spot nearest to `near` whose plus code ends in `short_code`."""
    missing = _DIGITS_BEFORE_PLUS - short_code.index("+")
    period_degrees = _BASE ** (2.0 - missing // 2)
    first, _ = _decode(_DIGITS[0] * missing + short_code.replace("+", ""))
    lat, lon = (
        start + period_degrees * round((goal - start) / period_degrees)
        for start, goal in zip(first, near, strict=True)
    )
    if abs(lat) > 90:
        lat -= period_degrees if lat > 0 else -period_degrees
    return round(lat, 9), round((lon + 180) % 360 - 180, 9)


def _decode(digits: str) -> tuple[Pair, float]:
    """Return the middle of the code's cell, and the cell's height in degrees."""
    values = [_DIGITS.index(digit) for digit in digits]
    paired = values[:_PAIRED_DIGITS]
    south, west = -90.0, -180.0
    height = width = float(_BASE**2)
    for row, column in zip(paired[::2], paired[1::2], strict=True):
        height, width = height / _BASE, width / _BASE
        south, west = south + row * height, west + column * width
    for value in values[_PAIRED_DIGITS:]:
        height, width = height / _GRID_ROWS, width / _GRID_COLUMNS
        row, column = divmod(value, _GRID_COLUMNS)
        south, west = south + row * height, west + column * width
    return (round(south + height / 2, 9), round(west + width / 2, 9)), height
