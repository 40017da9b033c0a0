"""Gathering the positions of the nodes that ways use, and the tags of those on roads."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, locate
from convroute.build.gather.batches import Table, distinct
from convroute.model import NOWHERE
from convroute.osm.selection import Batch, Selection, View, no_positions

Positions = NDArray[np.int32]  # rows of (lat, lon) in stored units, or of NOWHERE

# These keys, and those that start with one and a colon, say nothing of the road.
_NOISE = frozenset(
    "created_by source note fixme FIXME attribution check_date survey ele tiger TMC addr".split()  # noqa: SIM905
)


class NodeGatherer:
    def __init__(self) -> None:
        self.view: View[dict[str, str]] = View(
            (), lambda key: key.partition(":")[0] not in _NOISE, lambda tags: tags or None, True
        )
        self._tagged = Table(tags=self.view)
        self._on_ways: list[tuple[Ints, Positions]] = []
        self._selection = Selection([])

    def note_positions(self, ways: Batch) -> None:
        """Some files give the positions of nodes within the ways."""
        if (known := ways.refs["position"][:, 0] != NOWHERE).any():
            known &= ways.refs["position"][:, 1] != NOWHERE
            self._on_ways.append((ways.refs["osm_id"][known], ways.refs["position"][known]))

    def selection(self, wanted: list[Ints], views: list[View[Any]]) -> Selection:
        """What to ask of the file: the positions of the `wanted` ids, and what the views show."""
        node_id = distinct(np.concatenate(wanted))
        position = no_positions(len(node_id))
        while self._on_ways:
            ids, positions = self._on_ways.pop()
            at, known = locate(node_id, ids)
            position[at[known]] = positions[known]
        self._selection = Selection([self.view, *views], node_id, position)
        return self._selection

    def add(self, batch: Batch) -> None:
        is_tagged = batch.meaning(self.view) >= 0
        self._tagged.add(batch, is_tagged, is_tagged)

    def positions(self, node_id: Ints) -> Positions:
        """Of ids that were wanted, in an array of any shape."""
        return self._selection.position[np.searchsorted(self._selection.listed, node_id)]

    def tags(self, node_id: Ints) -> dict[int, dict[str, str]]:
        """Of those of these ascending ids that have tags in their newest version."""
        rows, _ = self._tagged.finish()
        rows = rows[locate(node_id, rows["osm_id"])[1]]
        newest = self._selection.version[np.searchsorted(self._selection.listed, rows["osm_id"])]
        rows = rows[rows["version"] >= newest]
        tags = map(self.view.meanings.__getitem__, rows["tags"].tolist())
        return dict(zip(rows["osm_id"].tolist(), tags, strict=True))
