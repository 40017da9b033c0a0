"""The frame of a PBF file: a row of compressed blobs, of which the first is the header.

The field numbers are those of the format's `fileformat.proto` and `osmformat.proto`.
"""

import os
import zlib
from typing import IO, NamedTuple

from convroute.osm.decoder import fields
from convroute.osm.refusals import CUT_SHORT, RefusedError, damaged

_MAX_FRAME_BYTES = 65_536
_MAX_BLOCK_BYTES = 32 << 20
_RAW, _RAW_SIZE, _ZLIB = 1, 2, 3
_HISTORY_FEATURE = b"HistoricalInformation"
_KNOWN_FEATURES = frozenset({b"OsmSchema-V0.6", b"DenseNodes", _HISTORY_FEATURE})


class UnusualCompressionError(Exception):
    """A blob is compressed with something other than zlib. osmium may know it."""


class Blob(NamedTuple):
    offset: int  # in the file
    size_bytes: int

    def read(self, file: IO[bytes]) -> bytes:
        file.seek(self.offset)
        return file.read(self.size_bytes)


class Header(NamedTuple):
    is_history: bool
    replicated_s: int  # the time of the map in seconds since 1970, or 0


def list_blobs(file: IO[bytes]) -> list[Blob]:
    """Hops from blob to blob. A cut exactly between two cannot be seen: PBF has no end mark."""
    size_bytes = file.seek(0, os.SEEK_END)
    blobs: list[Blob] = []
    offset = 0
    while offset < size_bytes:
        file.seek(offset)
        frame_bytes = int.from_bytes(file.read(4))
        if frame_bytes > _MAX_FRAME_BYTES:
            raise damaged(f"no PBF block starts at byte {offset}")
        blob_offset = offset + 4 + frame_bytes
        # Zeros are space that a downloader reserved and never filled.
        if frame_bytes == 0 or blob_offset > size_bytes:
            raise RefusedError(CUT_SHORT)
        frame = {number: (value, body) for number, value, body in fields(file.read(frame_bytes))}
        kind, blob_bytes = frame.get(1, (0, b""))[1], frame.get(3, (0, b""))[0]
        if kind != (b"OSMData" if blobs else b"OSMHeader"):
            raise damaged(f"the PBF block at byte {offset} is not of the expected kind")
        if not 0 < blob_bytes <= _MAX_BLOCK_BYTES:
            raise damaged(f"the PBF block at byte {offset} has no size")
        blobs.append(Blob(blob_offset, blob_bytes))
        offset = blob_offset + blob_bytes
    if offset > size_bytes:
        raise RefusedError(CUT_SHORT)
    return blobs


def unpack(blob: bytes) -> bytes:
    parts = {number: (value, body) for number, value, body in fields(blob)}
    if _RAW in parts:
        return parts[_RAW][1]
    if _ZLIB not in parts:
        raise UnusualCompressionError
    size_bytes = parts.get(_RAW_SIZE, (0, b""))[0]
    if not 0 <= size_bytes <= _MAX_BLOCK_BYTES:
        raise damaged("a PBF block is too large")
    stream = zlib.decompressobj()
    try:
        data = stream.decompress(parts[_ZLIB][1], size_bytes + 1)
    except zlib.error as error:
        raise damaged(f"a PBF block cannot be decompressed: {error}") from None
    if not stream.eof or len(data) != size_bytes:
        raise damaged("a PBF block is not of the size that it states")
    return data


def parse_header(data: bytes) -> Header:
    parts = fields(data)
    features = {body for number, _, body in parts if number == 4}
    if unknown := features - _KNOWN_FEATURES:
        raise damaged(f"it needs the unknown PBF feature {min(unknown)[:40].decode('latin-1')!r}")
    replicated_s = next((value for number, value, _ in parts if number == 32), 0)
    return Header(_HISTORY_FEATURE in features, replicated_s)
