"""Entry limits, stops, avoiding, and connecting the high network."""

from itertools import pairwise

import pytest
import shapely

from convroute import NoRouteError, UsageError
from tests.drawn import FERRY, HIGH, LOW, MOTORWAY, ONE_WAY, restriction

TWO_PIECES = "a b      c d      e f"
PIECES = {"ab": LOW, "bc": HIGH, "cd": LOW, "de": HIGH, "ef": LOW}

RING = """
a b p m q c d

  e       f
"""
AROUND = {"ab": LOW, "cd": LOW, "befc": LOW}


def box_around(world, name, half_degrees=0.0003):
    lat, lon = world.at[name]
    return lon - half_degrees, lat - half_degrees, lon + half_degrees, lat + half_degrees


def test_with_no_convenient_route_the_fewest_entries_serve_unless_strict(draw):
    world = draw(TWO_PIECES, PIECES)
    route = world.route("a", "f")
    assert (route.entries, route.convenient, route.scp_s, route.cp_over_scp) == (
        2,
        False,
        None,
        None,
    )
    assert (route.stop_rule, route.lower_bound_s) == (None, None)
    with pytest.raises(NoRouteError, match="fewest entries possible is 2"):
        world.route("a", "f", strict=True)
    assert world.route("a", "f", max_entries=2, strict=True).entries == 2
    assert world.route("a", "f", "fastest", strict=True).entries == 2


def test_connectors_keep_their_speed_and_stay_low_where_they_join_nothing(draw):
    before, after = draw(TWO_PIECES, PIECES), draw(TWO_PIECES, PIECES, connect=True)
    for ends in ("af", "fa"):
        route = after.route(*ends)
        assert (route.entries, route.duration_s) == (1, before.route(*ends).duration_s)
    assert after.route("a", "f", "fastest").entries == 1
    assert after.route("c", "d").entries == after.route("c", "d", max_entries=0).entries == 0
    network = after.facts["high_network"]
    assert (network["pieces_unconnected"], network["pieces"]) == (2, 1)
    assert network["connector_length_m"] == 201


def test_connect_takes_the_least_road_that_joins_all_the_pieces(draw):
    picture = """
        a    b c    d

             e      f
    """
    ways = {"ab": HIGH, "cd": HIGH, "ef": HIGH, "bc": LOW, "be": LOW, "ce": LOW, "ae": LOW}
    network = draw(picture, ways, connect=True).facts["high_network"]
    assert (network["pieces"], network["connector_length_m"]) == (1, 400)


def test_connect_lets_a_route_turn_round_where_high_roads_do_not(draw):
    picture = """
        a  m  b
        d  n  c
    """
    ways = {"amb": MOTORWAY, "cnd": MOTORWAY, "bc": LOW, "da": LOW}
    before, after = draw(picture, ways), draw(picture, ways, connect=True)
    assert [before.route(*ends).entries for ends in ("mn", "nm")] == [2, 2]
    assert [after.route(*ends).entries for ends in ("mn", "nm")] == [1, 1]
    shares = [world.facts["high_network"]["joined_both_ways_share"] for world in (before, after)]
    assert shares == [0, 1]


def test_each_leg_is_convenient_by_itself(draw):
    world = draw("a b      cvd      e f", PIECES)
    route = world.route("a", "f", via=[world.at["v"]], strict=True)
    assert (world.letters(route), route.entries, route.convenient) == ("abcvdef", 2, True)
    legs = route.as_dict()["legs"]
    assert [leg["entries"] for leg in legs] == [1, 1]
    assert route.duration_s == route.scp_s == pytest.approx(sum(leg["duration_s"] for leg in legs))


def test_a_stop_is_no_way_past_a_barrier_or_a_banned_turn(draw):
    barred = draw(RING, AROUND | {"bmc": LOW}, {"m": {"barrier": "bollard"}})
    assert barred.path("a", "d", via=[barred.at["m"]] * 2) == "abmbefcd"
    ways = {"ab": LOW, "cd": LOW, "befc": ONE_WAY, "bmc": LOW}
    banned = draw(RING, ways, None, [restriction("no_straight_on", "ab", "b", "bmc")])
    assert banned.path("a", "d", via=[banned.at["b"]]) == "abefcd"


