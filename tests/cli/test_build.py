"""`build`, `info`, `export`, and what all commands share."""

import json
import shlex

import pytest

from convroute import __version__
from convroute.cli.main import COMMANDS
from tests.conftest import SAMPLE_MAP
from tests.drawn import HIGH, LOW, ONE_WAY, Drawing


@pytest.mark.parametrize(
    ("name", "flags", "graph"),
    [
        ("region.osm.pbf.1", (), "region.convroute"),
        ("MAP.OSM", (), "MAP.convroute"),
        ("interpreter", ("-o", "my map"), "my map"),
    ],
)
def test_build_ends_with_a_command_that_works(cli, tmp_path, sample_graph, name, flags, graph):
    (tmp_path / name).write_bytes(SAMPLE_MAP.read_bytes())
    done = cli("build", name, *flags, graph=None)
    assert (done.returncode, done.stderr) == (0, "")
    assert all(word in done.stdout for word in ("nodes", "arcs", "Gateways", "kB"))
    assert (tmp_path / graph).read_bytes() == sample_graph.read_bytes()
    assert cli(*shlex.split(done.stdout.splitlines()[-1])[1:], graph=None).returncode == 0


def test_build_from_stdin_without_an_index(cli):
    done = cli("build", "-", "--no-index", "-q", input=SAMPLE_MAP.read_text(encoding="utf-8"))
    assert (done.returncode, done.stdout) == (0, "")
    assert json.loads(cli("info", "--format", "json", graph=None).stdout)["index"] is False


def test_a_map_without_high_roads_builds_with_a_hint(cli, tmp_path):
    Drawing("a b", {"ab": ONE_WAY}).write(tmp_path / "map.osm")
    done = cli("build", "map.osm", graph=None)
    assert (done.returncode, "--high" in done.stderr) == (0, True)
    assert cli(*shlex.split(done.stdout.splitlines()[-1])[1:], graph=None).returncode == 0


def test_build_replaces_only_a_graph(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("precious")
    done = cli("build", SAMPLE_MAP, "-o", "notes.txt")
    assert (done.returncode, (tmp_path / "notes.txt").read_text()) == (1, "precious")
    assert cli("build", SAMPLE_MAP, "-o", ".").returncode == 1
    assert [cli("build", SAMPLE_MAP).returncode for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    "flags",
    [
        ("--high-speed", "0"),
        ("--low-speed", "nan"),
        ("--low-speed", "inf"),
        ("--high", "autobahn"),
        ("--high", ","),
        ("--clip", ""),
        ("--speeds", "osm", "--low-speed", "50"),
    ],
)
def test_wrong_build_options(cli, tmp_path, flags):
    assert cli("build", SAMPLE_MAP, *flags).returncode == 2
    assert not list(tmp_path.iterdir())


def test_export_marks_levels_gateways_and_connectors(cli, draw):
    ways = {"ab": LOW | {"oneway": "-1"}, "bc": HIGH, "cd": LOW, "de": HIGH | {"oneway": "yes"}}
    world = draw("a b c d e", ways, connect=True)

    def export(*flags):
        return json.loads(cli("export", *flags, graph=world.graph).stdout)["features"]

    roads = {f["properties"]["osm_way_id"]: f for f in export()}
    assert [
        (p["level"], p["connector"], p["oneway"])
        for p in (roads[n]["properties"] for n in range(1, 5))
    ] == [
        ("low", False, True),
        ("high", False, False),
        ("low", True, False),
        ("high", False, True),
    ]
    assert roads[1]["geometry"]["coordinates"][0] == list(world.at["b"][::-1])
    high = export("--level", "high", "--gateways")
    assert sorted(chr(f["properties"]["osm_node_id"]) for f in high[3:]) == ["b", "c", "d"]
    assert len(high) - 3 == world.facts["gateways"]
    assert "201 m of low road, added to 2 pieces" in cli("info", graph=world.graph).stdout


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(cli, command):
    text = cli(command, "-h").stdout
    assert f"convroute {command}" in text.partition("Example")[2]
    assert "--quiet" in text


def test_version_and_unknown_commands(cli):
    assert cli("--version").stdout == f"convroute {__version__}\n"
    assert (cli().returncode, cli("fly").returncode) == (2, 2)


def test_completion(cli):
    assert "_CONVROUTE_COMPLETE" in cli("completion", "zsh").stdout
    asking = {
        "_CONVROUTE_COMPLETE": "bash_complete",
        "COMP_WORDS": "convroute route --algorithm n",
        "COMP_CWORD": "3",
    }
    assert cli(env=asking).stdout == "plain,nearest\n"
