"""The checker catches each kind of fault, and passes its legal twin.

In the drawings, digits are points that belong to no way, unless one names them.
"""

import pytest

NO_ROAD, ONE_WAY, BARRIER = ["no drivable segment"], ["against a one-way"], ["through a barrier"]
THROUGH, TURN = ["through a no-through road"], ["banned turn"]
U_TURN, BYPASS = ["turning back in mid-road"], ["ramp bypass"]

LINE = "a-1-b-2-3-c-4-d"
LADDER = """
      e   f
    a-b-1-c-d
      g   h
"""
RUNGS = dict.fromkeys(["ab", "bc", "cd", "be", "bg", "cf", "ch"], "")
RAMPS = """
          x
        p   q
    a-b-----------c-d
              r
"""
MOTORWAY, LINK = "highway=motorway ref=M1", "highway=motorway_link oneway=yes"


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("", [], []),
        ("highway=footway", NO_ROAD, NO_ROAD),
        ("highway=track", NO_ROAD, NO_ROAD),
        ("highway=track motor_vehicle=yes", [], []),
        ("area=yes", NO_ROAD, NO_ROAD),
        ("access=no", NO_ROAD, NO_ROAD),
        ("access=no motorcar=yes", [], []),
        ("vehicle=bus;yes", [], []),
        ("motor_vehicle:backward=no", [], NO_ROAD),
        ("access=destination", THROUGH, THROUGH),
        ("highway=service service=driveway", THROUGH, THROUGH),
        ("oneway=yes", [], ONE_WAY),
        ("oneway=-1", ONE_WAY, []),
        ("oneway=yes oneway:motorcar=no", [], []),
        ("oneway=reversible", NO_ROAD, NO_ROAD),
        ("junction=roundabout", [], ONE_WAY),
        ("highway=motorway", [], ONE_WAY),
        ("highway=motorway_link", [], []),
        ("route=ferry", [], []),
        ("route=ferry foot=yes", NO_ROAD, NO_ROAD),
        ("route=ferry foot=yes motorcar=yes", [], []),
    ],
)
def test_way_tags(sketch, tags, forward, backward):
    road = sketch(LADDER, {"ab": "", "bc": tags, "cd": "", "befc": ""})
    assert (road.kinds("abcd"), road.kinds("dcba")) == (forward, backward)


@pytest.mark.parametrize(
    ("tags", "faults"),
    [
        ("barrier=bollard", BARRIER),
        ("barrier=bollard bollard=rising", []),
        ("barrier=bollard motorcar=yes", []),
        ("barrier=gate", []),
        ("barrier=gate locked=yes", BARRIER),
        ("barrier=gate access=no", BARRIER),
    ],
)
def test_barrier_tags(sketch, tags, faults):
    road = sketch(LINE, {"abcd": ""}, nodes={"b": tags})
    assert road.kinds("abc") == faults
    assert road.kinds("ab") == road.kinds("bc") == []


def test_only_the_ends_may_lie_in_mid_segment(sketch):
    road = sketch(LINE, {"abcd": "oneway=yes"})
    assert [road.kinds(route) for route in ("1bc4", "23", "b2", "3c", "22")] == [[]] * 5
    assert [road.kinds(route) for route in ("32", "2b", "c3")] == [ONE_WAY] * 3
    assert road.kinds("b2c") == NO_ROAD * 2
    assert road.kinds("ac") == road.kinds("12") == NO_ROAD


def test_a_missing_node_leaves_a_gap(sketch):
    road = sketch(LINE, {"abzcd": ""})
    assert road.kinds("abcd") == NO_ROAD


def test_a_route_may_start_and_end_on_no_through_roads(sketch):
    road = sketch(LINE, {"ab": "access=private", "bc": "", "cd": "access=private"})
    assert road.kinds("abcd") == []


def test_one_legal_reading_of_a_shared_segment_is_enough(sketch):
    road = sketch(LINE, {"abcd": "oneway=yes", "cb": "oneway=yes"})
    assert (road.kinds("cb"), road.kinds("cba")) == ([], ONE_WAY)


def test_nodes_at_one_spot_are_joined_only_by_a_way(sketch):
    twins = {"z": "b"}
    assert sketch(LINE, {"ab": "", "zc": ""}, twins=twins).kinds("abc") == NO_ROAD
    joined = sketch(LINE, {"abzc": ""}, twins=twins)
    assert joined.kinds("abc") == joined.kinds("abzc") == []
    assert sketch(LINE, {"abzc": ""}, {"z": "barrier=block"}, twins=twins).kinds("abc") == BARRIER


def test_turning_back(sketch):
    road = sketch(LADDER, {"abcd": "", "cf": "", "be": "service=driveway"})
    assert road.kinds("aba") == U_TURN  # a driveway makes no junction
    assert road.kinds("bcb") == road.kinds("cdc") == []
    assert sketch(LINE, {"abc": ""}, {"b": "barrier=block"}).kinds("aba") == []
    assert sketch(LINE, {"ab": "", "cb": "oneway=yes"}).kinds("aba") == []


