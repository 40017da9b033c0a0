"""The checker names the rule that a route breaks, and passes its legal twin."""

import pytest

# b-c is the road on trial, and b-e-f-c the way round it.
BLOCK = """
        e-----f
    a-1-b-2-m-c-3-d
"""
ROUND = {"ab": "", "cd": "", "befc": ""}
ALLEY, FERRY, PRIVATE = "highway=service service=alley", "route=ferry", "access=private"


@pytest.mark.parametrize(
    ("tags", "rule"),
    [
        *((f"access={who}", "access") for who in ("foot", "hov", "minibus", "emergency_vehicle")),
        ("access:motor_vehicle=no", "access"),
        ("access=no access:motorcar=yes", None),
        ("access=no motorcar=whenever", "access"),
        ("access=whenever", None),
        ("maxheight=1.8", "size"),
        ("maxheight=1.9 maxwidth=1.8 maxlength=4.8 maxweight=2", None),
        ("maxheight=default maxweight=none", None),
        ("maxwidth:physical='170 cm'", "size"),
        ("maxwidth='6 ft'", None),
        (r"maxheight=6\'2\"", "size"),
        (r"maxheight=6\'3\"", None),
        ("maxlength=4,5", "size"),
        ("maxweight='4000 lbs'", "size"),
        ("maxweight='2 st'", "size"),
        ("maxweight='2500 kg'", None),
        ("maxweight:forward=1", "size"),
        ("maxweight:backward=1 maxweight:hgv=1", None),
        ("smoothness=impassable", "surface"),
        ("smoothness=horrible", None),
        ("oneway=no oneway:vehicle=-1", "one-way"),
        ("oneway:vehicle=-1 oneway:motor_vehicle=no", None),
        ("access:conditional='no @ (Nov-May)'", "access"),
        ("access:conditional='no @ (Mar 15-Sep 15)'", None),
        ("access:conditional='no @ (2024 Jan 02-2024 Feb 01)'", "access"),
        ("access:conditional='no @ (2023-01-01 - 2023-12-31)'", None),
        ("access:conditional='no @ (Nov-May)' motorcar=yes", None),
        ("access:conditional='no @ (Mo-Su 00:00-23:00); no @ wet'", None),
        ("access:conditional='no @ (weight>1.5)'", "access"),
        ("access:conditional='no @ (weight>7.5)'", None),
    ],
)
def test_closed_roads(sketch, tags, rule):
    roads = sketch(BLOCK, ROUND | {"bc": tags})
    assert roads.rules("abcd") == roads.rules("bc") == ([rule] if rule else [])


@pytest.mark.parametrize(
    ("tags", "rule"),
    [
        ("access=residents", "access"),
        ("access=no access:conditional='yes @ destination'", "access"),
        ("smoothness=very_horrible", "surface"),
        ("4wd_only=yes", "surface"),
        ("hov=designated", "car pool"),
        ("hov:lanes=designated|designated", "car pool"),
        ("hov=designated hov:lanes=designated|yes", None),
        ("ice_road=yes", "winter"),
        ("winter_road=yes", "winter"),
        (ALLEY, "alley"),
    ],
)
def test_roads_closed_to_through_traffic(sketch, tags, rule):
    roads = sketch(BLOCK, ROUND | {"bc": tags})
    assert roads.rules("abcd") == ([rule] if rule else [])
    assert roads.rules("ab2") == roads.rules("2cd") == []
    assert sketch(BLOCK, {"ab": "", "bc": tags, "cd": ""}).rules("abcd") == []  # the only way


@pytest.mark.parametrize(
    ("tags", "rule"),
    [
        *((f"barrier={kind}", "barrier") for kind in ("debris", "log", "planter", "horse_stile")),
        ("barrier=full-height_turnstile", "barrier"),
        ("barrier=cattle_grid", None),
        ("motor_vehicle=no", "access on a node"),
        ("highway=crossing access=no", None),
        ("entrance=yes access=private", None),
        ("barrier=gate access=private", "access on a node"),
        ("barrier=height_restrictor maxheight=1.8", "size"),
        ("barrier=height_restrictor maxheight=2.1", None),
    ],
)
def test_nodes(sketch, tags, rule):
    roads = sketch(BLOCK, ROUND | {"bmc": ""}, {"m": tags})
    assert roads.rules("abmcd") == ([rule] if rule else [])
    assert roads.rules("abm") == []


def test_a_private_gate_belongs_to_the_private_road_that_it_stands_on(sketch):
    gate = {"m": "barrier=gate access=private"}
    assert sketch(BLOCK, ROUND | {"bmc": "", "mf": PRIVATE}, gate).rules("abmcd") == []


