"""The places in one row of a list, however its numbers are written."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from convroute.errors import UsageError
from convroute.inputs.decoding import Warn
from convroute.inputs.layouts import ADDRESS_PARTS
from convroute.inputs.roles import Header, PlaceColumns
from convroute.names import fold
from convroute.places.angles import (
    LATITUDE_LETTERS,
    LONGITUDE_LETTERS,
    parse_angle,
    parse_number,
    plain_text,
)
from convroute.places.parsing import check_point, parse_place

if TYPE_CHECKING:
    from convroute.places.projection import Projection

Place = tuple[float, float] | str

_MAX_NUMBER_CHARS = 100
# How spreadsheets are told to keep a number as text: '-8.61 and ="-8.61".
_KEPT_AS_TEXT = re.compile(r"""'([^']*)'?|="(.*)\"""")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")


class _Unsaved(str):
    __slots__ = ()


# The cell of a formula that has no saved value: empty text, told from the rest by identity.
UNSAVED_FORMULA = _Unsaved()


class RowReader:
    """Reads the rows under one header. A bad row raises UsageError, without its number."""

    def __init__(self, header: Header, crs: str | None, warn: Warn) -> None:
        self._header = header
        self._warn = warn
        self._has_warned = False
        self._names = [plain_text(cell) for cell in header.cells]
        self._projection = None
        if crs is not None:
            from convroute.places.projection import load_projection

            self._projection = load_projection(crs)

    def is_filler(self, cells: list[str]) -> bool:
        """Tell whether a row is empty, a Markdown fence, or the header of a second file."""
        # plain_text gives a backtick as an apostrophe.
        return cells == self._header.cells or plain_text("".join(cells)) in ("", "'''", "~~~")

    def fit(self, cells: list[str]) -> None:
        """Pad or cut `cells` to the header's width, in place."""
        width = len(self._names)
        surplus = cells[width:]
        cells[width:] = [""] * (width - len(cells))
        if "".join(surplus).strip():
            raise UsageError(
                f"The row has {width + len(surplus)} cells but the header has {width}. "
                "Put quotes around cells that hold the delimiter, such as decimal commas."
            )

    def place(self, cells: list[str], columns: PlaceColumns) -> Place:
        """Return (lat, lon), or the text of a place."""
        kind, first, second, parts = columns
        if kind == "geometry":
            return self._geometry(cells, first)
        if kind == "address":
            self._filled(cells, first)
            return _join({part: cells[index].strip() for part, index in parts.items()})
        if kind == "text":
            return self._filled(cells, first)
        if kind == "degrees" or self._projection is None:
            lat = self._degrees(cells, first, LATITUDE_LETTERS)
            return check_point(lat, self._degrees(cells, second, LONGITUDE_LETTERS))
        if self._projection.is_in_degrees:
            x = self._degrees(cells, first, LONGITUDE_LETTERS)
            y = self._degrees(cells, second, LATITUDE_LETTERS)
        else:
            x, y = self._length(cells, first), self._length(cells, second)
        return self._project(self._projection, x, y)

    def _project(self, projection: "Projection", x: float, y: float) -> tuple[float, float]:
        point = projection.to_lat_lon(x, y)
        if not self._has_warned and projection.is_ballpark(x, y):
            self._has_warned = True
            self._warn(projection.warning)
        return point

    def _geometry(self, cells: list[str], index: int) -> tuple[float, float]:
        from convroute.inputs import features

        point = features.point_in_cell(self._filled(cells, index))
        if point is None:
            raise self._refusal(cells, index, "is not a point. Give one such as POINT (-8.6 41.1).")
        x, y, crs = point
        projection = self._projection if crs is None else features.declared_projection(crs)
        return check_point(y, x) if projection is None else self._project(projection, x, y)

    def _filled(self, cells: list[str], index: int) -> str:
        if text := cells[index].strip():
            return text
        if cells[index] is UNSAVED_FORMULA:
            raise UsageError(
                f"{self._names[index]} is a formula with no saved value. "
                "Open the workbook in a spreadsheet program, and save it again."
            )
        raise UsageError(f"{self._names[index]} is empty. Fill it in, or remove the row.")

    def _number_text(self, cells: list[str], index: int) -> str:
        text = plain_text(self._filled(cells, index))
        if len(text) > _MAX_NUMBER_CHARS:
            return ""
        kept = _KEPT_AS_TEXT.fullmatch(text)
        return (kept[1] or kept[2] or "") if kept else text

    def _degrees(self, cells: list[str], index: int, letters: str) -> float:
        # No angle reaches a thousand, so a comma can only be a decimal mark.
        degrees = parse_angle(self._number_text(cells, index), letters)
        if degrees is None:
            raise self._refusal(cells, index, "is not an angle. Give degrees, such as -8.61.")
        return degrees

    def _length(self, cells: list[str], index: int) -> float:
        text = self._number_text(cells, index)
        if grouped := _GROUPED.fullmatch(text):
            whole, mark, fraction = grouped.groups()
            if fraction or mark in " '" or whole.count(mark) > 1:
                return float(f"{whole.replace(mark, '')}.{fraction or 0}")
            if mark == ",":
                raise self._refusal(
                    cells, index, "may have a decimal or a thousands comma. Write it without one."
                )
        length = parse_number(text)
        if length is None:
            raise self._refusal(cells, index, "is not a number. Give one such as -40250.5.")
        return length

    def _refusal(self, cells: list[str], index: int, fault: str) -> UsageError:
        return UsageError(f"{self._names[index]} {cells[index][:40]!r} {fault}")


def _join(parts: Mapping[str, str]) -> str:
    """Write an address as "street number, postcode town", leaving a whole place as it is."""
    street, number, postcode, town = (parts.get(part, "") for part in ADDRESS_PARTS)
    if street and not _is_name(street):
        return street
    # The town is there already in "Sol, Porto" and "Sol 12 Porto", but not in "Rua do Porto".
    first, _, rest = map(fold, street.partition(","))
    has_town = f" {fold(town)} " in f" {rest} " or (
        first.endswith(fold(town)) and re.search(r"^$|\d $", first.removesuffix(fold(town)))
    )
    if street and (has_town if town else rest):
        return street
    if number and fold(number) not in first.split()[:1] + first.split()[-1:]:
        street = f"{street} {number}"
    return ", ".join(filter(None, (street, f"{postcode} {town}".strip())))


def _is_name(text: str) -> bool:
    try:
        return parse_place(text) == text
    except UsageError:
        return False
