"""Maps on which routers have been seen to go wrong, each with its right answer."""

from datetime import datetime

import pytest

import convroute
from convroute.routing.result.route import itinerary_of
from convroute.sphere import bearing
from tests.shared_data import shared_path

ACROSS, OVER_THE_SOUND = ("50,7.996", "50,8.032"), ("50,8.001", "50,8.069")
MORNING = datetime(2026, 12, 21, 8)
BOOTH = 41.1947994, -8.5046571  # node 1687535219


@pytest.fixture
def case(tmp_path):
    def router(name):
        source = shared_path(f"cases/roads/{name}.osm")
        return convroute.Router(convroute.build_graph(source, tmp_path / "map.convroute"))

    return router


def km(route):
    return round(route.distance_m / 1000, 1)


def roads_of(route):
    (leg,) = itinerary_of(route).legs
    return [leg.engine.roads.road(traversal.dart) for traversal in leg.traversals]


@pytest.mark.parametrize(
    ("name", "trip", "right_km"),
    [
        *(
            (name, ACROSS, 3.6)
            for name in ("car-pool", "ice-road", "impassable", "narrow", "debris")
        ),
        *((f"ferry-{name}", OVER_THE_SOUND, 4.9) for name in ("terminal", "island", "relation")),
        ("ferry-relation-no-cars", OVER_THE_SOUND, 68.1),
        ("hairpin", ("49.99999,8.01", "50.00021,8.005"), 2.8),
        ("back-gate", ("50,8.001", "49.995,8.04"), 12.0),
        ("longitude-180", ("-16.8,179.985", "-16.8,-179.985"), 3.2),
    ],
)
def test_length(case, name, trip, right_km):
    assert km(case(name).route(*trip)) == right_km


@pytest.mark.parametrize(
    ("name", "kind", "options"),
    [
        ("toll-booth", "toll", {"avoid": "toll"}),
        ("ford", "ford", {"avoid": "ford"}),
        *(
            (n, "timed", {"depart": MORNING})
            for n in ("road-works", "closed-by-day", "one-way-by-hours")
        ),
    ],
)
def test_a_notice_or_the_long_way(case, name, kind, options):
    router = case(name)
    plain, careful = router.route(*ACROSS), router.route(*ACROSS, **options)
    assert (km(plain), [notice["kind"] for notice in plain.notices]) == (2.6, [kind])
    assert (km(careful), careful.notices) == (3.6, [])


def test_a_bypass_by_a_roundabout(case):
    route = case("bypass-by-roundabout").route("60,10.001", "60,10.039")
    assert {road.ref for road in roads_of(route)} == {"E6"}


def test_porto(real_graph):
    router = convroute.Router(real_graph("pt-porto.osm.pbf", index=True))
    trip = "41.2102303,-8.5708325", "41.1970088,-8.4920265"
    assert BOOTH not in router.route(*trip, avoid="toll").coordinates
    route = router.route("41.0229188,-8.6321208", "41.2832008,-8.5585609")
    assert 293433676 not in {road.osm_way_id for road in roads_of(route)}


def test_columbus(real_graph):
    router = convroute.Router(real_graph("us-columbus.osm.pbf", index=False))
    nose = router.route("node:229947650", "node:229947650").coordinates[0]
    line = router.route("39.9382807,-82.9310383", "40.0098973,-82.9874513").coordinates
    for before, here, after in zip(line, line[1:], line[2:], strict=False):
        if here == nose:
            assert abs((bearing(here, after) - bearing(here, before)) % 360 - 180) <= 135


def test_vancouver(real_graph):
    router = convroute.Router(real_graph("ca-vancouver.osm.pbf", index=False))
    route = router.route("49.2449008,-123.131407", "49.2465977,-123.1100155")
    alleys = {49437353, 49437380, 49437385}  # only the first is tagged as one
    assert not alleys & {road.osm_way_id for road in roads_of(route)}
