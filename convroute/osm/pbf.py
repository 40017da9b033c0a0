"""Reading a PBF file one kind of object at a time, unpacking only the blocks that hold it."""

import os
from bisect import bisect_left
from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import IO

from convroute.osm.blobs import list_blobs, parse_header, unpack
from convroute.osm.decoder import Block
from convroute.osm.objects import NODE, RELATION, WAY
from convroute.osm.selection import Batch, Selection

_BLOCKS_AHEAD = 8
_MAX_THREADS = 4  # that many unpack faster than one can decode


class UnsortedError(Exception):
    """A block that was passed over holds objects that were asked for. Read again from the start."""


class PbfFile:
    """Nearly every file has its nodes first, then its ways, then its relations.

    So bisection finds where each kind begins. If that proves wrong, `select` raises UnsortedError
    once, and from then on looks into every block that it does not know yet.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        header, *self._blobs = list_blobs(file)
        self.header = parse_header(unpack(header.read(file)))
        self._kinds: dict[int, set[int]] = {}  # of the blocks that have been unpacked
        numbers = range(len(self._blobs))
        ways = bisect_left(numbers, WAY, key=self._last_kind)
        relations = bisect_left(numbers, RELATION, ways, key=self._last_kind)
        self._blocks_of = {
            NODE: numbers[: ways + 1],
            WAY: numbers[ways : relations + 1],
            RELATION: numbers[relations:],
        }

    def select(self, kind: int, selection: Selection) -> Generator[Batch, None, None]:
        for number in self._kinds:  # those that bisection looked into
            self._check_order(number)
        numbers = [n for n in self._blocks_of[kind] if kind in self._kinds.get(n, {kind})]
        for number, data in zip(numbers, self._unpacked(numbers), strict=True):
            block = Block(data)
            self._kinds[number] = block.kinds
            self._check_order(number)
            if kind in block.kinds and len((batch := Batch(block, kind, selection)).rows):
                yield batch

    def _check_order(self, number: int) -> None:
        if any(number not in self._blocks_of[kind] for kind in self._kinds[number]):
            self._blocks_of = dict.fromkeys(self._blocks_of, range(len(self._blobs)))
            raise UnsortedError

    def _last_kind(self, number: int) -> int:
        self._kinds[number] = Block(unpack(self._blobs[number].read(self._file))).kinds
        return max(self._kinds[number], default=NODE)

    def _unpacked(self, numbers: list[int]) -> Generator[bytes, None, None]:
        """zlib lets go of the GIL, so the other cores unpack a few blocks ahead."""
        waiting: deque[Future[bytes]] = deque()
        with ThreadPoolExecutor(min(os.cpu_count() or 1, _MAX_THREADS)) as pool:
            for number in numbers:
                waiting.append(pool.submit(unpack, self._blobs[number].read(self._file)))
                if len(waiting) > _BLOCKS_AHEAD:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