@pytest.mark.parametrize(
    ("restrictions", "banned", "legal"),
    [
        ([("restriction=no_left_turn", "ab", "b", "be")], "abe", "abc eba gbe"),
        ([("restriction=no_u_turn", "ab", "b", "ab")], "aba", "abc ebe"),
        ([("restriction=only_straight_on", "ab", "b", "bc")], "abe abg aba", "abc ab1"),
        (
            [("restriction=only_left_turn", "ab", "b", to) for to in ("be", "bg")],
            "abc",
            "abe abg",
        ),
        ([("restriction=no_u_turn", "eb", "bc", "cf")], "", "ebcf"),  # no such way as `eb`
        ([("restriction=no_u_turn", "be", "bc", "cf")], "ebcf", "ebcd abcf 1cf eb1"),
        ([("restriction=no_left_turn", "ab", "bc cf", "cd")], "", "abcd abcf"),
        ([("restriction=only_left_turn", "ab", "bc", "cf")], "abe abcd", "abcf ab1 1cd ebcd"),
        ([("restriction=only_left_turn", "ab", "b", "cf")], "", "abc abe"),
        ([("restriction=no_left_turn except=bus;motorcar", "ab", "b", "be")], "", "abe"),
        ([("restriction:hgv=no_left_turn", "ab", "b", "be")], "", "abe"),
        ([("restriction=no_right_turn_on_red", "ab", "b", "bg")], "", "abg"),
    ],
)
def test_restrictions(sketch, restrictions, banned, legal):
    roads = sketch(LADDER, RUNGS, restrictions=restrictions)
    assert all(roads.kinds(route) == TURN for route in banned.split())
    assert all(roads.kinds(route) == [] for route in legal.split())


def test_a_restriction_via_two_ways(sketch):
    ways = {"ab": "", "b1": "", "c1": "", "cf": "", "cd": ""}
    roads = sketch(LADDER, ways, restrictions=[("restriction=no_left_turn", "ab", "b1 c1", "cf")])
    assert (roads.kinds("ab1cf"), roads.kinds("ab1cd")) == (TURN, [])


def test_a_command_that_cannot_be_obeyed_is_ignored(sketch):
    only_left = [("restriction=only_left_turn", "ab", "b", "be")]
    roads = sketch(LADDER, RUNGS | {"be": "oneway=-1"}, restrictions=only_left)
    assert roads.kinds("abc") == roads.map.restriction_trips() == []


def test_restriction_trips_try_every_exit_of_a_command(sketch):
    only_on = [("restriction=only_straight_on", "ab", "b", "bc")]
    roads = sketch(LADDER, {"ab": "oneway=yes", "bc": "", "be": ""}, restrictions=only_on)
    origin = 0.998, 1.005
    assert roads.map.restriction_trips() == [(origin, (0.998, 1.008)), (origin, (0.9985, 1.006))]


def test_ramp_bypass(sketch):
    roads = sketch(RAMPS, {"abcd": MOTORWAY, "bpqc": LINK, "px": LINK, "rq": LINK})
    assert [roads.kinds(route) for route in ("abpqcd", "bpqcd", "abpqc", "bpqc")] == [BYPASS] * 4
    assert [roads.kinds(route) for route in ("abcd", "abpx", "rqcd", "pqcd", "abpq")] == [[]] * 5
    assert roads.map.bypass_trips() == []  # the links are the longer way


@pytest.mark.parametrize(
    "changes",
    [
        {"bc": f"{MOTORWAY} access=no"},
        {"bc": f"{MOTORWAY} oneway=-1"},
        {"bc": "highway=primary"},
        {"pq": ""},
    ],
)
def test_no_bypass_without_a_carriageway_to_stay_on_and_links_all_the_way(sketch, changes):
    ways = dict.fromkeys(["ab", "bc", "cd"], MOTORWAY) | dict.fromkeys(["bp", "pq", "qc"], LINK)
    assert sketch(RAMPS, ways | changes).kinds("abpqcd") == []


def test_a_link_to_the_opposite_carriageway_is_no_bypass(sketch):
    picture = """
        a-b-------------------------n
          p                        q
        d-c
    """
    roads = sketch(picture, {"abncd": MOTORWAY, "bqc": LINK})
    assert roads.kinds("abqcd") == []


def test_bypass_trips_are_where_the_link_is_shorter(sketch):
    roads = sketch(RAMPS, {"abpqcd": MOTORWAY, "bc": LINK})
    assert roads.map.bypass_trips() == [(roads.points["b"], roads.points["c"])]


def test_random_points_are_repeatable_and_off_ferries(sketch):
    roads = sketch(LINE, {"ab": "", "bc": "route=ferry", "cd": "highway=path"})
    points = roads.map.random_points(20, seed=1)
    assert points == roads.map.random_points(20, seed=1)
    assert set(points) == {roads.points["a"], roads.points["b"]}
