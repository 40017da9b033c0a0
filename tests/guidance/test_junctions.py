"""Each kind of junction, on a drawn map."""

import pytest

from tests.drawn import FERRY, HIGH, LOW, MOTORWAY, ONE_WAY, RAMP, restriction
from tests.guidance.rules import Junctions
from tests.guidance.test_steps import said, street

MAIN = {"highway": "primary"}
RING = LOW | {"junction": "roundabout"}
CLOSED = LOW | {"access": "no"}


def told(world, origin, destination):
    assert list(Junctions(world.router).faults()) == []
    return said(world.route(origin, destination))[1:]


def test_branches_of_a_fork_are_told_apart(draw):
    picture = "         a\n         b\nw  x     c\n         d"
    three = draw(picture, dict.fromkeys(("wx", "xb", "xc", "xd"), LOW))
    assert [told(three, "w", end) for end in "bcd"] == [
        ["Keep left"],
        ["Keep to the middle"],
        ["Keep right"],
    ]
    four = draw(picture, dict.fromkeys(("wx", "xa", "xb", "xc", "xd"), LOW))
    assert told(four, "w", "c") == ["Take the 3rd of 4 branches from the left"]


def test_a_fork_with_a_closed_road_is_a_fork(draw):
    picture = "        l\na  x\n        r"
    world = draw(picture, {"ax": LOW, "xl": CLOSED, "xr": LOW})
    assert told(world, "a", "r") == ["Keep right"]
    world = draw(picture, {"ax": LOW, "lx": CLOSED | {"oneway": "yes"}, "xr": LOW})
    assert told(world, "a", "r") == []


def test_a_main_road_passes_a_lane_in_silence_but_not_the_other_way(draw):
    world = draw("        l\na  x    m", {"axm": street("A", MAIN), "xl": street("B")})
    assert (told(world, "a", "m"), told(world, "a", "l")) == ([], ["Keep left onto B"])
    assert told(world, "l", "a") == ["Go straight onto A"]


def test_two_turns_to_one_side_are_numbered(draw):
    world = draw("   a b\n\n\n\n\nw   x   e", {"wxe": LOW, "xa": LOW, "xb": LOW})
    assert [told(world, "w", end) for end in "ab"] == [["Take the 1st left"], ["Take the 2nd left"]]


def test_ramps_are_on_their_side_of_a_curving_carriageway(draw):
    picture = "           m\n           p\n           q\na  x"
    world = draw(picture, {"axm": MOTORWAY, "xp": RAMP, "xq": RAMP})
    steps = [world.route("a", end).steps[1] for end in "pq"]
    assert [(s["type"], s["modifier"]) for s in steps] == [
        ("off ramp", "slight right"),
        ("off ramp", "right"),
    ]
    assert told(world, "a", "m") == []


DUAL = """
            n

    d       e       f
    a       b       c

            s
"""


@pytest.mark.parametrize("road", [MAIN, HIGH])
def test_a_dual_carriageway_is_crossed_in_one_move(draw, road):
    carriageway = street("Ave", road | {"oneway": "yes"})
    world = draw(DUAL, {"abc": carriageway, "fed": carriageway, "sben": street("Cross")}, cell_m=15)
    joining = "Turn left and join Ave" if road is HIGH else "Turn left onto Ave"
    assert (told(world, "s", "d"), told(world, "s", "n")) == ([joining], [])
    after_the_gap = ["Continue on Ave"] * (road is HIGH)  # no step spans two levels
    assert told(world, "a", "d") == ["Make a U-turn to stay on Ave", *after_the_gap]


def test_a_u_turn_by_a_link(draw):
    picture = "d      e          f\n         m\n         l\na      b          c"
    carriageway = street("Ave", MAIN | {"oneway": "yes"})
    link = {"highway": "primary_link", "oneway": "yes"}
    world = draw(picture, {"abc": carriageway, "fed": carriageway, "blme": link}, cell_m=12)
    assert told(world, "a", "d") == ["Make a U-turn to stay on Ave"]


def test_a_jog_across_a_street_is_two_turns(draw):
    picture = "      n" + "\n" * 6 + "w    xy    e" + "\n" * 6 + "     s"
    world = draw(picture, {"wxye": LOW, "sx": LOW, "yn": LOW}, cell_m=7)
    assert told(world, "s", "n") == ["Turn right", "Turn left"]


SHARED_NODE = """
           N

           n
          w e  E
           s

         a   b
"""


@pytest.mark.parametrize(("ring", "entry", "ahead"), [("senws", "a", "b"), ("swnes", "b", "a")])
def test_exits_at_the_node_of_the_entry(draw, ring, entry, ahead):
    arms = dict.fromkeys(("as", "bs", "eE", "nN"), LOW)
    world = draw(SHARED_NODE, {ring: RING, **arms}, cell_m=20)
    assert told(world, entry, ahead) == ["At the roundabout, take the 1st exit"]
    assert told(world, ahead, entry) == ["At the roundabout, take the 3rd exit"]
    assert world.path(ahead, entry) == ahead + ring + entry


@pytest.mark.parametrize("tags", [CLOSED, LOW | {"access": "destination"}, {"highway": "busway"}])
def test_an_exit_that_we_may_not_use_counts(draw, tags):
    world = draw(SHARED_NODE, {"senws": RING, "as": LOW, "nN": LOW, "eE": tags}, cell_m=20)
    assert told(world, "a", "N") == ["At the roundabout, take the 2nd exit"]


@pytest.mark.parametrize("ring", [["senws"], ["se", "enws"]])
def test_a_closed_track_is_no_exit(draw, ring):
    ways = {**dict.fromkeys(ring, RING), "as": LOW, "nN": LOW, "eE": {"highway": "track"}}
    assert told(draw(SHARED_NODE, ways, cell_m=20), "a", "N") == [
        "At the roundabout, take the 1st exit"
    ]


