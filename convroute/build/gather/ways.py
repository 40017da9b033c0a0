"""Gathering the ways that cars may drive, and the closed roads that meet them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, locate
from convroute.build.gather.batches import Table, distinct
from convroute.build.gather.nodes import Positions
from convroute.model import ROAD_CLASSES
from convroute.osm.selection import NO_MEANING, Batch, View, no_positions
from convroute.profile.ferries import ferry_member_tags
from convroute.profile.naming import is_name_key, names_of
from convroute.profile.signs import SIGN_KEYS, WaySigns, way_signs
from convroute.profile.tags import ROAD_KEYS, RoadRule

Judge = Callable[[Mapping[str, str]], RoadRule | str]  # a rule, or why a car may not drive there

_WAY_KEYS = ("highway", "route")
# Whatever looks like a road from a car, and the class that stands for it.
_LOOKS_LIKE = {name: number for number, name in enumerate(ROAD_CLASSES) if name != "ferry"}
_LOOKS_LIKE |= dict.fromkeys(("busway", "bus_guideway", "escape"), ROAD_CLASSES.index("road"))
_NO_ROAD = -1
_ONE_WAYS = {"yes": 1, "-1": -1}


@dataclass
class Ways:
    """Drivable ways in order of id, each once."""

    osm_id: Ints
    rule: Ints  # a position in `rules`
    label: Ints  # a position in `labels`
    size: Ints  # how many items of `node` are the way's
    node: Ints  # positions in `node_id`, way after way
    rules: list[RoadRule]
    labels: list[WaySigns]
    node_id: Ints  # ascending
    node_position: Positions
    other_names: Ints  # a position in `name_lists`, or NO_MEANING
    name_lists: list[tuple[str, ...]]

    def forget_nodes(self) -> None:
        """They are most of what was read, and nothing needs them once the ways are cut."""
        self.node, self.node_id = np.zeros(0, np.int32), np.zeros(0, np.int64)
        self.node_position = no_positions(0)


@dataclass
class ClosedWays:
    """Roads and tracks that no car may drive but that touch a drivable way, in order of id."""

    osm_id: Ints
    road_class: Ints  # a position in ROAD_CLASSES; a busway counts as "road"
    label: Ints  # a position in `Ways.labels`
    one_way: Ints  # 1 if its traffic only runs along it, -1 if only against it; else 0
    size: Ints  # how many items of `node_id` and `position` are the way's
    node_id: Ints  # OSM ids, way after way
    position: Positions


class _Verdict(NamedTuple):
    rule: RoadRule | str
    closed_class: int  # of a closed road; otherwise _NO_ROAD
    one_way: int  # as in ClosedWays


class WayGatherer:
    def __init__(self, judge: Judge, ferries_of_way: Mapping[int, list[dict[str, str]]]) -> None:
        self.skipped: Counter[str] = Counter()
        self.last_edit_s = 0  # of any road, since 1970
        self._judge, self._ferries_of_way = judge, ferries_of_way
        self._ferry_ways = np.array(sorted(ferries_of_way), np.int64)
        self._is_road = [False]  # by verdict, after one item for NO_MEANING
        self._verdicts = View(_WAY_KEYS, ROAD_KEYS.__contains__, self._verdict)
        self._labels = View(_WAY_KEYS, SIGN_KEYS.__contains__, way_signs)
        self._other_names = View(
            ("highway",),
            lambda key: key != "name" and is_name_key(key),
            lambda t: names_of(t) or None,
        )
        self._own_tags: View[dict[str, str]] = View((), lambda key: True, dict, of_listed=True)
        self._table = Table(verdict=self._verdicts, label=self._labels, names=self._other_names)
        self.views: list[View[Any]] = [
            self._verdicts,
            self._labels,
            self._other_names,
            self._own_tags,
        ]

    def add(self, batch: Batch) -> None:
        verdict, label = batch.meaning(self._verdicts), batch.meaning(self._labels)
        for row in np.flatnonzero(locate(self._ferry_ways, batch.rows["osm_id"])[1]).tolist():
            own_tags = self._own_tags.meanings[batch.meaning(self._own_tags)[row]]
            tags = ferry_member_tags(own_tags, self._ferries_of_way[int(batch.rows["osm_id"][row])])
            verdict[row], label[row] = self._verdicts.add(tags), self._labels.add(tags)
        is_road = np.array(self._is_road)[verdict + 1]
        self._table.add(batch, verdict != NO_MEANING, is_road)
        self.last_edit_s = int(batch.rows["edited_s"][is_road].max(initial=self.last_edit_s))

    def _verdict(self, tags: dict[str, str]) -> _Verdict:
        rule, closed_class = self._judge(tags), _NO_ROAD
        if isinstance(rule, str) and tags.get("area") != "yes":
            closed_class = _LOOKS_LIKE.get(tags.get("highway", ""), _NO_ROAD)
        self._is_road.append(not isinstance(rule, str) or closed_class != _NO_ROAD)
        return _Verdict(rule, closed_class, _ONE_WAYS.get(tags.get("oneway", ""), 0))

    def finish(self) -> tuple[Ways, ClosedWays]:
        """The ways, whose nodes have no positions yet."""
        rows, refs = self._table.finish()
        verdicts = self._verdicts.meanings
        for (rule, *_), count in zip(verdicts, np.bincount(rows["verdict"]).tolist(), strict=False):
            if isinstance(rule, str) and rule and count:
                self.skipped[f"ways: {rule}"] += count
        is_rule: Mask = np.array([not isinstance(rule, str) for rule, *_ in verdicts], bool)
        is_drivable = is_rule[rows["verdict"]]
        used, on_used = rows[is_drivable], np.repeat(is_drivable, rows["size"])
        refs, other_refs = refs[on_used], refs[~on_used]
        node_id = distinct(refs.copy())
        drivable = Ways(
            osm_id=used["osm_id"].copy(),
            rule=(np.cumsum(is_rule) - 1)[used["verdict"]],
            label=used["label"].astype(np.int64),
            size=used["size"].astype(np.int64),
            node=np.searchsorted(node_id, refs).astype(np.int32),
            rules=[rule for rule, *_ in verdicts if not isinstance(rule, str)],
            labels=self._labels.meanings,
            node_id=node_id,
            node_position=no_positions(0),
            other_names=used["names"].copy(),
            name_lists=self._other_names.meanings,
        )
        return drivable, self._touching(rows[~is_drivable], other_refs, node_id)

    def _touching(self, rows: NDArray[np.void], refs: Ints, road_node_id: Ints) -> ClosedWays:
        way = np.repeat(np.arange(len(rows)), rows["size"])
        touches = np.zeros(len(rows), bool)
        touches[way[locate(road_node_id, refs)[1]]] = True
        rows = rows[touches]
        classes = np.array([verdict.closed_class for verdict in self._verdicts.meanings], np.int8)
        return ClosedWays(
            osm_id=rows["osm_id"].copy(),
            road_class=classes[rows["verdict"]],
            label=rows["label"].astype(np.int64),
            one_way=np.array([v.one_way for v in self._verdicts.meanings], np.int8)[
                rows["verdict"]
            ],
            size=rows["size"].astype(np.int64),
            node_id=refs[touches[way]],
            position=no_positions(0),
        )
