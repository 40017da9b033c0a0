"""Turns any OSM file that a user brings into PBF, and reads that.

osmium converts every other format. PBF is decoded here, because osmium can pick nodes by id only
with a bit for every possible id, which is 1.6 GB, and unpacks the whole file in each pass.
"""

import os
import re
import stat
import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import IO, TypeVar

from convroute.errors import InputError
from convroute.osm import temporary, truncation
from convroute.osm.blobs import UnusualCompressionError
from convroute.osm.child import convert_in_child
from convroute.osm.formats import HEAD_BYTES, Format, detect_format
from convroute.osm.opl_rewrite import is_ordinary_opl, rewritten_opl_blocks
from convroute.osm.pbf import PbfFile, UnsortedError
from convroute.osm.refusals import HISTORY, WANTED, RefusedError
from convroute.osm.xml_rewrite import rewritten_xml_blocks
from convroute.osm.xml_scan import is_ordinary_xml

Result = TypeVar("Result")

# A server may compress an archive again; the limit stops a file that unpacks to itself.
_MAX_COMPRESSION_LAYERS = 3
# One slash is enough, since pathlib merges the two.
_URL = re.compile(r"[a-z][a-z0-9+]+:[/\\]", re.IGNORECASE)


def read_map(source: str | os.PathLike[str], read: Callable[[PbfFile], Result]) -> Result:
    """Call `read` on the map in a file, or on stdin for "-". A bad file raises InputError.

    `read` is called again if the file proves to be unsorted, or must be converted after all.
    """
    path = os.fspath(source)
    name = "standard input" if path == "-" else path or '""'
    try:
        with ExitStack() as stack:
            osm_map = _Map(_stdin() if path == "-" else stack.enter_context(_open(path)))
            stack.callback(osm_map.discard_copy)
            file_format = osm_map.prepare()
            if file_format == "pbf":
                with suppress(UnusualCompressionError):
                    pbf = PbfFile(osm_map.file)
                    if pbf.header.is_history:
                        raise RefusedError(HISTORY)
                    return _read_in_any_order(pbf, read)
            osm_map.convert(file_format)
            return _read_in_any_order(PbfFile(osm_map.file), read)
    except RefusedError as refusal:
        raise InputError(f"{name} {refusal}") from None
    except OSError as error:
        raise InputError(
            f"{name} cannot be read: {error.strerror or error}. Check its path and permissions."
        ) from None


def _read_in_any_order(pbf: PbfFile, read: Callable[[PbfFile], Result]) -> Result:
    with suppress(UnsortedError):
        return read(pbf)
    return read(pbf)


def _open(path: str) -> IO[bytes]:
    if path and Path(path).is_dir():
        raise RefusedError(f"is a directory. {WANTED}")
    if path and Path(path).exists():
        return Path(path).open("rb")
    if _URL.match(path):
        raise RefusedError("is a URL. Download it first, or pipe it in and give - as the file.")
    raise RefusedError("does not exist. Check the path.")


def _stdin() -> IO[bytes]:
    if sys.stdin is None or sys.stdin.isatty():
        raise RefusedError("has nothing piped into it. Pipe a map in, or name a file.")
    return sys.stdin.buffer


class _Map:
    """The file that is to be read: the original, or else the latest temporary copy."""

    def __init__(self, original: IO[bytes]) -> None:
        self.file = self._original = original

    def prepare(self) -> Format:
        """Makes the file one that is seekable, and that osmium would read rightly."""
        if not _is_whole_regular_file(self.file):
            self._replace(temporary.blocks(self.file))
        for _ in range(_MAX_COMPRESSION_LAYERS):
            if opens := temporary.decompressor(self._head()):
                self._replace(temporary.decompressed_blocks(self.file, opens))
        head = self._head()
        file_format = detect_format(head)
        if file_format == "o5m":
            truncation.check_o5m_ending(self.file)
        elif file_format == "opl" and not is_ordinary_opl(self.file, head):
            self._replace(rewritten_opl_blocks(self.file, head))
        elif file_format == "xml" and not is_ordinary_xml(self.file, head):
            self._replace(rewritten_xml_blocks(self.file, head))
        return file_format

    def convert(self, file_format: Format) -> None:
        with closing(convert_in_child(self.file, file_format)) as chunks:
            self._replace(chunks)

    def discard_copy(self) -> None:
        if self.file is not self._original:
            self.file.close()

    def _head(self) -> bytes:
        self.file.seek(0)
        return self.file.read(HEAD_BYTES)

    def _replace(self, content: Iterable[bytes]) -> None:
        copy = temporary.temporary_copy(content)
        self.discard_copy()
        self.file = copy


def _is_whole_regular_file(file: IO[bytes]) -> bool:
    try:
        return stat.S_ISREG(os.fstat(file.fileno()).st_mode) and file.tell() == 0
    except OSError:  # a stand-in for stdin need not have a descriptor
        return False
