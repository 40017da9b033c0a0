"""From the OPL stream to arrays of the drivable ways, and of only the nodes that they use."""

import re
from array import array
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, locate, ranges
from convroute.model import NOWHERE, OPEN
from convroute.names import Label
from convroute.osm.opl import parse_refs, scan_nodes
from convroute.profile.signs import SIGN_KEYS, Place, place_of, way_label
from convroute.profile.tags import ROAD_KEYS, RoadRule, barrier_rule, road_rule

_ESCAPE = re.compile(r"%([0-9a-f]+)%")
_NODE_OF_INTEREST = re.compile(rb"(?:^|,)(?:barrier=|locked=|place=|highway=motorway_junction)")
_RULE_KEYS = frozenset(key.encode() for key in ROAD_KEYS)
_SIGN_KEYS = frozenset(key.encode() for key in SIGN_KEYS)


class Relation(NamedTuple):
    version: int
    tags: dict[str, str]
    members: list[tuple[str, int, str]]  # kind ("n", "w" or "r"), id, role


@dataclass
class Ways:
    """Drivable ways in order of id, each once. Nodes are positions in `node_id`."""

    osm_id: Ints
    rule: Ints
    label: Ints
    size: Ints
    node: Ints
    rules: list[RoadRule]
    labels: list[Label]
    node_id: Ints
    node_position: NDArray[np.int32]


@dataclass
class OsmData:
    ways: Ways
    skipped: Counter[str]
    relations: dict[int, Relation]
    barriers: dict[int, int] = field(default_factory=dict)  # node id: who may pass
    exit_numbers: dict[int, str] = field(default_factory=dict)
    places: dict[int, Place] = field(default_factory=dict)


def collect(chunks: Iterable[bytes], report: Callable[[str], None]) -> OsmData:
    """Read a stream in which all ways and relations come before the nodes."""
    gatherer = _WayGatherer()
    nodes: _NodeGatherer | None = None
    report("Reading roads")
    for chunk in chunks:
        start = 0 if chunk.startswith(b"n") else chunk.find(b"\nn") + 1 or len(chunk)
        if start:
            gatherer.add(chunk[:start])
        if start < len(chunk):
            if nodes is None:
                nodes = _NodeGatherer(gatherer.finish())
                report("Reading nodes")
            nodes.add(chunk[start:])
    return gatherer.finish() if nodes is None else nodes.finish()


def _parse_tags(text: bytes) -> dict[str, str]:
    pairs = (tag.partition("=") for tag in text.decode(errors="replace").split(",") if tag)
    return {_unescape(key): _unescape(value) for key, _, value in pairs}


def _unescape(text: str) -> str:
    return _ESCAPE.sub(_character, text) if "%" in text else text


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return "\ufffd" if code > 0x10FFFF or 0xD800 <= code < 0xE000 else chr(code)


