"""Mapping a graph file. Opening a large one reads only its header."""

import json
import mmap
import os
import stat
import struct
import sys
import zlib
from typing import Any

from convroute.errors import GraphError
from convroute.graph import layout
from convroute.graph.guard import Guard

_CHECK_BLOCK = 1 << 26  # bytes summed at once, so that Ctrl-C is heard
CHECKED_ON_OPENING_BYTES = 4_000_000  # what can be summed in the time of a search
_BUILD = "Make one with `convroute build MAP.osm.pbf`."


class GraphFile:
    """`sections` holds typed views of the file; `facts` holds its settings and figures."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.guard = Guard(path)
        self.damaged = self.guard.damaged
        self._bytes = memoryview(_map(path))
        self.size_bytes = len(self._bytes)
        self._entries = self._read_table()
        self.sections: dict[str, memoryview[Any]] = {}
        known = layout.KNOWN_SECTIONS
        for name, (code, _, offset, size) in self._entries.items():
            if name in known:  # a later release may add sections that this one can do without
                if code != known[name] or offset % layout.ALIGNMENT or size % struct.calcsize(code):
                    raise self.damaged()
                self.sections[name] = self._bytes[offset : offset + size].cast(code)  # type: ignore[call-overload]
        self.has_index = "sp_link" in self.sections
        if not layout.SECTIONS.keys() <= self.sections.keys():
            raise self.damaged()
        if self.size_bytes <= CHECKED_ON_OPENING_BYTES:
            self.check()
        else:
            self._check_section(layout.FACTS)
        try:
            self.facts: dict[str, Any] = json.loads(bytes(self.sections[layout.FACTS]))
        except ValueError:
            raise self.damaged() from None
        self.settings: dict[str, Any] = layout.VERSION_1_SETTINGS | self.facts["settings"]
        if ("profile" in self.facts["settings"]) != (self.version > 1):  # no checksum covers it
            raise self.damaged()

    def require(self, section: str, feature: str) -> None:
        """Refuse a feature whose data an earlier release did not write."""
        if section not in self.sections:
            raise self.too_old(feature)

    def too_old(self, feature: str) -> GraphError:
        return GraphError(
            f"{self.path} was built by an earlier convroute, and lacks the data for {feature}. "
            "Please rebuild it with `convroute build`."
        )

    def check(self) -> None:
        """Raise GraphError if any byte has changed since the file was written."""
        end = layout.HEADER.size + len(self._entries) * layout.ENTRY.size
        for name, (_, _, offset, size) in self._entries.items():
            self._check_section(name)
            if any(self._bytes[end:offset]):
                raise self.damaged(f" before section {name}")
            end = offset + size
        if any(self._bytes[end:]):
            raise self.damaged(" at its end")

    def _check_section(self, name: str) -> None:
        _, expected, offset, size = self._entries[name]
        checksum = 0
        for start in range(offset, offset + size, _CHECK_BLOCK):
            block = self._bytes[start : min(start + _CHECK_BLOCK, offset + size)]
            checksum = zlib.crc32(block, checksum)
        if checksum != expected:
            raise self.damaged(f" in section {name}")

    def _read_table(self) -> dict[str, tuple[str, int, int, int]]:
        data = self._bytes
        if not layout.MAGIC.startswith(data[: len(layout.MAGIC)]):
            raise GraphError(f"{self.path} is not a convroute graph. {_BUILD}")
        if len(data) < layout.HEADER.size:
            raise self.damaged(": it is cut short")
        _, version, checksum, size_bytes, count = layout.HEADER.unpack_from(data)
        if version > layout.VERSION:
            raise GraphError(
                f"{self.path} has format version {version}, newer than this convroute reads "
                f"({layout.VERSION}). Upgrade convroute, or build the graph again."
            )
        if len(data) < size_bytes:
            raise self.damaged(f": it is cut short, at {len(data):,} of {size_bytes:,} bytes")
        end = layout.HEADER.size + count * layout.ENTRY.size
        intact = end <= size_bytes == len(data) and version >= 1
        if not intact or zlib.crc32(data[layout.CHECKSUM_END : end]) != checksum:
            raise self.damaged()
        self.version: int = version
        self.checksum: int = checksum  # it covers every section's, so it tells graphs apart
        entries = {}
        table = data[layout.HEADER.size : end]
        for name, code, checksum, offset, size in layout.ENTRY.iter_unpack(table):
            if offset + size > size_bytes:
                raise self.damaged()
            entries[_text(name)] = (_text(code), checksum, offset, size)
        return entries


def _text(padded: bytes) -> str:
    return padded.rstrip(b"\0").decode("latin-1")


def _map(path: str) -> mmap.mmap:
    if sys.byteorder != "little":
        raise GraphError("Graph files are little-endian, and this machine is not.")
    try:
        status = os.stat(path)  # noqa: PTH116 (pathlib would slow every start)
        if not stat.S_ISREG(status.st_mode) or not status.st_size:
            kind = "empty" if stat.S_ISREG(status.st_mode) else "not a file"
            raise GraphError(f"{path} is {kind}, so it is not a convroute graph. {_BUILD}")
        with open(path, "rb") as file:  # noqa: PTH123
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except FileNotFoundError:
        raise GraphError(f"There is no graph file {path}. {_BUILD}") from None
    except OSError as error:
        raise GraphError(
            f"Cannot open {path}: {error.strerror}. Check the path and its rights."
        ) from None
