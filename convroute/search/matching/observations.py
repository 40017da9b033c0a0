"""From fixes to observations: runs of fixes that lie within the noise of one another, averaged.

A car that stands for an hour is then one observation, however its fixes wander, and a fix a
second gives no more work than the distance calls for.
"""

from typing import Any

import cython
from cython.cimports.convroute.graph.network import Span
from cython.cimports.convroute.primitives.ellipsoid import cartesian_at, chord_m
from cython.cimports.convroute.search.matching.observations import Fix, Observation
from cython.cimports.convroute.search.matching.roads import Weights
from cython.cimports.libc.math import sqrt

from convroute.primitives.containers import Vector

MERGE_ERRORS = 2.0  # observations nearer than this many errors are one
STRAY_ERRORS = 5.0  # a standing car's fixes stray this far
MAX_STRAYS = 3  # observations in a row
SHARED_VARIANCE = 0.4  # the part of the error that neighbouring fixes share, and a mean keeps
REACH_ERRORS, LEAST_REACH_M = 5.0, 30.0  # how far from a fix its road may be

TOWN_M_PER_S = 8.0  # to guess times where there are none
FAST_M_PER_S = 25.0  # believed anywhere; more is believed where the trace keeps it up
MAX_OUTLIER_SPAN_S, MAX_WEIGHED_STEP_S = 90.0, 60.0

# A gap is so many usual steps, within these bounds. Metres serve where there are no times.
GAP_STEPS = 5.0
LEAST_GAP_S, MOST_GAP_S = 120.0, 600.0
LEAST_GAP_M, MOST_GAP_M = 3_000.0, 20_000.0
JUMP_M, JUMP_M_PER_S = 1_500.0, 60.0  # loggers lose a few fixes without their clock showing it


def reach_m(error_m: float) -> float:
    return max(REACH_ERRORS * error_m, LEAST_REACH_M)


