"""Which way out of a junction goes without saying, and what each is called.

All the ways out are judged together, without knowing which one the route takes. That is why at
most one is silent, and why no two are called the same.
"""

import cython
from cython.cimports.convroute.guidance.kernels.arms import signed_degrees
from cython.cimports.convroute.guidance.kernels.junctions import Kind, WayOut
from cython.cimports.libc.math import INFINITY, fabs

from convroute.guidance.kernels.junctions import Junction
from convroute.guidance.vocabulary import EXIT_RAMP, FORK, STRAIGHT, TURN, U_TURN
from convroute.model import NONE

SLIGHT, PLAIN, SHARP = 1, 2, 3  # grades of turn: a modifier is STRAIGHT minus side times grade

_STRAIGHT_DEGREES, _PLAIN_DEGREES, _SHARP_DEGREES = 20, 45, 135  # where each grade begins
_STRETCH_DEGREES = 25  # how far outside its grade a turn may lie, to differ from its neighbour
_AHEAD_DEGREES = 60  # a road within this of straight on could be taken for the way on
_FORK_DEGREES = 45  # two roads ahead that are nearer than this could be taken for each other
_NARROW_DEGREES = 25  # the same, where one of them is plainly the larger
_THROUGH_DEGREES = 135  # two arms this far apart can be one road


def obvious_way(junction: Junction) -> int:
    """The way that a driver who is told nothing would take, or -1."""
    found = -1
    for i in range(junction.count):
        if junction.ways[i].is_allowed and _is_obvious(junction, i):
            if found >= 0:
                return -1
            found = i
    return found


def _is_obvious(junction: Junction, i: int) -> bool:
    way, before = cython.address(junction.ways[i]), junction.before
    turn = fabs(way.degrees)
    if way.is_u_turn:
        return False
    for j in range(junction.count):
        other = cython.address(junction.ways[j])
        if j == i:
            continue
        if _is_through_road(junction, way, other):
            return False
        is_lesser = other.kind.is_minor and not (way.kind.is_minor or before.is_minor)
        if turn > _AHEAD_DEGREES:
            # Only a road that bends past lesser ones turns this far unannounced.
            is_bend = way.is_same or way.kind.size == before.size
            if not (is_bend if is_lesser else way.is_same and fabs(other.degrees) > turn + 45):
                return False
        if other.leaves and not is_lesser and not _outshines(before, way, other):
            return False
    return True


def _is_through_road(junction: Junction, way: WayOut, other: WayOut) -> bool:
    """Whether the two are one road that ours runs into, so that the driver must give way."""
    if way.is_same or fabs(signed_degrees(way.degrees - other.degrees)) < _THROUGH_DEGREES:
        return False
    if junction.before.is_link or way.kind.is_link or other.kind.is_link or other.dart == NONE:
        return False
    if max(way.kind.size, other.kind.size) < junction.before.size:
        return True
    sights = junction.surveyor.sights
    turns = fabs(way.degrees) > _STRAIGHT_DEGREES
    return turns and sights.is_same_road(way.dart >> 1, other.dart >> 1)


def _outshines(before: Kind, way: WayOut, other: WayOut) -> bool:
    """Whether, of these two, a driver would take the first."""
    turn, other_turn = fabs(way.degrees), fabs(other.degrees)
    by_size = _size_lead(before, way.kind, other.kind)
    by_name = cython.cast(cython.int, way.is_same) - other.is_same
    if other_turn < _AHEAD_DEGREES and fabs(way.degrees - other.degrees) < _FORK_DEGREES:
        if by_size > 0 and (by_name >= 0 or other.kind.is_link or other.kind.is_minor):
            return turn < other_turn + _NARROW_DEGREES
        if by_size < 0 or by_name < 0 or (way.kind.is_fast and other.kind.is_fast):
            return False
        return turn < _STRAIGHT_DEGREES and other_turn > turn + (12 if by_name else 25)
    if other_turn > _SHARP_DEGREES and turn < _PLAIN_DEGREES:
        return True
    if by_size < 0 and (by_name < 0 or way.kind.is_minor or other_turn < _AHEAD_DEGREES):
        return False  # the main road turns, and the driver would turn with it
    if by_size > 0 and by_name >= 0:
        return turn < other_turn + (_NARROW_DEGREES if by_name else 0)
    if by_name > 0:
        return turn + (10 if turn < _PLAIN_DEGREES else _NARROW_DEGREES) < other_turn
    return turn < _PLAIN_DEGREES and turn + (_FORK_DEGREES if by_name else 30) < other_turn


