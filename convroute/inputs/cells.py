"""The places in one row of a list, however its numbers are written."""

import re

from convroute.errors import UsageError
from convroute.inputs.columns import Header, PlaceColumns
from convroute.places.angles import (
    LATITUDE_LETTERS,
    LONGITUDE_LETTERS,
    parse_angle,
    parse_number,
    plain_text,
)
from convroute.places.parsing import check_point

Place = tuple[float, float] | str

_MAX_NUMBER_CHARS = 100
# How spreadsheets are told to keep a number as text: '-8.61 and ="-8.61".
_KEPT_AS_TEXT = re.compile(r"""'([^']*)'?|="(.*)\"""")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")


class RowReader:
    """Reads the rows under one header. A bad row raises UsageError, without its number."""

    def __init__(self, header: Header, crs: str | None) -> None:
        self._header = header
        self._names = [plain_text(cell) for cell in header.cells]
        self._projection = None
        if crs is not None:
            from convroute.places.projection import load_projection

            self._projection = load_projection(crs)

    def is_filler(self, cells: list[str]) -> bool:
        """Tell whether a row is empty, a Markdown fence, or the header of a second file."""
        return cells == self._header.cells or plain_text("".join(cells)) in ("", "```")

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
        kind, first, second = columns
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
        return self._projection.to_lat_lon(x, y)

    def _filled(self, cells: list[str], index: int) -> str:
        if text := cells[index].strip():
            return text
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
