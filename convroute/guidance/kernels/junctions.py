"""A junction as a driver sees it on arriving: its ways out, from left to right.

A map draws the crossing of a dual carriageway as several junctions, joined by short inner pieces.
Those are looked through, so that the ways out are the roads beyond them.
"""

import cython
from cython.cimports.convroute.graph.sights import FAST_CLASSES, LINK_CLASSES
from cython.cimports.convroute.guidance.kernels.arms import (
    NEAR_M,
    Arm,
    Arms,
    bearing_of,
    find_arm,
    signed_degrees,
)
from cython.cimports.convroute.guidance.kernels.junctions import (
    MAX_INNER,
    MAX_WAYS,
    Approach,
    Kind,
    WayOut,
)
from cython.cimports.libc.math import fabs

from convroute.guidance.kernels.arms import Surveyor
from convroute.model import FERRY, NONE, ROUNDABOUT, road_class_number

_TINY_M = 8  # junctions this close are one, whatever their roads
_UNSEEN_M = 3  # a jog this short is no turn
_MEDIAN_M = 35  # the widest central reservation that is crossed in one move
_SLIP_M = 100  # a link this short is part of the turn that it makes
_BEND_DEGREES = 35  # less than this is no turn yet

_MINOR_CLASSES = sum([1 << road_class_number(name) for name in ("service", "track", "ferry")])
_STREET = road_class_number("residential") // 2


