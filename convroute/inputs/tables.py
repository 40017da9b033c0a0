"""Opens a file or standard input as a table, telling its format by its content."""

import os
import re
import stat
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from itertools import chain, islice
from pathlib import Path
from typing import IO, NamedTuple, TypedDict, Unpack

from convroute.errors import InputError, UsageError
from convroute.inputs.columns import HeaderSearch
from convroute.inputs.decoding import Warn, check_encoding, detect_encoding, read_lines
from convroute.inputs.delimited import DelimitedText, Record
from convroute.inputs.layouts import Layout
from convroute.inputs.roles import Header, Request
from convroute.places.parsing import check_crs

_BLOCK_BYTES = 1 << 16
_SIGNATURE_BYTES = 4  # shorter than any header, so waiting for them stalls nobody
_RETRY_S = 0.01
_ROWS_PER_BATCH = 1024
# Zip (.xlsx, .ods, .kmz), old Excel, Shapefile and GeoPackage.
_BINARY_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\0\0\x27\x0a", b"SQLite format 3")
_DOCUMENT_START = re.compile(r'\ufeff?\s*(?:\x1e?\{\s*(?:"|$)|<\?xml|<kml|<!--)')
_FOREIGN_FORMATS = {
    b"\x1f\x8b": "compressed with gzip. Unpack it, or pipe it in with zcat",
    b"PAR1": "a Parquet file. Save it as CSV",
    b"%PDF": "a PDF file. Save the list as CSV or .xlsx",
}


class ListOptions(TypedDict, total=False):
    """How to read a list."""

    encoding: str | None
    crs: str | None
    warn: Warn | None
    columns: Mapping[str, str] | None  # from a role to the name of its column
    may_lack_columns: bool  # for `columns` that are meant for another list too


class Table(NamedTuple):
    """A list whose header has been read."""

    name: str  # for messages
    header: Header
    batches: Iterator[list[Record]]
    may_wait: bool  # whether asking for the next batch can wait on another program
    crs: str | None
    warn: Warn


class Stream(NamedTuple):
    """The bytes of a file or of standard input, as they arrive."""

    name: str  # for messages
    blocks: Iterator[bytes]
    may_wait: bool  # on another program


def open_stream(source: str, resources: ExitStack) -> Stream:
    name = "Standard input" if source == "-" else source
    file = _standard_input() if source == "-" else resources.enter_context(_open(source))
    return Stream(name, _blocks(file, name), not _is_on_disk(file))


def open_table(
    source: str,
    layout: Layout,
    resources: ExitStack,
    stream: Stream | None = None,
    **options: Unpack[ListOptions],
) -> Table:
    """Read `source`, or its open `stream`, up to its header. `resources` gets what must close."""
    encoding, crs, chosen = (
        options.get("encoding"),
        options.get("crs"),
        options.get("columns") or {},
    )
    if encoding is not None:
        encoding = check_encoding(encoding)
    if crs is not None:
        check_crs(crs)
    if unknown := [role for role in chosen if role not in layout.role_names()]:
        raise UsageError(
            f"--column knows no role {unknown[0][:40]!r} in this list. "
            f"Give one of {', '.join(layout.role_names())}."
        )
    warn = options.get("warn") or (lambda _message: None)
    name, blocks, is_piped = stream or open_stream(source, resources)
    request = Request(name, layout, crs is not None, chosen, options.get("may_lack_columns", False))
    head = b""
    while len(head) < _SIGNATURE_BYTES and (block := next(blocks, b"")):
        head += block
    for signature, description in _FOREIGN_FORMATS.items():
        if head.startswith(signature):
            raise InputError(f"{name} is {description}.")
    encoding, may_wait = detect_encoding(head, encoding), False
    if head.startswith(_BINARY_SIGNATURES) or _is_document(head, encoding):
        content = b"".join(chain([head], blocks))
        header, records = _read_whole(content, source, request, encoding, crs, warn)
        batches = iter(lambda: list(islice(records, _ROWS_PER_BATCH)), [])
    else:
        text = DelimitedText(read_lines(chain([head], blocks), name, encoding, warn))
        header, batches = text.find_header(HeaderSearch(request)), text.records()
        may_wait = is_piped
    for warning in header.warnings:
        warn(warning)
    return Table(name, header, batches, may_wait, crs, warn)


def _is_document(head: bytes, encoding: str | None) -> bool:
    """Tell JSON and XML from delimited text, which may also start with a bracket."""
    text = head[:1024].decode(encoding or "utf-8", "replace")
    return _DOCUMENT_START.match(text) is not None


def _read_whole(
    content: bytes, source: str, request: Request, encoding: str | None, crs: str | None, warn: Warn
) -> tuple[Header, Iterator[Record]]:
    from convroute.inputs import gis

    kind = gis.format_of(content)
    if kind is None and content.startswith(_BINARY_SIGNATURES):
        from convroute.inputs.workbook import read_workbook

        return read_workbook(content, request, warn)
    from convroute.inputs import features

    if kind is None:
        layer = features.read_geojson(content, request.name, encoding, warn)
    else:
        layer = gis.read_layer(kind, content, source, "Point", warn, encoding)
    return features.as_table(layer, request, crs, warn)


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise InputError("Standard input is closed. Pipe a list in, or name a file.")
    # Unbuffered, a read returns what has arrived instead of waiting for a full block.
    file: IO[bytes] = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
    return file


def _open(source: str) -> IO[bytes]:
    if not source:
        raise UsageError("The name of the list is empty. Name a file, or - for standard input.")
    try:
        return Path(source).open("rb", buffering=0)
    except (OSError, ValueError) as error:
        raise _unreadable(source, error) from None


def _is_on_disk(file: IO[bytes]) -> bool:
    # seekable() will not do: Windows says yes for pipes.
    try:
        return stat.S_ISREG(os.fstat(file.fileno()).st_mode)
    except OSError:
        return False


def _blocks(file: IO[bytes], name: str) -> Iterator[bytes]:
    try:
        while (block := file.read(_BLOCK_BYTES)) != b"":
            if block is None:  # the program at the other end left the pipe non-blocking
                time.sleep(_RETRY_S)
            else:
                yield block
    except OSError as error:
        raise _unreadable(name, error) from None


def _unreadable(name: str, error: Exception) -> InputError:
    cause = getattr(error, "strerror", None) or error
    return InputError(f"Cannot read {name}: {cause}. Name a CSV file, a workbook or a GIS file.")
