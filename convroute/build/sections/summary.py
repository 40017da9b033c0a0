"""The figures that a graph file keeps about itself."""

from typing import Any

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, Mask
from convroute.build.connect import high_components
from convroute.build.digraph import strong_components
from convroute.build.roads import Roads
from convroute.model import CONNECTOR, HIGH, LEVEL_NAMES, LOW, NO_THROUGH, UNITS_PER_DEGREE


def summarise(roads: Roads, arcs: Arcs, level: Ints, outliers: Ints) -> dict[str, Any]:
    """`outliers` are the nodes outside the main component."""
    in_main = np.ones(arcs.node_count, bool)
    in_main[outliers] = False
    length_m, position = roads.edges.length_m, roads.edges.junction_position
    on_level = np.zeros((len(LEVEL_NAMES), arcs.node_count), bool)
    on_level[level, arcs.tail] = on_level[level, arcs.head] = True
    is_connector = roads.flags & CONNECTOR > 0
    (south, west), (north, east) = (
        (corner / UNITS_PER_DEGREE).tolist()
        for corner in (roads.edges.points.min(axis=0), roads.edges.points.max(axis=0))
    )
    unconnected = joined = _connectedness(roads, roads.is_high)
    if is_connector.any():
        joined = _connectedness(roads, roads.is_high | is_connector)
    is_through = roads.flags & NO_THROUGH == 0
    ends = np.flatnonzero(roads.degree_of(is_through & ~roads.is_high))
    ends = ends[in_main[ends]] if in_main[ends].sum() > 1 else roads.tail[roads.darts[:1] ^ [0, 1]]
    return {
        "junctions": roads.junction_count,
        "nodes": arcs.node_count,
        "arcs": len(level),
        "gateways": len(np.unique(arcs.node_junction[on_level[LOW] & on_level[HIGH]])),
        "levels": {
            name: {
                "nodes": int(on_level[number].sum()),
                "arcs": int((level == number).sum()),
                "length_m": round(length_m[roads.is_high == number].sum()),
            }
            for number, name in enumerate(LEVEL_NAMES)
        },
        "high_network": {
            **joined,
            "pieces_unconnected": unconnected["pieces"],
            "connector_length_m": round(length_m[is_connector].sum()),
        },
        "bounds": [west, south, east, north],
        "example_trip": (_far_apart(position[ends]) / UNITS_PER_DEGREE).tolist(),
        **_top_speeds(roads),
    }


def _connectedness(roads: Roads, is_high: Mask) -> dict[str, Any]:
    """Its pieces, direction ignored; and the largest part that is joined both ways."""
    piece = high_components(roads, is_high)[roads.tail[::2]]
    darts = roads.darts[is_high[roads.darts >> 1]]
    part = strong_components(roads.junction_count, roads.tail[darts], roads.head[darts])[roads.tail]
    carriageway_m = roads.edges.length_m * (roads.is_high & ~roads.is_link)

    def largest_share(group: Ints, counted: Mask) -> float | None:
        total_m = carriageway_m.sum()
        largest_m = np.bincount(group, carriageway_m * counted).max()
        return round(float(largest_m / total_m), 4) if total_m else None

    return {
        "pieces": len(np.unique(piece[is_high])),
        "largest_piece_share": largest_share(piece, is_high),
        "joined_both_ways_share": largest_share(part[::2], part[::2] == part[1::2]),
    }


def _far_apart(position: Ints) -> Ints:
    """Two of the places, well apart but clear of the map's ragged edge."""
    if len(position) == 2:
        return position
    order = np.argsort(position.sum(axis=1, dtype=np.int64), kind="stable")
    return position[order[[len(order) // 10, -1 - len(order) // 10]]]


def _top_speeds(roads: Roads) -> dict[str, float]:
    """Rounded up, as CONVPATH's bound needs."""
    edge = roads.darts >> 1
    kmh = 3600 * roads.edges.length_m[edge] / roads.time_ms[roads.darts]
    tops = {"top_kmh": kmh, "top_low_kmh": kmh[~roads.is_high[edge]]}
    return {key: round(float(of.max(initial=0)) + 0.001, 3) for key, of in tops.items()}