def test_a_stop_on_a_one_way_stub_stays_while_the_origin_moves(draw):
    world = draw("i j\na b     v  w\nc", {"ij": LOW, "ab": LOW, "ac": LOW, "bw": MOTORWAY})
    route = world.route("i", "w", via=[world.at["v"]], max_snap=300)
    assert world.letters(route) == "abvw"


def test_a_stop_that_cannot_be_left_is_moved_for_both_legs(draw):
    world = draw("a b c\n\n  v\n  x", {"ab": LOW, "bc": LOW, "bx": MOTORWAY})
    route = world.route("a", "c", via=[world.at["v"]])
    assert world.letters(route) == "abc"
    assert route.legs[0].to == route.legs[1].from_


@pytest.mark.parametrize(
    ("avoid", "tags"),
    [("toll", HIGH | {"toll": "yes"}), ("ferry", FERRY | {"duration": "0:00:10"})],
)
@pytest.mark.parametrize("index", [True, False])
def test_avoiding_holds_for_the_route_and_its_statistics(draw, avoid, tags, index):
    world = draw(RING, AROUND | {"bmc": tags}, index=index)
    assert world.path("a", "d") == "abmcd"
    assert world.path("a", "d", avoid=[avoid]) == "abefcd"
    route = world.route("a", "d", avoid="toll,ferry")
    assert route.duration_s == route.scp_s == route.sp_s


def test_a_point_by_an_avoided_toll_road_starts_from_another(draw):
    world = draw(RING, AROUND | {"bmc": HIGH | {"toll": "yes"}})
    assert world.route("m", "d", avoid="toll").from_["snap_m"] == pytest.approx(200, abs=1)


def test_no_way_round_what_is_avoided(draw):
    with pytest.raises(NoRouteError, match="Avoid less"):
        draw("ab cd", {"ab": LOW, "bc": FERRY, "cd": LOW}).route("a", "d", avoid="ferry")


@pytest.mark.parametrize("corner", [(0.0, 10.0), (0.0, 179.9975)])
@pytest.mark.parametrize("index", [True, False])
def test_an_area_blocks_only_the_part_of_a_road_that_enters_it(draw, index, corner):
    world = draw(RING, AROUND | {"bc": HIGH}, index=index, corner=corner)
    area = {"avoid_area": box_around(world, "m")}
    assert world.path("a", "d", **area) == "abefcd"
    assert (world.path("a", "p", **area), world.path("q", "d", **area)) == ("abp", "qcd")
    assert (world.path("p", "q", **area), world.path("q", "p", **area)) == ("pbefcq", "qcfebp")
    beyond = {"avoid_area": box_around(world, "q")}
    assert world.path("m", "p", **beyond) == "mp"


def test_a_point_inside_an_avoided_area(draw):
    world = draw(RING, AROUND | {"bc": HIGH})
    with pytest.raises(NoRouteError, match="lies inside the avoided area"):
        world.route("a", "m", avoid_area=shapely.box(*box_around(world, "m")))


def test_the_sample_trip_tells_the_algorithms_apart(sample):
    fastest, best, nearest = (
        sample.route("Tarvik", "Norwen", a) for a in ("fastest", "convpath", "nearest")
    )
    assert fastest.duration_s < best.duration_s < nearest.duration_s
    assert (fastest.entries, best.entries, nearest.entries) == (2, 1, 1)
    choices = sample.tradeoff("Tarvik", "Norwen")
    assert [choice.entries for choice in choices] == [0, 1, 2]
    assert all(a.duration_s > b.duration_s for a, b in pairwise(choices))


@pytest.mark.parametrize(
    "options",
    [
        {"algorithm": "best"},
        {"delta": -0.1},
        {"delta": float("nan")},
        {"delta": "0.1"},
        {"delta": 0.1, "algorithm": "exact"},
        {"max_entries": 1, "algorithm": "fastest"},
        {"max_entries": 1, "delta": 0.1},
        {"max_entries": -1},
        {"max_entries": 1.5},
        {"max_entries": 10**30},
        {"max_snap": float("inf")},
        {"avoid": ["bridges"]},
        {"via": ["Kelda"] * 501},
        {"via": [(1, 2, 3)]},
        {"via": [(91, 0)]},
        {"via": ["node:999999999"]},
    ],
)
def test_wrong_options_are_usage_errors(sample, options):
    with pytest.raises(UsageError):
        sample.route("Tarvik", "Norwen", **options)