class _WayGatherer:
    """Tags are judged once for each distinct set of those that matter."""

    def __init__(self) -> None:
        self.rows = array("q")  # id, version, rule, label, size
        self.refs: list[Ints] = []
        self.located: list[tuple[Ints, NDArray[np.int32]]] = []
        self.rule_of: dict[bytes, int] = {}
        self.label_of: dict[bytes, int] = {}
        self.rules: list[RoadRule | str] = []
        self.labels: list[Label] = []
        self.relations: dict[int, Relation] = {}

    def add(self, chunk: bytes) -> None:
        kept = []
        judge = cache(self._judge)  # for this chunk alone, as names make most tag lists unique
        for line in chunk.splitlines():
            name, version, _, tags, members = line.split(b" ")
            if name.startswith(b"r"):
                self._add_relation(int(name[1:]), int(version[1:]), tags[1:], members[1:])
                continue
            rule, label = judge(tags[1:])
            size = 0
            if label >= 0:
                kept.append(members)
                size = members.count(b"n")
            self.rows.extend((int(name[1:]), int(version[1:]), rule, label, size))
        ids, positions = parse_refs(b"".join(kept))
        self.refs.append(ids)
        known = (positions != NOWHERE).all(axis=1)
        if known.any():
            self.located.append((ids[known], positions[known]))

    def _judge(self, tags: bytes) -> tuple[int, int]:
        """The way's rule, and its label or -1 if it is not drivable."""
        ruling, signs = [], []
        for tag in tags.split(b","):
            key = tag.partition(b"=")[0]
            if key in _RULE_KEYS:
                ruling.append(tag)
            if key in _SIGN_KEYS:
                signs.append(tag)
        text = b",".join(ruling)
        rule = self.rule_of.setdefault(text, len(self.rules))
        if rule == len(self.rules):
            self.rules.append(road_rule(_parse_tags(text)))
        if isinstance(self.rules[rule], str):
            return rule, -1
        text = b",".join(signs)
        label = self.label_of.setdefault(text, len(self.labels))
        if label == len(self.labels):
            self.labels.append(way_label(_parse_tags(text)))
        return rule, label

    def _add_relation(self, osm_id: int, version: int, tags: bytes, members: bytes) -> None:
        if osm_id in self.relations and self.relations[osm_id].version > version:
            return
        parts = (
            part.partition("@") for part in members.decode(errors="replace").split(",") if part
        )
        listed = [(name[0], int(name[1:]), _unescape(role)) for name, _, role in parts]
        self.relations[osm_id] = Relation(version, _parse_tags(tags), listed)

    def finish(self) -> OsmData:
        osm_id, version, rule, label, size = np.frombuffer(self.rows, np.int64).reshape(-1, 5).T
        first = np.cumsum(size) - size
        order = np.lexsort((version, osm_id))
        newest = order[np.append(osm_id[order][1:] != osm_id[order][:-1], True)[: len(order)]]
        skipped: Counter[str] = Counter()
        for judged, count in zip(self.rules, np.bincount(rule[newest]).tolist(), strict=False):
            if isinstance(judged, str) and judged and count:
                skipped[f"ways: {judged}"] += count
        used = newest[label[newest] >= 0]
        refs = np.concatenate([np.empty(0, np.int64), *self.refs])[ranges(first[used], size[used])]
        self.refs.clear()
        node_id, node = np.unique(refs, return_inverse=True)
        position = np.full((len(node_id), 2), NOWHERE, np.int32)
        while self.located:
            ids, positions = self.located.pop()
            at, known = locate(node_id, ids)
            position[at[known]] = positions[known]
        rules = [judged for judged in self.rules if not isinstance(judged, str)]
        rule_number = np.cumsum([not isinstance(judged, str) for judged in self.rules]) - 1
        ways = Ways(
            osm_id[used],
            rule_number[rule[used]].astype(np.int64),
            label[used],
            size[used],
            node,
            rules,
            self.labels,
            node_id,
            position,
        )
        return OsmData(ways, skipped, self.relations)


class _NodeGatherer:
    def __init__(self, data: OsmData) -> None:
        self.data = data
        self.versions = np.full(len(data.ways.node_id), -1, np.int32)
        self.tagged_versions: dict[int, int] = {}

    def add(self, chunk: bytes) -> None:
        data = self.data
        tagged = scan_nodes(chunk, data.ways.node_id, data.ways.node_position, self.versions)
        for osm_id, version, lat, lon, text in tagged:
            if not _NODE_OF_INTEREST.search(text) or self.tagged_versions.get(osm_id, 0) > version:
                continue
            self.tagged_versions[osm_id] = version
            tags = _parse_tags(text)
            data.barriers.pop(osm_id, None)
            if (passage := barrier_rule(tags)) != OPEN:
                data.barriers[osm_id] = passage
            if tags.get("highway") == "motorway_junction" and (number := way_label(tags).ref):
                data.exit_numbers[osm_id] = number
            if NOWHERE not in (lat, lon) and (place := place_of(tags, lat, lon)):
                data.places[osm_id] = place

    def finish(self) -> OsmData:
        """Forget the barriers and exits that a later version of their node has lost."""
        ids = np.array(list(self.tagged_versions), np.int64)
        at, on_road = locate(self.data.ways.node_id, ids)
        for osm_id, newest in zip(
            ids[on_road].tolist(), self.versions[at[on_road]].tolist(), strict=True
        ):
            if newest > self.tagged_versions[osm_id]:
                self.data.barriers.pop(osm_id, None)
                self.data.exit_numbers.pop(osm_id, None)
        return self.data
