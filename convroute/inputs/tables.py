"""Opens a file or standard input as a table, telling its format by its content."""

import io
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, NamedTuple

from convroute.errors import InputError, UsageError
from convroute.inputs.columns import Header, HeaderSearch, Layout
from convroute.inputs.decoding import Warn, check_encoding, detect_encoding, read_lines
from convroute.inputs.delimited import DelimitedText, Record
from convroute.places.parsing import check_crs

_BLOCK_BYTES = 1 << 16
_SIGNATURE_BYTES = 4  # shorter than any header, so waiting for them stalls nobody
_RETRY_S = 0.01
_ZIP_SIGNATURE = b"PK\x03\x04"
_FOREIGN_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file. Save it as plain .xlsx or CSV",
    b"\x1f\x8b": "compressed with gzip. Unpack it, or pipe it in with zcat",
    b"PAR1": "a Parquet file. Save it as CSV",
    b"%PDF": "a PDF file. Save the list as CSV or .xlsx",
}


class Table(NamedTuple):
    """A list whose header has been read."""

    name: str  # for messages
    header: Header
    batches: Iterator[list[Record]]
    may_wait: bool  # whether asking for the next batch can wait on another program


def open_table(
    source: str,
    layout: Layout,
    resources: ExitStack,
    *,
    encoding: str | None,
    crs: str | None,
    warn: Warn | None,
) -> Table:
    """Read `source` up to its header. Whatever must be closed is left in `resources`."""
    if encoding is not None:
        encoding = check_encoding(encoding)
    if crs is not None:
        check_crs(crs)
    warn = warn or (lambda _message: None)
    name = "Standard input" if source == "-" else source
    file = _standard_input() if source == "-" else resources.enter_context(_open(source))
    blocks = _blocks(file, name)
    head = b""
    while len(head) < _SIGNATURE_BYTES and (block := next(blocks, b"")):
        head += block
    for signature, description in _FOREIGN_FORMATS.items():
        if head.startswith(signature):
            raise InputError(f"{name} is {description}.")
    new_search = partial(HeaderSearch, name, layout, has_crs=crs is not None)
    if head.startswith(_ZIP_SIGNATURE):
        from convroute.inputs.workbook import read_workbook

        if not _is_on_disk(file):  # a zip file's index is at its end
            file = io.BytesIO(b"".join(chain([head], blocks)))
        return Table(name, *read_workbook(file, name, new_search, warn), may_wait=False)
    lines = read_lines(chain([head], blocks), name, detect_encoding(head, encoding), warn)
    text = DelimitedText(lines)
    header = text.find_header(new_search())
    return Table(name, header, text.records(), may_wait=not _is_on_disk(file))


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
    return InputError(f"Cannot read {name}: {cause}. Name a CSV or .xlsx file.")
