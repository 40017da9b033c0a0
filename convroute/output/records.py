"""JSON and CSV."""

import json
import re
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_NUMBERS = rf"{_NUMBER}(?:[,; ] ?{_NUMBER})?"  # one, or a pair of coordinates

_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def json_text(value: object) -> str:
    """ASCII, so that it survives any locale and any terminal."""
    return _encode(value)


def json_line(value: object) -> str:
    return _encode(value) + "\n"


def csv_line(cells: Iterable[object]) -> str:
    return ",".join(map(_csv_cell, cells)) + "\n"


def _csv_cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, str):
        return str(value)
    # A spreadsheet would run such a cell as a formula; the apostrophe keeps it text.
    if value.lstrip(" ").startswith(_FORMULA_STARTS) and not re.fullmatch(
        _NUMBERS, value.strip(" ")
    ):
        value = "'" + value
    if (
        "," in value
        or '"' in value
        or "\n" in value
        or "\r" in value
        or ";" in value
        or "\t" in value
    ):
        return '"' + value.replace('"', '""') + '"'
    return value
