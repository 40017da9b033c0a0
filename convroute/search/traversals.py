"""A path's traversals, for Python code."""

import struct
from typing import NamedTuple

from convroute.search.path import Path

_RECORD = struct.Struct("=4I")


class Traversal(NamedTuple):
    """One dart as a route drives it: whole, unless the trip starts or ends on it."""

    dart: int
    level: int
    time_ms: int
    length_cm: int


def traversals_of(path: Path) -> list[Traversal]:
    return list(map(Traversal._make, _RECORD.iter_unpack(path.traversal_bytes())))
