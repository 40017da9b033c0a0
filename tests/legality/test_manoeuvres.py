"""The checker catches the manoeuvres that no driver would make, and tricks with via points."""

import pytest

from tests.legality.test_checker import LADDER, LINE, LINK, MOTORWAY, RAMPS, RUNGS

NOSE = """
    a
            n---o
    b
"""
SERVICE_AREA = """
    a-b-----c-d
        s
        t
      u-v---w
        x
"""


@pytest.mark.parametrize(
    ("ways", "faults"),
    [
        ({"an": LINK, "nb": LINK, "no": ""}, ["hairpin"]),
        ({"an": MOTORWAY, "nb": "highway=trunk", "no": LINK}, ["hairpin"]),
        ({"anb": "highway=trunk oneway=yes", "no": ""}, ["hairpin"]),
        ({"anb": "highway=trunk", "no": ""}, []),
        ({"an": LINK, "nb": "", "no": ""}, []),
        ({"an": LINK, "nb": LINK, "no": "oneway=-1"}, []),
        ({"an": LINK, "nb": LINK, "no": "access=private"}, []),
    ],
)
def test_hairpins(sketch, ways, faults):
    roads = sketch(NOSE, ways)
    assert roads.rules("anb") == roads.rules("an nb") == faults


def test_back_gates(sketch):
    service = dict.fromkeys(["bs", "stv", "vx", "xw"], "highway=service")
    roads = sketch(SERVICE_AREA, {"abcd": MOTORWAY, "cw": LINK, "uvw": ""} | service)
    assert roads.rules("abstvu") == ["back gate"]
    assert roads.rules("abst") == roads.rules("abcwvu") == roads.rules("uvxwv") == []


def test_a_bypass_through_a_roundabout(sketch):
    ways = {"abcd": MOTORWAY, "bp": LINK, "pqxp": "highway=trunk junction=roundabout", "qc": LINK}
    roads = sketch(RAMPS, ways)
    assert roads.rules("abpqcd") == ["ramp bypass"]
    assert roads.rules("abpq") == roads.rules("abp pqcd") == []


def test_a_slip_lane_at_a_corner_is_no_bypass(sketch):
    picture = """
        a-b-------c-x
                  d
                  e
    """
    ways = {"abcde": "highway=trunk oneway=yes", "bd": "highway=trunk_link oneway=yes"}
    assert sketch(picture, ways).rules("abde") == ["ramp bypass"]  # a mere bend
    assert sketch(picture, ways | {"cx": ""}).rules("abde") == []


def test_a_bypass_may_avoid_a_toll(sketch):
    ways = {"ab": MOTORWAY, "bc": f"{MOTORWAY} toll=yes", "cd": MOTORWAY, "bpqc": LINK}
    roads = sketch(RAMPS, ways)
    assert roads.kinds("abpqcd") == ["ramp bypass"]
    assert roads.rules("abpqcd", avoid_toll=True) == []


def test_a_via_point_is_no_way_round_a_restriction(sketch):
    roads = sketch(LADDER, RUNGS, restrictions=[("restriction=no_u_turn", "be", "bc", "cf")])
    for route in ("eb bcf", "eb1 1cf", "ebc cf", "ebc cc cf"):
        assert roads.rules(route) == ["banned turn"]
    assert roads.rules("ebc cd") == roads.rules("ab1 1cf") == roads.rules("eb1 1bcf") == []


def test_a_via_point_is_no_way_past_a_barrier_or_a_booth(sketch):
    roads = sketch(LINE, {"abcd": ""}, {"b": "barrier=block", "c": "barrier=toll_booth"})
    assert roads.rules("ab bc") == ["barrier"]
    assert roads.rules("bc cd", avoid_toll=True) == ["toll booth"]
    assert roads.rules("ab ba") == roads.rules("dc cd", avoid_toll=True) == []


def test_a_route_may_turn_back_at_a_via_point_but_not_jump(sketch):
    roads = sketch(LINE, {"abc": "", "cd": "oneway=yes"})
    assert roads.rules("ab ba") == roads.rules("ab2 2ba") == []
    assert roads.rules("bc4 4c") == ["one-way"]
    assert roads.rules("ab cd") == ["no road"]


def test_a_via_point_may_lie_on_a_private_road(sketch):
    roads = sketch(LADDER, {"ab": "", "bc": "access=private", "cd": "", "befc": ""})
    assert (roads.rules("ab1 1cd"), roads.rules("abcd")) == ([], ["access"])
