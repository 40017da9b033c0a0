import heapq
from itertools import accumulate, combinations, pairwise
from random import Random

import pytest
from hypothesis import given, settings

from convroute import NoRouteError, UsageError
from convroute.output.alternatives import telling_roads
from convroute.routing.result.route import itinerary_of
from tests.drawn import HIGH, LOW
from tests.planning import worlds
from tests.search.brute_force import M_PER_S, ROUNDING_S, BruteForce, metres
from tests.search.random_maps import free_map, random_roads, seeded


def assert_within_bounds(routes, max_entries):
    best, *others = routes
    assert [route.duration_s for route in routes] == sorted(route.duration_s for route in routes)
    for route in others:
        assert route.entries <= max_entries
        assert route.duration_s <= 1.25 * best.duration_s
        assert (route.from_, route.to) == (best.from_, best.to)
    for faster, slower in combinations(routes, 2):
        edges = {each.dart >> 1: each.length_cm for each in itinerary_of(faster).legs[0].traversals}
        shared_cm = sum(
            min(each.length_cm, edges.get(each.dart >> 1, 0))
            for each in itinerary_of(slower).legs[0].traversals
        )
        assert shared_cm / 100 <= 0.75 * slower.distance_m + 0.01


def has_way(reference, start, goal, high, within_s):
    """By roads of one level."""
    queue, settled = [(0, start)], set()
    while queue and queue[0][0] < within_s:
        so_far_s, here = heapq.heappop(queue)
        if here not in settled:
            settled.add(here)
            for there, time_s, is_high in reference.arcs[here]:
                if is_high == high:
                    heapq.heappush(queue, (so_far_s + time_s, there))
    return goal in settled


def assert_no_detour(reference, junctions, route, stretch_s):
    """No short stretch between junctions has a faster way at its own level."""
    line = route.coordinates
    if any(len(reference.levels[step]) != 1 for step in pairwise(line)):
        return  # parallel roads hide the level, or an end lies in mid-road
    highs = [next(iter(reference.levels[step])) for step in pairwise(line)]
    times_s = [
        metres(*step) / M_PER_S[high] for step, high in zip(pairwise(line), highs, strict=True)
    ]
    at_s = [0, *accumulate(times_s)]
    for first, last in combinations([i for i, at in enumerate(line) if at in junctions], 2):
        taken_s = at_s[last] - at_s[first]
        if taken_s <= stretch_s and len(levels := set(highs[first:last])) == 1:
            assert not has_way(reference, line[first], line[last], *levels, taken_s - ROUNDING_S)


def test_alternatives_on_random_maps_keep_every_promise():
    found = {True: 0, False: 0}
    for seed in range(16):
        random, index = Random(seed), seed % 2 == 0
        world = free_map(random_roads(random, 90, 220, side=12))
        reference, limit = BruteForce(world.roads), random.choice([1, 1, 1, 2])
        with world.router(index=index) as router:
            for _ in range(12):
                ends = random.sample(world.junctions if seed % 4 < 3 else world.mid_road, 2)
                places = list(map(world.place, ends))
                try:
                    routes = router.alternatives(
                        *places, 3, max_entries=limit, **worlds.EXACTLY_HERE
                    )
                except NoRouteError:
                    continue
                assert routes[0].duration_s == router.route(*places, max_entries=limit).duration_s
                assert_within_bounds(routes, limit)
                for route in routes[1:]:
                    reference.check_drivable(route, *ends)
                    assert_no_detour(reference, world.junctions, route, 0.15 * routes[0].duration_s)
                found[index] += len(routes) - 1
    assert min(found.values()) > 40


@settings(max_examples=25)
@given(seeded)
def test_the_bounds_hold_whatever_the_graph_and_the_options(seed):
    random = Random(seed)
    world, options = worlds.hard_world(random, 50), worlds.route_options(random)
    with world.router(**worlds.build_options(random)) as router:
        for _ in range(10):
            ends = random.sample([*world.junctions, *world.mid_road], 2)
            try:
                routes = router.alternatives(*ends, 3, **options)
            except NoRouteError:
                continue
            is_fastest = options["algorithm"] == "fastest"
            assert_within_bounds(routes, 99 if is_fastest else options.get("max_entries", 1))
            for route in routes[1:]:
                assert route.convenient or "levels" not in options
                assert not ("avoid" in options and "toll" in [n["kind"] for n in route.notices])


@pytest.mark.parametrize("index", [True, False])
def test_the_ways_round_come_by_time_and_are_told_apart_by_name(draw, index):
    names = {"be": "Middle", "bcde": "North", "bghe": "South"}
    ways = {way: LOW | {"name": name} for way, name in names.items()}
    stubs = {"ab": LOW, "ef": LOW, "cx": LOW, "dy": LOW, "gz": LOW, "hw": LOW}
    picture = """
           x                                  y
           c                                  d
        a  b                                  e  f

           g                                  h
           z                                  w
    """
    world = draw(picture, ways | stubs, index=index)
    routes = world.router.alternatives(world.at["a"], world.at["f"], 5)
    assert list(map(world.letters, routes)) == ["abef", "abcdef", "abghef"]
    assert telling_roads(list(map(itinerary_of, routes))) == ["Middle", "North", "South"]
    assert len(world.router.alternatives(world.at["a"], world.at["f"], 1)) == 2


@pytest.mark.parametrize("index", [True, False])
def test_a_second_entry_is_no_alternative(draw, index):
    picture = """
           c        d e        f
        a  b                   g  h
    """
    ways = {
        "ab": LOW,
        "bg": HIGH,
        "gh": LOW,
        "bc": LOW,
        "cd": HIGH,
        "de": LOW,
        "ef": HIGH,
        "fg": LOW,
    }
    world = draw(picture, ways, index=index)
    ends = world.at["a"], world.at["h"]
    assert len(world.router.alternatives(*ends)) == 1
    assert [route.entries for route in world.router.alternatives(*ends, max_entries=2)] == [1, 2]


def test_a_trip_of_no_length_has_none(sample):
    assert len(sample.alternatives("Kelda", "Kelda")) == 1


@pytest.mark.parametrize("options", [{"count": 11}, {"count": -1}, {"algorithm": "nearest"}])
def test_what_cannot_be_had_is_refused(sample, options):
    with pytest.raises(UsageError, match=r"[Aa]lternatives"):
        sample.alternatives("Tarvik", "Norwen", **options)