class Junction:
    def __init__(self, surveyor: Surveyor) -> None:
        self.surveyor = surveyor

    def survey(self, arriving: int, arms: Arms, is_whole: bool) -> int:
        """Find the ways out after a dart, given the arms at its head."""
        network = self.surveyor.network
        self.arriving, self.is_whole = arriving, is_whole
        self.before = kind_of(network.road_class_of(arriving >> 1))
        self.count = self.inner_count = 0
        self.surveyor.measure(arms)
        back = find_arm(arms, arriving ^ 1)
        self.is_one_way = back >= 0 and not arms.item[back].leaves
        approach = Approach(
            dart=arriving,
            via=0,
            depth=0,
            turn_depth=-1,
            degrees=0,
            heading=arms.item[max(back, 0)].bearing + 180 if arms.count else 0,
            is_tiny=True,
        )
        self._add_ways(approach, arms)
        return self._sort()

    def _add_ways(self, approach: Approach, arms: Arms) -> int:
        self.surveyor.allow(approach.dart, arms)
        for i in range(arms.count):
            arm = cython.address(arms.item[i])
            if arm.dart == approach.dart ^ 1:
                continue
            if not (self.is_whole and arm.is_allowed and self._look_through(approach, arms, arm)):
                self._add_way(approach, arm)
        return 0

    def _add_way(self, approach: Approach, arm: Arm) -> int:
        if self.count == MAX_WAYS:
            return 0
        way = cython.address(self.ways[self.count])
        self.count += 1
        way.dart, way.leaves, way.is_allowed = arm.dart, arm.leaves, arm.is_allowed
        way.via = approach.via
        way.degrees = approach.degrees + signed_degrees(arm.bearing - approach.heading)
        if approach.is_tiny:
            way.degrees = signed_degrees(way.degrees)
        way.depth = way.turn_depth = approach.depth
        if approach.turn_depth >= 0 or fabs(way.degrees) < _BEND_DEGREES:
            way.turn_depth = max(approach.turn_depth, 0)
        way.kind = kind_of(arm.road_class)
        way.is_same = way.is_u_turn = False
        if arm.dart == NONE or not arm.leaves:
            return 0
        way.is_same = self.surveyor.sights.is_same_road(self.arriving >> 1, arm.dart >> 1)
        if self.is_one_way and fabs(way.degrees) > 145 and not arm.arrives:
            way.is_u_turn = self._is_twin(self.arriving, arm.dart)
        if way.kind.is_link and not (way.kind.is_fast or self.before.is_fast or way.depth):
            way.degrees = self._slip_degrees(way, approach.heading)
        return 0

    def _slip_degrees(self, way: WayOut, heading: float) -> float:
        """A slip road peels off gently, but a driver thinks of the turn that it ends in."""
        length_m, last = self.surveyor.length_m(way.dart), way.dart
        following = self.surveyor.sequel(last) if length_m < _SLIP_M else NONE
        if following != NONE:
            length_m, last = length_m + self.surveyor.length_m(following), following
        if length_m > _SLIP_M or self.before.is_link:
            return way.degrees
        degrees = signed_degrees(self.surveyor.bearing(last ^ 1, NEAR_M / 2) + 180 - heading)
        goes_further = degrees * way.degrees > 0 and fabs(way.degrees) < fabs(degrees) < 135
        return degrees if goes_further else way.degrees

    def _look_through(self, approach: Approach, arms: Arms, arm: Arm) -> bool:
        """If the arm is an inner piece, add the ways out beyond it."""
        surveyor, longest_m = self.surveyor, self._longest_piece_m(arms, arm)
        if surveyor.length_m(arm.dart) >= longest_m or approach.depth > 4:
            return False
        count, inner_count = self.count, self.inner_count
        far = cython.declare(Arms)
        last, length_m, via = arm.dart, 0.0, approach.via
        while last != NONE and self.inner_count < MAX_INNER:
            self.inner[self.inner_count] = last
            via |= 1 << self.inner_count
            self.inner_count += 1
            length_m += surveyor.length_m(last)
            surveyor.read(surveyor.network.dart_tail[last ^ 1], cython.address(far))
            if length_m > longest_m or not self._can_be_inner(cython.address(far)):
                break
            if far.count > 2:
                surveyor.measure(cython.address(far))
                chord = bearing_of(surveyor.offset(arm.dart, length_m))
                if length_m > _TINY_M and not self._crosses_median(
                    arms, cython.address(far), arm, last, chord, length_m
                ):
                    break
                onward = _advanced(approach, chord, length_m)
                onward.via = via
                onward.dart, onward.depth = last, approach.depth + self.inner_count - inner_count
                self._add_ways(onward, cython.address(far))
                is_long = length_m > _MEDIAN_M
                if self._keeps_turning(onward, count) and (not is_long or self._all_turn(count)):
                    return True
                break
            last = surveyor.sequel(last)
        self.count, self.inner_count = count, inner_count
        return False

    def _longest_piece_m(self, arms: Arms, arm: Arm) -> float:
        """How long the arm may be if it is to count as an inner piece."""
        flags = self.surveyor.network.edge_flags[self.arriving >> 1]
        if (flags | arm.flags) & (FERRY | ROUNDABOUT):
            return 0
        if self.is_one_way and LINK_CLASSES >> arm.road_class & 1 and not self.before.is_link:
            return _SLIP_M
        for i in range(arms.count):
            if arms.item[i].dart != arm.dart and _is_carriageway(cython.address(arms.item[i])):
                return _MEDIAN_M
        return _TINY_M

    def _can_be_inner(self, far: Arms) -> bool:
        """Of the newest piece. A roundabout is a junction of its own, and pieces make no loop."""
        network = self.surveyor.network
        for i in range(far.count):
            if far.item[i].flags & (ROUNDABOUT | FERRY):
                return False
        for i in range(self.inner_count - 1):
            if network.dart_tail[self.inner[i] ^ 1] == far.junction:
                return False
        is_start = far.junction == network.dart_tail[self.arriving ^ 1]
        return not is_start and not self.surveyor.sights.is_mini_roundabout(far.junction)

    def _crosses_median(
        self, near: Arms, far: Arms, arm: Arm, last: int, chord: float, length_m: float
    ) -> bool:
        """Whether the piece joins two carriageways of one road that run opposite ways."""
        for i in range(near.count):
            one = cython.address(near.item[i])
            if one.dart == arm.dart or not _is_carriageway(one):
                continue
            across = fabs(signed_degrees(chord - _flow(one)))
            is_own_link = one.dart == self.arriving ^ 1 and LINK_CLASSES >> arm.road_class & 1
            if not is_own_link and (length_m > _MEDIAN_M or not 30 < across < 150):
                continue
            for j in range(far.count):
                other = cython.address(far.item[j])
                if other.dart == last ^ 1 or not _is_carriageway(other):
                    continue
                is_opposite = fabs(signed_degrees(_flow(one) - _flow(other))) > 140
                if is_opposite and self._is_twin(one.dart, other.dart):
                    return True
        return False

    def _keeps_turning(self, approach: Approach, first: int) -> bool:
        """Whether the ways from `first` on each take one move: left and then right is two."""
        leads_on = False
        for i in range(first, self.count):
            way = cython.address(self.ways[i])
            undone = (approach.degrees - way.degrees) * (1 if approach.degrees > 0 else -1)
            if way.is_allowed and not approach.is_tiny and approach.turn_depth >= 0 and undone > 45:
                return False
            leads_on |= way.is_allowed
        return leads_on

    def _all_turn(self, first: int) -> bool:
        """Whether the ways from `first` on all turn well to one side, as a long link must."""
        left = right = True
        for i in range(first, self.count):
            if self.ways[i].is_allowed:
                left, right = (
                    left and self.ways[i].degrees < -60,
                    right and self.ways[i].degrees > 60,
                )
        return left or right

    def _is_twin(self, dart: int, other: int) -> bool:
        """Whether two one-ways could be the carriageways of one road."""
        sights, network = self.surveyor.sights, self.surveyor.network
        if sights.has_title(dart >> 1) and sights.has_title(other >> 1):
            return sights.is_same_road(dart >> 1, other >> 1)
        return network.road_class_of(dart >> 1) == network.road_class_of(other >> 1)

    def _sort(self) -> int:
        for i in range(1, self.count):
            way, j = self.ways[i], i
            while j > 0 and self._is_left_of(cython.address(way), cython.address(self.ways[j - 1])):
                self.ways[j] = self.ways[j - 1]
                j -= 1
            self.ways[j] = way
        return 0

    def _is_left_of(self, way: WayOut, other: WayOut) -> bool:
        """Roads that set out together are judged further on, where they have parted."""
        apart = way.degrees - other.degrees
        if fabs(apart) < 3 and way.dart != NONE and other.dart != NONE:
            far = self.surveyor.bearing(way.dart, 4 * NEAR_M)
            apart = signed_degrees(far - self.surveyor.bearing(other.dart, 4 * NEAR_M))
        return apart < 0

    def find(self, dart: int) -> int:
        """The position of the way out by this dart, or -1."""
        for i in range(self.count):
            if self.ways[i].dart == dart:
                return i
        return -1

    def inner_bit(self, dart: int) -> int:
        """The bit that stands for this inner dart, or 0 if it is not one."""
        for i in range(self.inner_count):
            if self.inner[i] == dart:
                return 1 << i
        return 0


