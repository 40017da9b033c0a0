"""Gathering the ways that cars may drive, and the closed roads that meet them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, locate, ranges
from convroute.build.gather.relations import RelationGatherer
from convroute.model import NOWHERE, ROAD_CLASSES
from convroute.names import Label
from convroute.osm.objects import parse_tags
from convroute.osm.opl import parse_refs
from convroute.profile.ferries import ferry_member_tags
from convroute.profile.signs import SIGN_KEYS, way_label
from convroute.profile.tags import ROAD_KEYS, RoadRule

Judge = Callable[[Mapping[str, str]], RoadRule | str]  # a rule, or why a car may not drive there
Positions = NDArray[np.int32]  # rows of (lat, lon) in stored units, or of NOWHERE

_RULE_KEYS = frozenset(key.encode() for key in ROAD_KEYS)
_SIGN_KEYS = frozenset(key.encode() for key in SIGN_KEYS)
# Whatever looks like a road from a car, and the class that stands for it.
_LOOKS_LIKE = {name: number for number, name in enumerate(ROAD_CLASSES) if name != "ferry"}
_LOOKS_LIKE |= dict.fromkeys(("busway", "bus_guideway", "escape"), ROAD_CLASSES.index("road"))
_NO_ROAD = -1

_ROW = np.dtype(
    [("osm_id", "i8"), ("version", "i8"), ("verdict", "i4"), ("label", "i4"), ("size", "i4")]
)


@dataclass
class Ways:
    """Drivable ways in order of id, each once."""

    osm_id: Ints
    rule: Ints  # a position in `rules`
    label: Ints  # a position in `labels`
    size: Ints  # how many items of `node` are the way's
    node: Ints  # positions in `node_id`, way after way
    rules: list[RoadRule]
    labels: list[Label]
    node_id: Ints  # ascending
    node_position: Positions


@dataclass
class ClosedWays:
    """Roads and tracks that no car may drive but that touch a drivable way, in order of id."""

    osm_id: Ints
    road_class: Ints  # a position in ROAD_CLASSES; a busway counts as "road"
    label: Ints  # a position in `Ways.labels`
    size: Ints  # how many items of `node_id` and `position` are the way's
    node_id: Ints  # OSM ids, way after way
    position: Positions


class GatheredWays(NamedTuple):
    """The ways before the nodes are read."""

    drivable: Ways
    closed: ClosedWays


class _Verdict(NamedTuple):
    rule: RoadRule | str
    closed_class: int  # of a closed road; otherwise _NO_ROAD

    @property
    def is_road(self) -> bool:
        return not isinstance(self.rule, str) or self.closed_class != _NO_ROAD


class WayGatherer:
    """Tags are judged once for each distinct set of those that matter."""

    def __init__(self, judge: Judge) -> None:
        self.relations = RelationGatherer()
        self.skipped: Counter[str] = Counter()
        self._judge = judge
        self._rows = [np.empty(0, _ROW)]
        self._refs: list[Ints] = [np.empty(0, np.int64)]
        self._located: list[tuple[Ints, Positions]] = []
        self._verdict_of: dict[bytes, int] = {}
        self._label_of: dict[bytes, int] = {}
        self._verdicts: list[_Verdict] = []
        self._labels: list[Label] = []
        self._header_time = self._newest_edit = b""  # in ISO 8601, which sorts as text

    @property
    def map_date(self) -> date | None:
        try:
            return date.fromisoformat((self._header_time or self._newest_edit)[:10].decode())
        except ValueError:
            return None

    def add(self, chunk: bytes) -> None:
        rows, kept = [], []
        judged = cache(self._judged)  # for this chunk alone, as names make most tag lists unique
        for line in chunk.splitlines():
            if line.startswith(b"r"):
                self.relations.add(line)
            elif line.startswith(b"#"):
                self._header_time = line[1:]
            else:
                name, version, *_, edited, tags, members = line.split(b" ")
                osm_id = int(name[1:])
                if osm_id in self.relations.ferries_of_way:
                    verdict, label = self._judged_ferry(osm_id, parse_tags(tags[1:]))
                else:
                    verdict, label = judged(tags[1:])
                size = 0
                if label >= 0:
                    kept.append(members)
                    size = members.count(b"n")
                    if edited.startswith(b"t"):
                        self._newest_edit = max(self._newest_edit, edited[1:])
                rows.append((osm_id, int(version[1:]), verdict, label, size))
        self._rows.append(np.array(rows, _ROW))
        ids, positions = parse_refs(b"".join(kept))
        self._refs.append(ids)
        known = (positions != NOWHERE).all(axis=1)
        if known.any():
            self._located.append((ids[known], positions[known]))

    def _judged(self, tags: bytes) -> tuple[int, int]:
        """The numbers of the way's verdict and of its label, which is -1 if it is no road."""
        ruling, signs = [], []
        for tag in tags.split(b","):
            key = tag.partition(b"=")[0]
            if key in _RULE_KEYS:
                ruling.append(tag)
            if key in _SIGN_KEYS:
                signs.append(tag)
        text = b",".join(ruling)
        number = self._verdict_of.setdefault(text, len(self._verdicts))
        if number == len(self._verdicts):
            self._verdicts.append(self._verdict(parse_tags(text)))
        if not self._verdicts[number].is_road:
            return number, -1
        text = b",".join(signs)
        label = self._label_of.setdefault(text, len(self._labels))
        if label == len(self._labels):
            self._labels.append(way_label(parse_tags(text)))
        return number, label

    def _judged_ferry(self, osm_id: int, own_tags: dict[str, str]) -> tuple[int, int]:
        """As `_judged`, for a member of a ferry route. It replaces the way's earlier line."""
        tags = ferry_member_tags(own_tags, self.relations.ferry_tags(osm_id))
        self._verdicts.append(verdict := self._verdict(tags))
        if not verdict.is_road:
            return len(self._verdicts) - 1, -1
        self._labels.append(way_label(tags))
        return len(self._verdicts) - 1, len(self._labels) - 1

    def _verdict(self, tags: dict[str, str]) -> _Verdict:
        rule = self._judge(tags)
        if not isinstance(rule, str) or tags.get("area") == "yes":
            return _Verdict(rule, _NO_ROAD)
        return _Verdict(rule, _LOOKS_LIKE.get(tags.get("highway", ""), _NO_ROAD))

    def finish(self) -> GatheredWays:
        rows, refs = np.concatenate(self._rows), np.concatenate(self._refs)
        self._rows.clear()
        self._refs.clear()
        first = np.cumsum(rows["size"]) - rows["size"]
        newest = _newest(rows["osm_id"], rows["version"])
        rows, first = rows[newest], first[newest]
        counts = np.bincount(rows["verdict"]).tolist()
        for (rule, _), count in zip(self._verdicts, counts, strict=False):
            if isinstance(rule, str) and rule and count:
                self.skipped[f"ways: {rule}"] += count

        is_rule: Mask = np.array([not isinstance(v.rule, str) for v in self._verdicts], bool)
        is_drivable = is_rule[rows["verdict"]]
        used = rows[is_drivable]
        node_id, node = np.unique(
            refs[ranges(first[is_drivable], used["size"])], return_inverse=True
        )
        drivable = Ways(
            osm_id=used["osm_id"].copy(),
            rule=(np.cumsum(is_rule) - 1)[used["verdict"]],
            label=used["label"].astype(np.int64),
            size=used["size"].astype(np.int64),
            node=node,
            rules=[rule for rule, _ in self._verdicts if not isinstance(rule, str)],
            labels=self._labels,
            node_id=node_id,
            node_position=self._positions_on_ways(node_id),
        )
        is_closed = ~is_drivable & (rows["label"] >= 0)
        closed = rows[is_closed]
        closed_refs = refs[ranges(first[is_closed], closed["size"])]
        return GatheredWays(drivable, self._touching(closed, closed_refs, node_id))

    def _touching(self, rows: NDArray[np.void], refs: Ints, road_node_id: Ints) -> ClosedWays:
        way = np.repeat(np.arange(len(rows)), rows["size"])
        touches = np.zeros(len(rows), bool)
        touches[way[locate(road_node_id, refs)[1]]] = True
        rows, refs = rows[touches], refs[touches[way]]
        node_id, node = np.unique(refs, return_inverse=True)
        classes = np.array([verdict.closed_class for verdict in self._verdicts], np.int8)
        return ClosedWays(
            osm_id=rows["osm_id"].copy(),
            road_class=classes[rows["verdict"]],
            label=rows["label"].astype(np.int64),
            size=rows["size"].astype(np.int64),
            node_id=refs,
            position=self._positions_on_ways(node_id)[node],
        )

    def _positions_on_ways(self, node_id: Ints) -> Positions:
        """Some files give the positions of nodes within the ways."""
        position = np.full((len(node_id), 2), NOWHERE, np.int32)
        for ids, positions in reversed(self._located):
            at, known = locate(node_id, ids)
            position[at[known]] = positions[known]
        return position


def _newest(osm_id: Ints, version: Ints) -> Ints:
    """Where the newest version of each object stands, in order of id. Of equals, the last."""
    order = np.lexsort((version, osm_id))
    return order[np.append(osm_id[order][1:] != osm_id[order][:-1], True)[: len(order)]]
