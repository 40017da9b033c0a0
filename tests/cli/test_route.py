"""`route`, `compare` and `tradeoff` as a script sees them."""

import csv
import json
import shutil
import subprocess
from xml.etree import ElementTree

import pyproj
import pytest

from tests.drawn import HIGH, LOW

TRIP = ("--from", "Tarvik", "--to", "Norwen")
HOSTILE = '[bold]<b>&amp;"x"</trk>]]>'


def test_text_shows_the_route_and_explains_its_figures(cli):
    done = cli("route", *TRIP)
    assert (done.returncode, done.stderr) == (0, "")
    for expected in (
        "39.9 min",
        "M1, M2",
        "enter the high roads at",
        "(exit 13)",
        "β/CP",
        "CP/SCP",
        "SCP/SP",
        "pairs",
        "rule 3",
    ):
        assert expected in done.stdout
    assert "\x1b" not in done.stdout
    assert "tradeoff" not in done.stdout
    assert "Convenience costs 11% here" in cli("route", "--from", "Kelda", "--to", "Norwen").stdout


def test_json_is_one_line_and_what_python_gives(cli, sample):
    done = cli("route", *TRIP, "--delta", "10%", "--steps", "--via", "Wendle", "--format", "json")
    expected = sample.route("Tarvik", "Norwen", delta=0.1, via=["Wendle"]).as_dict(steps=True)
    assert done.stdout.count("\n") == 1
    assert json.loads(done.stdout) == json.loads(json.dumps(expected))


@pytest.mark.parametrize("ends", [TRIP, ("--from", "45.03,-29.97", "--to=45.196,-29.592")])
def test_json_imports_no_heavy_library(cli, ends):
    done = cli("route", *ends, "--format", "json", env={"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.split("|")[-1].strip().split(".")[0] for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"numpy", "pyproj", "shapely", "osmium", "rich"}


def test_negative_coordinates_and_other_coordinate_systems(cli, draw):
    world = draw("a   b", {"ab": LOW}, corner=(-33.9, 151.2))
    x, y = pyproj.Transformer.from_crs(4326, 32756, always_xy=True).transform(*world.at["b"][::-1])
    for ends in (
        ("--from", "-33.9,151.2", "--to", "33.9S 151.2036E"),
        ("--from=geo:-33.9,151.2", "--to", f"{x},{y}", "--crs", "EPSG:32756"),
    ):
        done = cli("route", *ends, "--format", "json", graph=world.graph)
        assert json.loads(done.stdout)["distance_m"] == pytest.approx(333, abs=1)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ((*TRIP, "--delta", "-0.1"), 2, "--delta"),
        ((*TRIP, "--delta", "much"), 2, "--delta"),
        ((*TRIP, "--delta", "nan"), 2, "--delta"),
        ((*TRIP, "--delta", "inf"), 2, "--delta"),
        ((*TRIP, "--delta", ""), 2, "--delta"),
        ((*TRIP, "--max-snap", "nan"), 2, "snapping distance"),
        ((*TRIP, "--max-entries", "101"), 2, "from 0 to 100"),
        ((*TRIP, "--algorithm", "fastest", "--max-entries", "1"), 2, "contradicts"),
        ((*TRIP, "--algorithm", "exact", "--delta", "0.1"), 2, "Only convpath"),
        ((*TRIP, "--avoid", "cows"), 2, "toll, ferry"),
        ((*TRIP, "--avoid-area", "1,2,3"), 2, "WEST"),
        ((*TRIP, "--crs", "EPSG:0"), 2, "EPSG"),
        ((*TRIP, "-o", "route.kml"), 2, "not .kml"),
        (("--from", "45.03,", "-q", "29.97", "--to", "Kelda"), 2, "quotes"),
        (("--from", "Kelda, Atlantis", "--to", "Kelda"), 2, "give just 'Kelda'"),
        ((*TRIP, "-o", ""), 2, "empty"),
        ((*TRIP, "-g", ""), 2, "empty"),
        (("--from", "", "--to", "Norwen"), 2, "empty"),
        (("--from", "nan,nan", "--to", "Norwen"), 2, "nan"),
        (("--from", "Tarvik"), 2, "--to"),
        (("--from", "10,10", "--to", "Norwen"), 3, "spans latitude 45.00 to"),
        (("--from", "-29.97,45.03", "--to", "Norwen"), 3, "swapped? Try 45.03,-29.97"),
        (("--from", "Tarvik", "--to", "Ostrey", "--avoid", "ferry"), 3, "avoids every ferry"),
        ((*TRIP, "--avoid-area", "-30,45,-29.9,45.05"), 3, "inside the avoided area"),
        ((*TRIP, "-o", "nowhere/route.json"), 1, "Cannot write"),
        ((*TRIP, "-g", "nothing.convroute"), 1, "convroute build"),
    ],
)
def test_a_mistake_gets_a_short_message_and_its_exit_code(cli, tmp_path, arguments, code, words):
    done = cli("route", *arguments)
    assert (done.returncode, done.stdout) == (code, "")
    assert words in done.stderr
    assert len(done.stderr.splitlines()) <= 2
    assert not list(tmp_path.iterdir())


def test_likely_misunderstandings_are_pointed_out(cli):
    assert (
        "longitude comes first" in cli("route", *TRIP, "--avoid-area", "45,-30,45.1,-29.9").stderr
    )
    assert "(street near Tarvik)" in cli("route", "--from", "Dyers Lane", "--to", "Kelda").stdout
    assert cli("export", "-o", "roads.gpkg").returncode == 2


def test_utf_8_arguments_survive_an_ascii_locale(cli):
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert cli("route", "--from", "Belmé", "--to", "Kelda", env=ascii_only).returncode == 0


