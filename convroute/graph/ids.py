"""Sorted OSM ids, which a graph file keeps in halves to save space."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from typing import Any


class SortedIds:
    def __init__(self, sections: Mapping[str, Any], name: str) -> None:
        self._low, self._high = sections[f"{name}_low"], sections[f"{name}_high"]
        self._run = sections[f"{name}_run"]

    def __getitem__(self, number: int) -> int:
        return int(self._high[bisect_right(self._run, number) - 1] << 32 | self._low[number])

    def find(self, osm_id: int) -> int | None:
        run = bisect_left(self._high, osm_id >> 32)
        if run == len(self._high):
            return None
        stop = self._run[run + 1] if run + 1 < len(self._run) else len(self._low)
        number = bisect_left(self._low, osm_id & 0xFFFFFFFF, self._run[run], stop)
        return number if number < stop and self[number] == osm_id else None
