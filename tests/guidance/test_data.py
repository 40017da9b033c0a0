"""Steps as data, and the junctions that they pass."""

import pytest

import convroute
from convroute.guidance.intersections import intersections_of
from tests.drawn import LOW, ONE_WAY
from tests.graph.test_versions import VERSION_1
from tests.guidance.test_steps import street


@pytest.mark.parametrize("corner", [(0.0, 10.0), (0.0, 179.9975)])
def test_the_keys_of_a_turn(draw, corner):
    ways = {"wxe": street("High St"), "nxs": street("Mill Rd") | {"ref": "B 1"}}
    world = draw("   n\nw  x e\n   s", ways, corner=corner)
    depart, turn, arrive = world.route("w", "n").steps
    expected = {"type": "turn", "modifier": "left", "exit": None, "name": "Mill Rd", "ref": "B 1"}
    expected |= {"bearing_before": 90, "bearing_after": 0, "destinations": None, "lanes": None}
    assert {key: turn[key] for key in expected} == expected
    assert (turn["lat"], turn["lon"]) == world.at["x"]
    assert (depart["type"], depart["bearing_before"], depart["bearing_after"]) == ("depart", 0, 90)
    assert (arrive["type"], arrive["lat"], arrive["lon"]) == ("arrive", *world.at["n"])


def test_the_side_of_the_road_that_a_place_is_on(draw):
    steps = draw("  p\na     b\n    q", {"ab": LOW}, cell_m=20).route("p", "q").steps
    assert [step["modifier"] for step in steps] == ["left", "right"]


def test_intersections(draw):
    lanes = {"turn:lanes:forward": "left|through"}
    ways = {"wx": LOW | lanes, "xy": LOW | lanes, "ye": LOW, "mx": ONE_WAY, "yn": LOW}
    world = draw("  m n\nw x y e\n  s", ways | {"xs": LOW | {"access": "no"}})
    leg = world.route("w", "n")._itinerary.legs[0]
    (start, passed), (turn,), (end,) = intersections_of(leg.engine.roads, leg.path, leg.steps())
    assert start == {"location": world.at["w"][::-1], "bearings": [90], "entry": [True], "out": 0}
    assert [lane["valid"] for lane in passed.pop("lanes")] == [False, True]
    assert passed == {
        "location": world.at["x"][::-1],
        "bearings": [0, 90, 180, 270],
        "entry": [False, True, False, False],
        "in": 3,
        "out": 1,
    }
    assert turn["lanes"] == [
        {"indications": ["left"], "valid": True},
        {"indications": ["straight"], "valid": False},
    ]
    assert (turn["out"], end["bearings"], end["in"]) == (0, [180], 0)


def test_a_version_1_graph_gives_every_key(sample):
    old, new = (r.route("Tarvik", "Norwen").steps for r in (convroute.Router(VERSION_1), sample))
    assert old == new
    assert {"roundabout", "off ramp"} <= {step["type"] for step in old}
