"""Choosing the sites of features: one part for each locality that a feature touches."""

from typing import NamedTuple

import numpy as np

from convroute.build.arrays import Ints, offsets
from convroute.build.gather.premises import Premises
from convroute.build.gazetteer.spatial import central, combined, from_centre_m, offsets_m

_TERMINAL_M = 3000  # from the middle of its airport


class Parts(NamedTuple):
    """Points of features."""

    feature: Ints
    locality: Ints
    position: Ints
    edge: Ints  # whose middle stands for the point, or -1 if it stands for itself
    fronting_edge: Ints  # for a point that stands for itself: where a trip ends, or NONE


def central_parts(*groups: Parts) -> Parts:
    """Of a feature's points in one locality, the most central stands for the rest."""
    points = Parts(*(np.concatenate(column) for column in zip(*groups, strict=True)))
    chosen = central(combined(points.feature, points.locality), points.position)
    from_middle_m = from_centre_m(points.feature, points.position)[chosen]
    chosen = chosen[np.lexsort((from_middle_m, points.feature[chosen]))]
    return Parts(*(column[chosen] for column in points))


def part_sections(
    parts: Parts, feature_count: int, edge_count: int, house_position: Ints, house_edge: Ints
) -> dict[str, Ints]:
    """The first spots are those of the addresses."""
    is_spot = parts.edge < 0
    spot = len(house_edge) + np.cumsum(is_spot) - 1
    return {
        "feature_first_part": offsets(parts.feature, feature_count),
        "part_locality": parts.locality,
        "part_anchor": np.where(is_spot, edge_count + spot, parts.edge),
        "spot_position": np.append(house_position, parts.position[is_spot]),
        "spot_edge": np.append(house_edge, parts.fronting_edge[is_spot]),
    }


def entrances(premises: Premises, marked: Ints) -> Ints:
    """Which of the premises to drive to for each landmark: for an airport, its terminal."""
    kind = np.array([mark.kind for mark in premises.landmarks], object)[premises.landmark[marked]]
    entrance, terminals = marked.copy(), marked[kind == "air terminal"]
    position = premises.position
    for airport in np.flatnonzero(kind == "airport") if len(terminals) else ():
        gap_m = np.hypot(*offsets_m(position[terminals], position[marked[airport]]))
        if gap_m.min() < _TERMINAL_M:
            entrance[airport] = terminals[gap_m.argmin()]
    return entrance
