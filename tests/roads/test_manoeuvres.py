"""Hairpins on fast roads, and other things that no driver would do."""

import pytest

from tests.drawn import HIGH, LOW, MOTORWAY, RAMP, Drawing, DrawnMap, restriction

ONE_WAY_HIGH = HIGH | {"oneway": "yes"}
NOSE = """
d     c           n
           x  y  r s
a     b           t
"""
CARRIAGEWAYS = {"abx": ONE_WAY_HIGH, "xcd": ONE_WAY_HIGH}
ONWARD = {"xy": HIGH, "yr": HIGH, "rtsnr": HIGH | {"junction": "roundabout"}}


def test_a_route_goes_on_to_the_roundabout_and_does_not_turn_back_before(draw):
    assert draw(NOSE, CARRIAGEWAYS | ONWARD).path("b", "c") == "bxyrtsnryxc"


@pytest.mark.parametrize(
    ("ways", "relations"),
    [
        (CARRIAGEWAYS, ()),
        (CARRIAGEWAYS | {"xy": LOW | {"access": "private"}}, ()),
        (CARRIAGEWAYS | ONWARD, [restriction("only_u_turn", "abx", "x", "xcd")]),
        (CARRIAGEWAYS | ONWARD | {"xcd": LOW}, ()),
        ({"abxcd": HIGH, "xy": LOW}, ()),
    ],
    ids=["no way on", "a private one", "commanded", "onto a street", "a switchback"],
)
def test_sharp_turns_that_stand(draw, ways, relations):
    assert draw(NOSE, ways, None, relations).path("b", "c") == "bxc"


def test_no_turn_from_an_off_ramp_into_an_on_ramp_to_save_an_entry(draw):
    picture = """
      d     c         n
                 x    y
      a     b         s
    """
    world = draw(picture, {"ab": MOTORWAY, "bx": RAMP, "xc": RAMP, "cd": MOTORWAY, "xy": LOW})
    route = world.route("a", "d")
    assert (world.letters(route), route.entries) == ("abxyxcd", 2)


@pytest.mark.parametrize("ring", ["trunk", "secondary"])
def test_a_bypass_through_a_roundabout_is_a_bypass(draw, ring):
    picture = """
                   m











        a u       pnq       v z
                   s
    """
    ways = {"aumvz": ONE_WAY_HIGH, "up": RAMP, "qv": RAMP}
    world = draw(picture, ways | {"psqnp": {"highway": ring, "junction": "roundabout"}})
    assert world.letters(world.route("a", "z", "fastest")) == "aumvz"


def test_roads_meet_at_longitude_180(tmp_path):
    drawing = Drawing("a b\nc d", {"ab": LOW, "cd": LOW})
    drawing.at = {"a": (5, 179.99), "b": (5, 180), "c": (5, -180), "d": (5, -179.99)}
    route = DrawnMap(tmp_path, drawing).route("a", "d")
    assert route.distance_m == pytest.approx(2218, abs=1)


def test_unknown_values_are_counted(draw):
    world = draw("a b c", {"ab": LOW | {"access": "odd"}, "bc": LOW | {"oneway": "odd"}})
    assert world.facts["skipped"] == {
        "tags: unknown access value": 1,
        "tags: unknown oneway value": 1,
    }
