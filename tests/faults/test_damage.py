"""A damaged graph file is refused, or at worst misread; and `info --check` always finds it."""

import struct
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from convroute import GraphError
from convroute.graph.reading import GraphFile
from tests.faults.damage import damaged, use_in_every_way
from tests.full_sample import build_full_sample


@pytest.fixture(scope="module")
def full_graphs(tmp_path_factory):
    return [
        build_full_sample(tmp_path_factory.mktemp(profile), profile=profile)
        for profile in ("paper", "drive")
    ]


def test_the_uses_work_on_a_whole_file_that_has_every_section(full_graphs):
    for graph in full_graphs:
        assert use_in_every_way(graph) == 1  # the misspelt name
        assert [name for name, view in GraphFile(str(graph)).sections.items() if not view] == []


@given(seed=st.integers(0, 2**32))
@settings(max_examples=2 * settings().max_examples)
def test_damage_anywhere_gives_no_crash(full_graphs, tmp_path_factory, seed):
    whole = full_graphs[seed % 2].read_bytes()
    path = tmp_path_factory.mktemp("damaged") / "map"
    path.write_bytes(data := damaged(whole, Random(seed)))
    use_in_every_way(path)
    if data != whole:
        with pytest.raises(GraphError):
            GraphFile(str(path))  # a file this small is checked as it is opened


def test_check_finds_a_change_in_any_byte(draw, tmp_path, monkeypatch):
    monkeypatch.setattr("convroute.graph.reading.CHECKED_ON_OPENING_BYTES", 0)
    whole = draw("a b c", {"abc": {"highway": "trunk", "name": "A"}}).graph.read_bytes()
    for at in range(len(whole)):
        path = tmp_path / str(at)
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 1 << at % 8]) + whole[at + 1 :])
        with pytest.raises(GraphError):
            GraphFile(str(path)).check()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda whole: b"", "is empty"),
        (lambda whole: whole[:5], "cut short"),
        (lambda whole: whole[:100], "cut short"),
        (lambda whole: whole[:-1], "cut short"),
        (lambda whole: whole + b"\0", "is damaged"),
        (lambda whole: b"<osm/>" * 100, "is not a convroute graph"),
        (lambda whole: whole[:8] + struct.pack("<I", 3) + whole[12:], "version 3, newer"),
        (lambda whole: whole[:-99] + bytes(99), "damaged in section scp_link"),
    ],
)
def test_a_bad_file_gets_one_line_and_exit_code_1(cli, tmp_path, sample_graph, change, words):
    (tmp_path / "bad.convroute").write_bytes(change(sample_graph.read_bytes()))
    done = cli("info", "--check", graph=None)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert words in done.stderr
