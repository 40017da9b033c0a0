"""Restrictions, barriers and private roads on random maps, against a search with a memory."""

import heapq
from random import Random

import pytest
from hypothesis import given, settings

from convroute import NoRouteError
from tests.search.brute_force import M_PER_S, about, metres
from tests.search.random_maps import RandomMap, random_roads, seeded


class Rules:
    """A move is (road, whether it is driven backwards). The search remembers the last three."""

    def __init__(self, roads):
        self.roads = roads
        self.moves = [
            (n, back) for n, road in enumerate(roads) for back in (0, 1)[: 2 - road.oneway]
        ]
        self.banned, self.only, self.barriers = set(), {}, set()

    def ends(self, move):
        points = self.roads[move[0]].points
        return (points[-1], points[0]) if move[1] else (points[0], points[-1])

    def exits(self, junction):
        return [move for move in self.moves if self.ends(move)[0] == junction]

    def is_private(self, move):
        return bool(self.roads[move[0]].tags)

    def walks(self, numbers):
        walks = [(move,) for move in self.moves if move[0] == numbers[0]]
        for number in numbers[1:]:
            walks = [
                (*w, m) for w in walks for m in self.exits(self.ends(w[-1])[1]) if m[0] == number
            ]
        return walks

    def add_restriction(self, random):
        walk = (random.choice(self.moves),)
        for _ in range(random.choice([1, 1, 2, 3])):
            if onward := self.exits(self.ends(walk[-1])[1]):
                walk += (random.choice(onward),)
        numbers, junction = [move[0] for move in walk], self.ends(walk[0])[1]
        readings = [w for w in self.walks(numbers) if len(w) > 2 or self.ends(w[0])[1] == junction]
        has_loop = any(len(set(self.ends(move))) == 1 for move in walk)
        if len(walk) < 2 or len(readings) > 1 or has_loop or len(set(numbers)) < len(walk) > 2:
            return None
        if len(walk) > 3 and len({self.ends(move)[1] for move in walk[:-1]}) < 3:
            return None
        value = random.choice(["no_left_turn", "no_left_turn", "only_straight_on"])
        if value.startswith("no"):
            self.banned.add(walk)
        else:
            for step in range(1, len(walk)):
                self.only.setdefault(walk[:step], set()).add(walk[step])
        return value, numbers, junction if len(walk) == 2 else None

    def onward(self, memory, junction):
        recent = [memory[start:] for start in range(len(memory))]
        moves = [
            move
            for move in self.exits(junction)
            if all(
                (*r, move) not in self.banned and move in self.only.get(r, {move}) for r in recent
            )
        ]
        if not memory:
            return moves
        back = memory[-1][0], 1 - memory[-1][1]
        if any(ban[:-1][: len(r)] == r for ban in self.banned for r in recent[:-1]):
            moves = [move for move in moves if move != back]  # no turning on a via way
        if junction in self.barriers:
            return [move for move in moves if move == back]
        counted = self.roads if self.is_private(back) else [r for r in self.roads if not r.tags]
        degree = sum([road.points[0], road.points[-1]].count(junction) for road in counted)
        goes_on = any(self.is_private(back) or not self.is_private(m) for m in moves if m != back)
        return [move for move in moves if move != back or degree != 2 or not goes_on]

    def best_s(self, origin, destination, max_entries):
        # The stage is 0 on the private roads at the start, 1 on open roads, 2 on the last ones.
        queue, seen = [(0.0, origin, (), 0, 0)], set()
        while queue:
            time_s, *state = heapq.heappop(queue)
            junction, memory, stage, entries = state
            if junction == destination:
                return time_s
            if tuple(state) in seen:
                continue
            seen.add(tuple(state))
            for move in self.onward(memory, junction):
                road = self.roads[move[0]]
                entered = road.high and not (memory and self.roads[memory[-1][0]].high)
                count = entries + entered if max_entries else 0
                if (stage < 2 or self.is_private(move)) and count <= max_entries:
                    later_s = (
                        time_s + sum(map(metres, road.points, road.points[1:])) / M_PER_S[road.high]
                    )
                    next_stage = 2 * bool(stage) if self.is_private(move) else 1
                    after = self.ends(move)[1], (*memory, move)[-3:], next_stage, count
                    heapq.heappush(queue, (later_s, *after))
        return None


@given(seeded)
@settings(max_examples=2 * settings().max_examples)
def test_routes_keep_to_the_rules_and_lose_nothing_by_them(seed):
    random = Random(seed)
    roads = random_roads(random, 9, random.randint(8, 14), side=4)
    for road in roads:
        if random.random() < 0.15:
            road.tags = {"access": "private"}
    rules = Rules(roads)
    relations = [r for r in (rules.add_restriction(random) for _ in range(8)) if r]
    rules.barriers = {road.points[0] for road in roads if random.random() < 0.05}
    world = RandomMap(roads, relations, rules.barriers)
    with world.router(index=seed % 2 == 0) as router:
        for _ in range(12):
            ends = random.choice(world.junctions), random.choice(world.junctions)
            places = [world.place(end) for end in ends]
            sp_s, scp_s = rules.best_s(*ends, 0), rules.best_s(*ends, 1)
            if sp_s is None:
                with pytest.raises(NoRouteError):
                    router.route(*places)
                continue
            assert router.route(*places, "fastest").duration_s == about(sp_s)
            for algorithm in ("convpath", "all", "exact") if scp_s is not None else ():
                assert router.route(*places, algorithm).duration_s == about(scp_s)
            loose = router.route(*places, "convpath", 0.3)
            assert loose.scp_s == about(scp_s)
            assert scp_s is None or loose.cp_over_scp <= 1.3