def test_the_fallback_warns_and_strict_refuses(cli, draw):
    graph = draw("a b c d", {"ab": HIGH, "bc": LOW, "cd": HIGH}).graph
    trip = "route", "--from", "node:97", "--to", "node:100", "--format", "json"
    done = cli(*trip, graph=graph)
    assert (done.returncode, json.loads(done.stdout)["convenient"]) == (0, False)
    assert "No route is convenient" in done.stderr
    assert cli(*trip, "--quiet", graph=graph).stderr == cli("-q", *trip, graph=graph).stderr == ""
    assert cli(*trip, "--strict", graph=graph).returncode == 3


def test_the_graph_is_found_by_option_then_variable_then_folder(cli, tmp_path, sample_graph):
    assert "no graph" in cli("route", *TRIP, graph=None).stderr
    shutil.copy(sample_graph, tmp_path / "a.convroute")
    assert cli("route", *TRIP, graph=None).returncode == 0
    assert cli("route", *TRIP, graph="gone").returncode == 1
    assert cli("route", *TRIP, "-g", "a.convroute", graph="gone").returncode == 0
    assert "Did you mean -g" in cli("route", *TRIP, "-o", "a.convroute", "--format", "json").stderr
    shutil.copy(sample_graph, tmp_path / "b.convroute")
    assert "a.convroute, b.convroute" in cli("route", *TRIP, graph=None).stderr


def test_the_suffix_picks_the_format(cli, tmp_path):
    assert cli("route", *TRIP, "-o", "trip.GeoJSON").stdout == ""
    features = json.loads((tmp_path / "trip.GeoJSON").read_text())["features"]
    assert [feature["properties"]["level"] for feature in features] == ["low", "high", "low"]
    lines = [feature["geometry"]["coordinates"] for feature in features]
    assert (lines[0][-1], lines[1][-1]) == (lines[1][0], lines[2][0])


def test_geojson_is_cut_at_longitude_180(cli, draw):
    graph = draw("a   b", {"ab": LOW}, corner=(0, 179.999)).graph
    done = cli("route", "--from", "node:97", "--to", "node:98", "--format", "geojson", graph=graph)
    (feature,) = json.loads(done.stdout)["features"]
    west, east = feature["geometry"]["coordinates"]
    assert (west[-1], east[0]) == ([180, 0], [-180, 0])


@pytest.mark.skipif(not shutil.which("ogrinfo"), reason="GDAL's ogrinfo is not installed")
@pytest.mark.parametrize(
    ("arguments", "name", "layer", "count"),
    [
        (("route", *TRIP, "--steps"), "trip.geojson", "trip", 3),
        (("route", *TRIP), "trip.gpx", "tracks", 1),
        (("route", *TRIP, "--steps"), "trip.gpx", "routes", 1),
        (("route", *TRIP, "--via", "Kelda"), "trip.gpx", "waypoints", 3),
        (("tradeoff", *TRIP), "trip.geojson", "trip", 9),
    ],
)
def test_gdal_reads_the_files(cli, tmp_path, arguments, name, layer, count):
    cli(*arguments, "-o", name)
    command = ["ogrinfo", "-ro", "-so", tmp_path / name, layer]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert (f"Feature Count: {count}\n" in done.stdout, done.stderr) == (True, "")


def test_names_stay_text(cli, draw):
    world = draw(
        "a b",
        {"ab": HIGH | {"name": f"{HOSTILE}\x9b31m"}},
        {"a": {"place": "town", "name": HOSTILE}},
    )
    trip = "--from", HOSTILE, "--to", "node:98"
    for command in ("route", "tradeoff"):
        text = cli(command, *trip, graph=world.graph).stdout
        assert (text.count(HOSTILE), "\x9b" in text) == (2, False)
    gpx = ElementTree.fromstring(
        cli("route", *trip, "--steps", "--format", "gpx", graph=world.graph).stdout
    )
    assert gpx.findtext("{*}trk/{*}name") == f"{HOSTILE} to node:98"
    assert HOSTILE in gpx.findtext("{*}rte/{*}rtept/{*}name")
    assert "\x1b" not in cli("route", *TRIP, "-g", "\x1b[31m").stderr


@pytest.mark.parametrize("command", [("route", *TRIP, "--steps"), ("compare", *TRIP), ("info",)])
def test_text_survives_an_ascii_locale(cli, command):
    done = cli(*command, env={"PYTHONIOENCODING": "ascii"})
    assert (done.returncode, done.stdout.isascii(), "?" in done.stdout) == (0, True, False)


def test_help_survives_a_latin_1_locale(cli):
    assert "several delta" in cli("compare", "-h", env={"PYTHONIOENCODING": "latin-1"}).stdout


def test_compare_is_a_row_of_the_papers_table(cli):
    done = cli("compare", *TRIP, "--delta", "2", "--delta", "0", "--format", "csv")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert [(row["algorithm"], row["delta"]) for row in rows] == [
        ("nearest", ""),
        ("convpath", "2.0"),
        ("convpath", "0.0"),
        ("all", ""),
    ]
    assert [float(row["cp_over_scp"]) > 1 for row in rows] == [True, True, False, False]
    assert len(json.loads(cli("compare", *TRIP, "--format", "json").stdout)["routes"]) == 9


def test_tradeoff_tells_what_each_entry_saves(cli):
    first, second, third = json.loads(cli("tradeoff", *TRIP, "--format", "json").stdout)["routes"]
    assert first["saved_s"] is None
    assert third["saved_s"] == pytest.approx(second["duration_s"] - third["sp_s"])
    assert "M1; then M2" in cli("tradeoff", *TRIP).stdout
