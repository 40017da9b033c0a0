"""What a driver sees at a junction of the route: the way on, and the roads not to take."""

import math
from typing import NamedTuple

from convroute.graph.roads import Road, RoadAttributes
from convroute.model import NO_THROUGH, ROAD_CLASSES, ROUNDABOUT
from convroute.sphere import Position, bearing, walk

_STRAIGHT_DEGREES = 35
_FORK_DEGREES = 45  # two roads nearer in direction than this could be mistaken for each other
_NEAR_M, _FAR_M = 20, 80  # how far along a road its direction is judged


class Branch(NamedTuple):
    road: Road
    degrees: float  # to the right of straight on
    far_degrees: float  # the same further along, where a fork's branches have parted


class Junction:
    """The step from one dart of a route to the next."""

    def __init__(self, roads: RoadAttributes, darts: list[int], at: int) -> None:
        arriving, leaving = darts[at - 1], darts[at]
        self.number = roads.tail(leaving)
        self._is_crossroads = roads.is_crossroads(self.number)
        self.turns_back = leaving == arriving ^ 1
        self.before = roads.road(arriving)
        behind = _line(roads, [dart ^ 1 for dart in reversed(darts[max(0, at - 3) : at])], 5)
        self._heading = bearing(walk(behind, _NEAR_M), behind[0])
        self.taken = self._branch(roads.road(leaving), _line(roads, darts[at : at + 3], 5))
        self.others = [
            self._branch(roads.road(dart), roads.points(dart))
            for dart in roads.exits(self.number)
            if dart not in (leaving, arriving ^ 1)
        ]

    def _branch(self, road: Road, line: list[Position]) -> Branch:
        near, far = (bearing(line[0], walk(line, m)) - self._heading for m in (_NEAR_M, _FAR_M))
        return Branch(road, math.remainder(near, 360), math.remainder(far, 360))

    @property
    def real_choices(self) -> list[Branch]:
        """The other roads, without the yards and driveways that no driver would take for it."""
        if _is_minor(self.taken.road) and _is_minor(self.before):
            return self.others
        return [other for other in self.others if not _is_minor(other.road)]

    @property
    def leaves_roundabout(self) -> bool:
        return bool(self.before.flags & ~self.taken.road.flags & ROUNDABOUT)

    @property
    def has_roundabout_exit(self) -> bool:
        return any(not other.road.flags & (ROUNDABOUT | NO_THROUGH) for other in self.others)

    @property
    def rival(self) -> Branch | None:
        """The other branch, if this is a fork."""
        close = [
            other
            for other in self.real_choices
            if abs(other.degrees - self.taken.degrees) < _FORK_DEGREES
            and max(abs(other.degrees), abs(self.taken.degrees)) < 60
        ]
        return min(close, key=lambda other: abs(other.degrees - self.taken.degrees), default=None)

    @property
    def side(self) -> str:
        """Which side the way on lies: of its rival at a fork, else of straight on."""
        rival = self.rival
        apart = self.taken.degrees
        if rival:
            apart -= rival.degrees
            if abs(apart) < 3:
                apart = self.taken.far_degrees - rival.far_degrees
        return "right" if apart > 0 else "left"

    @property
    def is_obvious(self) -> bool:
        """Whether a driver who is told nothing would go the right way."""
        taken, before, choices = self.taken, self.before, self.real_choices
        if self.turns_back:
            return False
        if not choices:
            # The only way on is worth a word where it turns into another road.
            is_another = self._is_crossroads or (taken.road.name and before.name)
            return not is_another or taken.road.is_same_as(before) or abs(taken.degrees) < 60
        if rival := self.rival:
            return _follows(before, taken.road) > _follows(before, rival.road) and (
                abs(taken.degrees) < abs(rival.degrees) + 25
            )
        if all(abs(other.degrees) > abs(taken.degrees) for other in choices):
            if abs(taken.degrees) <= _STRAIGHT_DEGREES:
                return True
            limit = 75
        else:
            limit = 50
        keeps_road = all(_follows(before, taken.road) > _follows(before, o.road) for o in choices)
        return keeps_road and _follows(before, taken.road) > (0, 0) and abs(taken.degrees) < limit


def _line(roads: RoadAttributes, darts: list[int], least_m: float) -> list[Position]:
    """The first dart's points, and the next darts' if it is too short to have a direction."""
    line, length_m = [], 0.0
    for dart in darts:
        line += roads.points(dart)
        length_m += roads.length_m(dart)
        if length_m >= least_m:
            break
    return line


def _is_minor(road: Road) -> bool:
    return road.road_class in ("service", "track") or bool(road.flags & NO_THROUGH)


def _follows(before: Road, after: Road) -> tuple[int, int]:
    """How well one road passes for the continuation of another: greater is better."""
    if after.is_link and not before.is_link:
        return -1, 0
    if before.is_link:  # between ramps only the signs can tell
        return 0, 0
    is_as_large = ROAD_CLASSES.index(after.road_class) <= ROAD_CLASSES.index(before.road_class)
    return int(after.is_same_as(before)), int(is_as_large)
