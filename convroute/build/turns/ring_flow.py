"""Turns against a roundabout's flow.

Where an entry and an exit share one node of the ring, the map lets a car pass from one to the
other without driving on the ring. If the exit lies behind the entry, the car must go all round.
"""

from itertools import permutations

import numpy as np

from convroute.build.arrays import Floats, Ints, ranges
from convroute.build.digraph import strong_components
from convroute.build.roads import Roads
from convroute.build.turns.restrictions import Darts
from convroute.model import CLOSED, ROUNDABOUT, UNITS_PER_DEGREE

_CLEAR_DEGREES = 15  # arms nearer than this may be drawn in either order


def turns_against_flow(roads: Roads) -> set[Darts]:
    """Only on whole one-way rings, where going round is sure to be possible."""
    on_ring = np.repeat(roads.flags & ROUNDABOUT != 0, 2)
    darts = np.flatnonzero(on_ring & roads.is_open)
    darts = darts[roads.access[darts ^ 1] == CLOSED]
    if not len(darts):
        return set()
    junctions, ends = np.unique([roads.tail[darts], roads.head[darts]], return_inverse=True)
    tail, head = ends.reshape(2, -1)
    ring = strong_components(len(junctions), tail, head)
    darts, ring = darts[ring[tail] == ring[head]], ring[tail][ring[tail] == ring[head]]
    is_clockwise = np.bincount(ring, _swept_areas(roads, darts))[ring] < 0
    is_shared = roads.degree[roads.tail[darts]] > 3
    arms = np.flatnonzero(np.isin(roads.tail, roads.tail[darts[is_shared]]))
    arms_at: dict[int, list[int]] = {}
    for arm, junction in zip(arms.tolist(), roads.tail[arms].tolist(), strict=True):
        arms_at.setdefault(junction, []).append(arm)

    turns: set[Darts] = set()
    for onward, clockwise in zip(darts[is_shared].tolist(), is_clockwise[is_shared], strict=True):
        here = arms_at[int(roads.tail[onward])]
        ring_arms = [arm for arm in here if on_ring[arm] and arm != onward]
        if len(ring_arms) != 1:
            continue
        # How far the traffic sweeps round the outside before it passes each arm.
        swept = (roads.bearing[here] - roads.bearing[ring_arms[0]]) * (1 if clockwise else -1) % 360
        degrees = dict(zip(here, swept.tolist(), strict=True))
        outer = [arm for arm in here if not on_ring[arm] and degrees[arm] < degrees[onward]]
        turns |= {
            (entry ^ 1, leaving)
            for entry, leaving in permutations(outer, 2)
            if degrees[leaving] + _CLEAR_DEGREES < degrees[entry]
            and CLOSED not in (roads.access[entry ^ 1], roads.access[leaving])
        }
    return turns


def _swept_areas(roads: Roads, darts: Ints) -> Floats:
    """Each dart's terms of the shoelace formula. Round a ring they sum to under 0 if clockwise."""
    first, turn = roads.edges.first_point, 360 * UNITS_PER_DEGREE
    count = first[(darts >> 1) + 1] - first[darts >> 1] - 1
    at = ranges(first[darts >> 1], count)
    here, there = roads.edges.points[at].astype(float), roads.edges.points[at + 1].astype(float)
    east = (there[:, 1] - here[:, 1] + turn / 2) % turn - turn / 2
    terms = -east * (here[:, 0] + there[:, 0])
    areas = np.bincount(np.repeat(np.arange(len(darts)), count), terms, len(darts))
    return np.where(darts & 1, -areas, areas)
