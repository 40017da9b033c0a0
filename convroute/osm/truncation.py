"""Finds files that were cut short, many of which libosmium would read as a smaller map."""

import os
from typing import IO

from convroute.osm.formats import HEAD_BYTES
from convroute.osm.refusals import CUT_SHORT, RefusedError

_O5M_END = b"\xfe"


def check_o5m_ending(file: IO[bytes]) -> None:
    if not _tail(file).endswith(_O5M_END):
        raise RefusedError(CUT_SHORT)


def has_xml_ending(file: IO[bytes]) -> bool:
    return _tail(file).rstrip().endswith(b"</osm>")


def _tail(file: IO[bytes]) -> bytes:
    file.seek(max(0, file.seek(0, os.SEEK_END) - HEAD_BYTES))
    return file.read()
