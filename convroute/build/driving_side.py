"""Which side of the road a map's traffic keeps to, told from how its roads are drawn."""

import numpy as np

from convroute.build.arrays import Ints, Mask, ranges
from convroute.build.bearings import signed_turn_degrees
from convroute.build.digraph import weak_components
from convroute.build.roads import Roads
from convroute.model import CLOSED, ROUNDABOUT

_FORK_DEGREES = 60


def driving_side(roads: Roads) -> str:
    """ "left" or "right", by a vote. A map without any sign of it drives on the right."""
    is_drivable = roads.access != CLOSED
    is_one_way = is_drivable & ~is_drivable.reshape(-1, 2)[:, ::-1].ravel()
    on_ring = np.repeat(roads.flags & ROUNDABOUT != 0, 2)
    votes = _roundabout_votes(roads, np.flatnonzero(is_one_way & on_ring))
    votes += _carriageway_votes(roads, is_one_way & ~on_ring)
    return "left" if votes < 0 else "right"


def _roundabout_votes(roads: Roads, darts: Ints) -> int:
    """Traffic on the right goes round anticlockwise, which makes a ring's signed area positive."""
    if not len(darts):
        return 0
    ring = weak_components(roads.junction_count, roads.tail[darts], roads.head[darts])
    _, first_dart, ring = np.unique(ring[roads.tail[darts]], return_index=True, return_inverse=True)
    first = roads.edges.first_point[darts >> 1]
    steps = roads.edges.first_point[(darts >> 1) + 1] - first - 1
    at, step_ring = ranges(first, steps), np.repeat(ring, steps)
    # Measured from a point of the ring itself, so that a ring with a gap still has its area.
    origin = roads.edges.points[first[first_dart]].astype(float)[step_ring]
    here, there = roads.edges.points[at] - origin, roads.edges.points[at + 1] - origin
    area = (here[:, 1] * there[:, 0] - here[:, 0] * there[:, 1]) * np.repeat(
        1 - 2 * (darts & 1), steps
    )
    return int(np.sign(np.bincount(step_ring, area)).sum())


def _carriageway_votes(roads: Roads, is_one_way: Mask) -> int:
    """Where a road divides, the carriageway that leaves it is on the driving side of the other.

    So is a ramp, of the one-way road that it leaves.
    """
    darts = np.flatnonzero(is_one_way)
    darts = darts[np.bincount(roads.tail)[roads.tail[darts]] == 3]
    is_link = roads.is_link[darts >> 1]
    rival = np.full(roads.junction_count, -1)
    # The other carriageway arrives, so it is looked along backwards.
    arriving = np.flatnonzero(is_one_way & ~np.repeat(roads.is_link, 2))
    rival[roads.head[arriving]] = arriving ^ 1
    votes = _sides(roads, darts[~is_link], rival)
    rival[:] = -1
    rival[roads.tail[arriving]] = arriving
    return votes + _sides(roads, darts[is_link], rival)


def _sides(roads: Roads, darts: Ints, rival: Ints) -> int:
    """How many of the darts fork off to the right of their junction's rival, less those left."""
    darts = darts[rival[roads.tail[darts]] >= 0]
    behind = roads.bearing[rival[roads.tail[darts]]] + 180
    degrees = signed_turn_degrees(behind, roads.bearing[darts])
    return int(np.sign(degrees[np.abs(degrees) < _FORK_DEGREES]).sum())
