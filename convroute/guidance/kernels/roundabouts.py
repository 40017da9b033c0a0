"""Counting a roundabout's exits.

Every road that leaves it counts, even a closed one, but for closed driveways and tracks, and
for roads across its island. A route meets those as at any junction.

Several arms may share one junction of the ring. Each then has a position: the degrees that the
traffic sweeps round the outside before it passes the arm. An exit behind the entry comes last.
"""

from typing import Any

import cython
from cython.cimports.convroute.guidance.kernels.arms import Arms, find_arm, signed_degrees
from cython.cimports.convroute.guidance.kernels.junctions import kind_of
from cython.cimports.convroute.guidance.kernels.roundabouts import Passage, Ring
from cython.cimports.libc.math import INFINITY, fabs, remainder

from convroute.guidance.kernels.arms import Surveyor
from convroute.model import NONE, ROUNDABOUT

_MOST_RING_DARTS = 100
_INWARD_DEGREES = 30  # nearer than this to the ring, an arm may be an exit that is drawn loosely


def pass_roundabout(
    surveyor: Surveyor, traversals: Any, count: int, at: int, keeps_left: bool
) -> Passage:
    """Follow a route from traversal `at`, which begins on a roundabout, until it leaves.

    The passage ends before a road across the island: before `at`, if the route only crosses.
    """
    arms = cython.declare(Arms)
    seen = cython.address(arms)
    ring = Ring(exit_count=0, length_m=0, is_clockwise=keeps_left)
    is_entering = not surveyor.network.edge_flags[traversals[at - 1].dart >> 1] & ROUNDABOUT
    number = 0
    while at < count:
        arriving, leaving = traversals[at - 1].dart, traversals[at].dart
        surveyor.read(surveyor.network.dart_tail[leaving], seen)
        surveyor.measure(seen)
        onward, back = _onward(seen, arriving), find_arm(seen, arriving ^ 1)
        if is_entering and onward >= 0:
            onward = _way_round(surveyor, seen, onward, keeps_left)
        if onward >= 0 and ring.length_m == 0:
            ring = _go_round(surveyor, arms.item[onward].dart, keeps_left)
        zero = arms.item[onward if onward >= 0 else back].bearing if max(onward, back) >= 0 else 0
        after = _position(seen, back, zero, ring.is_clockwise) if is_entering else -1
        if onward < 0 or arms.item[onward].dart != leaving:
            taken = find_arm(seen, leaving)
            if _is_inward(seen, taken, onward, ring.is_clockwise) or _is_inward(
                seen, back, onward, ring.is_clockwise
            ):
                return Passage(leaving=at - 1, exit=0, ring_m=ring.length_m)
            until = _position(seen, taken, zero, ring.is_clockwise)
            if until <= after:
                number += _exits(seen, onward, zero, ring.is_clockwise, after, INFINITY)
                number, after = number + ring.exit_count, -1
            number += _exits(seen, onward, zero, ring.is_clockwise, after, until)
            return Passage(leaving=at, exit=max(number, 1), ring_m=ring.length_m)
        number += _exits(seen, onward, zero, ring.is_clockwise, after, INFINITY)
        number += surveyor.sights.closed_exits(leaving >> 1)
        at, is_entering = at + 1, False
    return Passage(leaving=count, exit=0, ring_m=ring.length_m)


def mini_roundabout_exit(arms: Arms, arriving: int, leaving: int, keeps_left: bool) -> int:
    """The arms must have been measured."""
    back = find_arm(arms, arriving ^ 1)
    zero = arms.item[back].bearing if back >= 0 else 0
    until = _position(arms, find_arm(arms, leaving), zero, keeps_left)
    return max(_exits(arms, -1, zero, keeps_left, -1, until), 1)


def is_against_flow(surveyor: Surveyor, arms: Arms, dart: int, keeps_left: bool) -> bool:
    """Whether a dart to or from the junction goes the wrong way round a two-way ring."""
    at = max(find_arm(arms, dart), find_arm(arms, dart ^ 1))
    if at < 0 or not arms.item[at].flags & ROUNDABOUT:
        return False
    is_two_way = arms.item[at].leaves and arms.item[at].arrives
    return is_two_way and _go_round(surveyor, dart, keeps_left).is_clockwise != keeps_left


def touches_ring(arms: Arms) -> bool:
    for i in range(arms.count):
        if arms.item[i].flags & ROUNDABOUT and arms.item[i].leaves:
            return True
    return False