def _size_lead(before: Kind, kind: Kind, other: Kind) -> int:
    """Above 0 if only the first keeps up the size of the road so far, and below 0 for the other."""
    if kind.is_minor != other.is_minor:
        return 0 if before.is_minor else 1 if other.is_minor else -1
    if before.is_link and kind.is_fast and other.is_fast:
        return 0  # between ramps only the signs can tell
    if kind.is_link != other.is_link and not before.is_link:
        return 1 if other.is_link else -1
    return max(other.size, before.size) - max(kind.size, before.size)


def name_ways(junction: Junction, obvious: int) -> None:
    """Give every way that leaves its move and modifier, and a number if those are not enough."""
    for i in range(junction.count):
        way = cython.address(junction.ways[i])
        way.move, way.nth, way.among = TURN, 0, 0
        way.modifier = U_TURN if way.is_u_turn else -1
    has_ramps = _name_exit_ramps(junction, obvious)
    has_fork = _name_fork(junction, obvious)
    for side in range(-1, 2, 2):  # "bear left" would be taken for "keep left"
        _name_turns(junction, side, PLAIN if has_ramps or has_fork else SLIGHT)
    _number_equals(junction)
    for i in range(junction.count):  # so that the data too tells an outer ramp from the inner
        way = cython.address(junction.ways[i])
        if way.move == EXIT_RAMP and way.nth > 1:
            way.modifier += 1 if way.modifier > STRAIGHT else -1


def _name_exit_ramps(junction: Junction, obvious: int) -> bool:
    """A ramp's side is that of the carriageway, however the two may curve."""
    before = junction.before
    if obvious < 0 or not before.is_fast or before.is_link or junction.ways[obvious].kind.is_link:
        return False
    found = False
    for side in range(-1, 2, 2):
        i = obvious + side
        while 0 <= i < junction.count:
            way = cython.address(junction.ways[i])
            is_ahead = fabs(way.degrees) < _AHEAD_DEGREES
            if way.leaves and way.kind.is_link and way.modifier < 0 and is_ahead:
                way.move, way.modifier = EXIT_RAMP, STRAIGHT - side * SLIGHT
                found = True
            i += side
    return found


def _name_fork(junction: Junction, obvious: int) -> bool:
    """Name the straightest way, and those that could be taken for it."""
    centre = -1
    for i in range(junction.count):
        if _is_unnamed(cython.address(junction.ways[i]), 0) and (
            centre < 0 or fabs(junction.ways[i].degrees) < fabs(junction.ways[centre].degrees)
        ):
            centre = i
    if centre < 0 or fabs(junction.ways[centre].degrees) >= _PLAIN_DEGREES:
        return False
    first, last = _fork_end(junction, centre, -1, obvious), _fork_end(junction, centre, 1, obvious)
    if first == last:
        if fabs(junction.ways[centre].degrees) < _STRAIGHT_DEGREES:
            junction.ways[centre].modifier = STRAIGHT
        return False
    for i in range(first, last + 1):
        if _is_unnamed(cython.address(junction.ways[i]), 0):
            junction.ways[i].move = FORK
            junction.ways[i].modifier = STRAIGHT + SLIGHT * ((i == first) - (i == last))
    return True


