"""Directions, on drawn maps."""

import pytest

from convroute.guidance.phrases import ordinal
from tests.drawn import FERRY, HIGH, LOW, MOTORWAY, ONE_WAY, RAMP, restriction


def street(name, tags=LOW):
    return tags | {"name": name}


def said(route):
    steps = route.steps
    assert sum(step["distance_m"] for step in steps) == pytest.approx(route.distance_m)
    for level, time_s in (("high", route.alpha_s), ("low", route.beta_s)):
        assert sum(s["duration_s"] for s in steps if s["level"] == level) == pytest.approx(time_s)
    assert steps[-1]["instruction"] == "Arrive at the destination"
    return [step["instruction"] for step in steps[:-1]]


def test_turns_at_a_crossroads(draw):
    world = draw("  n\nw x e\n  s", {"wxe": street("High St"), "nxs": street("Mill Rd")})
    assert said(world.route("w", "n")) == ["Head east on High St", "Turn left onto Mill Rd"]
    assert said(world.route("n", "w")) == ["Head south on Mill Rd", "Turn right onto High St"]
    assert said(world.route("e", "w")) == ["Head west on High St"]


def test_bends_and_changes_of_way_or_spelling_make_no_step(draw):
    ways = {
        "abc": street("Rua São João"),
        "cd": street("Rua Sao Joao"),
        "de": street("Rua São João"),
    }
    route = draw("a b\n  c d\n    e", ways, cell_m=1000).route("a", "e")
    assert said(route) == ["Head east on Rua São João"]
    assert route.steps[0]["osm_way_ids"] == [1, 2, 3]


@pytest.mark.parametrize(("cell_m", "notices"), [(100, []), (1000, ["Continue onto B Road"])])
def test_a_new_name_is_told_only_if_it_lasts(draw, cell_m, notices):
    world = draw("a b c", {"ab": street("A Road"), "bc": street("B Road")}, cell_m=cell_m)
    assert said(world.route("a", "c"))[1:] == notices


def test_a_fork(draw):
    world = draw("        l\na  x\n        r", {"ax": LOW, "xl": LOW, "xr": LOW})
    assert [said(world.route("a", end))[1] for end in "lr"] == ["Keep left", "Keep right"]


@pytest.mark.parametrize(
    ("ring", "numbers"), [("wsenw", ["1st", "2nd", "3rd"]), ("wnesw", ["3rd", "2nd", "1st"])]
)
def test_roundabout_exits_count_on_either_side_of_the_road(draw, ring, numbers):
    picture = """
            N
            n
        W  w e  E
            s
            S  i
    """
    arms = {f"{arm.lower()}{arm}": street(arm) for arm in "NESW"}
    world = draw(picture, {ring: LOW | {"junction": "roundabout"}, **arms, "is": ONE_WAY})
    for arm, number in zip("SEN", numbers, strict=True):
        assert said(world.route("W", arm))[1:] == [
            f"At the roundabout, take the {number} exit onto {arm}"
        ]


def test_on_and_off_the_motorway_with_its_signs(draw):
    picture = """
        m       j      k         z

        a  b                x  y
           c                s
    """
    ways = {
        "mjkz": MOTORWAY | {"ref": "A1"},
        "abc": street("Old Rd"),
        "bj": RAMP | {"destination": "Braga;Maia", "destination:ref": "A1"},
        "kx": RAMP | {"destination": "Airport"},
        "sxy": street("Port Rd"),
    }
    world = draw(picture, ways, {"k": {"highway": "motorway_junction", "ref": "12"}})
    assert said(world.route("a", "s")) == [
        "Head east on Old Rd",
        "Bear left and join A1 by the ramp towards Braga, Maia",
        "Leave A1 at exit 12 on the right towards Airport",
        "Turn right onto Port Rd",
    ]
    assert [step["road"] for step in world.route("a", "s").steps[:2]] == ["Old Rd", "A1"]


def test_on_and_off_a_high_road_without_ramps(draw):
    ways = {"ab": street("A"), "wbce": HIGH | {"ref": "7"}, "cd": street("D")}
    assert said(draw("  a\nw b  c e\n     d", ways).route("a", "d"))[1:] == [
        "Turn left and join route 7",
        "Leave route 7: turn right onto D",
    ]


def test_a_ferry(draw):
    world = draw("ab   cd", {"ab": LOW, "bc": street("Gozo Line", FERRY), "cd": street("Quay")})
    assert said(world.route("a", "d"))[1:] == [
        "Take the ferry (Gozo Line)",
        "Leave the ferry onto Quay",
    ]


def test_turning_back(draw):
    dual = {"abc": street("Ave", ONE_WAY), "fed": street("Ave", ONE_WAY), "be": LOW}
    world = draw("d      e   f\n\na      b   c", dual, cell_m=10)
    assert said(world.route("a", "d"))[1:] == ["Make a U-turn to stay on Ave"]
    ways = {"wx": LOW, "xe": LOW, "xn": LOW}
    world = draw("  n\nw x e", ways, relations=[restriction("no_left_turn", "wx", "x", "xn")])
    assert said(world.route("w", "n"))[1:] == ["Make a U-turn", "Turn right"]


def test_stops_are_announced(sample):
    steps = sample.route("Tarvik", "Norwen", via=["Kelda"]).steps
    assert [s["instruction"] for s in steps if not s["osm_way_ids"]] == [
        "Arrive at stop 1",
        "Arrive at the destination",
    ]


def test_ordinals():
    assert [ordinal(n) for n in (1, 2, 3, 4, 11, 12, 21)] == [
        "1st",
        "2nd",
        "3rd",
        "4th",
        "11th",
        "12th",
        "21st",
    ]