def _median(values: Any, count: int) -> float:
    """The lower one. It sorts the values, which are few."""
    for i in range(1, count):
        for at in range(i, 0, -1):
            if values[at - 1] > values[at]:
                values[at - 1], values[at] = values[at], values[at - 1]
    return values[(count - 1) // 2] if count > 0 else 0.0


class Observations:
    """Those of one trace at a time."""

    def __init__(self) -> None:
        self.fixes = Vector(cython.sizeof(Fix))
        self.observations = Vector(cython.sizeof(Observation))

    def read(self, lats: Any, lons: Any, times_s: Any, errors_m: Any) -> int:
        """There may be no times, and one error may serve for all the fixes."""
        self.fixes.size, self.is_timed = 0, len(times_s) > 0
        for i in range(len(lats)):
            cython.cast("Fix*", self.fixes.append())[0] = Fix(
                point=cartesian_at(lats[i], lons[i]),
                time_s=times_s[i] if self.is_timed else 0.0,
                error_m=errors_m[i if len(errors_m) > 1 else 0],
            )
        return 0

    def group(self, weights: Weights) -> int:
        """The first and the last fix stay by themselves, since they say where the trip ends."""
        self.observations.size = 0
        for i in range(self.fixes.size):
            added, fix = cython.cast("Observation*", self.observations.append()), self.fix(i)
            added.fixes = Span(first=i, stop=i + 1)
            added.point, added.error_m = fix.point, fix.error_m
            added.first_s = added.last_s = fix.time_s
            while i < self.fixes.size - 1 and self._merge_last():
                pass
        self._measure_steps()
        self._add_up(weights)
        return 0

    def _merge_last(self) -> bool:
        """Merge the last observation into a near one before it, with any few strays between."""
        last, strays = self.count() - 1, 0
        for earlier in range(last - 1, max(last - 2 - MAX_STRAYS, 0), -1):
            rival = self.at(earlier)
            error_m = min(rival.error_m, self.at(last).error_m)
            apart_m = chord_m(rival.point, self.at(last).point)
            count = rival.fixes.stop - rival.fixes.first
            if apart_m < MERGE_ERRORS * error_m and 2 * strays <= count:
                self._merge_from(earlier)
                return True
            if apart_m > STRAY_ERRORS * error_m:
                break
            strays += count
        return False

    def _merge_from(self, first: int) -> None:
        whole = self.at(first)
        for number in range(first + 1, self.count()):
            part = self.at(number)
            whole.fixes.stop, whole.last_s = part.fixes.stop, part.last_s
            share = part.fixes.stop - part.fixes.first
            share /= whole.fixes.stop - whole.fixes.first
            whole.point.x_m += share * (part.point.x_m - whole.point.x_m)
            whole.point.y_m += share * (part.point.y_m - whole.point.y_m)
            whole.point.z_m += share * (part.point.z_m - whole.point.z_m)
            whole.error_m += share * (part.error_m - whole.error_m)
        self.observations.size = first + 1

    def _measure_steps(self) -> None:
        steps_m = cython.declare(cython.double[5])
        steps_s = cython.declare(cython.double[5])
        for number in range(self.count()):
            here, before = self.at(number), self.at(max(number - 1, 0))
            here.step_m = chord_m(here.point, before.point)
            here.step_s = max(here.first_s - before.last_s, 0.0)
        for number in range(self.count()):
            first, stop = max(number - 2, 1), min(number + 3, self.count())
            for i in range(first, stop):
                steps_m[i - first], steps_s[i - first] = self.at(i).step_m, self.at(i).step_s
            self.at(number).usual_step_m = _median(steps_m, stop - first)
            self.at(number).usual_step_s = _median(steps_s, stop - first)

    def _add_up(self, weights: Weights) -> None:
        allowed_m = outliers_s = 0.0
        last = self.count() - 1
        for number in range(self.count()):
            here = self.at(number)
            usual_s = span_s = here.usual_step_m / TOWN_M_PER_S
            if self.is_timed:
                # A detour that fits into the time around an observation is no sign of an outlier.
                before, after = self.at(min(max(number, 1), last)), self.at(min(number + 1, last))
                span_s = min(before.step_s, after.step_s) + here.last_s - here.first_s
                usual_s = here.usual_step_s
            allowed_m += max(FAST_M_PER_S * min(here.step_s, MOST_GAP_S), 1.5 * here.usual_step_m)
            span_s, usual_s = min(span_s, MAX_OUTLIER_SPAN_S), min(usual_s, MAX_WEIGHED_STEP_S)
            outliers_s += weights.outlier_s + weights.outlier_s_per_s * span_s
            here.allowed_m, here.outliers_s = allowed_m, outliers_s
            here.nat_s = weights.nat_s + weights.nat_s_per_s * usual_s

    def deviation_m(self, number: int) -> float:
        """The standard deviation of an observation's point."""
        here = self.at(number)
        own_variance = (1 - SHARED_VARIANCE) / (here.fixes.stop - here.fixes.first)
        return here.error_m * sqrt(SHARED_VARIANCE + own_variance)

    def outliers_between_s(self, earlier: int, later: int) -> float:
        """The cost of leaving out all between the two. `earlier` may be -1."""
        if later <= earlier + 1:
            return 0.0
        return self.at(later - 1).outliers_s - (self.at(earlier).outliers_s if earlier >= 0 else 0)

    def elapsed_s(self, earlier: int, later: int) -> float:
        if self.is_timed:
            return self.at(later).first_s - self.at(earlier).last_s
        return (later - earlier) * self.at(later).usual_step_m / TOWN_M_PER_S

    def is_pause(self, earlier: int, later: int) -> bool:
        """Whether too much time passed between the two to say what was driven."""
        gap_s = min(max(GAP_STEPS * self.at(later).usual_step_s, LEAST_GAP_S), MOST_GAP_S)
        return self.is_timed and self.elapsed_s(earlier, later) > gap_s

    def is_jump(self, earlier: int, later: int) -> bool:
        """Whether the two lie too far apart for that."""
        if self.is_timed:
            gap_m = JUMP_M + JUMP_M_PER_S * self.elapsed_s(earlier, later)
        else:
            gap_m = max(GAP_STEPS * self.at(later).usual_step_m, LEAST_GAP_M)
        return chord_m(self.at(earlier).point, self.at(later).point) > min(gap_m, MOST_GAP_M)
