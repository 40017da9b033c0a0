"""Delays and three levels on random maps, against a search that spells out each route's levels."""

import heapq
import math
import re
from itertools import count, pairwise
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import given, settings

from convroute import NoRouteError
from tests.search.brute_force import about, metres
from tests.search.random_maps import RandomMap, random_roads, seeded

# A route's levels are a word: s for side streets, m for main roads and h for high roads.
CLASSES = {"s": "residential", "m": "secondary", "h": "primary"}
KMH = {"s": 30, "m": 50, "h": 90}
PROFILE = """
drives_on = "{side}"
[class_kmh]
residential = 30
secondary = 50
primary = 90
[delays]
turn_s = {0}
across_traffic_s = {1}
into_side_street_s = {2}
sharp_turn_s = {3}
u_turn_s = {4}
main_junction_s = {5}
side_junction_s = {6}
roundabout_s = 0
signal_s = 0
stop_s = 0
give_way_s = 0
gate_s = 0
ferry_s = 0
"""
SHORTCUT = re.compile("[mh]s[mh]")
EXACTLY_HERE = {"max_snap": 0.05}


class Move(NamedTuple):
    road: int
    points: tuple  # in driving order
    level: str

    def seconds(self, start=None, end=None):
        """All of it, or from or to a spot in mid-road."""
        return (self.metres_to(end, True) - self.metres_to(start, False)) * 3.6 / KMH[self.level]

    def metres_to(self, spot, or_all):
        before_m = 0
        for here, there in pairwise(self.points):
            if spot and metres(here, spot) + metres(spot, there) < metres(here, there) + 1e-4:
                return before_m + metres(here, spot)
            before_m += metres(here, there)
        return before_m if or_all else 0


class Reference:
    def __init__(self, random):
        self.roads = [
            r for r in random_roads(random, 9, random.randint(8, 16), 4) if not is_loop(r)
        ]
        self.moves = []
        for number, road in enumerate(self.roads):
            level = random.choice("ssmmh")
            road.tags = {"highway": CLASSES[level]}
            self.moves.append(Move(number, tuple(road.points), level))
            if not road.oneway:
                self.moves.append(Move(number, tuple(road.points[::-1]), level))
        self.side = random.choice(["left", "right"])
        self.delays = random.choice([[0] * 7, [random.randint(0, 60) for _ in range(7)]])
        self.delays[4] *= random.choice([1, 10])  # where a U-turn is dearest, most are left out
        turns = [(a, b) for a in self.moves for b in self.exits(a.points[-1]) if a.road != b.road]
        if any(abs(turn_degrees(*turn)) > 179.99 for turn in turns):  # neither left nor right
            self.delays[1] = 0
        self.banned = random.sample(turns, min(len(turns), random.randint(0, 4)))
        relations = [("no_left_turn", [a.road, b.road], a.points[-1]) for a, b in self.banned]
        self.world = RandomMap(self.roads, relations)

    def exits(self, junction):
        return [move for move in self.moves if move.points[0] == junction]

    def degree(self, junction):
        return sum(junction in (road.points[0], road.points[-1]) for road in self.roads)

    def onward(self, move):
        moves = [m for m in self.exits(move.points[-1]) if (move, m) not in self.banned]
        ahead = [m for m in moves if m.road != move.road]
        return ahead if ahead and self.degree(move.points[-1]) == 2 else moves

    def delay_s(self, before, after):
        turn, across, into_side, sharp, u_turn, main_junction, side_junction = self.delays
        if before.road == after.road:
            return u_turn
        if self.degree(after.points[0]) < 3:
            return 0
        degrees = turn_degrees(before, after)
        is_across = (degrees < 0) == (self.side == "right")
        return (
            min(max((abs(degrees) - 20) / 40, 0), 1) * (turn + across * is_across)
            + sharp * (abs(degrees) > 150)
            + into_side * (before.level != after.level == "s")
            + {"s": side_junction, "m": main_junction, "h": 0}[before.level]
        )

    def road_at(self, spot):
        bent = (
            n
            for n, r in enumerate(self.roads)
            if len(r.points) > 2 and spot in (r.middle, r.points[1])
        )
        return None if spot in self.world.junctions else next(bent)

    def routes(self, origin, destination):
        """The least (time, time on low roads) for each word of up to seven levels."""
        first, last = self.road_at(origin), self.road_at(destination)
        found, queue, seen, order = {}, [], set(), count()

        def drive(time_s, word, move, start=None):
            word += move.level * (not word.endswith(move.level))
            if move.road == last and (part_s := move.seconds(start, destination)) >= 0:
                found[word] = min(found.get(word, math.inf), time_s + part_s)
            if len(word) <= 7:
                heapq.heappush(queue, (time_s + move.seconds(start), next(order), word, move))

        for move in self.moves:
            if move.road == first or move.points[0] == origin:
                drive(0, "", move, None if first is None else origin)
        while queue:
            time_s, _, word, move = heapq.heappop(queue)
            if (word, move) not in seen:
                seen.add((word, move))
                if move.points[-1] == destination:
                    found[word] = min(found.get(word, math.inf), time_s)
                for after in self.onward(move):
                    drive(time_s + self.delay_s(move, after), word, after)
        return found


