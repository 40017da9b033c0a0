import math
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings

from convroute import UsageError
from tests.drawn import HIGH, LOW
from tests.planning import worlds
from tests.search.brute_force import ROUNDING_S, BruteForce, about
from tests.search.random_maps import seeded


def assert_equals_routes(router, origins, destinations, **options):
    expected = np.array(
        [
            [worlds.figures(router, a, b, **options) for b in destinations or origins]
            for a in origins
        ]
    )
    for number, measure in enumerate(("duration", "distance")):
        table = router.matrix(origins, destinations, measure=measure, **options)
        assert table.tolist() == expected[..., number].tolist()


@settings(max_examples=25)
@given(seeded)
def test_times_and_lengths_agree_with_brute_force(seed):
    random = Random(seed)
    world, limit = worlds.small_world(random), random.choice([0, 1, 1, 2])
    reference, points = BruteForce(world.roads), [*world.junctions[:3], *world.mid_road[:4]]
    places, options = list(map(world.place, points)), {"max_entries": limit, **worlds.EXACTLY_HERE}
    with world.router(index=seed % 2 == 0) as router:
        table_s = router.matrix(places, **options)
        table_m = router.matrix(places, measure="distance", **options)
    for (row, column), time_s in np.ndenumerate(table_s):
        paths = worlds.best_paths(reference.paths(points[row], points[column]), limit)
        if not paths:
            assert time_s == table_m[row, column] == math.inf
            continue
        assert time_s == about(paths[0].time_s)
        tied = [path for path in paths if path.time_s < paths[0].time_s + ROUNDING_S]
        assert min(abs(worlds.length_m(path) - table_m[row, column]) for path in tied) < 0.5


@settings(max_examples=50)
@given(seeded)
def test_every_cell_is_the_single_routes_whatever_the_graph_and_the_options(seed):
    random = Random(seed)
    world = worlds.hard_world(random)
    points = [(random.uniform(-0.01, 0.04), random.uniform(-0.01, 0.04)) for _ in range(4)]
    points += [*world.mid_road[:4], *random.sample(world.junctions, 2)]
    with world.router(**worlds.build_options(random)) as router:
        assert_equals_routes(router, points, None, **worlds.route_options(random))
        assert_equals_routes(router, points[1:], points[:4], **worlds.route_options(random))


@settings(max_examples=10)
@given(seeded)
def test_a_long_list_gets_the_cells_of_its_parts(seed):
    """Long lists take shortcuts in snapping, and are shared between threads."""
    random = Random(seed)
    points = [(random.uniform(-0.01, 0.04), random.uniform(-0.01, 0.04)) for _ in range(90)]
    with worlds.hard_world(random, 14).router(**worlds.build_options(random)) as router:
        parts = [router.matrix(points[at : at + 30], points[:30], jobs=1) for at in (0, 30, 60)]
        assert router.matrix(points, jobs=3)[:, :30].tolist() == np.vstack(parts).tolist()


@pytest.mark.parametrize("index", [True, False])
def test_routes_that_tie_in_time_get_the_length_that_route_gives(draw, index):
    """One way round is half as long again, and half as fast again."""
    ferry = {"route": "ferry", "motorcar": "yes", "duration": "00:10"}
    ways = {"ab": LOW, "bc": ferry, "cf": ferry, "bde": ferry, "ef": ferry, "fg": LOW}
    world = draw("a b c f g\n\n  d   e", ways, index=index)
    assert_equals_routes(world.router, [world.at[name] for name in "abfg"], None, algorithm="exact")


@pytest.mark.parametrize("cheap_nodes", [0, 10**9])
def test_cells_that_need_many_entries(draw, monkeypatch, cheap_nodes):
    monkeypatch.setattr("convroute.routing.matrix.many_to_many._CHEAP_NODES", cheap_nodes)
    names = "abcdefghijklmnop"
    ways = {a + b: (LOW, HIGH)[at % 2] for at, (a, b) in enumerate(pairwise(names))}
    world = draw(" ".join(names), ways)
    assert world.route("a", "p").entries == 7
    assert_equals_routes(world.router, list(world.at.values()), None, algorithm="exact")


@pytest.mark.parametrize("index", [True, False])
def test_a_toll_booth_closes_only_what_lies_past_it(draw, index):
    booths = {name: {"barrier": "toll_booth"} for name in "cf"}
    picture = "a x b y c z d w f g\n\n    h       i"
    world = draw(
        picture, {"ab": LOW, "bcd": LOW, "df": LOW, "fg": LOW, "bhid": LOW}, booths, index=index
    )
    places = list(world.at.values())
    assert_equals_routes(world.router, places, None, algorithm="exact", avoid="toll")


def test_an_unknown_measure_is_refused(sample):
    with pytest.raises(UsageError, match="duration or distance"):
        sample.matrix(["Tarvik"], measure="miles")
