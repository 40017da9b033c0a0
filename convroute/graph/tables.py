"""The graph as numpy arrays, for work on many edges or on the whole map."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.graph.ids import SortedIds
from convroute.graph.roads import RoadAttributes
from convroute.model import ROAD_CLASSES, SIGNAGE_SHIFT, UNITS_PER_DEGREE

_ARC_ROW = np.dtype([(field, np.uint32) for field in ("tail", "head", "dart", "level", "time_ms")])


def arc_table(roads: RoadAttributes) -> NDArray[Any]:
    """A record for each arc, with its `tail`, `head`, `dart`, `level` and `time_ms`."""
    with roads.file.guard:
        return np.frombuffer(roads.network.arc_rows(), _ARC_ROW)


def node_junctions(roads: RoadAttributes) -> NDArray[np.int64]:
    """The junction of each node."""
    count = roads.network.junction_count
    junctions = np.append(np.arange(count), roads.file.sections["copy_junction"]).astype(np.int64)
    if len(junctions) != roads.network.node_count or junctions.max(initial=0) >= count:
        raise roads.file.damaged()
    return junctions


def component_ranks(roads: RoadAttributes) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
    """By node, the rank of the largest component that it leads to, and that it comes from."""
    sections, ranks = roads.file.sections, np.zeros((roads.network.node_count, 2), np.uint8)
    with roads.file.guard:
        ranks[np.asarray(sections["stray_node"])] = np.reshape(sections["stray_networks"], (-1, 2))
    return ranks[:, 0], ranks[:, 1]


def osm_node_ids(roads: RoadAttributes, junctions: list[int]) -> list[int]:
    """It sorts all the junctions, so ask for many at once."""
    ids = SortedIds(roads.file.sections, "osm_node")
    with roads.file.guard:
        positions = np.argsort(roads.file.sections["osm_node_junction"])[junctions]
        return [ids[position] for position in positions.tolist()]


def edge_kinds(roads: RoadAttributes, edges: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The road class of each edge, as a position in ROAD_CLASSES; and its flags."""
    sections = roads.file.sections
    with roads.file.guard:
        ways = np.asarray(sections["edge_way"])[edges]
        road_class = np.asarray(sections["way_label"])[ways] % (1 << SIGNAGE_SHIFT)
        flags = np.asarray(sections["edge_flags"])[edges]
    if road_class.max(initial=0) >= len(ROAD_CLASSES):
        raise roads.file.damaged()
    return road_class, flags


def edge_starts(roads: RoadAttributes, edges: NDArray[Any]) -> NDArray[np.float64]:
    """The (lon, lat) at which each edge begins."""
    sections = roads.file.sections
    with roads.file.guard:
        junctions = np.asarray(sections["dart_tail"])[2 * edges]
        lat_lon = np.asarray(sections["junction_position"]).reshape(-1, 2)[junctions]
    return np.asarray(lat_lon[:, ::-1] / UNITS_PER_DEGREE)
