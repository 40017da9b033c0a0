"""Three levels and the detour limit, as users meet them."""

import json
from pathlib import Path

import pytest

import convroute
from tests.drawn import HIGH, LOW

MAIN = {"highway": "secondary"}
RAT_RUN = """
    s a b      e f t

        c      d
    """
RAT_RUN_WAYS = {"sa": LOW, "ab": MAIN, "bcde": MAIN, "be": LOW, "ef": MAIN, "ft": LOW}
VERSION_1 = Path(__file__).parents[2] / "fixtures" / "sample-v1.convroute"


def ends(world, letters):
    origin, destination = ("{},{}".format(*world.at[letter]) for letter in letters)
    return "--from", origin, "--to", destination


def test_three_levels_keep_side_streets_to_the_ends(draw):
    world = draw(RAT_RUN, RAT_RUN_WAYS)
    assert (world.path("s", "t"), world.path("s", "t", levels=3)) == ("sabeft", "sabcdeft")
    two, three = world.route("s", "t"), world.route("s", "t", levels=3)
    assert (two.levels, round(two.shortcut_m, -1)) == (2, 700)
    assert (three.levels, three.shortcut_m, three.scp_s) == (3, 0, three.duration_s)
    assert [segment["level"] for segment in three.segments] == ["low"]
    assert not world.route("s", "t", "fastest", levels=3).convenient


def test_the_side_classes_can_be_chosen(draw):
    world = draw(RAT_RUN, RAT_RUN_WAYS, side="service")
    assert world.path("s", "t", levels=3) == "sabeft"
    with pytest.raises(convroute.UsageError, match="both high and side"):
        draw(RAT_RUN, RAT_RUN_WAYS, side="trunk")


def test_the_text_names_a_shortcut_and_both_remedies(draw, cli):
    world = draw(RAT_RUN, RAT_RUN_WAYS)
    text = cli("route", *ends(world, "st"), graph=world.graph).stdout
    assert all(words in text for words in ("702 m of side", "--levels 3", "--profile drive"))
    assert (
        "side street"
        not in cli("route", *ends(world, "st"), "--levels", 3, graph=world.graph).stdout
    )


def test_without_such_a_route_it_falls_back_and_says_so(draw, cli):
    world = draw("a b c d", {"ab": MAIN, "bc": LOW, "cd": MAIN})
    arguments = "route", *ends(world, "ad"), "--levels", 3
    done = cli(*arguments, "--format", "json", graph=world.graph)
    assert "201 m of side street in mid-route" in done.stderr
    record = json.loads(done.stdout)
    assert (record["convenient"], record["scp_s"]) == (False, None)
    assert cli(*arguments, "--strict", graph=world.graph).returncode == 3


def test_a_detour_limit_allows_just_the_entries_that_it_needs(draw, cli):
    ways = {"ab": HIGH, "bc": LOW, "cd": HIGH, "bxyc": HIGH}
    world = draw("a         b c         d\n\n          x y", ways)
    assert world.route("a", "d").scp_over_sp == pytest.approx(1.114, abs=0.001)
    assert world.letters(world.route("a", "d", max_detour=0.12)) == "abxycd"
    assert world.route("a", "d", max_detour=0.11).entries == 2
    done = cli("route", *ends(world, "ad"), "--max-detour", "11%", graph=world.graph)
    assert "detour limit: that takes 2 entries" in done.stderr
    with pytest.raises(convroute.NoRouteError, match="detour limit"):
        world.route("a", "d", max_detour=0.11, strict=True)


@pytest.mark.parametrize(
    "options",
    [
        {"levels": 1},
        {"levels": "3"},
        {"max_detour": -1},
        {"max_detour": 0.1, "max_entries": 2},
        {"max_detour": 0.1, "algorithm": "fastest"},
    ],
)
def test_bad_options_are_refused(sample, options):
    with pytest.raises(convroute.UsageError):
        sample.route("Tarvik", "Norwen", **options)


def test_a_version_1_graph_asks_to_be_rebuilt_for_three_levels_alone():
    router = convroute.Router(VERSION_1)
    assert router.route("Tarvik", "Norwen", max_detour=0.01).duration_s == 2224.723
    with pytest.raises(convroute.GraphError, match="rebuild"):
        router.route("Tarvik", "Norwen", levels=3)
