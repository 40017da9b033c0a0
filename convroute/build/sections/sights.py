"""The sections for what a driver sees but no search needs: closed roads, signs and lanes."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints, locate, ranges
from convroute.build.bearings import bearings
from convroute.build.collect import ClosedWays, OsmData
from convroute.build.nodes import judge_nodes
from convroute.build.roads import Roads
from convroute.graph.sights_layout import DEGREES_PER_BEARING, EXIT_NUMBER, EXIT_TO, LANE_ARROWS
from convroute.model import CLOSED, NOWHERE, ROAD_CLASSES, ROUNDABOUT
from convroute.profile.signs import ExitSigns, exit_signs

_MINOR_CLASSES = [ROAD_CLASSES.index(name) for name in ("service", "track")]
_NEAR_UNITS = 900  # about 10 m: a closed road's direction is judged at least this far along


class _ClosedArms(NamedTuple):
    """A row for each direction in which a closed road leaves one of its nodes."""

    point: Ints  # a position in `ClosedWays.node_id`
    step: Ints  # 1 along the way, or -1 against it
    end: Ints  # the way's last point in that direction
    road_class: Ints


class _Sign(NamedTuple):
    dart: int
    kind: int
    text: str


def sight_sections(data: OsmData, roads: Roads) -> dict[str, NDArray[Any]]:
    arms = _closed_arms(data.closed_ways)
    is_street = ~np.isin(arms.road_class, _MINOR_CLASSES)
    minis = judge_nodes(data.node_tags, lambda t: t.get("highway") == "mini_roundabout", False)
    mini_junctions = roads.junctions_of(list(minis))
    signs = sorted({*_lane_signs(roads), *_exit_signs(data, roads)})
    number = {text: i for i, text in enumerate(sorted({sign.text for sign in signs}))}
    texts = [text.encode() for text in number]
    return {
        **_arms_at_junctions(data.closed_ways, arms, roads),
        "closed_ring_edge": _ring_edges(data.closed_ways.position[arms.point[is_street]], roads),
        "mini_junction": np.sort(mini_junctions[mini_junctions >= 0]),
        "sign_dart": np.array([sign.dart for sign in signs]),
        "sign_kind": np.array([sign.kind for sign in signs]),
        "sign_number": np.array([number[sign.text] for sign in signs]),
        "sign_first_byte": np.cumsum([0, *map(len, texts)]),
        "sign_text": np.frombuffer(b"".join(texts), np.uint8),
    }


def _closed_arms(ways: ClosedWays) -> _ClosedArms:
    way = np.repeat(np.arange(len(ways.size)), ways.size)
    last = (np.cumsum(ways.size) - 1)[way]
    point = np.tile(np.arange(len(way)), 2)
    step, end = np.repeat([1, -1], len(way)), np.append(last, last - ways.size[way] + 1)
    way = np.tile(way, 2)
    leaves = (point != end) & (ways.one_way[way] != -step)
    point, step, end, way = point[leaves], step[leaves], end[leaves], way[leaves]
    is_located = (ways.position[point, 0] != NOWHERE) & (ways.position[point + step, 0] != NOWHERE)
    return _ClosedArms(*(column[is_located] for column in (point, step, end, ways.road_class[way])))


def _arms_at_junctions(
    ways: ClosedWays, arms: _ClosedArms, roads: Roads
) -> dict[str, NDArray[Any]]:
    at, is_junction = locate(roads.osm_ids, ways.node_id[arms.point])
    junction = roads.osm_order[at[is_junction]]
    point, step, end, road_class = (column[is_junction] for column in arms)
    here, ahead = ways.position[point], point + step
    for _ in range(3):
        is_near = np.abs(ways.position[ahead].astype(np.int64) - here).max(axis=1) < _NEAR_UNITS
        further = ahead + step * (is_near & (ahead != end))
        ahead = np.where(ways.position[further, 0] != NOWHERE, further, ahead)
    degrees = bearings(here, ways.position[ahead])
    bearing = np.rint(degrees / DEGREES_PER_BEARING) % (360 // DEGREES_PER_BEARING)
    order = np.lexsort((road_class, bearing, junction))
    return {
        "closed_junction": junction[order],
        "closed_bearing": bearing[order],
        "closed_class": road_class[order],
    }


def _ring_edges(position: Ints, roads: Roads) -> Ints:
    """The roundabout's edge that each position lies within, for those that do; ascending."""
    edges, ring = roads.edges, np.flatnonzero(roads.flags & ROUNDABOUT)
    inner_count = np.diff(edges.first_point)[ring] - 2
    inner = _keys(edges.points[ranges(edges.first_point[ring] + 1, inner_count)])
    order = np.argsort(inner, kind="stable")
    at, found = locate(inner[order], _keys(position))
    return np.sort(np.repeat(ring, inner_count)[order[at[found]]])


def _keys(position: Ints) -> Ints:
    """One number for each (lat, lon)."""
    return np.ascontiguousarray(position, np.int32).view(np.int64).ravel()


def _lane_signs(roads: Roads) -> Iterator[_Sign]:
    """A way's arrows are for the junction at its end, so they go on its last dart."""
    ways, edges = roads.ways, roads.edges
    has_lanes = np.array([any((s.lanes, s.lanes_forward, s.lanes_backward)) for s in ways.labels])
    along = np.flatnonzero(has_lanes[ways.label[edges.way]])
    along = along[np.argsort(edges.sequence[along])]
    way = edges.way[along]
    last = 2 * along[np.diff(way, append=-1) != 0]
    first = 2 * along[np.diff(way, prepend=-1) != 0] + 1
    for dart in np.append(last, first).tolist():
        signs = ways.labels[ways.label[edges.way[dart >> 1]]]
        arrows = signs.lanes_backward if dart & 1 else signs.lanes_forward
        arrows = arrows or (signs.lanes if roads.access[dart ^ 1] == CLOSED else "")
        if arrows and roads.access[dart] != CLOSED:
            yield _Sign(dart, LANE_ARROWS, arrows)


def _exit_signs(data: OsmData, roads: Roads) -> Iterator[_Sign]:
    """`exit_to` is dropped where two ramps leave, since it could be meant for either."""
    nodes = judge_nodes(data.node_tags, exit_signs, ExitSigns())
    junctions = roads.junctions_of(list(nodes)).tolist()
    for junction, signs in zip(junctions, nodes.values(), strict=True):
        darts = roads.darts_from(junction) if junction >= 0 else []
        ramps = [dart for dart in darts if roads.is_link[dart >> 1]]
        found = [_Sign(ramps[0], EXIT_TO, signs.to)] if len(ramps) == 1 else []
        if len(darts) == 2:
            is_clockwise = (roads.bearing[darts[1]] - roads.bearing[darts[0]]) % 360 < 180
            left, right = darts if is_clockwise else darts[::-1]
            found += [
                _Sign(left, EXIT_TO, signs.to_left),
                _Sign(right, EXIT_TO, signs.to_right),
                _Sign(left, EXIT_NUMBER, signs.number_left),
                _Sign(right, EXIT_NUMBER, signs.number_right),
            ]
        yield from (sign for sign in found if sign.text)
