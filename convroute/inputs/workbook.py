"""The rows of a workbook (.xlsx, .xls or .ods), as text."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from convroute.errors import InputError
from convroute.inputs.cells import UNSAVED_FORMULA
from convroute.inputs.columns import MAX_ROWS_ABOVE_HEADER, HeaderSearch
from convroute.inputs.decoding import Warn
from convroute.inputs.delimited import Record
from convroute.inputs.roles import Header, Request

# An error, such as #N/A, or a formula with no value, which a formula of text may well have.
_VALUELESS_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"(?:[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]*)</v>'
    rb'|(?![^>]* t="str")[^>]*>(?:<f[^>]*/>|<f[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)
_BLOCK_BYTES = 1 << 22


def read_workbook(content: bytes, request: Request, warn: Warn) -> tuple[Header, Iterator[Record]]:
    """Return the header and the rows of the first visible sheet that has a header."""
    name = request.name
    with _explained(name):
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    lists = []
    failures = []
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet:
            try:
                rows = _rows(book, sheet.name, content, name)
                lists.append((sheet.name, *_find_header(rows, HeaderSearch(request))))
            except InputError as failure:
                failures.append(failure)
    if not lists:
        raise failures[0] if failures else HeaderSearch(request).failure()
    title, header, rows = min(lists, key=lambda found: found[1].is_inferred)
    if len(lists) > 1:
        warn(
            f"{name} has lists on {len(lists)} sheets, and only {title!r} is read. "
            "To use another, move it to the front, or into a file of its own."
        )
    return header, _under_header(rows, len(header.cells), name, warn)


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError(f"{name} is protected by a password. Save it without one.") from None
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        raise InputError(
            f"{name} is damaged, or is not a workbook ({error!s:.100}). Save it as .xlsx or CSV."
        ) from error


def _rows(book: CalamineWorkbook, title: str, content: bytes, name: str) -> Iterator[Record]:
    with _explained(name):
        sheet = book.get_sheet_by_name(title)
        valueless = _valueless_cells(content, title)
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]  # calamine leaves out empty columns, but not rows, at the start
    for number, values in enumerate(sheet.iter_rows(), start=1):
        cells = margin + [_as_text(value) for value in values]
        for index, text in valueless.get(number, ()):
            cells += [""] * (index + 1 - len(cells))
            cells[index] = text
        while cells and not cells[-1] and cells[-1] is not UNSAVED_FORMULA:
            cells.pop()
        if cells:
            yield number, cells


def _valueless_cells(content: bytes, title: str) -> dict[int, list[tuple[int, str]]]:
    """Return, by row, the column and text of the cells of an .xlsx that calamine gives as empty."""
    cells: dict[int, list[tuple[int, str]]] = {}
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        marks = next(sheet.attrib for sheet in sheets if sheet.get("name") == title)
        link_id = next(value for key, value in marks.items() if key.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        target = next(link.attrib["Target"] for link in links if link.get("Id") == link_id)
        file = archive.open(target[1:] if target.startswith("/") else f"xl/{target}")
    except (zipfile.BadZipFile, ElementTree.ParseError, KeyError, StopIteration):
        return cells  # another format, or laid out in a way of its own
    rest = b""
    while block := file.read(_BLOCK_BYTES):
        whole_rows, _, rest = (rest + block).rpartition(b"</row>")
        for letters, row, error in _VALUELESS_CELL.findall(whole_rows):
            column = sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))
            text = error.decode(errors="replace") or UNSAVED_FORMULA
            cells.setdefault(int(row), []).append((column - 1, text))
    return cells


def _under_header(rows: Iterator[Record], width: int, name: str, warn: Warn) -> Iterator[Record]:
    """Drop notes beside the table. Unlike surplus cells in CSV, they cannot shift a column."""
    warned = False
    for number, cells in rows:
        if any(cells[width:]) and not warned:
            warned = True
            warn(
                f"{name}, row {number}: cells to the right of the header are left out. "
                "Name their columns to keep them."
            )
        yield number, cells[:width]


def _find_header(rows: Iterator[Record], search: HeaderSearch) -> tuple[Header, Iterator[Record]]:
    top = list(islice(rows, 2 * MAX_ROWS_ABOVE_HEADER))
    for after, (number, cells) in enumerate(top, start=1):
        if header := search.match(number, cells, below=(row for _, row in top[after:])):
            return header, chain(top[after:], rows)
        search.skip([cells])
    raise search.failure()


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        is_whole = value.is_integer() and abs(value) < 2**63
        return str(int(value)) if is_whole else f"{value:.15g}"  # the digits that a sheet shows
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)
