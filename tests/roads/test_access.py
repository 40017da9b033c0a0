"""Barriers, private roads, one-ways and ferries, on drawn maps."""

import pytest

from convroute import NoRouteError
from tests.drawn import FERRY, HIGH, LOW

SHORTCUT = """
a b  m  n  c d

  e        f
"""
AROUND = {"ab": LOW, "cd": LOW, "befc": LOW}


@pytest.mark.parametrize(
    ("tags", "there", "back"),
    [
        ({}, "abmncd", "dcnmba"),
        ({"oneway": "yes"}, "abmncd", "dcfeba"),
        ({"oneway": "-1"}, "abefcd", "dcnmba"),
        ({"motor_vehicle:forward": "no"}, "abefcd", "dcnmba"),
        ({"motor_vehicle:backward": "destination"}, "abmncd", "dcfeba"),
        ({"access": "no"}, "abefcd", "dcfeba"),
        ({"access": "no", "motorcar": "yes"}, "abmncd", "dcnmba"),
        ({"highway": "footway"}, "abefcd", "dcfeba"),
    ],
)
def test_access_by_direction(draw, tags, there, back):
    world = draw(SHORTCUT, AROUND | {"bmnc": LOW | tags})
    assert (world.path("a", "d"), world.path("d", "a")) == (there, back)


@pytest.mark.parametrize("tags", [{"access": "private"}, {"service": "parking_aisle"}])
def test_a_route_may_start_or_end_on_a_private_road_but_not_pass_through(draw, tags):
    private = {"highway": "service", **tags}
    world = draw(SHORTCUT, AROUND | {"bm": private, "mnc": private})
    assert world.path("a", "d") == "abefcd"
    assert world.path("a", "n") == "abmn"
    assert world.path("m", "d") == "mncd"
    assert world.path("n", "m") == "nm"


@pytest.mark.parametrize(
    ("tags", "path"),
    [
        ({"barrier": "bollard"}, "abefcd"),
        ({"barrier": "gate"}, "abmncd"),
        ({"barrier": "gate", "locked": "yes"}, "abefcd"),
        ({"barrier": "gate", "access": "private"}, "abefcd"),
        ({"barrier": "bollard", "motorcar": "yes"}, "abmncd"),
    ],
)
def test_barriers(draw, tags, path):
    assert draw(SHORTCUT, AROUND | {"bmnc": LOW}, {"m": tags}).path("a", "d") == path


def test_a_barrier_is_reached_from_either_side(draw):
    world = draw(SHORTCUT, AROUND | {"bmnc": LOW}, {"m": {"barrier": "block"}})
    assert (world.path("a", "m"), world.path("d", "m")) == ("abm", "dcnm")
    assert (world.path("m", "a"), world.path("m", "d")) == ("mba", "mncd")
    assert world.path("a", "n") == "abefcn"


def test_a_yard_behind_a_private_road_is_reached_by_it(draw):
    world = draw(
        "a  b  c  d e", {"ab": LOW, "bc": LOW, "cd": LOW | {"access": "private"}, "de": LOW}
    )
    route = world.route("a", "e")
    assert (world.letters(route), route.to["snap_m"]) == ("abcde", 0)


@pytest.mark.parametrize(("tags", "crossing_s"), [({"duration": "0:30"}, 1800), ({}, 2166)])
def test_a_ferry_takes_its_duration_or_goes_at_ten_km_per_hour(draw, tags, crossing_s):
    world = draw("ab  m   cd", {"ab": LOW, "bm": LOW, "cd": LOW, "mc": FERRY | tags}, cell_m=1500)
    route = world.route("m", "c")
    assert (route.duration_s, route.entries) == (pytest.approx(crossing_s, abs=1), 0)
    assert world.path("a", "d") == "abmcd"


def test_a_ferry_that_is_cut_short_does_not_take_its_whole_duration(draw):
    route = draw("ab c", {"ab": LOW, "bcX": FERRY | {"duration": "9:00"}}).route("b", "node:99")
    assert 3.6 * route.distance_m / route.duration_s == pytest.approx(10, abs=0.01)


def test_points_never_snap_to_a_ferry(draw):
    world = draw("ab  m  cd", {"ab": LOW, "cd": LOW, "bmc": FERRY}, cell_m=1000)
    with pytest.raises(NoRouteError, match="No road lies within"):
        world.route("a", "m")


def test_speeds_from_osm_are_capped_by_maxspeed_in_each_direction(draw):
    tags = HIGH | {"maxspeed:forward": "30 mph", "maxspeed:backward": "200"}
    world = draw("a b", {"ab": tags}, cell_m=1000, speeds="osm")
    kmh = [
        3.6 * r.distance_m / r.duration_s for r in (world.route("a", "b"), world.route("b", "a"))
    ]
    assert kmh == pytest.approx([48.28, 90], abs=0.01)


def test_high_classes_and_speeds_can_be_chosen(draw):
    ways = {"ab": {"highway": "primary_link"}, "bc": HIGH}
    world = draw("a b c", ways, cell_m=1000, high="primary", high_speed=80, low_speed=40)
    kmh = [
        (s["level"], round(3.6 * s["distance_m"] / s["duration_s"]))
        for s in world.route("a", "c").segments
    ]
    assert kmh == [("high", 80), ("low", 40)]
