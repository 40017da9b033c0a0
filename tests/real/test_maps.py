"""Every shared map: legal routes, an index that equals the phase search, and files of all kinds."""

import gc
import math

import pytest
import shapely

import convroute
from tests.legality import RawMap
from tests.shared_data import shared_path

MAPS = [
    "pt-porto.osm.pbf",
    "de-rhein-neckar.osm.pbf",
    "mt-malta.osm.pbf",
    "us-columbus.osm.pbf",
    "us-imperial.osm.pbf",
    "us-harrisburg.osm.pbf",
    "ca-vancouver.osm.pbf",
    "gb-newport.osm.pbf",
    "li-liechtenstein.osm.pbf",
    "li-liechtenstein-2025.osm.pbf",
    "de-frankfurter-kreuz.osm.pbf",
    "tw-taipei.osm.gz",
]
TRIP_COUNT = 1000
TOLL_AND_VIA_COUNT = 40  # benchmarks/legality.py tries many more


def route_or_none(router, trip, *arguments, **options):
    try:
        return router.route(*trip, *arguments, **options)
    except convroute.NoRouteError:
        return None


@pytest.fixture
def no_collector():
    """The checker's millions of small objects live to the end, so to scan them is time lost."""
    gc.disable()
    yield
    gc.enable()


@pytest.mark.usefixtures("no_collector")
@pytest.mark.parametrize("name", MAPS)
def test_routes_are_legal_and_the_same_with_or_without_the_index(name, real_graph):
    indexed, plain = (convroute.Router(real_graph(name, index=index)) for index in (True, False))
    raw = RawMap(shared_path(f"osm/{name}"))
    points = raw.random_points(2 * TRIP_COUNT, 0)
    trips = list(zip(points[::2], points[1::2], strict=True))
    routed = 0
    for number, trip in enumerate(trips):
        route, searched = (route_or_none(router, trip, "exact") for router in (indexed, plain))
        assert (route is None) == (searched is None)
        if route is None:
            continue
        routed += 1
        assert route.duration_s == searched.duration_s
        line, searched_line = route.coordinates, searched.coordinates
        assert raw.faults(line) == [], trip
        if searched_line != line:
            assert raw.faults(searched_line) == [], trip
        if number % 5 == 0:
            check_other_algorithms(raw, indexed, plain, trip, route)
    assert routed > 0.9 * TRIP_COUNT
    check_tolls_and_via_points(raw, indexed, points[: 3 * TOLL_AND_VIA_COUNT])
    for trip in raw.restriction_trips() + raw.bypass_trips():
        for algorithm in ("convpath", "fastest"):
            if route := route_or_none(indexed, trip, algorithm):
                assert raw.faults(route.coordinates) == [], trip
    origins, destinations = points[:40], points[40:80]
    singles = [[route_or_none(indexed, (a, b), "exact") for b in destinations] for a in origins]
    expected = [[route.duration_s if route else math.inf for route in row] for row in singles]
    assert indexed.matrix(origins, destinations).tolist() == expected
    assert plain.matrix(origins, destinations).tolist() == expected


def check_other_algorithms(raw, indexed, plain, trip, exact):
    fastest, loose = indexed.route(*trip, "fastest"), indexed.route(*trip, delta=0.3)
    assert fastest.duration_s == plain.route(*trip, "fastest").duration_s
    assert indexed.route(*trip).duration_s == exact.duration_s <= loose.duration_s
    assert loose.duration_s <= 1.3 * exact.duration_s
    for route in (fastest, loose, indexed.route(*trip, "nearest")):
        assert raw.faults(route.coordinates) == [], trip
    assert sum(step["duration_s"] for step in loose.steps) == pytest.approx(loose.duration_s)


def check_tolls_and_via_points(raw, router, points):
    routed = 0
    for origin, via, destination in zip(points[::3], points[1::3], points[2::3], strict=True):
        trip = origin, destination
        if route := route_or_none(router, trip, avoid="toll"):
            routed += 1
            assert raw.faults(route.coordinates, avoid_toll=True) == [], trip
        if route := route_or_none(router, trip, via=[via]):
            routed += 1
            assert raw.faults(*(leg.coordinates for leg in route.legs)) == [], (trip, via)
    assert routed > 1.5 * TOLL_AND_VIA_COUNT


def test_the_known_ramp_bypasses_are_found(real_graph):
    porto = convroute.Router(real_graph("pt-porto.osm.pbf", index=True))
    assert porto._engine.file.facts["ramp_bypasses"] == 7
    route = porto.route((41.239911, -8.571655), (41.240340, -8.556301))
    assert route.distance_m == pytest.approx(1304, abs=1)


def test_no_route_crosses_an_avoided_area_and_no_other_changes(real_graph):
    router = convroute.Router(real_graph("pt-porto.osm.pbf", index=True))
    area = shapely.Point(-8.6, 41.17).buffer(0.012) | shapely.box(-8.66, 41.2, -8.63, 41.21)
    detours = 0
    for i in range(100):
        trip = (
            (41.08 + i % 10 * 0.005, -8.64 + i // 10 * 0.008),
            (41.28 - i * 0.0005, -8.66 + i % 7 * 0.02),
        )
        algorithm = ("exact", "convpath", "fastest", "nearest")[i % 4]
        free, kept_out = (router.route(*trip, algorithm, avoid_area=a) for a in (None, area))
        assert not area.intersects(shapely.geometry.shape(kept_out))
        if area.intersects(shapely.geometry.shape(free)):
            detours += 1
        else:
            assert kept_out.duration_s == free.duration_s
    assert 10 < detours < 100


@pytest.mark.parametrize("kind", ["locations-on-ways", "lz4", "nondense"])
def test_every_kind_of_pbf_gives_the_same_graph(kind, real_graph, tmp_path):
    path = convroute.build_graph(
        shared_path(f"formats/harrisburg-{kind}.osm.pbf"), tmp_path / "map"
    )
    assert path.read_bytes() == real_graph("us-harrisburg.osm.pbf", index=True).read_bytes()


@pytest.mark.parametrize("name", ["overpass-belgrade", "overpass-out-geom", "josm-edited"])
def test_files_from_overpass_and_josm_build_and_route(name, tmp_path):
    router = convroute.Router(
        convroute.build_graph(shared_path(f"formats/{name}.osm"), tmp_path / "map")
    )
    assert router.route(*router._engine.file.facts["example_trip"]).distance_m > 0


def test_the_valid_test_cases_are_told_that_they_hold_no_roads(tmp_path):
    cases = [
        f.parent
        for f in shared_path("formats/osm-testdata").glob("[12]*/result")
        if f.read_text() == "valid\n"
    ]
    assert len(cases) == 6
    for case in cases:
        with pytest.raises(convroute.InputError, match="holds no drivable road"):
            convroute.build_graph(next(case.glob("data.*")), tmp_path / "map")
