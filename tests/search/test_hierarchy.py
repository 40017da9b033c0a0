"""Contraction and unpacking, by example. docs/algorithms.md explains both."""

from random import Random

import numpy as np
import pytest

from convroute.graph.tables import osm_node_ids
from convroute.search import phase_rules
from convroute.search.ch.contraction import WitnessSearch, contract
from convroute.search.ch.layers import Core, Layers
from convroute.search.ch.packing import packed
from tests.drawn import HIGH, LOW
from tests.search.random_maps import RandomMap, random_roads

# The streets a-b and b-c take 6 s each, and c-d and d-a more.
PICTURE = "abc\n\n d"
STREETS = dict.fromkeys(["ab", "bc", "cd", "da"], LOW)


def shortcuts_after(world, order):
    """Contract the junctions in this order. Return each shortcut as "tail, via, head"."""
    engine = world.router._engine
    letters = [chr(osm_id) for osm_id in osm_node_ids(engine.roads, list(range(len(order))))]
    layers = Layers(engine.network)
    overlay = layers.low
    for letter in order:
        plans = WitnessSearch(overlay).plan(np.array([letters.index(letter)], np.uint32))
        contract(overlay, plans, regardless=True)
    layers.high.rank_count = overlay.rank_count
    firsts, arcs = packed(Core(layers, phase_rules.fastest()))
    lower = np.repeat(np.arange(len(order)), np.diff(firsts["first_up"], append=len(arcs)))
    return [
        order[rank] + order[via] + order[higher]
        for rank, (higher, _, via) in zip(lower, arcs.tolist(), strict=True)
        if via < len(order)  # a real arc skips no rank
    ]


def test_contracting_a_junction_on_the_fastest_way_adds_a_shortcut(draw):
    assert shortcuts_after(draw(PICTURE, STREETS), "bacd") == ["abc"]


def test_a_witness_makes_a_shortcut_needless(draw):
    """a-b-c is faster than a-d-c, so d goes without a trace."""
    assert shortcuts_after(draw(PICTURE, STREETS), "dabc") == []


def test_a_shortcut_may_stand_for_shortcuts(draw):
    world = draw("abcd", dict.fromkeys(["ab", "bc", "cd"], LOW))
    assert shortcuts_after(world, "bcad") == ["cba", "acd"]


@pytest.mark.parametrize("max_narrow_run", [255, -1], ids=["narrow", "wide"])
def test_a_query_unpacks_shortcuts_into_every_street(draw, monkeypatch, max_narrow_run):
    monkeypatch.setattr("convroute.search.ch.indexing.MAX_NARROW_RUN", max_narrow_run)
    letters = "abcdefghijklmnop"
    world = draw(letters, {letters[i : i + 2]: LOW for i in range(len(letters) - 1)})
    route = world.route("a", "p", "fastest")
    assert world.letters(route) == letters
    assert route._legs[0].path.settled_count < len(letters) - 4  # it skipped the rest


@pytest.mark.parametrize("levels", [(HIGH, HIGH), (LOW, LOW), (LOW, HIGH)])
def test_a_map_without_a_gateway_needs_one_hierarchy(draw, levels):
    world = draw("abc\n\ndef", {"ab": levels[0], "bc": levels[0], "de": levels[1], "ef": levels[1]})
    assert "scp_link" not in world.router._engine.file.sections
    assert world.letters(world.route("a", "c", "exact")) == "abc"
    assert world.letters(world.route("d", "f", "exact")) == "def"


@pytest.mark.parametrize("spared", [0, 1, 100])
def test_routes_do_not_depend_on_where_the_core_begins(monkeypatch, spared):
    """A few high roads among many low ones, so that both layers have nodes of their own."""
    monkeypatch.setattr("convroute.search.ch.indexing.CORE_NODES_PER_GATEWAY", spared)
    for seed in range(4):
        roads = random_roads(Random(seed), 80, 170, side=12)
        for road in roads:
            road.high = abs(road.points[0][0] - 0.05) < 0.015
        world = RandomMap(roads)
        places = [world.place(point) for point in world.junctions + world.mid_road[:20]]
        with world.router() as indexed, world.router(index=False) as plain:
            for algorithm in ("fastest", "exact"):
                found = indexed.matrix(places, algorithm=algorithm)
                np.testing.assert_array_equal(found, plain.matrix(places, algorithm=algorithm))
                for start, end in np.argwhere(np.isfinite(found))[::97]:
                    route = indexed.route(places[start], places[end], algorithm)
                    assert route.duration_s == pytest.approx(found[start, end])
