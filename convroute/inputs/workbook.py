"""The rows of an .xlsx workbook, as text."""

import datetime
import warnings
from collections.abc import Callable, Iterator
from itertools import islice
from typing import IO, Any

import openpyxl

from convroute.errors import InputError
from convroute.inputs.columns import Header, HeaderSearch
from convroute.inputs.decoding import Warn
from convroute.inputs.delimited import Record

_MAX_SHEET_ROWS = 1_048_576  # the format's own limit
_ROWS_PER_BATCH = 1024


def read_workbook(
    file: IO[bytes], name: str, new_search: Callable[[], HeaderSearch], warn: Warn
) -> tuple[Header, Iterator[list[Record]]]:
    """Return the header and the rows of the first visible sheet that has a header."""
    lists = []
    failures = []
    for sheet in _visible_sheets(file, name):
        rows = _rows(sheet, name)
        try:
            lists.append((sheet.title, _find_header(rows, new_search()), rows))
        except InputError as failure:
            failures.append(failure)
    if not lists:
        raise failures[0] if failures else new_search().failure()
    title, header, rows = lists[0]
    if len(lists) > 1:
        warn(
            f"{name} has lists on {len(lists)} sheets, and only {title!r} is read. "
            "To use another, move it to the front."
        )
    rows = _under_header(rows, len(header.cells), name, warn)
    return header, iter(lambda: _next_batch(rows), [])


def _visible_sheets(file: IO[bytes], name: str) -> list[Any]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        return [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except Exception as error:  # openpyxl passes on whatever zip, zlib and XML raise
        raise _unreadable(name) from error


def _rows(sheet: Any, name: str) -> Iterator[Record]:
    try:
        sheet.reset_dimensions()  # some programs record a wrong size, which would cut the list
        rows = islice(sheet.iter_rows(values_only=True), _MAX_SHEET_ROWS)
        for number, values in enumerate(rows, start=1):
            cells = [_as_text(value) for value in values]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield number, cells
    except Exception as error:
        raise _unreadable(name) from error


def _under_header(rows: Iterator[Record], width: int, name: str, warn: Warn) -> Iterator[Record]:
    """Drop notes beside the table. Unlike surplus cells in CSV, they cannot shift a column."""
    warned = False
    for number, cells in rows:
        if len(cells) > width and not warned:
            warned = True
            warn(
                f"{name}, row {number}: cells to the right of the header are left out. "
                "Name their columns to keep them."
            )
        yield number, cells[:width]


def _next_batch(rows: Iterator[Record]) -> list[Record]:
    with warnings.catch_warnings(action="ignore"):  # about extensions that openpyxl drops
        return list(islice(rows, _ROWS_PER_BATCH))


def _find_header(rows: Iterator[Record], search: HeaderSearch) -> Header:
    with warnings.catch_warnings(action="ignore"):
        for number, cells in rows:
            if header := search.match(number, cells):
                return header
            search.skip([cells])
    raise search.failure()


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that a spreadsheet shows
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)


def _unreadable(name: str) -> InputError:
    return InputError(f"{name} is damaged, or is not an .xlsx workbook. Save it as .xlsx or CSV.")
