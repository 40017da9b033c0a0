"""Every search against brute force, with and without the index."""

import math
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from convroute import NoRouteError
from tests.search.brute_force import ROUNDING_S, BruteForce, about, best_s
from tests.search.random_maps import free_map, random_roads, seeded

EXACTLY_HERE = {"max_snap": 0.05}


def small_map(random):
    count = random.randint(2, 9)
    return free_map(random_roads(random, count, random.randint(1, count + 6), side=4))


def trips(random, world, count):
    points = world.junctions + world.mid_road
    return [(random.choice(points), random.choice(points)) for _ in range(count)]


def check_trip(world, reference, router, origin, destination):
    paths = reference.paths(origin, destination)
    ends = world.place(origin), world.place(destination)

    def route(*arguments, **options):
        found = router.route(*ends, *arguments, **options, **EXACTLY_HERE)
        reference.check_drivable(found, origin, destination)
        assert (found.scp_s, found.sp_s) == (about(best_s(paths, 1)), about(best_s(paths)))
        return found

    if not paths:
        for algorithm in ("convpath", "nearest", "all", "exact", "fastest"):
            with pytest.raises(NoRouteError):
                route(algorithm)
        return
    fewest = min(path.entries for path in paths)
    assert route("fastest").duration_s == about(best_s(paths))
    for algorithm in ("convpath", "all", "exact"):
        found = route(algorithm)
        assert found.duration_s == about(best_s(paths, max(fewest, 1)))
        assert found.convenient == (fewest <= 1)
    for limit in range(5):
        found = route(max_entries=limit)
        assert found.duration_s == about(best_s(paths, max(fewest, limit)))
        assert found.entries <= max(fewest, limit)
    if fewest <= 1:
        check_approximations(route, paths)
    else:
        assert route("nearest").entries == route("convpath", 0.3).entries == fewest
    choices = router.tradeoff(*ends, **EXACTLY_HERE)
    assert all(a.duration_s > b.duration_s and a.entries < b.entries for a, b in pairwise(choices))
    assert (choices[0].entries, choices[-1].duration_s) == (fewest, choices[-1].sp_s)
    for limit in range(fewest, 5):
        allowed = [choice for choice in choices if choice.entries <= limit]
        assert allowed[-1].duration_s == about(best_s(paths, limit))


def check_approximations(route, paths):
    nearest = route("nearest")
    assert nearest.convenient
    assert nearest.beta_s == about(min(path.low_s for path in paths if path.entries <= 1))
    pairs = [route("all").pairs]
    for delta in (0, 0.05, 0.3, 2):
        found = route("convpath", delta)
        assert found.convenient
        assert found.lower_bound_s <= found.scp_s
        assert found.duration_s <= (1 + delta) * found.lower_bound_s + 1e-9
        pairs.append(found.pairs)
    assert pairs == sorted(pairs, reverse=True)


@given(seeded)
@settings(max_examples=3 * settings().max_examples)
def test_every_algorithm_agrees_with_brute_force(seed):
    random = Random(seed)
    world = small_map(random)
    reference = BruteForce(world.roads)
    with world.router(index=seed % 2 == 0) as router:
        for origin, destination in trips(random, world, 10):
            check_trip(world, reference, router, origin, destination)


