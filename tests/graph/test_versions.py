"""Files written by earlier releases. Never rebuild them: they stand for those that users keep."""

import json
import zlib
from pathlib import Path

import numpy as np
import pytest

import convroute
from convroute.graph import layout, writing
from convroute.graph.reading import GraphFile

VERSION_1 = Path(__file__).parents[2] / "fixtures" / "sample-v1.convroute"
VERSION_2 = VERSION_1.with_name("sample-v2.convroute")  # with the annex, and the drive profile


def test_the_version_1_file_is_the_one_that_was_released():
    assert zlib.crc32(VERSION_1.read_bytes()) == 0xF7F777AA


def test_a_version_1_file_opens_whole(cli):
    facts = json.loads(cli("info", "--check", "--format", "json", graph=VERSION_1).stdout)
    assert (facts["junctions"], facts["gateways"], facts["index"]) == (290, 16, True)
    assert len(json.loads(cli("export", "--gateways", graph=VERSION_1).stdout)["features"]) == 470
    router = convroute.Router(VERSION_1)
    times_s = [router.route("Tarvik", "Norwen", a).duration_s for a in convroute.model.ALGORITHMS]
    assert times_s == [2393.091, 2450.057, 2393.091, 2393.091, 2224.723]
    assert router.matrix(["Tarvik"], ["Norwen"])[0, 0] == times_s[0]
    assert router.route("Tarvik", "Norwen", avoid="toll").duration_s == 2536.706
    steps = router.route("Mill Lane, Tarvik", "Ostrey", via=["belme", "node:1"]).steps
    told = " ".join(step["instruction"] for step in steps)
    assert all(words in told for words in ("exit 13", "towards Norwen West", "roundabout", "ferry"))


def test_a_version_1_file_serves_every_command_that_it_has_data_for():
    router = convroute.Router(VERSION_1)
    route = router.route("Tarvik", "Norwen", avoid="motorway,tunnel", heading=90)
    assert route.entries == 0
    assert router.matrix(["Tarvik"], ["Norwen"], measure="distance")[0, 0] == (
        router.route("Tarvik", "Norwen", "exact").distance_m
    )
    assert len(router.alternatives("Tarvik", "Norwen", count=1)) == 2
    assert router.isochrone("Kelda", [5])[0].area > 0
    assert sorted(router.tour(["Tarvik", "Norwen", "Kelda"]).order) == [0, 1, 2]
    assert router.find("Kelda")[0].name == "Kelda"
    assert len(router.match(route.coordinates[:30])) == 1
    for options in ({"avoid": "unpaved"}, {"depart": "2026-12-21T08:00"}, {"levels": 3}):
        with pytest.raises(convroute.GraphError, match="rebuild"):
            router.route("Tarvik", "Norwen", **options)


def test_a_version_2_file_opens_whole(cli):
    assert zlib.crc32(VERSION_2.read_bytes()) == 0x071FDB78
    facts = json.loads(cli("info", "--check", "--format", "json", graph=VERSION_2).stdout)
    assert (facts["format_version"], facts["settings"]["profile"]) == (2, "drive")
    router = convroute.Router(VERSION_2)
    times_s = [router.route("Tarvik", "Norwen", a).duration_s for a in convroute.model.ALGORITHMS]
    assert times_s == [2626.284, 2657.399, 2626.284, 2626.284, 2576.208]
    assert router.route("Tarvik", "Norwen", levels=3).duration_s == 2626.284
    for options, time_s, kinds, words in [
        ({}, 289.543, ["timed", "timed"], "using the left lane"),
        ({"depart": "2026-12-21T08:00"}, 291.7, ["toll"], "take the 2nd exit onto Sea Wall"),
        ({"depart": "2026-12-21T17:00", "avoid": "toll"}, 420.643, ["unpaved", "ford"], "mini-"),
    ]:
        route = router.route("12 Abbey Road", "The Anchor", **options)
        assert (route.duration_s, [notice["kind"] for notice in route.notices]) == (time_s, kinds)
        assert words in " ".join(step["instruction"] for step in route.steps)


def test_a_section_from_a_later_release_is_passed_over(sample_graph, tmp_path, monkeypatch):
    file = GraphFile(str(sample_graph))
    sections = {name: np.asarray(view) for name, view in file.sections.items()}
    monkeypatch.setitem(writing._CODES, "novelty", "B")
    writing.write_graph(
        tmp_path / "later", sections | {"novelty": np.ones(3, np.uint8)}, file.facts
    )
    GraphFile(str(tmp_path / "later")).check()
    assert convroute.Router(tmp_path / "later").route("Kelda", "Norwen").entries == 1


@pytest.mark.parametrize("section", layout.KNOWN_SECTIONS)
def test_every_section_is_documented(section):
    assert f"`{section}`" in (VERSION_1.parents[1] / "docs" / "format.md").read_text(
        encoding="utf-8"
    )
