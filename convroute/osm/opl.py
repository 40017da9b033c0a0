"""The numbers in osmium's OPL text. Compiled, since a large map has them by the hundred million."""

from typing import Any, NamedTuple

import cython
import numpy as np
from cython.cimports.convroute.primitives.bisection import first_at_least

from convroute.model import NOWHERE


class TaggedNode(NamedTuple):
    osm_id: int
    version: int
    lat: int  # in stored units, or NOWHERE
    lon: int
    tags: bytes
    is_wanted: bool  # whether it is among the ids that were asked for


class Cursor:
    def __init__(self, text: bytes) -> None:
        self.text = text
        self.at, self.size = 0, len(text)

    def peek(self) -> int:
        return self.text[self.at] if self.at < self.size else 0

    def skip_past(self, wanted: int) -> int:
        while self.at < self.size and self.text[self.at] != wanted:
            self.at += 1
        self.at += 1
        return 0

    def integer(self) -> int:
        negative = self.peek() == ord("-")
        self.at += negative
        value = 0
        while ord("0") <= self.peek() <= ord("9"):
            value = 10 * value + self.peek() - ord("0")
            self.at += 1
        return 0 - value if negative else value

    def degrees(self, limit: int) -> int:
        """A coordinate in stored units, or NOWHERE if it is absent or past the limit."""
        negative = self.peek() == ord("-")
        self.at += negative
        if not ord("0") <= self.peek() <= ord("9"):
            return NOWHERE
        scale = 10_000_000
        value = self.integer() * scale
        if self.peek() == ord("."):
            self.at += 1
            while ord("0") <= self.peek() <= ord("9"):
                scale //= 10
                value += (self.peek() - ord("0")) * scale
                self.at += 1
        if value > limit * 10_000_000:
            return NOWHERE
        return -value if negative else value


def parse_refs(text: bytes) -> tuple[Any, Any]:
    """The ids and (lat, lon) in `n1xy,n2x8.5y47.1,…`."""
    count = text.count(b"n")
    ids, positions = np.empty(count, np.int64), np.full((count, 2), NOWHERE, np.int32)
    cursor = Cursor(text)
    for i in range(count):
        cursor.skip_past(ord("n"))
        ids[i] = cursor.integer()
        if cursor.peek() == ord("x"):
            cursor.at += 1
            positions[i, 1] = cursor.degrees(180)
            cursor.at += 1
            positions[i, 0] = cursor.degrees(90)
    return np.asarray(ids), np.asarray(positions)


def find(ids: Any, wanted: int) -> int:
    """Where a number stands among the sorted `ids`, or -1."""
    at = first_at_least(cython.address(ids[0]), len(ids), wanted) if len(ids) else 0  # type: ignore[name-defined]
    return at if at < len(ids) and ids[at] == wanted else -1


def scan_nodes(text: bytes, ids: Any, positions: Any, versions: Any) -> list[TaggedNode]:
    """Fill in the positions of the sorted `ids` from lines like `n1 v2 dV Tk=v x8.5 y47.1`.

    Return every node that has tags.
    """
    cursor = Cursor(text)
    tagged = []
    while cursor.at < cursor.size:
        cursor.at += 1
        node_id = cursor.integer()
        cursor.skip_past(ord("v"))
        version = min(cursor.integer(), NOWHERE)
        cursor.skip_past(ord("T"))
        tags_start = cursor.at
        cursor.skip_past(ord(" "))
        tags_end = cursor.at - 1
        cursor.at += 1
        lon = cursor.degrees(180)
        cursor.skip_past(ord("y"))
        lat = cursor.degrees(90)
        cursor.skip_past(ord("\n"))
        at = find(ids, node_id)
        if at >= 0 and version >= versions[at] and lat != NOWHERE and lon != NOWHERE:
            positions[at, 0], positions[at, 1], versions[at] = lat, lon, version
        if tags_end > tags_start:
            tags = text[tags_start:tags_end]
            tagged.append(TaggedNode(node_id, version, lat, lon, tags, at >= 0))
    return tagged