def turn_degrees(before, after):
    steps = after.points[:2], before.points[-2:]
    onward, arriving = (math.atan2(q[1] - p[1], q[0] - p[0]) for p, q in steps)
    return (math.degrees(onward - arriving) + 180) % 360 - 180


def is_loop(road):
    return road.points[0] == road.points[-1]


def best_s(routes, levels=2, max_entries=9):
    allowed = (w for w in routes if w.count("h") <= max_entries)
    return min((routes[w] for w in allowed if levels == 2 or not SHORTCUT.search(w)), default=None)


def valleys(word):
    return len(re.findall("(?=[mh]s[mh]|hmh)", word))


def check_trip(route, routes, levels):
    scp_s, sp_s = best_s(routes, levels, 1), best_s(routes)
    assert route("fastest").duration_s == about(sp_s)
    for algorithm in ("convpath", "all", "exact", "nearest"):
        found = route(algorithm)
        assert (found.scp_s, found.sp_s) == (about(scp_s), about(sp_s))
        assert found.convenient == (scp_s is not None)
        if scp_s is None:
            faults = valleys if levels == 3 else lambda word: word.count("h")
            assert found.duration_s == about(min((faults(w), routes[w]) for w in routes)[1])
        elif algorithm == "nearest":
            assert found.beta_s <= route("exact").beta_s
        else:
            assert found.duration_s == about(scp_s)
            assert levels == 2 or found.shortcut_m == 0
    for delta in (0.05, 0.3, 2) if scp_s is not None else ():
        found = route("convpath", delta)
        assert found.convenient
        assert found.lower_bound_s <= found.scp_s
        assert found.duration_s <= (1 + delta) * found.lower_bound_s + 1e-9
    for limit in (0, 2):
        if (expected_s := best_s(routes, levels, limit)) is not None:
            assert route(max_entries=limit).duration_s == about(expected_s)
    if scp_s is not None:
        choices = (best_s(routes, n, limit) for limit in (1, 2, 3, 4) for n in (levels, 2))
        expected_s = next(time_s for time_s in choices if time_s <= 1.07 * sp_s)
        assert route(max_detour=0.07).duration_s == about(expected_s)


@given(seeded)
@settings(max_examples=settings().max_examples // 2)
def test_every_algorithm_agrees_with_the_reference(tmp_path_factory, seed):
    random = Random(seed)
    reference = Reference(random)
    world, profile = reference.world, tmp_path_factory.getbasetemp() / "random.toml"
    profile.write_text(PROFILE.format(*reference.delays, side=reference.side))
    with world.router(profile=profile, high="primary", index=seed % 2 == 0) as router:
        for _ in range(8):
            origin, destination = random.sample(world.junctions + world.mid_road, 2)
            ends = world.place(origin), world.place(destination)
            routes = reference.routes(origin, destination)
            for levels in (2, 3):

                def route(*arguments, ends=ends, levels=levels, **options):
                    return router.route(*ends, *arguments, levels=levels, **options, **EXACTLY_HERE)

                if routes:
                    check_trip(route, routes, levels)
                else:
                    with pytest.raises(NoRouteError):
                        route()
            if routes:
                cell_s = router.matrix(ends[:1], ends[1:], jobs=1, **EXACTLY_HERE)[0, 0]
                assert cell_s == route("exact", levels=2).duration_s
