"""The sections that hold where the roads are: packed shapes, and the tree of boxes over them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arrays import Ints
from convroute.build.edges import Edges
from convroute.build.ground import earth_centred_m
from convroute.model import BOX_FANOUT

_BLOCK = 256 * BOX_FANOUT  # edges handled at once, to bound memory
_EARTH_DIAMETER_M = 12_700_000


def geometry_sections(edges: Edges) -> dict[str, NDArray[Any]]:
    shapes, sizes, leaves = [], [], []
    for start in range(0, len(edges), _BLOCK):
        first = edges.first_point[start : start + _BLOCK + 1]
        points, first = edges.points[first[0] : first[-1]], first - first[0]
        shape, size = _pack(points, first)
        shapes.append(shape)
        sizes.append(size)
        leaves.append(_leaf_boxes(points, first))
    levels = [np.vstack(leaves)]
    while len(levels[-1]) > 1:
        levels.append(_enclose(levels[-1], np.arange(0, len(levels[-1]), BOX_FANOUT)))
    return {
        "junction_position": edges.junction_position.ravel(),
        "edge_first_byte": np.append(0, np.cumsum(np.concatenate(sizes))),
        "edge_shape": np.concatenate(shapes),
        "box": np.vstack(levels).ravel(),
    }


def _pack(points: Ints, first: Ints) -> tuple[Ints, Ints]:
    """Each inner point as zigzag varint steps from the one before; and each edge's byte count."""
    inner = np.ones(len(points), bool)
    inner[first[:-1]] = inner[first[1:] - 1] = False
    at = np.flatnonzero(inner)
    steps = (points[at].astype(np.int64) - points[at - 1]).ravel()
    zigzag = (steps << 1) ^ (steps >> 63)
    groups = zigzag[:, None] >> np.arange(0, 35, 7)
    needed = groups > 0
    needed[:, 0] = True
    packed = (groups & 127).astype(np.uint8) | (groups > 127).astype(np.uint8) << 7
    point_bytes = np.zeros(len(points), np.int64)
    point_bytes[at] = needed.reshape(-1, 10).sum(axis=1)
    return packed[needed], np.add.reduceat(point_bytes, first[:-1])


def _leaf_boxes(points: Ints, first: Ints) -> Ints:
    centred_m = earth_centred_m(points)
    # A road follows the ground, which bulges over the chord between two points.
    square_m2 = np.append((np.diff(centred_m, axis=0) ** 2).sum(axis=1), 0)
    square_m2[first[1:] - 1] = 0
    starts = first[:-1:BOX_FANOUT]
    bulge_m = np.maximum.reduceat(square_m2, starts)[:, None] / (4 * _EARTH_DIAMETER_M)
    low = np.floor(np.minimum.reduceat(centred_m, starts) - bulge_m)
    high = np.ceil(np.maximum.reduceat(centred_m, starts) + bulge_m)
    return np.hstack([low, high]).astype(np.int32)


def _enclose(boxes: Ints, starts: Ints) -> Ints:
    low, high = boxes[:, :3], boxes[:, 3:]
    return np.hstack([np.minimum.reduceat(low, starts), np.maximum.reduceat(high, starts)])
