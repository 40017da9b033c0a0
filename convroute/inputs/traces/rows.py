"""Traces from a list: a fix to a row, or a whole line to a row."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from convroute.errors import InputError, UsageError
from convroute.inputs.cells import RowReader
from convroute.inputs.delimited import Record
from convroute.inputs.tables import Table
from convroute.inputs.traces.drafts import Draft, FixRow, NamedTrace, gathered
from convroute.inputs.traces.geojson import add_line, projection_of
from convroute.inputs.traces.layout import trip_name, unit_s
from convroute.places.parsing import parse_place
from convroute.sphere import Position

_LINE = re.compile(r'\s*(?:\[|(?:multi)?linestring|\{.*"(?:Multi)?LineString")', re.IGNORECASE)
_WKT_VERTEX = re.compile(r"[(,]\s*([^\s(),]+)\s+([^\s(),]+)")
_NO_VALUE = ("", "nan", "na", "n/a", "null", "none")


def traces_in_table(table: Table) -> Iterator[NamedTrace]:
    rows = _Rows(table)
    batches = filter(None, ([r for r in batch if rows.is_data(r)] for batch in table.batches))
    first = next(batches, [])
    batches, place = filter(None, chain([first], batches)), table.header.places[0]
    if place.kind == "address":
        raise InputError(f"{table.name} holds addresses. A trace needs the columns lat and lon.")
    if place.kind in ("geometry", "text") and any(_LINE.match(c[place.first]) for _, c in first):
        return map(rows.line, chain.from_iterable(batches))
    time = table.header.others.get("time")
    unit = None if time is None else unit_s(table.header.cells[time])
    fixes = ([rows.fix(record) for record in batch] for batch in batches)
    return gathered(fixes, table.may_wait, unit, table.warn)


class _Rows:
    def __init__(self, table: Table) -> None:
        self._reader = RowReader(table.header, table.crs, table.warn)
        self._roles, self._place = table.header.others, table.header.places[0]
        self._width, self._crs = len(table.header.cells), table.crs

    def is_data(self, record: Record) -> bool:
        """Whether the row is no filler. It is padded, so that every column can be read."""
        cells = record[1]
        cells += [""] * (self._width - len(cells))
        return not self._reader.is_filler(cells)

    def fix(self, record: Record) -> FixRow:
        number, cells = record
        trip, given_id = self._trip(cells), self._cell(cells, "id") or ""
        date, time = self._cell(cells, "date") or "", self._cell(cells, "time") or ""
        if time and date and len(time) < len("12:00:00.000000 am") and ":" in time[:3]:
            time = f"{date} {time}"
        try:
            position = self._position(cells)
        except UsageError as error:
            return FixRow(trip, given_id, None, "", f"Row {number}: {error}")
        return FixRow(trip, given_id, position, time or (date if ":" in date else ""))

    def line(self, record: Record) -> NamedTrace:
        number, cells = record
        draft = Draft(self._cell(cells, "trip") or self._cell(cells, "id") or "")
        try:
            self._reader.fit(cells)
            add_line(draft, _geometry(cells[self._place.first]), {}, projection_of(self._crs))
        except UsageError as error:
            draft.fail(f"Row {number}: {error}")
        return draft.finished()

    def _trip(self, cells: list[str]) -> str | None:
        return trip_name(self._cell(cells, "vehicle"), self._cell(cells, "trip"))

    def _cell(self, cells: list[str], role: str) -> str | None:
        return cells[self._roles[role]].strip() if role in self._roles else None

    def _position(self, cells: list[str]) -> Position | None:
        kind, first, second, _ = self._place
        if cells[first].strip().lower() in _NO_VALUE or cells[second].strip().lower() in _NO_VALUE:
            return None
        if (
            kind == "degrees"
            and len(cells) == self._width
            and "_" not in cells[first] + cells[second]
        ):
            try:  # the usual case, and several times as fast as the reader
                return float(cells[first]), float(cells[second])
            except ValueError:
                pass
        self._reader.fit(cells)
        place = self._reader.place(cells, self._place)
        position = parse_place(place, self._crs) if isinstance(place, str) else place
        if type(position) is not tuple:
            raise UsageError(f"{place!r:.40} is no position. Give coordinates.")
        return position


def _geometry(text: str) -> Any:
    """A line as WKT, as GeoJSON, or as a bare list of [lon, lat]."""
    try:
        if text.lstrip()[:1].isalpha():
            value: Any = [[float(x), float(y)] for x, y in _WKT_VERTEX.findall(text)]
        else:
            value = json.loads(text or "[]")
    except (ValueError, RecursionError):
        raise UsageError(f"{text[:40]!r} is not a line. Give WKT, or [[lon, lat], …].") from None
    return value if isinstance(value, dict) else {"type": "LineString", "coordinates": value}
