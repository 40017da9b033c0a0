import math
import sys
from itertools import pairwise, permutations
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from convroute import NoRouteError, UsageError
from convroute.routing.planning import ordering
from tests.drawn import LOW, ONE_WAY
from tests.planning import worlds
from tests.search.brute_force import ROUNDING_S, BruteForce
from tests.search.random_maps import seeded

ENDS = ("first", "last", "any")


def total(times, order, end):
    return sum(times[a][b] for a, b in pairwise([*order, 0] if end == "first" else order))


def least_total(times, end):
    stops = range(1, len(times))
    orders = [[0, *rest] for rest in permutations(stops) if end != "last" or rest[-1] == stops[-1]]
    return min(total(times, order, end) for order in orders)


def assert_is_an_order(order, count, end):
    assert sorted(order) == list(range(count))
    assert order[0] == 0
    assert end != "last" or order[-1] == count - 1


@settings(max_examples=25)
@given(seeded)
def test_a_tour_agrees_with_brute_force(seed):
    random = Random(seed)
    world, end = worlds.small_world(random), random.choice(ENDS)
    reference, points = (
        BruteForce(world.roads),
        random.choices(world.junctions, k=random.randint(2, 6)),
    )
    times_s = [
        [
            paths[0].time_s if (paths := worlds.best_paths(reference.paths(a, b))) else math.inf
            for b in points
        ]
        for a in points
    ]
    expected_s, places = least_total(times_s, end), list(map(world.place, points))
    with world.router(index=seed % 2 == 0) as router:
        if expected_s == math.inf:
            with pytest.raises(NoRouteError, match=r"stops\[\d\]"):
                router.tour(places, end)
            return
        tour = router.tour(places, end)
        assert_is_an_order(tour.order, len(points), end)
        assert tour.duration_s == pytest.approx(expected_s, abs=len(points) * ROUNDING_S)
        assert tour.duration_s == pytest.approx(total(times_s, tour.order, end), abs=0.2)
        assert len(tour.legs) == len(points) - (end != "first")


@pytest.mark.parametrize("end", ENDS)
def test_the_exact_order_is_the_best_of_all(end):
    costs = np.random.default_rng(1).integers(1, 1000, (8, 8))
    order = ordering.best_order(costs, end, print)
    assert total(costs, order, end) == least_total(costs, end)


@pytest.mark.parametrize("end", ENDS)
def test_the_solver_finds_what_the_exact_method_does_and_repeats_itself(end, monkeypatch):
    pytest.importorskip("pyvrp")
    random = np.random.default_rng(2)
    spots = random.uniform(0, 1e6, 14) + 1j * random.uniform(0, 1e6, 14)
    costs = (abs(spots[:, None] - spots) * random.uniform(1, 1.3, (14, 14))).astype(np.int64)
    shares = []
    order = ordering.best_order(costs, end, shares.append)
    assert_is_an_order(order, 14, end)
    assert shares[-1] == 1
    assert ordering.best_order(costs, end, shares.append) == order
    monkeypatch.setattr(ordering, "MAX_EXACT_STOPS", 14)
    assert total(costs, order, end) == total(costs, ordering.best_order(costs, end, print), end)


def test_past_a_dozen_stops_the_extra_is_asked_for(sample, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyvrp", None)
    assert sample.tour(["Tarvik", "Kelda"] * 6).as_dict()["order"][0] == 0
    with pytest.raises(UsageError, match=r"pip install 'convroute\[tour\]'"):
        sample.tour(["Nowhere at all"] * 13)


def test_stops_that_cannot_be_reached_or_left_are_named(draw):
    picture = "a  b  c\n   d" + " " * 30 + "x  y"
    world = draw(picture, {"ab": LOW, "bc": ONE_WAY, "bd": ONE_WAY, "xy": LOW})

    def tour(names, end="first"):
        return world.router.tour([world.at.get(name, (5, 5)) for name in names], end, max_snap=10)

    for names, end, words, reason in (
        ("ab?", "first", r"Cannot reach stops\[2\]: No road", "no_road_near"),
        ("axby", "any", r"Cannot reach stops\[1\], stops\[3\] from stops\[0\]", "not_connected"),
        ("xab", "first", r"Cannot reach any stop from stops\[0\]", "not_connected"),
        ("acb", "first", r"Cannot reach stops\[0\] from stops\[1\]", "not_connected"),
        ("acd", "any", r"both stops\[[12]\] and stops\[[12]\]", "not_connected"),
    ):
        with pytest.raises(NoRouteError, match=words) as raised:
            tour(names, end)
        assert raised.value.reason == reason
    assert tour("acb", "any").order == [0, 2, 1]


@pytest.mark.parametrize(
    "arguments", [(["Kelda"],), (["Kelda"] * 501,), ("Kelda",), (["Kelda"] * 2, "home")]
)
def test_what_is_no_tour_is_refused(sample, arguments):
    with pytest.raises(UsageError, match="A tour"):
        sample.tour(*arguments)
