"""Turn restrictions, on drawn maps."""

import gc

import pytest

from convroute import NoRouteError
from convroute.build.roads import Roads
from tests.drawn import LOW, ONE_WAY, restriction

BLOCK = """
    n   e
    m
w p x q y
    s
"""
STREETS = {"wpx": LOW, "xq": LOW, "qy": LOW, "xmn": LOW, "xs": ONE_WAY, "ye": LOW, "en": LOW}

DUAL = """
a    b    c
     m    r
d    e    f
"""
CARRIAGEWAYS = dict.fromkeys(["ab", "bc", "fe", "ed"], ONE_WAY) | {"bme": LOW, "crf": LOW}


def test_a_banned_turn_sends_the_route_round_the_block_and_not_back_in_mid_road(draw):
    world = draw(BLOCK, STREETS, relations=[restriction("no_left_turn", "wpx", "x", "xmn")])
    assert world.path("w", "m") == world.path("p", "m").replace("p", "wp") == "wpxqyenm"
    assert world.path("x", "m") == "xm"
    assert world.path("q", "m") == "qxm"
    assert world.path("m", "w") == "mxpw"


def test_a_driveway_is_no_place_to_turn_but_a_junction_is(draw):
    picture = """
          n
          m
      w   x q        y
            d
    """
    relations = [restriction("no_left_turn", "wx", "x", "xmn")]
    streets = dict.fromkeys(["wx", "xq", "qy", "xmn"], LOW)
    driveway = {"highway": "service", "service": "driveway"}
    assert draw(picture, streets | {"qd": driveway}, None, relations).path("w", "m") == "wxqyqxm"
    assert draw(picture, streets | {"qd": LOW}, None, relations).path("w", "m") == "wxqxm"


def test_an_only_restriction_bans_every_other_way_on(draw):
    world = draw(BLOCK, STREETS, relations=[restriction("only_straight_on", "wpx", "x", "xq")])
    assert world.path("w", "s") == "wpxqyenmxs"


def test_two_only_restrictions_from_one_road_allow_each_other(draw):
    relations = [restriction("only_straight_on", "wpx", "x", to) for to in ("xq", "xmn")]
    world = draw(BLOCK, STREETS, relations=relations)
    assert (world.path("w", "m"), world.path("w", "q")) == ("wpxm", "wpxq")


def test_a_restriction_via_a_way_binds_only_the_whole_sequence(draw):
    world = draw(DUAL, CARRIAGEWAYS, relations=[restriction("no_u_turn", "ab", "bme", "ed")])
    assert world.path("a", "d") == "abcrfed"
    assert world.path("m", "d") == "med"
    assert world.path("a", "m") == "abm"
    assert world.path("a", "e") == "abme"


@pytest.mark.parametrize("stops", ["e", "b", "m", "bme", "me"])
def test_a_via_point_is_no_way_round_a_restriction(draw, stops):
    ways = CARRIAGEWAYS | {"bme": ONE_WAY, "dga": ONE_WAY, "eh": LOW}
    relations = [restriction("no_u_turn", "ab", "bme", "ed")]
    world = draw(DUAL + "g    h", ways, relations=relations)
    via = [world.at[stop] for stop in stops]
    assert world.letters(world.route("a", "d", via=via)) == "abmehed"
    assert world.letters(world.route("m", "d", via=[world.at["e"]])) == "med"


def test_a_via_point_is_reached_by_another_road_if_the_quickest_leaves_no_way_on(draw):
    world = draw(DUAL, CARRIAGEWAYS, relations=[restriction("no_u_turn", "ab", "bme", "ed")])
    assert world.letters(world.route("a", "d", via=[world.at["e"]])) == "abcrfed"


def test_a_stop_on_a_private_via_way_may_be_left_but_not_by_the_banned_turn(draw):
    ways = CARRIAGEWAYS | {"bme": ONE_WAY | {"access": "private"}, "dga": ONE_WAY, "eh": LOW}
    relations = [restriction("no_u_turn", "ab", "bme", "ed")]
    world = draw(DUAL + "g    h", ways, relations=relations)
    assert world.letters(world.route("a", "d", via=[world.at["m"]])) == "abmehed"


def test_via_ways_may_come_in_any_order_and_direction(draw):
    ways = {way: tags for way, tags in CARRIAGEWAYS.items() if way != "bme"} | {
        "mb": LOW,
        "me": LOW,
    }
    world = draw(DUAL, ways, relations=[restriction("no_u_turn", "ab", "me mb", "ed")])
    assert world.path("a", "d") == "abcrfed"


def test_overlapping_restrictions_both_hold(draw):
    relations = [
        restriction("no_u_turn", "ab", "bme", "ed"),
        restriction("only_right_turn", "bme", "e", "ed"),
        restriction("no_u_turn", "bc", "crf", "fe"),
    ]
    world = draw(DUAL, CARRIAGEWAYS, relations=relations)
    with pytest.raises(NoRouteError):
        world.route(f"node:{ord('a')}", f"node:{ord('d')}")
    assert world.path("r", "d") == "rfed"


@pytest.mark.parametrize(
    ("relation", "why"),
    [
        (restriction("only_left_turn", "wpx", "x", "ye"), "malformed"),
        (restriction("only_left_turn", "wpx", "y", "xq"), "malformed"),
        (restriction("only_left_turn", "wpx", "x", "gone"), "on roads that are missing"),
        (restriction("only_left_turn", "wpx", "x", "fx"), "on roads that cars cannot take"),
        (restriction("no_left_turn", "wpx", "x", "xmn", **{"except": "motorcar"}), "does not bind"),
        (restriction("no_right_turn_on_red", "wpx", "x", "xmn"), "does not bind"),
    ],
)
def test_an_unusable_restriction_is_counted_and_seals_nothing(draw, relation, why):
    world = draw(BLOCK + "  f", STREETS | {"fx": ONE_WAY}, relations=[relation])
    assert world.path("w", "m") == "wpxm"
    ((reason, count),) = world.facts["skipped"].items()
    assert (reason.startswith(f"restrictions: {why}"), count) == (True, 1)


def test_snapping_knows_that_a_restriction_cuts_a_road_off(draw):
    picture = """
        a     b     c
              p
        d           e
    """
    ways = {"ab": ONE_WAY, "bc": ONE_WAY, "ceda": ONE_WAY, "bp": ONE_WAY}
    world = draw(picture, ways, relations=[restriction("no_right_turn", "ab", "b", "bp")])
    assert world.route("a", "p").to["snap_m"] == pytest.approx(100, abs=1)


def test_an_unusable_restriction_keeps_nothing_of_the_build_alive(draw):
    """`convroute build` runs without the cycle collector, so a cycle would hold the whole map."""
    gc.collect()
    gc.disable()
    try:
        world = draw(BLOCK, STREETS, relations=[restriction("no_left_turn", "wpx", "m", "xmn")])
        assert len(world.facts["skipped"]) == 1
        assert not any(type(each) is Roads for each in gc.get_objects())
    finally:
        gc.enable()
