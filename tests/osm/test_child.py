"""The life and death of the process that runs osmium."""

import os
import subprocess
import sys

import pytest

from convroute.osm import child
from convroute.osm.refusals import RefusedError
from tests.osm.map_files import LINES, XML, lines_of, many_nodes, refusal_of, saved
from tests.shared_data import REPOSITORY


@pytest.fixture
def large_map(tmp_path):
    """More than the pipe holds, so that the child lives on after the first chunk."""
    with saved(tmp_path, many_nodes(150_000)).open("rb") as file:
        yield file


@pytest.fixture
def children(monkeypatch):
    monkeypatch.setattr(child, "CHUNK_BYTES", 1000)
    started = []
    start = child._start

    def recording_start(*arguments):
        started.append(start(*arguments))
        return started[-1]

    monkeypatch.setattr(child, "_start", recording_start)
    return started


def test_closing_the_stream_ends_it(large_map, children):
    chunks = child.convert_in_child(large_map, "xml")
    next(chunks)
    chunks.close()
    assert children[0].returncode is not None


def test_ctrl_c_ends_it(large_map, children):
    chunks = child.convert_in_child(large_map, "xml")
    next(chunks)
    with pytest.raises(KeyboardInterrupt):
        chunks.throw(KeyboardInterrupt())
    assert children[0].returncode is not None


def test_losing_its_parent_ends_it(large_map):
    with child._start(large_map, "xml") as reader:
        reader.stdout.read(1)
        reader.stdout.close()
        reader.stderr.close()
        assert reader.wait(timeout=30) != 0


def test_a_crash_is_a_refusal(large_map, children):
    chunks = child.convert_in_child(large_map, "xml")
    next(chunks)
    children[0].kill()
    with pytest.raises(RefusedError, match="process that runs osmium failed"):
        list(chunks)


def test_it_prints_nothing(tmp_path, capfd):
    refusal_of(saved(tmp_path, XML.replace('<nd ref="2"/>', '<nd ref="2" lat="9,5" lon="0"/>')))
    assert capfd.readouterr() == ("", "")


def test_the_current_folder_cannot_shadow_its_modules(tmp_path, monkeypatch):
    (tmp_path / "osmium.py").write_text("raise SystemExit(9)")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([".", "", os.environ.get("PYTHONPATH", "")]))
    assert lines_of(saved(tmp_path, XML)) == LINES


@pytest.mark.parametrize(("module", "heavy"), [("source", "osmium"), ("converter", "numpy")])
def test_neither_side_imports_more_than_it_needs(module, heavy):
    code = f"import sys, convroute.osm.{module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=REPOSITORY, text=True)
    assert set(heavy.split()).isdisjoint(loaded.split())
