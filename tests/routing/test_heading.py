"""Which road a trip starts on: beside a motorway, and with a heading."""

import pytest

import convroute
from tests.drawn import LOW, MOTORWAY, ONE_WAY
from tests.shared_data import shared_path

DUAL = """
    a-------------b---------c
                  p

    d-------------e---------f
    """
DUAL_WAYS = {"cba": ONE_WAY, "def": ONE_WAY, "ad": ONE_WAY, "fc": ONE_WAY}


@pytest.mark.parametrize(
    ("heading", "letters"),
    [(None, "badef"), (270, "badef"), (90, "ef"), (35, "ef"), (145, "ef"), (0, "badef")],
)
def test_a_heading_picks_the_carriageway(draw, heading, letters):
    assert draw(DUAL, DUAL_WAYS, cell_m=5).path("p", "f", heading=heading) == letters


def test_a_road_much_further_off_is_not_picked_and_the_user_is_told(draw, cli):
    world = draw(DUAL, DUAL_WAYS, cell_m=40)
    assert world.path("p", "f", heading=90) == "badef"
    ends = ["{},{}".format(*world.at[letter]) for letter in "pf"]
    done = cli("route", "--from", ends[0], "--to", ends[1], "--heading", 90, graph=world.graph)
    assert "the heading was not used" in done.stderr


@pytest.mark.parametrize("profile", ["paper", "drive"])
def test_on_a_two_way_road_it_picks_the_direction(draw, profile):
    world = draw("a q p b", {"ab": LOW}, profile=profile)
    assert world.path("p", "q", heading=270) == "pq"
    assert world.path("p", "q", heading=90) == "pbq"


def test_at_a_junction_it_picks_the_road_ahead(draw):
    world = draw("a b c\n  d", {"ab": LOW, "bc": LOW, "bd": LOW})
    assert world.path("b", "a", heading=180) == "bdba"
    assert world.letters(world.route(f"node:{ord('b')}", "a", heading=90)) == "bcba"


@pytest.mark.parametrize("heading", [-1, 361, float("nan"), "north"])
def test_a_bad_heading_is_refused(sample, heading):
    with pytest.raises(convroute.UsageError, match="heading"):
        sample.route("Tarvik", "Norwen", heading=heading)


@pytest.mark.parametrize(
    ("from_motorway_m", "street_m", "is_on_motorway"),
    [(10, 30, True), (20, 100, False), (20, 180, False), (20, 200, True)],
)
def test_a_point_keeps_off_a_motorway_unless_it_is_on_it(
    draw, from_motorway_m, street_m, is_on_motorway
):
    rows = ["a" + " " * 60 + "b", *[""] * (street_m // 10 - 1), "c" + " " * 60 + "d"]
    rows[from_motorway_m // 10] = " " * 30 + "p"
    world = draw("\n".join(rows), {"ab": MOTORWAY, "cd": LOW, "bd": LOW}, cell_m=10)
    assert world.route("p", "d").entries == is_on_motorway


@pytest.mark.parametrize(
    ("name", "trip", "options", "km"),
    [
        ("beside-a-motorway", [(49.999, 8.01), (49.9996, 8.05)], {}, 2.9),
        ("far-carriageway", [(50.00009, 8.06), (50, 8.08)], {"heading": 90}, 1.4),
    ],
)
def test_the_shared_cases(name, trip, options, km, tmp_path):
    graph = convroute.build_graph(shared_path(f"cases/roads/{name}.osm"), tmp_path / "map")
    assert round(convroute.Router(graph).route(*trip, **options).distance_m / 1000, 1) == km
