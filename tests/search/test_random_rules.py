"""Restrictions, barriers, hairpins and private roads on random maps, against a plain search."""

import heapq
import math
from collections import defaultdict
from functools import cache
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import assume, example, given, settings

from convroute import NoRouteError
from tests.search.brute_force import M_PER_S, ROUNDING_S, about, metres
from tests.search.random_maps import RandomMap, random_roads, seeded


class Rules:
    """A move is (road, whether it is driven backwards). The search remembers the last three."""

    def __init__(self, roads):
        self.roads = roads
        self.moves = [
            (n, back) for n, road in enumerate(roads) for back in (0, 1)[: 2 - road.oneway]
        ]
        self.leaving = defaultdict(list)
        for move in self.moves:
            self.leaving[self.ends(move)[0]].append(move)
        self.lengths_m = [sum(map(metres, road.points, road.points[1:])) for road in roads]
        self.ways_on = cache(self.onward)  # for use once all the rules are in
        self.banned, self.only, self.barriers = set(), {}, set()
        self.is_borderline = False  # a turn of just 135 degrees was met

    def ends(self, move):
        points = self.roads[move[0]].points
        return (points[-1], points[0]) if move[1] else (points[0], points[-1])

    def exits(self, junction):
        return self.leaving[junction]

    def is_private(self, move):
        return bool(self.roads[move[0]].tags)

    def is_hairpin(self, last, move):
        if last[0] == move[0] or not (self.roads[last[0]].high and self.roads[move[0]].high):
            return False
        before, here = self.roads[last[0]].points[:: -1 if last[1] else 1][-2:]
        after = self.roads[move[0]].points[:: -1 if move[1] else 1][1]
        back, on = ([a - b for a, b in zip(p, here, strict=True)] for p in (before, after))
        cosine = (back[0] * on[0] + back[1] * on[1]) / math.hypot(*back) / math.hypot(*on)
        self.is_borderline |= abs(cosine - math.sqrt(0.5)) < 1e-5
        return cosine > math.sqrt(0.5)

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
        gentle = [move for move in moves if not self.is_hairpin(memory[-1], move)]
        all_ways = moves
        if any(move != back and not self.is_private(move) for move in gentle):
            moves = gentle
        if any(ban[:-1][: len(r)] == r for ban in self.banned for r in recent[:-1]):
            moves = [move for move in moves if move != back]  # no turning on a via way
        if junction in self.barriers:
            return [move for move in moves if move == back]
        counted = self.roads if self.is_private(back) else [r for r in self.roads if not r.tags]
        degree = sum([road.points[0], road.points[-1]].count(junction) for road in counted)
        goes_on = any(
            self.is_private(back) or not self.is_private(m) for m in all_ways if m != back
        )
        is_fast = self.roads[back[0]].high and not self.is_private(back)
        may_turn_back = not goes_on or (degree != 2 and not is_fast)
        return [move for move in moves if move != back or may_turn_back]

    def has_enclaves(self):
        """Whether private roads lead from some open road to where the open ones do not."""
        public = {move for move in self.moves if not self.is_private(move)}
        return any(
            self.reachable(start, set(self.moves)) & public > self.reachable(start, public)
            for start in public
        )

    def reachable(self, start, usable):
        found, waiting = {(start,)}, [(start,)]
        while waiting:
            memory = waiting.pop()
            onward = usable.intersection(self.ways_on(memory, self.ends(memory[-1])[1]))
            fresh = {(*memory, move)[-3:] for move in onward} - found
            found |= fresh
            waiting += fresh
        return {memory[-1] for memory in found}

    def best_s(self, origin, destination, max_entries, through_private=False):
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
            for move in self.ways_on(memory, junction):
                road = self.roads[move[0]]
                entered = road.high and not (memory and self.roads[memory[-1][0]].high)
                count = entries + entered if max_entries else 0
                if (stage < 2 or self.is_private(move)) and count <= max_entries:
                    later_s = time_s + self.lengths_m[move[0]] / M_PER_S[road.high]
                    next_stage = 2 * bool(stage) if self.is_private(move) else 1
                    next_stage *= not through_private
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
    has_enclaves = any(road.tags for road in roads) and rules.has_enclaves()
    with world.router(index=seed % 2 == 0) as router:
        for _ in range(12):
            ends = random.choice(world.junctions), random.choice(world.junctions)
            places = [world.place(end) for end in ends]
            sp_s, scp_s = rules.best_s(*ends, 0), rules.best_s(*ends, 1)
            least_s = (
                [rules.best_s(*ends, n, True) for n in (0, 1)] if has_enclaves else [sp_s, scp_s]
            )
            assume(not rules.is_borderline)
            if least_s != [sp_s, scp_s]:  # a private road may be the only way: see the next test
                found_s = router.matrix(places[:1], places[1:], algorithm="fastest")[0, 0]
                assert (least_s[0] or 0) - ROUNDING_S <= found_s <= (sp_s or math.inf) + ROUNDING_S
                continue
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


