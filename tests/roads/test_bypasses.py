"""A route never leaves a carriageway by ramps only to rejoin it."""

import pytest

from tests.drawn import HIGH, LOW, MOTORWAY, RAMP, Drawing, DrawnMap, restriction

INTERCHANGE = """
           m


a  u   p k    q   v  z
       n      s
"""
ONE_WAY_HIGH = HIGH | {"oneway": "yes"}
CARRIAGEWAY = {"au": MOTORWAY, "umv": MOTORWAY, "vz": MOTORWAY}
COLLECTOR = dict.fromkeys(["up", "pkq", "qv", "np", "qs"], RAMP)


@pytest.mark.parametrize("ramps", [COLLECTOR, {"upkqv": RAMP}])
@pytest.mark.parametrize("algorithm", ["convpath", "nearest", "all", "exact", "fastest"])
def test_the_route_stays_on(draw, ramps, algorithm):
    world = draw(INTERCHANGE, CARRIAGEWAY | ramps)
    assert world.letters(world.route("a", "z", algorithm)) == "aumvz"
    assert world.letters(world.route("u", "v", algorithm)) == "umv"
    assert world.facts["ramp_bypasses"] == 1


@pytest.mark.parametrize(
    ("ramps", "path"),
    [
        *((COLLECTOR, path) for path in ("aupkqs", "npkqvz", "npkqs", "kqvz", "aupk")),
        *(({"upkqv": RAMP}, path) for path in ("kqvz", "aupk", "pkq")),
        *(({"upk": RAMP, "kqv": RAMP}, path) for path in ("pkqvz", "aupkq")),
    ],
)
def test_those_who_need_the_ramps_pay_nothing(draw, ramps, path):
    world = draw(INTERCHANGE, CARRIAGEWAY | ramps)
    assert world.path(path[0], path[-1]) == path
    route = world.route(path[0], path[-1])
    assert route.duration_s == pytest.approx(route.distance_m * 3.6 / 100, abs=0.01)


def test_the_bypass_serves_where_staying_on_is_banned_or_avoided(draw):
    ways = {"au": MOTORWAY, "um": MOTORWAY, "mv": MOTORWAY | {"toll": "yes"}, "vz": MOTORWAY}
    banned = draw(INTERCHANGE, ways | COLLECTOR, None, [restriction("no_entry", "um", "m", "mv")])
    assert banned.path("a", "z") == "aupkqvz"
    assert draw(INTERCHANGE, ways | COLLECTOR).path("a", "z", avoid="toll") == "aupkqvz"


def test_it_holds_where_a_speed_limit_makes_the_carriageway_slower(draw):
    ways = CARRIAGEWAY | COLLECTOR | {"umv": MOTORWAY | {"maxspeed": "40"}}
    assert draw(INTERCHANGE, ways, speeds="osm").path("a", "z") == "aumvz"


def test_a_slip_lane_onto_another_road_is_no_bypass(draw):
    picture = """
             n
        a u  x  e

             v
             s
    """
    ways = dict.fromkeys(["au", "ux", "xe", "nx", "xv", "vs"], ONE_WAY_HIGH)
    world = draw(picture, ways | {"uv": {"highway": "trunk_link", "oneway": "yes"}, "ea": LOW})
    assert world.path("a", "s") == "auvs"


@pytest.mark.parametrize(
    "carriageway", [{"umnv": MOTORWAY}, dict.fromkeys(["um", "mn", "nv"], MOTORWAY)]
)
def test_two_nodes_at_one_spot_do_not_hide_a_bypass(tmp_path, carriageway):
    ways = {"au": MOTORWAY, "vz": MOTORWAY, "uv": RAMP, **carriageway}
    drawing = Drawing("a\nu\n\n\n m\n n\n\nv\nz", ways)
    drawing.at["n"] = drawing.at["m"]
    assert DrawnMap(tmp_path, drawing).path("a", "z") == "aumvz"


def test_no_surcharge_where_a_restriction_forces_the_ramp_or_the_link_is_low(draw):
    forced = draw(
        INTERCHANGE,
        CARRIAGEWAY | COLLECTOR,
        None,
        [restriction("only_straight_on", "au", "u", "up")],
    )
    low = draw(INTERCHANGE, CARRIAGEWAY | {"uv": {"highway": "primary_link"}}, high_speed=60)
    assert forced.facts["ramp_bypasses"] == low.facts["ramp_bypasses"] == 0
