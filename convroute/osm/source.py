"""Turns any OSM file that a user brings into one clean stream of OPL lines."""

import os
import re
import stat
import sys
from collections.abc import Generator, Iterable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import IO

from convroute.errors import InputError
from convroute.osm import temporary, truncation
from convroute.osm.child import read_in_child
from convroute.osm.formats import HEAD_BYTES, Format, detect_format
from convroute.osm.opl_rewrite import DELETED_FIELD, is_ordinary_opl, rewritten_opl_blocks
from convroute.osm.refusals import HISTORY, WANTED, RefusedError
from convroute.osm.xml_rewrite import rewritten_xml_blocks
from convroute.osm.xml_scan import is_ordinary_xml

# A server may compress an archive again; the limit stops a file that unpacks to itself.
_MAX_COMPRESSION_LAYERS = 3
# One slash is enough, since pathlib merges the two.
_URL = re.compile(r"[a-z][a-z0-9+]+:[/\\]", re.IGNORECASE)


def opl_chunks(source: str | os.PathLike[str]) -> Generator[bytes, None, None]:
    """The map in a file, or on stdin for "-", as chunks of about 1 MB of whole OPL lines.

    First come the ways and relations that `wanted.py` names, in the file's order; then the ways
    of ferry routes once more; then `#` and the map's time, if the header has it; then every node.
    InputError may be raised at any point.
    """
    path = os.fspath(source)
    name = "standard input" if path == "-" else path or '""'
    try:
        with ExitStack() as stack:
            osm_map = _Map(_stdin() if path == "-" else stack.enter_context(_open(path)))
            stack.callback(osm_map.discard_copy)
            file_format = osm_map.prepare()
            for chunk in stack.enter_context(closing(read_in_child(osm_map.file, file_format))):
                if DELETED_FIELD.encode() in chunk:
                    raise RefusedError(HISTORY)
                yield chunk
    except RefusedError as refusal:
        raise InputError(f"{name} {refusal}") from None
    except OSError as error:
        raise InputError(
            f"{name} cannot be read: {error.strerror or error}. Check its path and permissions."
        ) from None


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
    """The file that osmium is to read: the original, or else the latest temporary copy."""

    def __init__(self, original: IO[bytes]) -> None:
        self.file = self._original = original

    def prepare(self) -> Format:
        """Makes the file one that osmium reads rightly, and can read twice."""
        if not _is_whole_regular_file(self.file):
            self._replace(temporary.blocks(self.file))
        for _ in range(_MAX_COMPRESSION_LAYERS):
            if opens := temporary.decompressor(self._head()):
                self._replace(temporary.decompressed_blocks(self.file, opens))
        head = self._head()
        file_format = detect_format(head)
        if file_format == "pbf":
            truncation.check_pbf_ending(self.file)
        elif file_format == "o5m":
            truncation.check_o5m_ending(self.file)
        elif file_format == "opl" and not is_ordinary_opl(self.file, head):
            self._replace(rewritten_opl_blocks(self.file, head))
        elif file_format == "xml" and not is_ordinary_xml(self.file, head):
            self._replace(rewritten_xml_blocks(self.file, head))
        return file_format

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
