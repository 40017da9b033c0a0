"""The OSM ids of junctions, for a process that lives long and asks for them often."""

import numpy as np

from convroute.graph.guard import guarded
from convroute.graph.ids import SortedIds
from convroute.graph.reading import GraphFile


class NodeIds:
    """The file lists junctions by id. This holds the inverse, at four bytes a junction."""

    def __init__(self, file: GraphFile) -> None:
        self.file, self._ids = file, SortedIds(file.sections, "osm_node")
        junctions = np.asarray(file.sections["osm_node_junction"])
        self._positions = np.zeros(len(junctions), np.uint32)
        with file.guard:
            self._positions[junctions] = np.arange(len(junctions), dtype=np.uint32)

    @guarded
    def of_tail(self, dart: int) -> int:
        """The id of the junction that the dart leaves."""
        return self._ids[int(self._positions[self.file.sections["dart_tail"][dart]])]
