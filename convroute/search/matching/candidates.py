"""The spots that an observation may stand for: wherever a road within reach comes nearest to it.

Unlike snapping, this prefers no kind of road, and finds each arm of a road that winds.
"""

import cython
from cython.cimports.convroute.primitives.ellipsoid import (
    EQUATOR_M,
    Cartesian,
    chord_m,
    difference,
    dot,
)
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.matching.candidates import Candidate, Foot
from cython.cimports.convroute.search.matching.roads import Vertex

from convroute.model import BOX_FANOUT
from convroute.primitives.containers import IntVector, Vector
from convroute.search.matching.roads import NearbyRoads

JUNCTION_REACH_M = 0.5  # as in snapping: a spot this near a junction is the junction


def foot_on(start: Vertex, target: Cartesian, least_m: float, most_m: float) -> Foot:
    """The nearest spot on the line from a vertex to the next, within bounds on its `along_m`."""
    step, length_m = difference(start[1].point, start.point), start[1].along_m - start.along_m
    share = 0.0
    if length_m > 0:
        along_m = start.along_m + dot(difference(target, start.point), step) / length_m
        share = (min(max(along_m, least_m), most_m) - start.along_m) / length_m
        share = min(max(share, 0.0), 1.0)
    # A long chord runs underground: lift the point back to the surface.
    lift = 1 + share * (1 - share) * length_m * length_m / (2 * EQUATOR_M * EQUATOR_M)
    point = Cartesian(
        x_m=lift * (start.point.x_m + share * step.x_m),
        y_m=lift * (start.point.y_m + share * step.y_m),
        z_m=lift * (start.point.z_m + share * step.z_m),
    )
    return Foot(gap_m=chord_m(point, target), along_m=start.along_m + share * length_m)


class Candidates:
    """One thread's walk down the spatial index."""

    def __init__(self, roads: NearbyRoads) -> None:
        self.roads, self.found = roads, Vector(cython.sizeof(Candidate))
        self.tier_first = IntVector()
        self.tier_first.push(0)
        count = self.roads.network.edge_count
        while count > 1 or self.tier_first.size == 1:
            count = (count + BOX_FANOUT - 1) // BOX_FANOUT
            self.tier_first.push(self.tier_first.items[self.tier_first.size - 1] + count)

    def find(self, target: Cartesian, reach_m: float) -> int:
        """How many there are. `at` gives each."""
        self.target, self.reach_m, self.found.size = target, reach_m, 0
        self._visit(self.tier_first.size - 2, 0)
        return self.found.size

    def _visit(self, tier: int, position: int) -> int:
        tier_first, target = self.tier_first.items, self.target
        check_index(tier_first[tier] + position, self.roads.network.box_count)
        box = self.roads.network.boxes + tier_first[tier] + position
        outside = Cartesian(
            x_m=max(box.least_x_m - target.x_m, target.x_m - box.most_x_m, 0.0),
            y_m=max(box.least_y_m - target.y_m, target.y_m - box.most_y_m, 0.0),
            z_m=max(box.least_z_m - target.z_m, target.z_m - box.most_z_m, 0.0),
        )
        if dot(outside, outside) > self.reach_m * self.reach_m:
            return 0
        count = tier_first[tier] - tier_first[tier - 1] if tier else self.roads.network.edge_count
        for child in range(position * BOX_FANOUT, min((position + 1) * BOX_FANOUT, count)):
            if tier:
                self._visit(tier - 1, child)
            else:
                self._try_edge(child)
        return 0

    def _try_edge(self, edge: int) -> int:
        number = self.roads.shape_of(edge)
        shape = self.roads.shape(number)
        apart, within_m = difference(shape.centre, self.target), shape.radius_m + self.reach_m
        if dot(apart, apart) > within_m * within_m:
            return 0
        # The distance has a valley wherever it stops falling before the end of a line.
        was_falling = True
        for i in range(shape.vertices.first, shape.vertices.stop - 1):
            start = self.roads.vertex(i)
            if start[1].along_m == start.along_m and shape.length_m > 0:
                continue
            foot = foot_on(start, self.target, 0, shape.length_m)
            is_falling = foot.along_m > start[1].along_m - 1e-6
            if is_falling and start[1].along_m < shape.length_m:
                was_falling = True
                continue
            if was_falling or foot.along_m > start.along_m:
                self._add(number, foot)
            was_falling = False
        return 0

    def _add(self, shape: int, foot: Foot) -> int:
        if foot.gap_m <= self.reach_m:
            length_m = self.roads.shape(shape).length_m
            if min(foot.along_m, length_m - foot.along_m) <= JUNCTION_REACH_M:
                foot.along_m = 0 if 2 * foot.along_m < length_m else length_m
            cython.cast("Candidate*", self.found.append())[0] = Candidate(shape=shape, foot=foot)
        return 0
