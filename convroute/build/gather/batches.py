"""Joining the batches of a map into arrays that hold the newest version of each object."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, Mask, ranges
from convroute.osm.selection import Batch, View


class Table:
    """Objects of one kind, with their meanings to some named views, and their nodes."""

    def __init__(self, **views: View[Any]) -> None:
        self._views = views
        own = [("osm_id", "i8"), ("version", "i4"), ("size", "i4")]
        self._record = np.dtype([*own, *((name, "i4") for name in views)])
        # Many small arrays would stay with the process when freed; one large buffer is given back.
        self._rows, self._refs = bytearray(), bytearray()

    def add(self, batch: Batch, chosen: Mask, with_nodes: Mask) -> None:
        """Keep the chosen rows. The nodes are kept of those in both masks."""
        rows = np.empty(np.count_nonzero(chosen), self._record)
        for name in ("osm_id", "version"):
            rows[name] = batch.rows[name][chosen]
        rows["size"] = (batch.rows["size"] * with_nodes)[chosen]
        for name, view in self._views.items():
            rows[name] = batch.meaning(view)[chosen]
        self._rows += rows.data
        if len(batch.refs):
            self._refs += batch.refs["osm_id"][
                np.repeat(chosen & with_nodes, batch.rows["size"])
            ].data

    def finish(self) -> tuple[NDArray[np.void], Ints]:
        """The rows in order of id, and the ids of their nodes. The table is left empty."""
        rows, refs = np.frombuffer(self._rows, self._record), np.frombuffer(self._refs, np.int64)
        self._rows, self._refs = bytearray(), bytearray()
        if (rows["osm_id"][1:] > rows["osm_id"][:-1]).all():
            return rows, refs
        kept = newest(rows["osm_id"], rows["version"])
        first = np.cumsum(rows["size"]) - rows["size"]
        return rows[kept], refs[ranges(first[kept], rows["size"][kept])]


def newest(osm_id: Ints, version: Ints) -> Ints:
    """Where the newest version of each object stands, in order of id. Of equals, the last."""
    order = np.lexsort((version, osm_id))
    kept: Ints = order[np.append(osm_id[order][1:] != osm_id[order][:-1], True)[: len(order)]]
    return kept


def distinct(ids: Ints) -> Ints:
    """Ascending, each once. It sorts `ids` in place; `np.unique` would hash, which is slower."""
    ids.sort()
    kept: Ints = ids[np.append(True, ids[1:] != ids[:-1])[: len(ids)]]
    return kept
