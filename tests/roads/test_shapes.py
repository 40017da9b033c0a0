"""Odd shapes of ways, and odd shapes of files."""

import pytest
import shapely

import convroute
from tests.drawn import HIGH, LOW, ONE_WAY, Drawing
from tests.search.brute_force import metres


def test_a_way_is_split_at_a_missing_node_and_never_bridged(draw):
    world = draw("a b   c d\n  e   f", {"abXcd": LOW, "befc": LOW})
    assert world.path("a", "d") == "abefcd"
    assert world.facts["skipped"] == {"ways: split or lost at missing nodes": 1}


def test_a_node_that_occurs_twice_in_a_way_is_a_junction(draw):
    world = draw("a  b  e\n   c d", {"abbcdbe": ONE_WAY})
    assert (world.path("a", "e"), world.path("d", "c")) == ("abe", "dbc")


def test_a_closed_one_way_loop_alone(draw):
    world = draw("a b\nd c", {"abcda": ONE_WAY})
    assert (world.path("b", "d"), world.path("d", "b")) == ("bcd", "dab")


def test_parallel_roads_of_two_levels(draw):
    world = draw("a b     c d", {"ab": LOW, "bc": LOW, "cb": HIGH, "cd": LOW})
    assert [segment["level"] for segment in world.route("a", "d").segments] == [
        "low",
        "high",
        "low",
    ]
    assert world.route("a", "d", max_entries=0).alpha_s == 0


def test_roads_that_cross_without_a_node_are_not_joined(draw):
    world = draw("  n e\na   b\n  s", {"ab": LOW, "ns": LOW, "ben": LOW})
    assert world.path("a", "s") == "abens"


def test_crossing_a_high_road_is_no_entry(draw):
    world = draw("  n\na x b\n  s", {"axb": HIGH, "nxs": LOW})
    assert [world.route(*ends).entries for ends in ("ns", "nx", "xs", "xb", "nb")] == [
        0,
        0,
        0,
        1,
        1,
    ]


def build(tmp_path, drawing, name="map"):
    return convroute.build_graph(drawing.write(tmp_path / "map.osm"), tmp_path / name)


def test_two_nodes_at_one_spot(tmp_path):
    drawing = Drawing("a b c d", {"ab": LOW, "bc": LOW, "cd": LOW})
    drawing.at["c"] = drawing.at["b"]
    route = convroute.Router(build(tmp_path, drawing)).route(drawing.at["a"], drawing.at["d"])
    assert route.coordinates == [drawing.at[name] for name in "abd"]
    assert route.steps[0]["distance_m"] == route.distance_m


@pytest.mark.parametrize(
    ("start", "end", "beside"),
    [
        ((-17.0, 179.99), (-17.0, -179.99), (-17.001, -179.9999)),
        ((89.99, 0.0), (89.99, 180.0), (89.999, 90.0)),
        ((50.0, 0.0), (50.0, 1.0), (50.002, 0.5)),
    ],
)
def test_distances_hold_across_longitude_180_at_the_pole_and_on_long_segments(
    tmp_path, start, end, beside
):
    drawing = Drawing("a b", {"ab": LOW})
    drawing.at = {"a": start, "b": end}
    router = convroute.Router(build(tmp_path, drawing))
    assert router.route(start, end).distance_m == pytest.approx(metres(start, end), abs=0.01)
    half = router.route(start, beside)
    assert half.distance_m == pytest.approx(metres(start, end) / 2, abs=12)
    assert half.to["snap_m"] == pytest.approx(metres(beside, half.coordinates[-1]), abs=0.05)
    assert 100 < half.to["snap_m"] < 115


def test_order_repeats_and_extreme_ids_make_no_difference(tmp_path):
    lines = [
        "n-5 v2 x10.001 y0",
        "n-4294967297 v1 x10 y0",
        "n9000000000000 v2 x10.002 y0",
        "w-1 v1 Thighway=residential Nn-4294967297,n-5",
        "w8589934592 v2 Thighway=trunk Nn-5,n9000000000000",
    ]
    outdated = [
        "n-5 v1 Tbarrier=bollard x10.001 y0",
        "n9000000000000 v1 x11 y1",
        "w8589934592 v1 Thighway=service Nn-5,n-4294967297",
    ]
    graphs = []
    for text in (lines, lines[::-1] + outdated + lines[:1]):
        (tmp_path / "map.opl").write_text("\n".join(text) + "\n")
        graphs.append(convroute.build_graph(tmp_path / "map.opl", tmp_path / "map").read_bytes())
    assert graphs[0] == graphs[1]
    route = convroute.Router(tmp_path / "map").route("node:-4294967297", "node:9000000000000")
    assert [step["osm_way_ids"] for step in route.steps] == [[-1], [8589934592], []]


def test_clip_keeps_only_what_is_inside(draw):
    town = {"place": "town", "name": "Outside"}
    world = draw("a b c d", {"abcd": LOW}, {"d": town}, clip=shapely.box(9.9, -1, 10.004, 1))
    assert world.letters(world.route("a", "d")) == "abc"
    assert (world.facts["places"], world.facts["skipped"]) == (0, {})
    with pytest.raises(convroute.InputError, match="lies in the --clip area"):
        draw("a b", {"ab": LOW}, clip="0,0,1,1")


@pytest.mark.parametrize(
    "ways", [{}, {"ab": {"highway": "footway"}}, {"XY": LOW}, {"a": LOW}, {" ": LOW}]
)
def test_a_map_with_no_drivable_road_is_refused(draw, ways):
    with pytest.raises(convroute.InputError, match="holds no drivable road"):
        draw("a b", ways)