@given(seeded)
@settings(max_examples=settings().max_examples // 3)
def test_the_index_equals_the_phase_search_on_larger_maps(seed):
    random = Random(seed)
    world = free_map(random_roads(random, 120, 330, side=12))
    reference = BruteForce(world.roads)
    with world.router() as indexed, world.router(index=False) as plain:
        for origin, destination in trips(random, world, 30):
            ends = world.place(origin), world.place(destination)
            for algorithm in ("exact", "fastest"):
                (expected_s,) = plain.matrix(ends[:1], ends[1:], algorithm, **EXACTLY_HERE)[0]
                if expected_s < math.inf:
                    found = indexed.route(*ends, algorithm, **EXACTLY_HERE)
                    assert found.duration_s == expected_s
                    assert plain.route(*ends, algorithm, **EXACTLY_HERE).duration_s == expected_s
                    reference.check_drivable(found, origin, destination)
                    ratio = indexed.route(*ends, "convpath", 0.1, **EXACTLY_HERE).cp_over_scp
                    assert ratio is None or 1 <= ratio <= 1.1
            for delta in (0, 0.05, 0.4) if expected_s < math.inf else ():
                both = (r.route(*ends, "convpath", delta, **EXACTLY_HERE) for r in (indexed, plain))
                figures = {(r.duration_s, r.pairs, r.stop_rule, r.lower_bound_s) for r in both}
                assert len(figures) == 1


@given(seeded)
def test_a_matrix_equals_single_routes_wherever_the_points_lie(seed):
    random = Random(seed)
    world = free_map(random_roads(random, 14, random.randint(8, 24), side=4))
    points = [(random.uniform(-0.02, 0.05), random.uniform(-0.02, 0.05)) for _ in range(5)]
    points += [world.place(origin) for origin, _ in trips(random, world, 5)]

    def single_s(router, origin, destination, algorithm):
        try:
            return router.route(origin, destination, algorithm).duration_s
        except NoRouteError:
            return math.inf

    with world.router(index=seed % 2 == 0) as router:
        for algorithm, origins in (("exact", points), ("fastest", points[1:])):
            expected = [[single_s(router, a, b, algorithm) for b in points[:-2]] for a in origins]
            assert router.matrix(origins, points[:-2], algorithm).tolist() == expected


@given(seeded)
def test_connecting_the_high_network_makes_no_route_worse(seed):
    random = Random(seed)
    world = free_map(random_roads(random, 20, 36, side=6))
    places = [world.place(origin) for origin, _ in trips(random, world, 6)]
    with world.router() as before, world.router(connect=True) as after:
        for origin, destination in pairwise(places):
            try:
                old = before.route(origin, destination, **EXACTLY_HERE)
            except NoRouteError:
                continue
            new = after.route(origin, destination, **EXACTLY_HERE)
            assert new.sp_s == old.sp_s
            nearest = after.route(origin, destination, "nearest", **EXACTLY_HERE)
            assert not new.convenient or nearest.beta_s <= new.beta_s
            assert new.entries <= max(old.entries, 1)
            if np.isfinite(before.matrix([destination], [origin], **EXACTLY_HERE)).all():
                assert new.convenient  # whatever lies on a round trip is joined
            assert not old.convenient or new.scp_s == new.duration_s <= old.duration_s + ROUNDING_S


@given(seeded)
def test_the_guarantee_holds_at_any_mix_of_speeds(seed):
    """Low roads and ferries may then be faster than high roads."""
    random = Random(seed)
    world = free_map(random_roads(random, 30, 70, side=7))
    for road in world.roads:
        road.tags = {"maxspeed": str(random.choice([5, 30, 120]))}
        if not road.high:
            ferry = {"route": "ferry", "duration": "0:00:40"}
            road.tags |= random.choice([{}, {"highway": "primary"}] * 20 + [ferry])
    with world.router(speeds="osm") as router:
        for _ in range(10):
            ends = [world.place(random.choice(world.junctions)) for _ in "ab"]
            if np.isinf(router.matrix(ends[:1], ends[1:], jobs=1)).all():
                continue
            for delta in (0, 0.05, 0.3, 2):
                found = router.route(*ends, delta=delta)
                if found.convenient:
                    assert found.lower_bound_s <= found.scp_s <= found.duration_s
                    assert found.duration_s <= (1 + delta) * found.scp_s + 1e-9


def test_the_index_is_the_same_on_any_number_of_threads(monkeypatch):
    world = free_map(random_roads(Random(0), 400, 1100, side=21))
    files = set()
    for cores in (1, 2, 7):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        with world.router() as router:
            files.add(bytes(router._engine.file.sections["scp_link"]))
    assert len(files) == 1
