"""Letting go of a graph file, and what counts as damage to one."""

import shutil
from pathlib import Path
from unittest import mock

import pytest

import convroute


@pytest.fixture
def graph(sample_graph, tmp_path):
    return Path(shutil.copy(sample_graph, tmp_path / "own.convroute"))


def is_mapped(graph):
    maps = Path("/proc/self/maps")
    if not maps.exists():
        pytest.skip("only Linux lists a process's mappings")
    return str(graph) in maps.read_text()


def test_closing_lets_go_of_the_file_though_routes_live_on(graph):
    with convroute.Router(graph) as router:
        route = router.route("Tarvik", "Norwen", avoid="toll")
        expected = router.route("Tarvik", "Norwen", avoid="toll").as_dict(steps=True)
        router.matrix(["Kelda", "Wendle"])
        assert is_mapped(graph)
    assert not is_mapped(graph)
    assert route.as_dict(steps=True) == expected
    router.close()
    with pytest.raises(convroute.UsageError, match="closed"):
        router.route("Tarvik", "Norwen")


def test_a_route_is_never_drawn_on_another_graph(graph, draw):
    with convroute.Router(graph) as router:
        route = router.route("Tarvik", "Norwen")
    draw("a b", {"ab": {"highway": "trunk"}}).graph.replace(graph)
    assert route.entries == 1
    with pytest.raises(convroute.GraphError, match="rebuilt"):
        route.coordinates  # noqa: B018


@pytest.mark.parametrize(
    "broken", ["convroute.places.resolve.parse_place", "convroute.guidance.steps.steps_of"]
)
def test_a_bug_is_not_blamed_on_the_file(sample, monkeypatch, broken):
    monkeypatch.setattr(broken, mock.Mock(side_effect=IndexError))
    with pytest.raises(IndexError):
        sample.route("Tarvik", "Norwen").as_dict(steps=True)


def test_a_missing_route_says_why(draw):
    ways = {"ab": {"highway": "trunk", "toll": "yes"}, "ca": {"highway": "residential"}}
    ways |= {"bd": {"highway": "residential"}, "xy": {"highway": "residential"}}
    world = draw("c a b d                         x y", ways)
    for ends, options, reason in [
        (("c", (5, 5)), {}, "no_road_near"),
        (("c", "y"), {}, "not_connected"),
        (("c", "d"), {"avoid": "toll"}, "avoided"),
        (("c", "d"), {"max_entries": 0, "strict": True}, "not_convenient"),
    ]:
        with pytest.raises(convroute.NoRouteError) as raised:
            world.route(*ends, **options)
        assert raised.value.reason == reason
