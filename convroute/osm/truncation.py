"""Finds files that were cut short, many of which libosmium would read as a smaller map."""

import os
from typing import IO

from convroute.osm.formats import HEAD_BYTES
from convroute.osm.refusals import CUT_SHORT, RefusedError, damaged

_PBF_MAX_HEADER_BYTES = 65_536
_PBF_BLOB_SIZE_FIELD = 3
_PROTOBUF_HAS_LENGTH = 2
_O5M_END = b"\xfe"


def check_pbf_ending(file: IO[bytes]) -> None:
    """Hops from block to block. A cut exactly between two cannot be seen: PBF has no end mark."""
    size_bytes = file.seek(0, os.SEEK_END)
    offset = 0
    while offset < size_bytes:
        file.seek(offset)
        header_bytes = int.from_bytes(file.read(4))
        if header_bytes > _PBF_MAX_HEADER_BYTES:
            raise damaged(f"no PBF block starts at byte {offset}")
        blob_offset = offset + 4 + header_bytes
        # Zeros are space that a downloader reserved and never filled.
        if header_bytes == 0 or blob_offset > size_bytes:
            raise RefusedError(CUT_SHORT)
        try:
            offset = blob_offset + _blob_size_bytes(file.read(header_bytes))
        except IndexError:
            raise damaged(f"the PBF block at byte {offset} has no size") from None
    if offset > size_bytes:
        raise RefusedError(CUT_SHORT)


def check_o5m_ending(file: IO[bytes]) -> None:
    if not _tail(file).endswith(_O5M_END):
        raise RefusedError(CUT_SHORT)


def has_xml_ending(file: IO[bytes]) -> bool:
    return _tail(file).rstrip().endswith(b"</osm>")


def _tail(file: IO[bytes]) -> bytes:
    file.seek(max(0, file.seek(0, os.SEEK_END) - HEAD_BYTES))
    return file.read()


def _blob_size_bytes(header: bytes) -> int:
    """Reads one field of a BlobHeader message; raises IndexError if it is not there."""
    position = 0
    while True:
        key, position = _varint(header, position)
        value, position = _varint(header, position)
        if key >> 3 == _PBF_BLOB_SIZE_FIELD:
            return value
        if key & 7 == _PROTOBUF_HAS_LENGTH:
            position += value


def _varint(data: bytes, position: int) -> tuple[int, int]:
    value = shift = 0
    while data[position] & 0x80:
        value |= (data[position] & 0x7F) << shift
        shift += 7
        position += 1
    return value | data[position] << shift, position + 1
