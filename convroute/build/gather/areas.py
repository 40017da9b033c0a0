"""Gathering settlements and boundaries, whether they are mapped as nodes, ways or relations."""

from typing import Any, NamedTuple

import numpy as np

from convroute.build.arrays import Ints, locate
from convroute.build.gather.nodes import NodeGatherer, Positions
from convroute.build.gather.relations import Relations, Tags
from convroute.model import NOWHERE, PLACE_KINDS
from convroute.osm.objects import Relation
from convroute.osm.selection import Batch, View
from convroute.profile.areas import AREA_TRIGGERS, AreaTags, area_of, is_area_key
from convroute.profile.settlements import Settlement, settlement_of

_RING_ROLES = ("outer", "inner", "")


class MappedArea(NamedTuple):
    tags: AreaTags
    position: tuple[int, int] | None  # of a node: (lat, lon) in stored units
    lines: list[Positions]  # of a way or a relation: its outline, if the map has all of it


class _Object(NamedTuple):
    version: int
    tags: Tags | None  # None for a way that is only a member
    shape: Any  # a node's position, or a way's node ids


def _if_area(tags: Tags) -> Tags | None:
    return tags if area_of(tags) else None


def _rings(relation: Relation) -> list[int]:
    return sorted({m.osm_id for m in relation.members if m.kind == "w" and m.role in _RING_ROLES})


class AreaGatherer:
    """There are few of these, so Python handles each."""

    def __init__(self) -> None:
        self._view: View[Tags] = View(AREA_TRIGGERS, is_area_key, _if_area)
        self._relations = Relations(self._view)
        self._rings: dict[int, list[int]] = {}  # by relation: the ways of its outline
        self._members: Ints = np.empty(0, np.int64)
        self._ways: dict[int, _Object] = {}
        self._nodes: dict[int, _Object] = {}
        self.views: list[View[Any]] = [self._view]

    def add_relations(self, batch: Batch) -> None:
        self._relations.add(batch)

    def member_ways(self) -> list[int]:
        """Call it after the last relation."""
        self._rings = {osm_id: _rings(relation) for osm_id, relation in self._relations.items()}
        members = sorted({way for ways in self._rings.values() for way in ways})
        self._members = np.array(members, np.int64)
        return members

    def add_ways(self, batch: Batch) -> None:
        is_member = locate(self._members, batch.rows["osm_id"])[1]
        for row in np.flatnonzero(is_member | (batch.meaning(self._view) >= 0)).tolist():
            refs = batch.refs["osm_id"][batch.first_ref[row] : batch.first_ref[row + 1]]
            self._keep(self._ways, batch, row, refs.copy())

    def wanted_nodes(self) -> Ints:
        return np.concatenate([np.empty(0, np.int64), *(way.shape for way in self._ways.values())])

    def add_nodes(self, batch: Batch) -> None:
        for row in np.flatnonzero(batch.meaning(self._view) >= 0).tolist():
            if NOWHERE not in (position := tuple(batch.rows["position"][row].tolist())):
                self._keep(self._nodes, batch, row, position)

    def settlements(self) -> dict[int, Settlement]:
        return {
            osm_id: settlement
            for osm_id, node in self._nodes.items()
            if (settlement := settlement_of(node.tags or {}, *node.shape))
        }

    def finish(self, nodes: NodeGatherer) -> list[MappedArea]:
        """Nodes, relations, then ways, each in order of id."""
        areas = [
            MappedArea(tags, node.shape, [])
            for _, node in sorted(self._nodes.items())
            if (tags := area_of(node.tags or {})) and tags.kind in PLACE_KINDS
        ]
        outlines = [(r.tags, self._rings[osm_id]) for osm_id, r in sorted(self._relations.items())]
        outlines += [
            (way.tags, [osm_id])
            for osm_id, way in sorted(self._ways.items())
            if way.tags and len(way.shape) > 3 and way.shape[0] == way.shape[-1]
        ]
        stops = np.cumsum([len(way.shape) for way in self._ways.values()], dtype=np.int64)
        shapes = np.split(nodes.positions(self.wanted_nodes()), stops)
        lines = dict(zip(self._ways, shapes, strict=False))
        whole = {way for way, line in lines.items() if NOWHERE not in line}
        for own_tags, members in outlines:
            if tags := area_of(own_tags):
                is_whole = whole.issuperset(members)
                outline = [lines[way] for way in members if is_whole and len(lines[way]) > 1]
                areas.append(MappedArea(tags, None, outline))
        return areas

    def _keep(self, objects: dict[int, _Object], batch: Batch, row: int, shape: object) -> None:
        osm_id, version = int(batch.rows["osm_id"][row]), int(batch.rows["version"][row])
        if osm_id not in objects or objects[osm_id].version <= version:
            meaning = batch.meaning(self._view)[row]
            tags = self._view.meanings[meaning] if meaning >= 0 else None
            objects[osm_id] = _Object(version, tags, shape)
