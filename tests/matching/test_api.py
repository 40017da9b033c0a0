"""Router.match as a caller sees it."""

import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

import numpy as np
import pytest

import convroute
from tests.faults.damage import damaged
from tests.matching.driving import along, moved, noisy

V1 = Path(__file__).parents[2] / "fixtures" / "sample-v1.convroute"


def trace_of(route):
    points = along(route.coordinates, 200)
    points[1:-1] = noisy(points[1:-1], 4)
    return points, [10 * number for number in range(len(points))]


@pytest.fixture(scope="module")
def trip(sample):
    route = sample.route("Tarvik", "Norwen")
    return route, *trace_of(route)


def test_a_part_is_a_route_like_any_other(sample, trip):
    route, points, times = trip
    (part,) = sample.match(points, times)
    assert isinstance(part, convroute.Route)
    assert part.coordinates == pytest.approx(np.array(route.coordinates), abs=1e-6)
    for key in ("duration_s", "distance_m", "entries", "beta_over_cp", "scp_s", "sp_s"):
        assert getattr(part, key) == pytest.approx(getattr(route, key), abs=0.05)
    assert [step["instruction"] for step in part.steps] == [s["instruction"] for s in route.steps]
    assert (part.algorithm, part.elapsed_s, part.matched_fixes) == ("match", times[-1], len(points))
    assert part.confidence > 0.9
    record = json.loads(json.dumps(part.as_dict()))
    assert record.keys() >= route.as_dict().keys()
    assert all(hasattr(part, key) for key in record)
    assert record["best_convenient"]["duration_s"] == part.scp_s


def test_a_route_s_own_gpx_is_one_trace(cli):
    cli("route", "--from", "Tarvik", "--to", "Norwen", "--steps", "-o", "trip.gpx")
    (trace,) = json.loads(cli("match", "trip.gpx", "--format", "json").stdout)
    assert (trace["warnings"], len(trace["parts"])) == ([], 1)


def test_losing_most_fixes_brings_a_warning(cli, trip, tmp_path):
    _, points, _ = trip
    strewn = [point if i % 3 == 0 else moved(point, 9000, -9000) for i, point in enumerate(points)]
    (tmp_path / "t.csv").write_text("lat,lon\n" + "".join(f"{a},{b}\n" for a, b in strewn[:31]))
    assert "Only 11 of 31 fixes are matched" in cli("match", "t.csv").stderr


def test_a_graph_of_version_1(tmp_path):
    with convroute.Router(shutil.copy(V1, tmp_path)) as router:
        route = router.route("Tarvik", "Norwen")
        (part,) = router.match(*trace_of(route))
    assert part.distance_m == pytest.approx(route.distance_m, abs=0.1)
    assert part.osm_way_ids[0] == route.steps[0]["osm_way_ids"][0]
    with pytest.raises(convroute.UsageError, match="closed"):
        router.match(*trace_of(route))


def test_points_and_times_may_be_of_any_kind(sample, trip):
    _, points, times = trip
    moments = [datetime(2026, 12, 21) + timedelta(seconds=time) for time in times]
    for given in (iter(times), moments, np.array(moments, "M8[ns]"), np.array(times)):
        (part,) = sample.match(np.array(points), given, gps_error=np.float32(10))
        assert part.elapsed_s == times[-1]


def test_each_fix_may_have_its_own_error(sample, trip):
    _, points, times = trip
    points = [moved(points[0], 45, 45), *points[1:]]
    errors = [60] + [2] * (len(points) - 1)
    assert sample.match(points, times, errors)[0].fixes[0]["fix"] == 0
    assert sample.match(points, times, 2)[0].fixes[0]["fix"] == 1


def test_threads_agree(sample, trip):
    _, points, times = trip
    with ThreadPoolExecutor(4) as pool:
        lines = pool.map(lambda _: tuple(sample.match(points, times)[0].coordinates), range(16))
        assert len(set(lines)) == 1


def test_a_damaged_graph_gives_an_error_or_a_match(sample_graph, trip, tmp_path, monkeypatch):
    monkeypatch.setattr("convroute.graph.reading.CHECKED_ON_OPENING_BYTES", 0)
    _, points, times = trip
    refused = 0
    for seed in range(150):
        path = tmp_path / f"{seed}.convroute"
        path.write_bytes(damaged(Path(sample_graph).read_bytes(), Random(seed)))
        try:
            for part in convroute.Router(path).match(points[:60], times[:60]):
                assert part.as_dict()["matched_fixes"] == len(part.fixes)
        except convroute.ConvrouteError:
            refused += 1
        path.unlink()
    assert 0 < refused < 150


def test_a_trace_off_the_map(sample):
    with pytest.raises(convroute.NoRouteError, match="swapped") as caught:
        sample.match([(1, 1), (1.001, 1)])
    assert caught.value.reason == "no_road_near"


TWO = [(0, 0), (0, 1)]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([],), "two fixes"),
        (([(0, 0)],), "two fixes"),
        ((None,), "not a point"),
        ((["12", "34"],), "not a point"),
        (([(0, 0), (91, 0)],), "Fix 1"),
        (([(0, 0), (float("nan"), 0)],), "finite"),
        ((TWO, [1]), "1 times for 2"),
        ((TWO, [2, 1]), "Sort"),
        ((TWO, [0, float("inf")]), "finite"),
        ((TWO, ["a", "b"]), "cannot be read"),
        ((TWO, None, -1), "GPS error"),
        ((TWO, None, "10"), "GPS error"),
        ((TWO, None, float("nan")), "GPS error"),
        ((TWO, None, [1, 2, 3]), "3 GPS errors"),
    ],
)
def test_bad_arguments(sample, arguments, words):
    with pytest.raises(convroute.UsageError, match=words):
        sample.match(*arguments)