def kind_of(road_class: int) -> Kind:
    """In ROAD_CLASSES, each class down to tertiary is followed by its link."""
    is_minor = _MINOR_CLASSES >> road_class % 32 & 1
    size = min(road_class // 2, _STREET) + is_minor
    is_link = LINK_CLASSES >> road_class % 32 & 1
    is_fast = FAST_CLASSES >> road_class % 32 & 1
    return Kind(size=size, is_link=is_link, is_minor=is_minor, is_fast=is_fast)


def _advanced(approach: Approach, chord: float, length_m: float) -> Approach:
    """The approach after an inner piece that runs in the direction `chord`."""
    approach.is_tiny = approach.is_tiny and length_m <= _UNSEEN_M
    approach.degrees += signed_degrees(chord - approach.heading)
    approach.heading = chord
    turns = fabs(approach.degrees) > _BEND_DEGREES or length_m > _MEDIAN_M
    if approach.turn_depth < 0 and turns:
        approach.turn_depth = approach.depth
    return approach


def _is_carriageway(arm: Arm) -> bool:
    return arm.leaves != arm.arrives and not _MINOR_CLASSES >> arm.road_class & 1


def _flow(arm: Arm) -> float:
    """The direction of a one-way's traffic."""
    return arm.bearing if arm.leaves else arm.bearing + 180
