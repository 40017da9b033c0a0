"""Notices, `avoid` and `depart`, on drawn maps."""

from datetime import datetime

import pytest

from convroute import GraphError, NoRouteError, Router
from tests.drawn import FERRY, LOW, MOTORWAY, Drawing, DrawnMap, restriction
from tests.shared_data import REPOSITORY

SHORTCUT = """
a b k m n c d

  e       f
"""
AROUND = {"ab": LOW, "cd": LOW, "befc": LOW}
SHORT, LONG = "abkmncd", "abefcd"
BOOTH = {"barrier": "toll_booth"}
MONDAY, SUNDAY = datetime(2026, 12, 21, 8), datetime(2026, 12, 20, 8)
WEEKDAYS = "no @ (Mo-Fr 07:00-19:00)"


def kinds(route):
    return [notice["kind"] for notice in route.notices]


@pytest.mark.parametrize(
    ("tags", "avoid", "notices"),
    [
        (LOW | {"toll": "yes"}, "toll", ["toll"]),
        (LOW | {"surface": "gravel"}, "unpaved", ["unpaved"]),
        (LOW | {"ford": "yes"}, "ford", ["ford"]),
        (LOW | {"tunnel": "yes", "seasonal": "summer"}, "tunnel", ["seasonal"]),
        (MOTORWAY, "motorway", []),
        (FERRY | {"duration": "0:00:10"}, "ferry", ["ferry"]),
    ],
)
def test_a_stretch_gives_one_notice_and_can_be_avoided(draw, tags, avoid, notices):
    world = draw(SHORTCUT, AROUND | {"bkm": tags, "mnc": tags})
    route = world.route("a", "d")
    assert (world.letters(route), kinds(route)) == (SHORT, notices)
    assert all(
        (n["lat"], n["lon"]) == world.at["b"] and "802 m" in n["text"] for n in route.notices
    )
    assert world.path("a", "d", avoid=avoid) == LONG
    assert world.route("a", "d", avoid=avoid).notices == []


@pytest.mark.parametrize("ways", [["bkmnc"], ["bkm", "mnc"]], ids=["mid-road", "junction"])
@pytest.mark.parametrize(("tags", "kind"), [(BOOTH, "toll"), ({"ford": "yes"}, "ford")])
def test_a_spot_is_never_passed_but_its_street_can_be_used(draw, ways, tags, kind):
    world = draw(SHORTCUT, AROUND | dict.fromkeys(ways, LOW), {"m": tags})
    (notice,) = world.route("d", "a").notices
    assert notice["kind"] == kind
    assert (notice["lat"], notice["lon"]) == pytest.approx(world.at["m"], abs=5e-6)
    for path in (LONG, "abk", "kba", "ncd", "abefcn", "kbefcn", "ncfebk", "abkm", "mncd", "mk"):
        assert world.path(path[0], path[-1], avoid=kind) == path
        assert world.route(path[0], path[-1], avoid=kind).notices == []
    assert kinds(world.route("a", "d", via=[world.at["m"]])) == [kind]


@pytest.mark.parametrize("ways", [["bkmnc"], ["bkm", "mnc"]], ids=["mid-road", "junction"])
def test_a_booth_charges_in_the_direction_that_it_faces(draw, ways):
    world = draw(
        SHORTCUT, AROUND | dict.fromkeys(ways, LOW), {"m": BOOTH | {"direction": "forward"}}
    )
    assert (world.path("a", "d", avoid="toll"), kinds(world.route("a", "d"))) == (LONG, ["toll"])
    assert (world.path("d", "a", avoid="toll"), kinds(world.route("d", "a"))) == (SHORT[::-1], [])


def test_private_and_winter_roads_are_noticed_and_the_failure_names_what_is_avoided(draw):
    ways = {"ab": LOW, "bc": LOW | {"access": "private"}, "cd": LOW, "ef": LOW}
    world = draw("a b c d e f", ways | {"de": LOW | {"ice_road": "yes", "surface": "ice"}})
    assert kinds(world.route("a", "f")) == ["private", "seasonal"]
    with pytest.raises(NoRouteError, match="avoids every ford and every unpaved road"):
        world.route("a", "f", avoid="unpaved,ford")


@pytest.mark.parametrize(
    ("way", "node"),
    [
        ({"motor_vehicle:conditional": WEEKDAYS}, {}),
        ({"motor_vehicle:conditional": WEEKDAYS.replace("no", "destination")}, {}),
        ({"oneway:conditional": WEEKDAYS.replace("no", "-1")}, {}),
        ({}, {"barrier": "gate", "access:conditional": WEEKDAYS}),
    ],
)
def test_a_timed_closure_holds_only_with_a_departure(draw, way, node):
    world = draw(SHORTCUT, AROUND | {"bkmnc": LOW | way}, {"m": node})
    (notice,) = world.route("a", "d").notices
    assert (notice["kind"], "Mo-Fr 07:00-19:00" in notice["text"]) == ("timed", True)
    assert [world.path("a", "d", depart=day) for day in (None, SUNDAY, MONDAY)] == [
        SHORT,
        SHORT,
        LONG,
    ]
    assert world.route("a", "d", depart=SUNDAY).notices == []


@pytest.mark.parametrize(
    ("way", "node"),
    [
        ({"access": "no", "motorcar:conditional": "yes @ Su"}, {}),
        ({"oneway": "reversible", "oneway:conditional": "yes @ Su; -1 @ Mo"}, {}),
        ({}, {"barrier": "bollard", "motorcar:conditional": "yes @ Su"}),
    ],
)
def test_a_departure_may_open_what_is_closed(draw, way, node):
    world = draw(SHORTCUT, AROUND | {"bkmnc": LOW | way}, {"m": node})
    assert [world.path("a", "d", depart=day) for day in (None, SUNDAY, MONDAY)] == [
        LONG,
        SHORT,
        LONG,
    ]


