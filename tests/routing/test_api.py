"""The public Python API."""

import inspect
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest
import shapely

import convroute


def points(count):
    random = Random(0)
    return [(random.uniform(45.02, 45.2), random.uniform(-29.98, -29.6)) for _ in range(count)]


def test_the_public_surface_is_deliberate():
    def public(thing):
        return sorted(name for name in dir(thing) if not name.startswith("_"))

    errors = [name for name in public(convroute) if name.endswith("Error")]
    assert set(public(convroute)) - set(errors) == {"Candidate", "Route", "Router", "build_graph"}
    assert all(issubclass(getattr(convroute, name), convroute.ConvrouteError) for name in errors)
    assert public(convroute.Router) == [
        "alternatives",
        "close",
        "find",
        "isochrone",
        "match",
        "matrix",
        "route",
        "tour",
        "tradeoff",
    ]
    assert " ".join(inspect.signature(convroute.Router.route).parameters) == (
        "self origin destination algorithm delta max_entries strict levels max_detour heading "
        "depart via avoid avoid_area max_snap crs"
    )
    assert " ".join(inspect.signature(convroute.build_graph).parameters) == (
        "source output profile high side high_speed low_speed speeds connect clip index "
        "addresses progress"
    )


def test_attributes_are_the_json_keys(sample):
    route = sample.route("Tarvik", "Norwen", algorithm="convpath", delta=0.1)
    record = route.as_dict(steps=True)
    assert " ".join(record) == (
        "algorithm delta duration_s distance_m entries convenient alpha_s beta_s beta_over_cp "
        "scp_s cp_over_scp sp_s scp_over_sp pairs stop_rule lower_bound_s "
        "levels shortcut_m from to segments notices steps geometry"
    )
    assert record == {key: getattr(route, key) for key in record}
    assert [(lat, lon) for lon, lat in shapely.geometry.shape(route).coords] == route.coordinates


@pytest.mark.parametrize(
    ("algorithm", "delta", "pairs", "has_rule"),
    [
        ("nearest", None, 1, False),
        ("all", None, 256, False),
        ("exact", None, None, False),
        ("fastest", None, None, False),
        ("convpath", 0, 64, True),
    ],
)
def test_what_does_not_apply_is_none(sample, algorithm, delta, pairs, has_rule):
    route = sample.route("Tarvik", "Norwen", algorithm)
    assert (route.algorithm, route.delta, route.pairs) == (algorithm, delta, pairs)
    assert (route.stop_rule is not None) == (route.lower_bound_s is not None) == has_rule


def test_a_matrix_takes_arrays_and_names_and_marks_points_off_the_map(sample):
    table_s = sample.matrix(["Tarvik", (0, 0), "Norwen"])
    assert table_s.dtype == np.float64
    assert table_s[0].tolist() == [0, math.inf, sample.route("Tarvik", "Norwen").duration_s]
    assert np.isinf(table_s[1]).all()
    assert sample.matrix(np.array(points(3)), points(2), max_snap=9000).shape == (3, 2)
    assert sample.matrix([], ["Tarvik"]).shape == (0, 1)
    with pytest.raises(convroute.UsageError, match="lists of places"):
        sample.matrix("Tarvik", "Kelda")
    with pytest.raises(convroute.UsageError, match="over the limit"):
        sample.matrix([(0, 0)] * 10_001)


def test_eight_threads_give_the_answers_of_one(sample):
    spots = points(60)
    asked = [
        (a, b, name)
        for a, b in zip(spots, spots[::-1], strict=True)
        for name in ("convpath", "all", "exact", "nearest")
    ]

    def answer(trip):
        return sample.route(*trip, max_snap=9000).as_dict()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(answer, asked * 4)) == list(map(answer, asked)) * 4
    one, eight = (sample.matrix(spots, jobs=jobs, max_snap=9000) for jobs in (1, 8))
    assert one.tolist() == eight.tolist()


def test_a_router_pickles_as_its_path(sample_graph, monkeypatch, tmp_path):
    monkeypatch.chdir(sample_graph.parent)
    router = convroute.Router(sample_graph.name)
    pickled = pickle.dumps(router)
    monkeypatch.chdir(tmp_path)
    assert len(pickled) < 500
    assert (
        pickle.loads(pickled).route("Kelda", "Wendle").as_dict()
        == router.route("Kelda", "Wendle").as_dict()
    )


def test_threads_share_a_router_for_every_kind_of_question(sample):
    towns = ["Tarvik", "Kelda", "Wendle", "Norwen"]
    line = sample.route("Tarvik", "Kelda").coordinates[:40]
    questions = [
        lambda: sample.route(*towns[::3], levels=3, avoid="toll").as_dict(steps=True),
        lambda: sample.route(*towns[:2], depart="2026-12-21T08:00", heading=90).as_dict(),
        lambda: sample.find("Mill Lane"),
        lambda: sample.matrix(towns, measure="distance").tolist(),
        lambda: [route.coordinates for route in sample.alternatives(*towns[1::2], count=2)],
        lambda: [area.wkb for area in sample.isochrone("Kelda", [3])],
        lambda: sample.tour(towns).order,
        lambda: [part.coordinates for part in sample.match(line)],
    ]
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda ask: ask(), questions * 8))
    assert answers == [ask() for ask in questions] * 8
