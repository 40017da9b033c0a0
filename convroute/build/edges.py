"""From ways to edges: the stretches of road between junctions."""

import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pyproj

from convroute.build.arrays import Floats, Ints, Mask, hilbert_order, locate, ranges
from convroute.build.collect import OsmData
from convroute.model import NOWHERE, UNITS_PER_DEGREE

if TYPE_CHECKING:
    from shapely import Geometry

_GEOD = pyproj.Geod(ellps="WGS84")
_BLOCK = 1 << 15  # points measured at once: it bounds memory, and how long Ctrl-C waits


@dataclass
class Edges:
    """Junctions and edges, both in Hilbert order.

    Dart 2e drives edge e in its way's direction and dart 2e + 1 against it, so a dart d runs
    from `dart_tail[d]` to `dart_tail[d ^ 1]`.
    """

    junction_osm_id: Ints
    junction_position: Ints  # (lat, lon)
    dart_tail: Ints  # the junction that each dart leaves
    way: Ints  # by edge: a position in `OsmData.ways`
    cut_ways: Ints  # those that lost a part, to missing nodes or to the clip
    sequence: Ints  # the edges of one way count up along it
    length_m: Floats
    first_point: Ints  # by edge, and one more: where its `points` begin
    points: Ints  # (lat, lon) of every edge, both ends included

    def __len__(self) -> int:
        return len(self.way)


def inside(area: "Geometry", position: Ints) -> Mask:
    import shapely

    shapely.prepare(area)
    lat, lon = (position / UNITS_PER_DEGREE).T
    return np.asarray(shapely.intersects_xy(area, lon, lat))


def find_edges(data: OsmData, clip: "Geometry | None") -> Edges | None:
    """None if no way has two located nodes in a row."""
    way, node, joined, cut_ways = _runs(data, clip)
    if not len(node):
        return None
    ways = data.ways
    follows = np.append(False, joined[:-1])
    is_junction = np.bincount(node, minlength=len(ways.node_id)) > 1
    is_junction[node[~joined | ~follows]] = True
    barrier, on_road = locate(ways.node_id, np.array(list(data.barriers), np.int64))
    is_junction[barrier[on_road]] = True
    start = np.flatnonzero(is_junction[node] & joined)
    end = np.flatnonzero(is_junction[node] & follows)

    junction_node = np.unique(np.append(node[start], node[end]))
    junction_node = junction_node[hilbert_order(ways.node_position[junction_node])]
    junction = np.zeros(len(ways.node_id), np.int64)
    junction[junction_node] = np.arange(len(junction_node))

    position = ways.node_position[node]
    length_m = np.add.reduceat(np.where(joined, _steps_m(position), 0), start)
    order = hilbert_order((position[start].astype(np.int64) + position[end]) // 2)
    start, end = start[order], end[order]
    return Edges(
        junction_osm_id=ways.node_id[junction_node],
        junction_position=ways.node_position[junction_node],
        dart_tail=np.column_stack([junction[node[start]], junction[node[end]]]).ravel(),
        way=way[start],
        cut_ways=cut_ways,
        sequence=order,
        length_m=length_m[order],
        first_point=np.append(0, np.cumsum(end - start + 1)),
        points=position[ranges(start, end - start + 1)],
    )


def _runs(data: OsmData, clip: "Geometry | None") -> tuple[Ints, Ints, Mask, Ints]:
    """Way and node of each point of road, and whether road joins it to the next; the cut ways."""
    ways = data.ways
    way, node = np.repeat(np.arange(len(ways.size), dtype=np.int32), ways.size), ways.node
    fresh = np.ones(len(node), bool)
    fresh[1:] = (node[1:] != node[:-1]) | (way[1:] != way[:-1])
    way, node = way[fresh], node[fresh]
    located = (ways.node_position != NOWHERE).all(axis=1)
    if broken := len(np.unique(way[~located[node]])):
        data.skipped["ways: split or lost at missing nodes"] = broken
    usable = (located if clip is None else located & inside(clip, ways.node_position))[node]
    joined = np.zeros(len(node), bool)
    joined[:-1] = usable[:-1] & usable[1:] & (way[:-1] == way[1:])
    kept = joined.copy()
    kept[1:] |= joined[:-1]
    return way[kept], node[kept], joined[kept], np.unique(way[~usable])


def _steps_m(position: Ints) -> Floats:
    """The geodesic from each point to the next."""
    steps_m = np.zeros(len(position))

    def measure(first: int) -> None:
        lat, lon = (position[first : first + _BLOCK + 1] / UNITS_PER_DEGREE).T
        steps_m[first : first + len(lat) - 1] = _GEOD.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])[2]

    with ThreadPoolExecutor(os.cpu_count()) as pool:  # pyproj lets go of the GIL
        list(pool.map(measure, range(0, len(position) - 1, _BLOCK)))
    return steps_m
