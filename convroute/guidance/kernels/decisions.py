"""The walk along a leg. Most junctions need no word, and Python sees only the others."""

import cython
from cython.cimports.convroute.guidance.kernels.arms import NEAR_M, Arms, signed_degrees
from cython.cimports.convroute.guidance.kernels.junctions import kind_of
from cython.cimports.convroute.guidance.kernels.moves import modifier_of, name_ways, obvious_way
from cython.cimports.convroute.guidance.kernels.roundabouts import (
    is_against_flow,
    mini_roundabout_exit,
    pass_roundabout,
    touches_ring,
)
from cython.cimports.convroute.primitives.ellipsoid import degrees_of
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.path import Traversal
from cython.cimports.libc.math import fabs, llround

from convroute.graph.sights import SeenRoad, Sights
from convroute.guidance.kernels.arms import Surveyor
from convroute.guidance.kernels.junctions import Junction
from convroute.guidance.vocabulary import (
    MINI_ROUNDABOUT,
    OFF_RING,
    THROUGH_RING,
    TURN,
    U_TURN,
    Decision,
)
from convroute.model import FERRY, ROUNDABOUT


class Walk:
    """All but `dart`, `level` and `length_m` read the file, so they need its guard."""

    def __init__(self, sights: Sights, traversals: bytes, keeps_left: bool) -> None:
        self.memory, self.keeps_left = traversals, keeps_left
        self.traversals = cython.cast("Traversal*", cython.cast("char*", self.memory))
        self.count: int = len(self.memory) // cython.sizeof(Traversal)
        self.surveyor = Surveyor(sights)
        self.junction = Junction(self.surveyor)

    def decisions(self) -> list[Decision]:
        """Wherever the way is not obvious, or the road, the level or the craft changes."""
        self.found: list[Decision] = []
        at = 1
        while at < self.count:
            at = self._decide(at) + 1
        return self.found

    def _decide(self, at: int) -> int:
        """Judge the junction before a traversal, and return the traversal that leaves it."""
        surveyor = self.surveyor
        arms = cython.declare(Arms)
        arriving, leaving = self.traversals[at - 1].dart, self.traversals[at].dart
        surveyor.read(surveyor.network.dart_tail[leaving], cython.address(arms))
        is_on_ring = surveyor.network.edge_flags[arriving >> 1] & ROUNDABOUT
        if (is_on_ring or touches_ring(cython.address(arms))) and not (
            is_against_flow(surveyor, cython.address(arms), arriving, self.keeps_left)
            or is_against_flow(surveyor, cython.address(arms), leaving, self.keeps_left)
        ):
            passage = pass_roundabout(surveyor, self.traversals, self.count, at, self.keeps_left)
            if passage.leaving < at:  # by a road across the island, which never goes without saying
                return self._choose(at, cython.address(arms), False)
            move = OFF_RING if is_on_ring else THROUGH_RING
            if passage.exit or not is_on_ring or passage.leaving == self.count:
                self._add(at, passage.leaving, move, passage.exit, False, passage.ring_m)
            return passage.leaving
        flags = (
            surveyor.network.edge_flags[arriving >> 1] & surveyor.network.edge_flags[leaving >> 1]
        )
        is_choice = arms.count > 2 and not flags & FERRY  # nobody steers a ferry but its captain
        if is_choice and surveyor.sights.is_mini_roundabout(arms.junction):
            surveyor.measure(cython.address(arms))
            number = mini_roundabout_exit(cython.address(arms), arriving, leaving, self.keeps_left)
            self._add(at, at, MINI_ROUNDABOUT, number, False, 0)
        elif leaving == arriving ^ 1:
            self._add(at, at, TURN, 0, False, 0)
        elif is_choice:
            return self._choose(at, cython.address(arms), True)
        elif self._is_news(at, at):
            self._add(at, at, TURN, 0, True, 0)
        return at

    def _choose(self, at: int, arms: Arms, may_be_silent: bool) -> int:
        junction, onto = self.junction, at
        junction.survey(self.traversals[at - 1].dart, arms, True)
        while onto + 1 < self.count and junction.inner_bit(self.traversals[onto].dart):
            onto += 1
        obvious, taken = obvious_way(junction), junction.find(self.traversals[onto].dart)
        if taken < 0 and junction.inner_bit(self.traversals[onto].dart):  # the leg ends within
            taken = self._way_by(self.traversals[onto].dart, obvious)
        if taken < 0:  # it turns back within, so the pieces are roads of their own
            junction.survey(self.traversals[at - 1].dart, arms, False)
            onto, obvious, taken = (
                at,
                obvious_way(junction),
                junction.find(self.traversals[at].dart),
            )
        if taken < 0 or not junction.ways[taken].leaves:
            self._add(at, at, TURN, 0, False, 0)
            return at
        if taken == obvious and may_be_silent and not self._is_news(at, onto):
            return onto
        name_ways(junction, obvious)
        way, others = cython.address(junction.ways[taken]), 0
        for i in range(junction.count):
            if i != taken and junction.ways[i].leaves:
                others |= 1 << junction.ways[i].modifier
        decision = (
            at,
            min(at + way.turn_depth, onto) if self._may_wait(taken) else at,
            onto,
            way.move,
            way.modifier,
            way.nth,
            way.among,
            taken == obvious and may_be_silent,
            others != 0,
            self._is_road_end(taken),
            others,
            0.0,
        )
        self.found.append(tuple.__new__(Decision, decision))
        return onto

    def _way_by(self, inner_dart: int, obvious: int) -> int:
        """Of the ways out beyond this inner piece, the obvious or else the straightest."""
        ways, found = cython.address(self.junction.ways[0]), -1
        for i in range(self.junction.count):
            if ways[i].via & self.junction.inner_bit(inner_dart) and ways[i].leaves:
                if i == obvious:
                    return i
                if found < 0 or fabs(ways[i].degrees) < fabs(ways[found].degrees):
                    found = i
        return found

    def _may_wait(self, taken: int) -> bool:
        """Whether a driver who is told nothing yet would take the inner pieces before the turn."""
        ways = cython.address(self.junction.ways[0])
        via = ways[taken].via
        for i in range(self.junction.count):
            is_ahead = fabs(ways[i].degrees) < 60 or ways[i].turn_depth > 0
            if ways[i].leaves and is_ahead and ways[i].via & via != via:
                return False
        return True

    def _is_road_end(self, taken: int) -> bool:
        ways, has_opposite = cython.address(self.junction.ways[0]), False
        for i in range(self.junction.count):
            if fabs(ways[i].degrees) < 55:
                return False
            has_opposite |= ways[i].degrees * ways[taken].degrees < 0 and not ways[i].kind.is_minor
        return has_opposite

    def _add(self, at: int, onto: int, move: int, nth: int, is_obvious: bool, ring_m: float) -> int:
        """A decision whose modifier follows from its angle alone."""
        leaving = self.traversals[min(onto, self.count - 1)].dart
        degrees = self.surveyor.bearing(leaving, NEAR_M) - self._heading(at - 1)
        modifier = modifier_of(signed_degrees(degrees))
        if is_obvious:  # a bend feels gentler than a turn of the same angle
            modifier = modifier_of(signed_degrees(degrees) * 0.7)
        elif leaving == self.traversals[at - 1].dart ^ 1:
            modifier = U_TURN
        decision = (at, at, onto, move, modifier, nth, 0, is_obvious, False, False, 0, ring_m)
        self.found.append(tuple.__new__(Decision, decision))
        return 0

    def _is_news(self, at: int, onto: int) -> bool:
        """Whether the road after a junction differs from the one before it."""
        network, sights = self.surveyor.network, self.surveyor.sights
        for i in range(at, onto + 1):
            if self._must_tell(i):
                return True
        before, edge = self.traversals[at - 1].dart >> 1, self.traversals[onto].dart >> 1
        was_link = kind_of(network.road_class_of(before)).is_link
        if was_link != kind_of(network.road_class_of(edge)).is_link:
            return True
        if sights.signage_of(before) == sights.signage_of(edge):
            return False
        return sights.has_title(edge) and not sights.is_same_road(before, edge)

    def _must_tell(self, at: int) -> bool:
        before, after = self.traversals[at - 1], self.traversals[at]
        network = self.surveyor.network
        flags = network.edge_flags[before.dart >> 1] ^ network.edge_flags[after.dart >> 1]
        return before.level != after.level or flags & FERRY != 0

    def changes(self) -> list[int]:
        """The traversals with which the level or the craft changes: each must begin a step."""
        return [at for at in range(1, self.count) if self._must_tell(at)]

    def roads(self) -> list[SeenRoad]:
        """By traversal."""
        sights, network = self.surveyor.sights, self.surveyor.network
        found: list[SeenRoad] = []
        for at in range(self.count):
            dart, last = self.traversals[at].dart, self.traversals[max(at - 1, 0)].dart
            is_same_way = network.edge_way[dart >> 1] == network.edge_way[last >> 1]
            is_alike = at > 0 and is_same_way and dart & 1 == last & 1
            found.append(found[at - 1] if is_alike else sights.road(dart))
        return found

    def dart(self, at: int) -> int:
        check_index(at, self.count)
        return self.traversals[at].dart

    def level(self, at: int) -> int:
        check_index(at, self.count)
        return self.traversals[at].level

    def length_m(self, start: int, stop: int) -> float:
        length_cm = 0
        for at in range(max(start, 0), min(stop, self.count)):
            length_cm += self.traversals[at].length_cm
        return length_cm / 100.0

    def totals(self, start: int, stop: int) -> tuple[float, float, list[int]]:
        """The seconds, the metres and the OSM ways of these traversals."""
        time_ms, last, ids = 0, -1, []
        for at in range(max(start, 0), min(stop, self.count)):
            time_ms += self.traversals[at].time_ms
            way = self.surveyor.network.edge_way[self.traversals[at].dart >> 1]
            if way != last:
                ids.append(self.surveyor.sights.osm_way_id(way))
            last = way
        distinct = list(dict.fromkeys(ids)) if len(ids) > 2 else ids
        return time_ms / 1000.0, self.length_m(start, stop), distinct

    def pose(self, start: int, first: int, onto: int) -> tuple[float, float, int, int]:
        """The (lat, lon) where `start` begins, the bearing before `first`, and that of `onto`."""
        network = self.surveyor.network
        point = network.coordinate_of(network.dart_tail[self.dart(start)])
        before = llround(self._heading(first - 1)) % 360
        after = llround(self.surveyor.bearing(self.dart(onto), NEAR_M)) % 360
        return degrees_of(point.lat), degrees_of(point.lon), before, after

    def merging_side(self, at: int) -> int:
        """Where the traffic that the traversal joins comes from: left (-1), right (1) or none."""
        arms = cython.declare(Arms)
        self.surveyor.read(self.surveyor.network.dart_tail[self.dart(at)], cython.address(arms))
        back = self.dart(at - 1) ^ 1
        for i in range(arms.count):
            other = arms.item[i].dart
            if arms.item[i].arrives and not arms.item[i].leaves and other != back:
                apart = self.surveyor.bearing(other, 2 * NEAR_M) - self.surveyor.bearing(
                    back, 2 * NEAR_M
                )
                return -1 if signed_degrees(apart) > 0 else 1
        return 0

    def _heading(self, at: int) -> float:
        """At the end of a traversal: from 180 to 540 degrees."""
        return self.surveyor.bearing(self.dart(at) ^ 1, NEAR_M) + 180