def _fork_end(junction: Junction, centre: int, step: int, obvious: int) -> int:
    """The outermost branch of the fork, to the left or to the right."""
    end, i = centre, centre + step
    while 0 <= i < junction.count and fabs(junction.ways[i].degrees) < _AHEAD_DEGREES:
        way, inner = cython.address(junction.ways[i]), cython.address(junction.ways[end])
        if _is_unnamed(way, 0):
            is_even = obvious < 0 and way.kind.is_minor == inner.kind.is_minor
            is_even = is_even and (end == centre or fabs(way.degrees) < _PLAIN_DEGREES)
            if fabs(way.degrees - inner.degrees) < (_FORK_DEGREES if is_even else _NARROW_DEGREES):
                end = i
            elif (
                is_even
                and end == centre
                and way.degrees * inner.degrees < 0
                and (fabs(inner.degrees) > _STRAIGHT_DEGREES and fabs(way.degrees) < _PLAIN_DEGREES)
            ):
                end = i  # a wide Y
        i += step
    return end


def _name_turns(junction: Junction, side: int, gentlest: int) -> None:
    """Give the turns to one side a grade each, if grades that fit them can be found."""
    best, least = 0, INFINITY
    for grades in range(1 << gentlest, 2 << SHARP, 1 << gentlest):  # sets of grades, as bits
        cost = _fit(junction, side, grades, False)
        if cost < least:
            best, least = grades, cost
    if best:
        _fit(junction, side, best, True)
    for i in range(junction.count):
        way = cython.address(junction.ways[i])
        if _is_unnamed(way, side):
            way.modifier = STRAIGHT - side * max(_grade(way.degrees), gentlest)


def _fit(junction: Junction, side: int, grades: int, keeps: bool) -> float:
    """How badly these grades fit the turns to one side, taken from straight on outwards."""
    cost, grade = 0, 0
    for i in range(junction.count):
        way = cython.address(junction.ways[i if side > 0 else junction.count - 1 - i])
        if not _is_unnamed(way, side):
            continue
        grade += 1
        while grade <= SHARP and not grades >> grade & 1:
            grade += 1
        least = 0 if grade == SLIGHT else _PLAIN_DEGREES if grade == PLAIN else _SHARP_DEGREES
        most = _PLAIN_DEGREES if grade == SLIGHT else _SHARP_DEGREES if grade == PLAIN else 360
        stretch = max(least - fabs(way.degrees), fabs(way.degrees) - most, 0)
        if grade > SHARP or stretch > _STRETCH_DEGREES:
            return INFINITY
        cost += stretch * (1 if way.kind.is_minor else 10)
        if keeps:
            way.modifier = STRAIGHT - side * grade
    return cost


def _number_equals(junction: Junction) -> None:
    """Number the ways that are called the same. A street among driveways needs no number."""
    for i in range(junction.count):
        way, larger = cython.address(junction.ways[i]), 0
        for j in range(junction.count):
            other = cython.address(junction.ways[j])
            if other.leaves and other.move == way.move and other.modifier == way.modifier:
                way.among += 1
                way.nth += j == i or _comes_first(junction, j, i)
                larger += not other.kind.is_minor
        if way.among == 1 or (way.move == TURN and larger == 1 and not way.kind.is_minor):
            way.nth = way.among = 0


def _comes_first(junction: Junction, i: int, j: int) -> bool:
    """Turns are counted as the driver meets them, ramps outwards, and branches from the left."""
    way, other = cython.address(junction.ways[i]), cython.address(junction.ways[j])
    if way.move != TURN:
        return i > j if way.move == EXIT_RAMP and way.modifier > STRAIGHT else i < j
    if way.depth != other.depth:
        return way.depth < other.depth
    return i > j if U_TURN < way.modifier < STRAIGHT else i < j


def _is_unnamed(way: WayOut, side: int) -> bool:
    """Whether it still needs a name, and lies to the right (1), the left (-1) or either (0)."""
    return way.leaves and way.modifier < 0 and (side == 0 or (way.degrees > 0) == (side > 0))


def modifier_of(degrees: float) -> int:
    """For a turn that is judged by its angle alone."""
    if fabs(degrees) > 165:
        return U_TURN
    if fabs(degrees) < _STRAIGHT_DEGREES:
        return STRAIGHT
    return STRAIGHT - _grade(degrees) if degrees > 0 else STRAIGHT + _grade(degrees)


def _grade(degrees: float) -> int:
    turn = fabs(degrees)
    return SLIGHT if turn < _PLAIN_DEGREES else PLAIN if turn <= _SHARP_DEGREES else SHARP
