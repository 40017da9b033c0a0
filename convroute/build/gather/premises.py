"""Gathering premises: whatever has an address or is a landmark, each as one point."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, locate
from convroute.build.gather.batches import newest
from convroute.build.gather.nodes import NodeGatherer, Positions
from convroute.build.gather.relations import Relations, Tags
from convroute.model import NOWHERE, UNITS_PER_DEGREE
from convroute.osm.objects import KIND_LETTERS, NODE, RELATION, WAY
from convroute.osm.selection import NO_MEANING, Batch, View
from convroute.profile import premises
from convroute.profile.premises import NUMBER_KEY, POSTAL_KEYS, Landmark, Postal
from convroute.profile.text import clean

_CORNERS = 4  # the nodes, evenly spread along a way, whose mean stands for it
_HALF_TURN = 180 * UNITS_PER_DEGREE
_ROW = np.dtype(
    [
        *(("osm_id", "i8"), ("version", "i4")),
        *(("postal", "i4"), ("number", "i4"), ("landmark", "i4")),  # meanings
    ]
)


@dataclass
class Premises:
    """Each of the numbers is a position in the list of that name, or NO_MEANING."""

    position: Positions
    postal: Ints
    number: Ints
    landmark: Ints
    postals: list[Postal]
    numbers: list[str]
    landmarks: list[Landmark]


class PremisesGatherer:
    def __init__(self) -> None:
        self._postal = View(POSTAL_KEYS, POSTAL_KEYS.__contains__, premises.postal_of)
        self._number = View((NUMBER_KEY,), NUMBER_KEY.__eq__, premises.number_of)
        self._landmark = View(
            premises.LANDMARK_TRIGGERS, premises.is_landmark_key, premises.landmark_of
        )
        # In France and elsewhere, a house often has its street only through such a relation.
        self._streets = Relations(View(("type",), ("type", "name").__contains__, _street_relation))
        self.views: list[View[Any]] = [
            self._postal,
            self._number,
            self._landmark,
            self._streets.view,
        ]
        self._rows = {kind: [np.empty(0, _ROW)] for kind in (NODE, WAY, RELATION)}
        self._node_positions = [np.empty((0, 2), np.int32)]
        self._corners = [np.empty((0, _CORNERS), np.int64)]  # node ids, by way
        self._outer_ways: list[list[int]] = []  # by relation
        self._members: Ints = np.empty(0, np.int64)

    def add_relations(self, batch: Batch) -> None:
        self._streets.add(batch)
        for row in np.flatnonzero(self._add(RELATION, batch, self._is_meant(batch))).tolist():
            ways = (member for member in batch.members(row) if member.kind == "w")
            self._outer_ways.append([w.osm_id for w in ways if w.role in ("outer", "outline", "")])

    def member_ways(self) -> list[int]:
        """Call it after the last relation."""
        members = sorted({way for ways in self._outer_ways for way in ways})
        self._members = np.array(members, np.int64)
        return members

    def add_ways(self, batch: Batch) -> None:
        size = batch.rows["size"]
        is_member = locate(self._members, batch.rows["osm_id"])[1]
        chosen = self._add(WAY, batch, (self._is_meant(batch) | is_member) & (size > 0))
        along = (size[chosen, None] - 1) * (2 * np.arange(_CORNERS) + 1) // (2 * _CORNERS)
        self._corners.append(batch.refs["osm_id"][batch.first_ref[:-1][chosen, None] + along])

    def wanted_nodes(self) -> Ints:
        return np.concatenate(self._corners).ravel()

    def add_nodes(self, batch: Batch) -> None:
        chosen = self._add(NODE, batch, self._is_meant(batch))
        self._node_positions.append(batch.rows["position"][chosen])

    def finish(self, nodes: NodeGatherer) -> Premises:
        rows = {kind: np.concatenate(parts) for kind, parts in self._rows.items()}
        position = {
            NODE: np.concatenate(self._node_positions),
            WAY: _centres(nodes.positions(np.concatenate(self._corners))),
        }
        position[RELATION] = self._relation_positions(rows[WAY]["osm_id"], position[WAY])
        for kind in (NODE, WAY, RELATION):
            kept = newest(rows[kind]["osm_id"], rows[kind]["version"])
            rows[kind], position[kind] = rows[kind][kept], position[kind][kept]
            self._give_streets(kind, rows[kind])
        joined = np.concatenate(list(rows.values()))
        positions = np.concatenate(list(position.values()))
        is_meant = (joined["postal"] >= 0) | (joined["landmark"] >= 0)
        kept = np.flatnonzero(is_meant & (positions != NOWHERE).all(axis=1))
        return Premises(
            positions[kept],
            postal=joined["postal"][kept],
            number=joined["number"][kept],
            landmark=joined["landmark"][kept],
            postals=self._postal.meanings,
            numbers=self._number.meanings,
            landmarks=self._landmark.meanings,
        )

    def _is_meant(self, batch: Batch) -> Mask:
        views = self._postal, self._number, self._landmark
        return np.asarray(np.any([batch.meaning(view) != NO_MEANING for view in views], axis=0))

    def _add(self, kind: int, batch: Batch, chosen: Mask) -> Mask:
        rows = np.empty(np.count_nonzero(chosen), _ROW)
        for name in ("osm_id", "version"):
            rows[name] = batch.rows[name][chosen]
        rows["postal"] = batch.meaning(self._postal)[chosen]
        rows["number"] = batch.meaning(self._number)[chosen]
        rows["landmark"] = batch.meaning(self._landmark)[chosen]
        self._rows[kind].append(rows)
        return chosen

    def _relation_positions(self, way_id: Ints, way_position: Positions) -> Positions:
        order = np.argsort(way_id, kind="stable")
        way_id, way_position = way_id[order], way_position[order]
        position = np.full((len(self._outer_ways), 2), NOWHERE, np.int32)
        for relation, ways in enumerate(self._outer_ways):
            at, found = locate(way_id, np.array(ways, np.int64))
            if found.any():
                position[relation] = _centres(way_position[at[found]][None])[0]
        return position

    def _give_streets(self, kind: int, rows: NDArray[np.void]) -> None:
        """Houses that name no street get that of their relation."""
        postals, osm_id = self._postal.meanings, rows["osm_id"].copy()
        for _, relation in sorted(self._streets.items()):
            houses = [m.osm_id for m in relation.members if m.kind == KIND_LETTERS[kind]]
            at, found = locate(osm_id, np.array(houses, np.int64))
            at = at[found][rows["number"][at[found]] != NO_MEANING]
            for number in sorted(set(rows["postal"][at].tolist())):
                postal = postals[number] if number != NO_MEANING else Postal("", "", (), "")
                if not postal.street:
                    rows["postal"][at[rows["postal"][at] == number]] = len(postals)
                    postals.append(postal._replace(street=clean(relation.tags["name"])))


def _street_relation(tags: Tags) -> Tags | None:
    return tags if tags.get("type") in ("associatedStreet", "street") and "name" in tags else None


def _centres(corners: Positions) -> Positions:
    """The mean of each row's corners that have a position, even across longitude 180."""
    is_located = corners[:, :, :1] != NOWHERE
    base = corners[np.arange(len(corners)), is_located[:, :, 0].argmax(axis=1)].astype(np.int64)
    steps = (corners - base[:, None] + _HALF_TURN) % (2 * _HALF_TURN) - _HALF_TURN
    count = is_located.sum(axis=1)
    centre = base + (steps * is_located).sum(axis=1) // np.maximum(count, 1)
    centre = (centre + _HALF_TURN) % (2 * _HALF_TURN) - _HALF_TURN
    return np.where(count > 0, centre, NOWHERE).astype(np.int32)