@pytest.mark.parametrize(
    ("change", "faults"),
    [
        ({}, ["access"]),
        ({"ways": ROUND | {"befc": "oneway=-1"}}, []),
        ({"nodes": {"e": "barrier=block"}}, []),
        ({"restrictions": [("restriction=no_left_turn", "befc", "c", "cd")]}, []),
    ],
)
def test_the_other_way_must_be_legal(sketch, change, faults):
    options = {"ways": ROUND} | change
    roads = sketch(BLOCK, **options | {"ways": options["ways"] | {"bc": PRIVATE}})
    assert roads.rules("abcd") == faults


def test_open_roads_between_two_private_ones_excuse_no_shortcut(sketch):
    roads = sketch(BLOCK, ROUND | {"b2": PRIVATE, "2m": "", "mc": PRIVATE})
    assert roads.rules("ab2mcd") == ["access"] * 2
    assert roads.rules("ab2m") == roads.rules("2mcd") == []


def test_a_trip_may_use_all_the_roads_of_an_estate_that_it_starts_or_ends_in(sketch):
    picture = """
          e-f
        a-b-c-d-g-h-i-j-k-l-m-n-o-p-q
    """
    ways = ROUND | {"bc": PRIVATE, "dg": PRIVATE}
    estate, town = (sketch(picture, ways | {beyond: ""}) for beyond in ("ghijklmnopq", "gh"))
    assert estate.rules("abcdgh") == estate.rules("hgdcba") == []
    assert town.rules("abcdgh") == town.rules("hgdcba") == ["access"]


def test_a_line_of_alleys_ends_at_each_street(sketch):
    roads = sketch(BLOCK, ROUND | {"abcd": ALLEY, "ab": "highway=path", "cd": "highway=path"})
    assert roads.rules("abcd") == ["alley"]
    assert roads.rules("ab2") == roads.rules("abefcd") == []


def test_terminal_lanes_serve_a_ferry_unless_a_street_does(sketch):
    lanes = ROUND | {"b2": "access=customers", "2m": FERRY, "mc": "access=permit"}
    assert sketch(BLOCK, lanes).rules("ab2mcd") == []  # though a bridge leads round
    assert sketch(BLOCK, lanes | {"e2": ""}).rules("ab2mcd") == ["access"]


@pytest.mark.parametrize(
    ("way", "line", "rule"),
    [
        ("", FERRY, None),
        ("", "route=bus", "no road"),
        (FERRY, f"{FERRY} motor_vehicle=no", "access"),
        (FERRY, f"{FERRY} foot=yes", "ferry"),
        (f"{FERRY} foot=yes", f"{FERRY} motorcar=yes", None),
        (f"{FERRY} motor_vehicle=yes", f"{FERRY} motorcar=no", None),
        ("route=shuttle_train foot=yes", "route=train", None),
        ("route=shuttle_train motorcar=no", "route=train", "access"),
    ],
)
def test_ferry_relations(sketch, way, line, rule):
    roads = sketch(BLOCK, ROUND | {"bc": way}, lines={"bc": line})
    assert roads.rules("abcd") == ([rule] if rule else [])


@pytest.mark.parametrize(
    ("tags", "tolled"),
    [
        ("barrier=toll_booth", ["abmcd", "dcmba"]),
        ("highway=toll_gantry", ["abmcd", "dcmba"]),
        ("barrier=toll_booth direction=forward", ["abmcd"]),
        ("barrier=toll_booth toll:backward=yes", ["dcmba"]),
        ("barrier=toll_booth toll:backward=no", ["abmcd"]),
        ("barrier=toll_booth toll=no", []),
        ("highway=toll_gantry toll:hgv=yes", []),
    ],
)
def test_toll_booths(sketch, tags, tolled):
    roads = sketch(BLOCK, ROUND | {"bmc": ""}, {"m": tags})
    for route in ("abmcd", "dcmba", "abm", "mcd", "ab2"):
        assert roads.rules(route) == []
        assert roads.rules(route, avoid_toll=True) == ["toll booth"] * (route in tolled)


@pytest.mark.parametrize(
    ("tags", "faults"),
    [("toll=yes", ["toll road"]), ("toll=yes toll:motorcar=no", []), ("toll:hgv=yes", [])],
)
def test_toll_roads(sketch, tags, faults):
    assert sketch(BLOCK, ROUND | {"bc": tags}).rules("abcd", avoid_toll=True) == faults


def test_longitude_180_joins_nodes(sketch):
    spots = {"a": (5, 179.999), "b": (5, 180), "c": (5, -180), "d": (5, -179.999)}
    assert sketch("", {"ab": "", "cd": ""}, spots=spots).rules("abcd") == []
