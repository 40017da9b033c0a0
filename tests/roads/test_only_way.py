"""Roads closed to through traffic are passed where they are the only way, and nowhere else."""

import pytest

from tests.drawn import FERRY, LOW, MOTORWAY, RAMP, restriction

PRIVATE = {"highway": "service", "access": "private"}
SERVICE = {"highway": "service"}

ESTATE = """
a b  m  n  c d
     x  y
     z  w
  e        f
"""
AROUND = {"ab": LOW, "cd": LOW, "befc": LOW}


@pytest.mark.parametrize("gates", [PRIVATE, LOW | {"ice_road": "yes"}])
def test_open_streets_between_two_private_roads_are_reached_and_are_no_shortcut(draw, gates):
    world = draw(ESTATE, AROUND | {"bm": gates, "mn": LOW, "nc": gates, "mxz": LOW, "nyw": LOW})
    assert (world.path("a", "x"), world.path("y", "d")) == ("abmx", "yncd")
    assert (world.path("a", "d"), world.path("d", "a")) == ("abefcd", "dcfeba")


def test_behind_the_gate_other_private_roads_are_still_no_shortcut(draw):
    inside = {"mx": LOW, "xzwy": LOW, "yn": LOW, "xy": PRIVATE, "nk": LOW, "kj": LOW}
    picture = ESTATE.replace("a b", "        j\n        k\na b")
    world = draw(picture, AROUND | inside | {"bm": PRIVATE, "em": PRIVATE})
    assert (world.path("a", "k"), world.path("k", "a")) == ("abmxzwynk", "knywzxmba")


def test_two_streets_off_one_private_road_are_joined_directly(draw):
    world = draw(ESTATE, AROUND | {"bmnc": PRIVATE, "mxz": LOW, "nyw": LOW})
    assert (world.path("x", "y"), world.path("a", "d")) == ("xmny", "abefcd")


def test_a_one_way_street_may_be_left_by_a_private_road_but_not_passed(draw):
    world = draw(ESTATE, AROUND | {"bmn": LOW | {"oneway": "yes"}, "nc": PRIVATE})
    assert (world.path("m", "d"), world.path("a", "d")) == ("mncd", "abefcd")


HARBOUR = """
a b p     q c d




  e         f
"""


@pytest.mark.parametrize("access", ["customers", "permit"])
def test_terminal_lanes_do_not_cut_a_ferry_off(draw, access):
    lane = SERVICE | {"access": access}
    world = draw(HARBOUR, AROUND | {"bp": lane, "qc": lane, "pq": FERRY | {"duration": "0:00:20"}})
    assert (world.path("a", "d"), world.path("d", "a")) == ("abpqcd", "dcqpba")
    assert world.path("a", "d", avoid="ferry") == "abefcd"


def test_a_terminal_with_two_gates_serves_the_ferry_and_is_no_shortcut(draw):
    picture = """
          r s
          q

      a b p c d
          o

        e   f
    """
    ways = AROUND | {"bp": PRIVATE, "pc": PRIVATE, "po": LOW, "pq": FERRY, "qr": PRIVATE, "rs": LOW}
    world = draw(picture, ways)
    assert (world.path("a", "s"), world.path("s", "d")) == ("abpqrs", "srqpcd")
    assert (world.path("a", "d"), world.path("a", "o")) == ("abefcd", "abpo")


def test_a_winter_road_is_not_used_beside_a_ferry(draw):
    ways = {"ab": LOW, "cd": LOW, "bp": PRIVATE, "qc": PRIVATE, "pq": FERRY}
    world = draw(HARBOUR, ways | {"befc": LOW | {"winter_road": "yes"}})
    assert world.path("a", "d") == "abpqcd"


def test_a_relation_shares_its_duration_among_its_ways(draw):
    members = [("way", "pm", ""), ("way", "mq", "")]
    line = {"type": "route", "route": "ferry", "motorcar": "yes", "duration": "0:30"}, members
    world = draw("ap m   qd", {"ap": LOW, "qd": LOW, "pm": {}, "mq": FERRY}, None, [line])
    times_s = [world.route("p", f"node:{ord(end)}").duration_s for end in "mq"]
    assert times_s == pytest.approx([600, 1800], abs=0.1)


def test_a_line_of_alleys_ends_at_each_street(draw):
    picture = """
      a  k b   c   d l  e

      f    g   h   i    j
    """
    streets = dict.fromkeys(["af", "bg", "ch", "di", "ej", "fghij"], LOW)
    world = draw(picture, streets | {"akbcdle": SERVICE | {"service": "alley"}})
    assert world.path("k", "l") == "kbghidl"


BLOCKS = """
  s a  k b    c t

    f    g    h
"""
STREETS = {key: {"highway": "residential"} for key in ["sa", "ct", "af", "bg", "ch", "fgh"]}


def test_plain_lanes_that_line_up_across_a_street_are_alleys(draw):
    world = draw(BLOCKS, STREETS | {"akbc": SERVICE}, cell_m=20)
    assert (world.path("s", "t"), world.path("k", "t")) == ("safghct", "kbghct")
    beside_tagged = {"akb": SERVICE, "bc": SERVICE | {"service": "alley"}}
    assert (
        draw(BLOCKS, STREETS | beside_tagged, cell_m=20).route("s", "k").notices[0]["kind"]
        == "private"
    )


def test_a_turn_rule_at_a_crossing_does_not_join_two_alleys(draw):
    picture = """
          n
      s a k b   c t

        f   g   h
    """
    alley = SERVICE | {"service": "alley"}
    ways = STREETS | {"akb": alley, "bc": alley, "bn": LOW}
    world = draw(picture, ways, relations=[restriction("no_left_turn", "akb", "b", "bn")])
    assert world.path("k", "t") == "kbghct"


@pytest.mark.parametrize(
    ("lanes", "cell_m"),
    [
        ({"akbc": SERVICE | {"name": "Dock Road"}}, 20),
        ({"akbc": SERVICE}, 150),
        ({"akb": SERVICE, "bc": LOW}, 20),
    ],
    ids=["named", "long", "alone"],
)
def test_other_service_roads_stay_open(draw, lanes, cell_m):
    assert draw(BLOCKS, STREETS | lanes, cell_m=cell_m).path("s", "t") == "sakbct"


def test_a_service_area_is_no_exit_but_can_be_driven_to(draw):
    picture = """
      a b     c       d
         p m q
           g
           h t        e
    """
    area = dict.fromkeys(["pm", "mq", "mg", "gh"], SERVICE)
    ways = {"abcd": MOTORWAY, "bp": RAMP, "qc": RAMP, "de": RAMP, "eth": LOW}
    world = draw(picture, ways | area)
    assert world.path("a", "t") == "abcdet"
    assert (world.path("a", "g"), world.path("g", "d")) == ("abpmg", "gmqcd")