@given(seeded)
def test_via_points_are_no_way_round_a_restriction(seed):
    random = Random(seed)
    roads = random_roads(random, 7, random.randint(9, 13), side=4)
    for road in roads:  # a bend of its own shows in the line which road was driven
        road.high = False
        (lat, lon), end = road.points[0], road.points[-1]
        bends = [
            (round(lat + random.uniform(0, 0.01), 7), round(lon + random.uniform(0, 0.01), 7))
            for _ in "12"
        ]
        road.points = [road.points[0], *bends, end]
    rules = Rules(roads)
    relations = [r for r in (rules.add_restriction(random) for _ in range(12)) if r]
    world = RandomMap(roads, relations)
    bend_of = {road.points[1 + i]: (n, i) for n, road in enumerate(roads) for i in (0, 1)}
    with world.router(index=False) as router:
        for _, numbers, _ in relations:
            # Ask for the very roads of a restriction, by stops on its junctions or between them.
            walk = random.choice(rules.walks(numbers))
            inner = [rules.ends(move)[1] for move in walk[:-1]] + [
                roads[n].middle for n in numbers[1:-1]
            ]
            via = [world.place(stop) for stop in random.sample(inner, 1)]
            ends = world.place(rules.ends(walk[0])[0]), world.place(rules.ends(walk[-1])[1])
            try:
                line = router.route(*ends, "fastest", via=via).coordinates
            except NoRouteError:
                continue
            if isinstance(via[0], tuple) and any(
                a == b for a, b in zip(line, line[2:], strict=False)
            ):
                continue  # it may have turned back at the stop, which is allowed in mid-road
            moves = [bend_of[point] for point in line if point in bend_of][::2]
            for start, stop in combinations(range(len(moves) + 1), 2):
                driven = tuple(moves[start:stop])
                assert driven not in rules.banned
                assert driven[-1] in rules.only.get(driven[:-1], driven)


def downstream(rules, junction, through_private):
    found, waiting = {junction}, [junction]
    while waiting:
        moves = [
            m for m in rules.exits(waiting.pop()) if through_private or not rules.is_private(m)
        ]
        fresh = {rules.ends(move)[1] for move in moves} - found
        found |= fresh
        waiting += fresh
    return found


@given(seeded)
@example(3931)
def test_private_roads_are_passed_where_they_are_the_only_way_and_are_no_shortcut(seed):
    random = Random(seed)
    roads = random_roads(random, 10, random.randint(10, 18), side=4)
    for road in roads:
        road.high, road.tags = False, {"access": "private"} if random.random() < 0.35 else {}
    rules, world = Rules(roads), RandomMap(roads)
    openly, anyhow = ({j: downstream(rules, j, t) for j in world.junctions} for t in (False, True))
    components = {frozenset(k for k in openly[j] if j in openly[k]) for j in world.junctions}

    def length_m(component):
        inner = [
            m for m in rules.moves if not rules.is_private(m) and {*rules.ends(m)} <= component
        ]
        return sum(rules.lengths_m[n] for n, _ in inner)

    *others, main = sorted(components, key=length_m)
    assume(length_m(main) > max(map(length_m, others), default=0) + 1)
    places = [world.place(junction) for junction in world.junctions]
    with world.router(index=seed % 2 == 0) as router:
        found_s = router.matrix(places, algorithm="fastest")
    pairs = list(product(enumerate(world.junctions), repeat=2))
    public = [rules.ends(move) for move in rules.moves if not rules.is_private(move)]
    for (i, origin), (j, destination) in random.choices(pairs, k=30):
        strict_s, free_s = (rules.best_s(origin, destination, 0, t) for t in (False, True))
        if main & anyhow[origin] and destination in anyhow[min(main)]:
            assert found_s[i, j] < math.inf
        assert found_s[i, j] >= (math.inf if free_s is None else free_s - ROUNDING_S)
        assert strict_s is None or found_s[i, j] <= strict_s + ROUNDING_S
        # A trip that starts or ends at a junction counts as being on all the roads there.
        first = [origin, *(head for tail, head in public if tail == origin)]
        last = [destination, *(tail for tail, head in public if head == destination)]
        if all(main & openly[end] for end in first) and openly[min(main)].issuperset(last):
            assert found_s[i, j] == about(strict_s)
