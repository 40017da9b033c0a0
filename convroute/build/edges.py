"""From ways to edges: the stretches of road between junctions."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from convroute.build.arrays import Floats, Ints, Mask, hilbert_order, locate, narrow, ranges
from convroute.build.collect import OsmData
from convroute.build.gather.batches import distinct
from convroute.build.ground import steps_m
from convroute.build.nodes import TaggedNodes, node_rules
from convroute.model import NOWHERE, OPEN, UNITS_PER_DEGREE
from convroute.profile.barriers import NodeRule
from convroute.profile.vehicle import CAR, Vehicle

if TYPE_CHECKING:
    from shapely import Geometry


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
    tagged_nodes: TaggedNodes
    node_rules: dict[int, NodeRule]  # by id, for the nodes that matter to the vehicle

    def __len__(self) -> int:
        return len(self.way)


def inside(area: "Geometry", position: Ints) -> Mask:
    import shapely

    shapely.prepare(area)
    lat, lon = (position / UNITS_PER_DEGREE).T
    return np.asarray(shapely.intersects_xy(area, lon, lat))


def find_edges(data: OsmData, clip: "Geometry | None", vehicle: Vehicle = CAR) -> Edges | None:
    """None if no way has two located nodes in a row."""
    same_node = _joined_across_180(data.ways.node_position)
    way, node, joined, cut_ways = _runs(data, same_node, clip)
    if not len(node):
        return None
    ways = data.ways
    follows = np.append(False, joined[:-1])
    is_junction = np.bincount(node, minlength=len(ways.node_id)) > 1
    is_junction[node[~joined | ~follows]] = True
    rules = node_rules(data.node_tags, vehicle)
    barriers = [i for i, rule in rules.items() if rule.passage.by_default(data.map_date) != OPEN]
    is_junction[same_node[locate(ways.node_id, np.array(barriers, np.int64))[0]]] = True
    start = np.flatnonzero(is_junction[node] & joined)
    end = np.flatnonzero(is_junction[node] & follows)

    junction_node = distinct(np.append(node[start], node[end]))
    junction_node = junction_node[hilbert_order(ways.node_position[junction_node])]
    junction = np.full(len(ways.node_id), -1, np.int32)
    junction[junction_node] = np.arange(len(junction_node))

    position = ways.node_position[node]
    step_m = steps_m(position, joined)
    length_m = np.add.reduceat(step_m, start)
    order = hilbert_order((position[start].astype(np.int64) + position[end]) // 2)

    tagged_id = np.sort(np.fromiter(data.node_tags, np.int64, len(data.node_tags)))
    tagged = same_node[locate(ways.node_id, tagged_id)[0]]
    edge, along_m = _find_along(tagged, node, is_junction, start, step_m)
    del step_m  # among the largest arrays of a build
    edge[edge >= 0] = np.argsort(order)[edge[edge >= 0]]
    kept = (edge >= 0) | (junction[tagged] >= 0)
    start, end = start[order], end[order]
    return Edges(
        junction_osm_id=ways.node_id[junction_node],
        junction_position=ways.node_position[junction_node],
        dart_tail=np.column_stack([junction[node[start]], junction[node[end]]]).ravel(),
        way=way[start],
        cut_ways=cut_ways,
        sequence=narrow(order),
        length_m=length_m[order],
        first_point=np.append(0, np.cumsum(end - start + 1)),
        points=position[ranges(start, end - start + 1)],
        tagged_nodes=TaggedNodes(
            tagged_id[kept], junction[tagged[kept]], edge[kept], along_m[kept]
        ),
        node_rules=rules,
    )


def _joined_across_180(position: Ints) -> Ints:
    """Each node itself, but for one at longitude -180 that has a twin at 180: that twin."""
    same_node = np.arange(len(position), dtype=np.int32)
    east, west = (np.flatnonzero(position[:, 1] == s * 180 * UNITS_PER_DEGREE) for s in (1, -1))
    east = east[np.argsort(position[east, 0], kind="stable")]
    at, has_twin = locate(position[east, 0], position[west, 0])
    same_node[west[has_twin]] = east[at[has_twin]]
    return same_node


def _find_along(
    wanted: Ints, node: Ints, is_junction: Mask, start: Ints, step_m: Floats
) -> tuple[Ints, Floats]:
    """For each wanted node inside an edge, the edge (by `start`) and how far along; else -1."""
    is_wanted = np.zeros(len(is_junction), bool)
    is_wanted[wanted] = True
    point = np.flatnonzero((is_wanted & ~is_junction)[node])
    point = point[np.argsort(node[point])]
    at, is_inside = locate(node[point], wanted)
    point = point[at[is_inside]]
    edge, along_m = np.full(len(wanted), -1), np.zeros(len(wanted))
    edge[is_inside] = np.searchsorted(start, point) - 1
    reached_m = np.cumsum(step_m)
    reached_m -= step_m
    along_m[is_inside] = reached_m[point] - reached_m[start[edge[is_inside]]]
    return edge, along_m


def _runs(data: OsmData, same_node: Ints, clip: "Geometry | None") -> tuple[Ints, Ints, Mask, Ints]:
    """Way and node of each point of road, and whether road joins it to the next; the cut ways."""
    ways = data.ways
    way, node = (
        np.repeat(np.arange(len(ways.size), dtype=np.int32), ways.size),
        same_node[ways.node],
    )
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
