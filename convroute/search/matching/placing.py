"""From the best match in a lattice to a Course: its roads, then a place on them for every fix."""

import cython
from cython.cimports.convroute.primitives.ellipsoid import Cartesian, chord_m
from cython.cimports.convroute.search.matching.candidates import Foot, foot_on
from cython.cimports.convroute.search.matching.course import Placement, Stretch
from cython.cimports.convroute.search.matching.observations import reach_m
from cython.cimports.convroute.search.matching.placing import Anchor, Pool
from cython.cimports.libc.math import exp

from convroute.primitives.containers import IntVector, Vector
from convroute.search.matching.course import Course
from convroute.search.matching.lattice import Lattice

USUAL_WINDING = 1.25  # roads are up to this much longer than the straight lines between fixes
MAX_COUNTED_ERRORS = 2.0  # so that a few fixes far off do not pass for noise in all
MEAN_GAP_ERRORS = 0.78  # the mean distance of a Gaussian fix from its road, counted so


class Placer:
    def __init__(self, lattice: Lattice) -> None:
        self.lattice = lattice
        self.roads, self.observations = self.lattice.roads, self.lattice.observations
        self.chosen = IntVector()
        self.anchors, self.pools = Vector(cython.sizeof(Anchor)), Vector(cython.sizeof(Pool))

    def fill(self, course: Course) -> int:
        """The lattice must have a layer."""
        self.chosen.size = self.anchors.size = 0
        number = self.lattice.last_pose()
        course.cost_s = self.lattice.pose(number).cost_s
        while number >= 0:
            self.chosen.push(number)
            number = self.lattice.pose(number).before
        self.chosen.reverse()
        self._follow(course)
        self._place_fixes(course)
        self._put_in_order(course)
        course.spread, course.confidence = self._spread(course), self._confidence(course)
        return 0

    def _follow(self, course: Course) -> int:
        for i in range(self.chosen.size):
            pose = self.lattice.pose(self.chosen.items[i])
            arc = self.roads.approach(pose.approach).arc
            length_m = self.roads.approach(pose.approach).length_m
            if i == 0:
                self._enter(course, arc, pose.along_m, False)
            for at in range(pose.arcs.stop - 1, pose.arcs.first - 1, -1):
                self._drive_to(course, course.stretch(course.stretches.size - 1).length_m)
                self._enter(course, self.lattice.arcs.items[at], 0, False)
            if pose.has_turned:
                self._drive_to(course, length_m - pose.along_m)
                self._enter(course, arc, pose.along_m, True)
            self._drive_to(course, pose.along_m)
            anchor = Anchor(observation=pose.observation, along_m=course.length_m)
            cython.cast("Anchor*", self.anchors.append())[0] = anchor
        return 0

    def _enter(self, course: Course, arc: int, from_m: float, begins_run: bool) -> int:
        dart = self.roads.network.dart_of(arc)
        shape = self.roads.shape_of(dart >> 1)
        cython.cast("Stretch*", course.stretches.append())[0] = Stretch(
            arc=arc,
            dart=dart,
            from_m=from_m,
            to_m=from_m,
            length_m=self.roads.shape(shape).length_m,
            start_m=course.length_m,
            begins_run=begins_run,
        )
        return 0

    def _drive_to(self, course: Course, to_m: float) -> None:
        last = course.stretch(course.stretches.size - 1)
        last.to_m = max(last.to_m, to_m)
        course.length_m = last.start_m + last.to_m - last.from_m

    def _place_fixes(self, course: Course) -> int:
        """Each fix goes to the nearest spot between the anchors on either side of it."""
        last = self.anchors.size - 1
        for i in range(self.anchors.size):
            here = self.anchor(i)
            before, after = self.anchor(max(i - 1, 0)), self.anchor(min(i + 1, last))
            own = self.observations.at(here.observation).fixes
            for fix in range(own.first, own.stop):
                is_end = (i == 0 and fix == own.first) or (i == last and fix == own.stop - 1)
                if is_end or own.stop - own.first == 1:
                    self._place(course, fix, here.along_m, here.along_m, True)
                else:
                    self._place(course, fix, before.along_m, after.along_m, False)
            for fix in range(own.stop, self.observations.at(after.observation).fixes.first):
                self._place(course, fix, here.along_m, after.along_m, False)
        return 0

    def _place(self, course: Course, fix: int, from_m: float, to_m: float, is_sure: bool) -> int:
        seen, best = self.observations.fix(fix), Foot(gap_m=1e30, along_m=from_m)
        for number in range(course.stretch_at(from_m), course.stretch_at(to_m) + 1):
            stretch = course.stretch(number)
            shape = self.roads.shape_of(stretch.dart >> 1)
            foot = self._foot(stretch, shape, seen.point, from_m, to_m)
            if foot.gap_m < best.gap_m:
                best = foot
        if is_sure or best.gap_m <= reach_m(seen.error_m):
            along_m = min(max(best.along_m, from_m), to_m)
            placement = Placement(fix=fix, along_m=along_m, gap_m=best.gap_m)
            cython.cast("Placement*", course.placements.append())[0] = placement
        return 0

    def _foot(
        self, stretch: Stretch, shape: int, point: Cartesian, from_m: float, to_m: float
    ) -> Foot:
        """The stretch's nearest spot within the bounds. All three are metres along the course."""
        offset_m, vertices = stretch.from_m - stretch.start_m, self.roads.shape(shape).vertices
        least_m = min(max(from_m + offset_m, stretch.from_m), stretch.to_m)
        most_m = max(min(to_m + offset_m, stretch.to_m), least_m)
        if stretch.dart & 1:
            least_m, most_m = stretch.length_m - most_m, stretch.length_m - least_m
        best = Foot(gap_m=1e30, along_m=least_m)
        for i in range(vertices.first, vertices.stop - 1):
            start = self.roads.vertex(i)
            if start.along_m <= most_m + 1e-6 and start[1].along_m >= least_m - 1e-6:
                foot = foot_on(start, point, least_m, most_m)
                if foot.gap_m < best.gap_m:
                    best = foot
        on_dart_m = stretch.length_m - best.along_m if stretch.dart & 1 else best.along_m
        return Foot(gap_m=best.gap_m, along_m=on_dart_m - offset_m)

    def _put_in_order(self, course: Course) -> int:
        """Fixes that seem to go backwards share the mean of their spots (isotonic regression)."""
        self.pools.size, stop = 0, course.placements.size - 1  # the two ends stay where they are
        for number in range(1, stop):
            pool = Pool(first=number, along_m=course.placement(number).along_m)
            while self.pools.size:
                before = cython.cast("Pool*", self.pools.items)[self.pools.size - 1]
                if before.along_m <= pool.along_m:
                    break
                share = (pool.first - before.first) / (number + 1.0 - before.first)
                pool.first = before.first
                pool.along_m += share * (before.along_m - pool.along_m)
                self.pools.size -= 1
            cython.cast("Pool*", self.pools.append())[0] = pool
        for i in range(self.pools.size - 1, -1, -1):
            pool = cython.cast("Pool*", self.pools.items)[i]
            for number in range(pool.first, stop):
                course.placement(number).along_m = pool.along_m
            stop = pool.first
        return 0

    def _spread(self, course: Course) -> float:
        errors = 0.0
        for number in range(course.placements.size):
            placement = course.placement(number)
            gap = placement.gap_m / self.observations.fix(placement.fix).error_m
            errors += min(gap, MAX_COUNTED_ERRORS)
        return errors / course.placements.size / MEAN_GAP_ERRORS

    def _confidence(self, course: Course) -> float:
        """How well the observations fit, times the share of the course that they bear out."""
        fit = seen_m = 0.0
        first = at = self.anchor(0).observation
        for number in range(course.placements.size):
            placement = course.placement(number)
            while self.observations.at(at).fixes.stop <= placement.fix:
                at += 1
            errors = placement.gap_m / self.observations.fix(placement.fix).error_m
            excess, fixes = max(errors - 1.5, 0.0), self.observations.at(at).fixes
            fit += exp(-excess * excess / 2) / (fixes.stop - fixes.first)
        fit /= at - first + 1
        for i in range(1, self.anchors.size):
            before, here = self.anchor(i - 1), self.anchor(i)
            start = self.observations.at(before.observation)
            end = self.observations.at(here.observation)
            likely_m = USUAL_WINDING * chord_m(start.point, end.point) + end.error_m
            seen_m += min(here.along_m - before.along_m, likely_m)
        return fit * min(seen_m / course.length_m, 1.0) if course.length_m > 0 else fit