def test_road_works_on_the_date_of_the_map_hold_by_default(tmp_path):
    class Dated(Drawing):
        def write(self, path):
            text = super().write(path).read_text()
            path.write_text(text.replace("<way ", '<way timestamp="2026-06-01T00:00:00Z" '))
            return path

    works = LOW | {"access:conditional": "no @ (2026 May 01-2026 Dec 20)"}
    world = DrawnMap(tmp_path, Dated(SHORTCUT, AROUND | {"bkmnc": works}))
    assert [world.path("a", "d", depart=day) for day in (None, SUNDAY, MONDAY)] == [
        LONG,
        LONG,
        SHORT,
    ]


def test_a_condition_about_the_weather_gives_only_a_notice(draw):
    world = draw(SHORTCUT, AROUND | {"bkmnc": LOW | {"access:conditional": "no @ wet"}})
    for depart in (None, MONDAY):
        route = world.route("a", "d", depart=depart)
        assert (world.letters(route), kinds(route)) == (SHORT, ["timed"])


def test_local_traffic_may_use_a_street_that_is_closed_to_others_at_the_time(draw):
    local = LOW | {"access:conditional": "destination @ Mo"}
    picture = SHORTCUT.replace("\n\n", "\n      x y\n")
    world = draw(
        picture, AROUND | dict.fromkeys(["bk", "km", "mn", "nc"], local) | {"mx": LOW, "xy": LOW}
    )
    for path in (LONG, "abkm", "abkmxy", "yxmncd"):
        assert world.path(path[0], path[-1], depart=MONDAY) == path
    assert kinds(world.route("a", "y", depart=MONDAY)) == ["private"]


def test_the_failure_names_the_time(draw):
    world = draw("a b c d", {"ab": LOW, "bc": LOW | {"access:conditional": WEEKDAYS}, "cd": LOW})
    with pytest.raises(NoRouteError, match="is open at 2026-12-21 08:00"):
        world.route("a", "d", depart=MONDAY)


@pytest.mark.parametrize(
    ("via", "tags", "by_default"),
    [
        ("b", {"restriction": "", "restriction:conditional": "no_straight_on @ Mo"}, SHORT),
        ("bkm", {"day_on": "Monday", "day_off": "Friday"}, SHORT),
        ("b", {"restriction:conditional": "none @ Su"}, LONG),
    ],
)
def test_timed_turn_bans(draw, via, tags, by_default):
    relation, members = restriction(
        "no_straight_on", "ab", via, "bkm" if via == "b" else "mnc", **tags
    )
    relation = {key: value for key, value in relation.items() if value}
    world = draw(SHORTCUT, AROUND | {"bkm": LOW, "mnc": LOW}, None, [(relation, members)])
    paths = [world.path("a", "d", depart=day) for day in (None, SUNDAY, MONDAY)]
    assert paths == [by_default, SHORT, LONG]
    assert kinds(world.route("a", "d")) == ["timed"] * (by_default == SHORT)
    assert (world.path("k", "d", depart=MONDAY), kinds(world.route("k", "d"))) == ("kmncd", [])


def test_a_time_with_a_zone_is_taken_to_the_clock_at_the_map(draw):
    ways = AROUND | {"bkmnc": LOW | {"access:conditional": WEEKDAYS}}
    tokyo = draw(SHORTCUT, ways, corner=(35.68, 139.76))
    times = "2026-12-20T23:00+00:00", "2026-12-21T12:00+00:00"
    assert [tokyo.path("a", "d", depart=time) for time in times] == [LONG, SHORT]


def test_the_rules_hold_in_the_drive_profile(draw):
    relation = restriction("no_straight_on", "ab", "bkm", "mnc", day_on="Monday")
    world = draw(
        SHORTCUT, AROUND | {"bkm": LOW, "mnc": LOW}, {"n": BOOTH}, [relation], profile="drive"
    )
    assert kinds(world.route("a", "d")) == ["timed", "toll"]
    assert world.path("a", "d", avoid="toll") == world.path("a", "d", depart=MONDAY) == LONG
    assert "abkmn" not in world.letters(world.route("a", "d", via=[world.at["m"]], depart=MONDAY))


def test_a_graph_of_version_1_does_what_it_has_the_data_for():
    router = Router(REPOSITORY / "fixtures" / "sample-v1.convroute")
    assert "toll" in kinds(router.route("Tarvik", "Norwen", "fastest"))
    assert kinds(router.route("Tarvik", "Norwen", avoid="toll,ferry,tunnel,motorway")) == []
    for options in ({"avoid": "unpaved"}, {"avoid": "ford"}, {"depart": MONDAY}):
        with pytest.raises(GraphError, match="rebuild"):
            router.route("Tarvik", "Norwen", **options)


def test_points_on_and_behind_a_road_that_only_a_departure_opens(draw):
    gated = LOW | {"access": "no", "access:conditional": "yes @ Su"}
    world = draw("a b c m d e f", {"ab": LOW, "bc": LOW, "cmd": gated, "de": LOW, "ef": LOW})
    for end, path in (("m", "bcm"), ("e", "bcmde")):
        assert world.path("b", end, depart=SUNDAY) == path
        assert world.path(end, "b", depart=SUNDAY) == path[::-1]
    for depart in (None, MONDAY):
        assert world.path("b", "m", depart=depart) == "bc"