def test_a_roundabout_is_told_once_where_the_level_changes(draw):
    ways = {"senws": RING, "as": LOW, "eE": LOW, "nN": street("Bypass", HIGH)}
    world = draw(SHARED_NODE, ways, cell_m=20)
    assert told(world, "a", "N") == ["At the roundabout, take the 2nd exit onto Bypass"]
    assert told(world, "e", "N") == ["Leave the roundabout by the 1st exit onto Bypass"]
    assert told(world, "a", "w") == ["Enter the roundabout"]


THROUGH_ABOUT = """
             N

             n

    W     w     e     E

             s

             S
"""


@pytest.mark.parametrize(("ring", "turn"), [("senws", "left"), ("swnes", "right")])
def test_a_road_across_the_island_is_no_exit(draw, ring, turn):
    world = draw(THROUGH_ABOUT, {ring: RING, "WweE": MAIN, "Ss": LOW, "Nn": LOW}, cell_m=20)
    assert world.path("W", "E") == "WweE"
    assert told(world, "W", "E") == ["Go straight", "Go straight"]
    assert told(world, "S", "N") == ["At the roundabout, take the 2nd exit"]
    entering, turning, leaving = told(world, "S", "W" if turn == "left" else "E")
    assert (entering, leaving) == ("Enter the roundabout", "Go straight")
    assert turning.endswith(turn)


def test_a_large_ring_is_known_by_its_name(draw):
    world = draw(SHARED_NODE, {"senws": street("Circus", RING), "as": LOW, "nN": LOW})
    step = world.route("a", "N").steps[1]
    assert (step["type"], step["exit"], step["rotary_name"]) == ("rotary", 1, "Circus")


@pytest.mark.parametrize(("side", "nth"), [("right", "3rd"), ("left", "1st")])
def test_a_mini_roundabout_is_counted_on_the_driving_side(draw, tmp_path, side, nth):
    profile = tmp_path / "profile.toml"
    profile.write_text(f'drives_on = "{side}"\n')
    nodes = {"x": {"highway": "mini_roundabout"}}
    world = draw("  n\nw x e\n  s", {"wxe": LOW, "nxs": LOW}, nodes, profile=profile)
    assert told(world, "w", "n") == [f"At the mini-roundabout, take the {nth} exit"]


def test_a_ferry_has_a_side_but_no_forks(draw):
    ways = {"axb": LOW, "xf": FERRY, "fg": FERRY, "fh": FERRY, "gG": LOW, "hH": LOW}
    world = draw("b\n            g G\nx    f\n            h H\na", ways)
    assert told(world, "a", "H") == ["Turn right and take the ferry", "Leave the ferry"]


def test_a_nameless_road_says_what_it_leads_to(draw):
    ways = {"wxe": street("High St"), "xn": LOW, "mno": street("Mill Rd")}
    picture = "m n o\nw x e"
    assert told(draw(picture, ways), "w", "o")[0] == "Turn left towards Mill Rd"
    assert told(draw(picture, ways, cell_m=1000), "w", "o")[0] == "Turn left"


def test_exit_to_and_the_numbers_of_a_fork(draw):
    picture = "           l\na  x\n           r"
    tags = {"highway": "motorway_junction", "exit_to": "Oak Town;Elm", "ref": "4"}
    world = draw(picture, {"axl": MOTORWAY, "xr": RAMP}, {"x": tags})
    assert told(world, "a", "r") == ["Take exit 4 on the right towards Oak Town, Elm"]
    tags = {"highway": "motorway_junction", "ref:left": "4A", "ref:right": "4B"}
    world = draw(picture, {"ax": MOTORWAY, "xl": RAMP, "xr": RAMP}, {"x": tags})
    assert [told(world, "a", end) for end in "lr"] == [
        ["Keep left at exit 4A"],
        ["Keep right at exit 4B"],
    ]


def test_destinations_are_in_osrms_form(draw):
    signs = {"destination:ref": "A 1;E 01", "destination": "Braga", "destination:street": "Elm St"}
    world = draw("           l\na  x\n           r", {"axl": MOTORWAY, "xr": RAMP | signs})
    assert world.route("a", "r").steps[1]["destinations"] == "A 1, E 01: Braga, Elm St"


@pytest.mark.parametrize(
    ("tags", "end", "words"),
    [
        ({"turn:lanes:forward": "left|through|right"}, "n", "Turn left, using the left lane"),
        (
            {"turn:lanes": "|right|right", "oneway": "yes"},
            "s",
            "Turn right, using the 2 right lanes",
        ),
        ({"turn:lanes:forward": "left;through|right"}, "s", "Turn right, using the right lane"),
        ({"turn:lanes:forward": "slight_left|through"}, "n", "Turn left, using the left lane"),
        ({"turn:lanes:forward": "through|right"}, "n", "Turn left"),
        ({"turn:lanes:backward": "left|right"}, "n", "Turn left"),
        ({"turn:lanes": "left|right"}, "n", "Turn left"),  # for which direction is not known
    ],
)
def test_lanes(draw, tags, end, words):
    world = draw("  n\nw x e\n  s", {"wx": LOW | tags, "xe": LOW, "nxs": LOW})
    assert told(world, "w", end) == [words]


def test_a_banned_turn_still_makes_the_other_need_a_word(draw):
    ways = {"ax": ONE_WAY, "xl": LOW, "xr": LOW}
    ban = restriction("no_left_turn", "ax", "x", "xl")
    world = draw("        l\na  x\n        r", ways, relations=[ban])
    assert told(world, "a", "r") == ["Keep right"]