def _go_round(surveyor: Surveyor, dart: int, keeps_left: bool) -> Ring:
    """The flow is told by the sign of the area that the ring encloses."""
    arms = cython.declare(Arms)
    ring = Ring(exit_count=0, length_m=0, is_clockwise=keeps_left)
    start, area = surveyor.network.dart_tail[dart], 0.0
    for _ in range(_MOST_RING_DARTS):
        ring.length_m += surveyor.length_m(dart)
        ring.exit_count += surveyor.sights.closed_exits(dart >> 1)
        area += _swept_area(surveyor, dart, start)
        surveyor.read(surveyor.network.dart_tail[dart ^ 1], cython.address(arms))
        if arms.junction == start:
            break
        if _ring_arm_count(cython.address(arms)) > 2:
            surveyor.measure(cython.address(arms))
        onward = _onward(cython.address(arms), dart)
        for i in range(arms.count):
            ring.exit_count += _is_exit(cython.address(arms), i, onward)
        if onward < 0:
            break
        dart = arms.item[onward].dart
    if area != 0:
        ring.is_clockwise = area < 0
    return ring


def _swept_area(surveyor: Surveyor, dart: int, junction: int) -> float:
    """The dart's terms of the shoelace formula, about a junction, in stored units."""
    origin, area = surveyor.network.coordinate_of(junction), 0
    surveyor.network.read_shape(dart >> 1, surveyor.shape)
    points = cython.cast("Coordinate*", surveyor.shape.items)
    for i in range(1, surveyor.shape.size):
        east = remainder(cython.cast(cython.double, points[i].lon) - points[i - 1].lon, 360e7)
        area -= east * (
            cython.cast(cython.double, points[i].lat) + points[i - 1].lat - 2.0 * origin.lat
        )
    return -area if dart & 1 else area


def _ring_arm_count(arms: Arms) -> int:
    count = 0
    for i in range(arms.count):
        count += arms.item[i].flags & ROUNDABOUT != 0
    return count


def _onward(arms: Arms, arriving: int) -> int:
    """The arm by which the ring goes on, or -1. Where it divides, the other branch is an exit."""
    found, least, back = -1, INFINITY, find_arm(arms, arriving ^ 1)
    for i in range(arms.count):
        if i != back and arms.item[i].leaves and arms.item[i].flags & ROUNDABOUT:
            turn = fabs(
                signed_degrees(arms.item[i].bearing - arms.item[max(back, 0)].bearing + 180)
            )
            if turn < least:
                found, least = i, turn
    return found


def _way_round(surveyor: Surveyor, arms: Arms, onward: int, keeps_left: bool) -> int:
    """At an entry to a ring that is mapped as two-way, the arm that goes with the traffic."""
    if is_against_flow(surveyor, arms, arms.item[onward].dart, keeps_left):
        for i in range(arms.count):
            if i != onward and arms.item[i].leaves and arms.item[i].flags & ROUNDABOUT:
                return i
    return onward


def _exits(
    arms: Arms, onward: int, zero: float, clockwise: bool, after: float, until: float
) -> int:
    """How many exits have a position beyond `after`, up to and with `until`."""
    count = 0
    for i in range(arms.count):
        if _is_exit(arms, i, onward) and not _is_inward(arms, i, onward, clockwise):
            count += after < _position(arms, i, zero, clockwise) <= until
    return count


def _is_exit(arms: Arms, i: int, onward: int) -> bool:
    arm = cython.address(arms.item[i])
    is_ring = i == onward or (arm.arrives and arm.flags & ROUNDABOUT != 0)
    is_closed_drive = arm.dart == NONE and kind_of(arm.road_class).is_minor
    return arm.leaves and not is_ring and not is_closed_drive


def _is_inward(arms: Arms, i: int, onward: int, clockwise: bool) -> bool:
    """Whether the arm lies on the island's side, between the ring ahead and the ring behind."""
    if i < 0 or onward < 0 or arms.item[i].flags & ROUNDABOUT or _ring_arm_count(arms) != 2:
        return False
    zero, behind = arms.item[onward].bearing, 0.0
    for j in range(arms.count):
        if j != onward and arms.item[j].flags & ROUNDABOUT:
            behind = _position(arms, j, zero, clockwise)
    return _INWARD_DEGREES < _position(arms, i, zero, clockwise) < behind - _INWARD_DEGREES


def _position(arms: Arms, i: int, zero: float, clockwise: bool) -> float:
    """It reaches 360 at the bearing `zero`. No two arms have the same."""
    if i < 0:
        return 0
    degrees = signed_degrees((arms.item[i].bearing - zero) * (1 if clockwise else -1))
    return (degrees if degrees > 0 else degrees + 360) + i / 1000.0
