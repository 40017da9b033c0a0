"""`convroute match`, in each format."""

import csv
import io
import json
import re
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from convroute import NoRouteError, UsageError
from convroute.cli.match import match
from convroute.experiment.premise import Driven, premise_record
from tests.matching.driving import along

NAME = "=<b>&\x1b"


@pytest.fixture(scope="module")
def fleet(sample, tmp_path_factory):
    """A whole trip, one with a pause, and one off the map."""
    route = sample.route("Tarvik", "Norwen")
    rows = [(*point, 10 * n) for n, point in enumerate(along(route.coordinates, 200))]
    traces = {NAME: rows, "paused": rows[:40] + rows[80:], "lost": [(1, 1, 0), (1, 1.001, 9)]}
    path = tmp_path_factory.mktemp("fleet") / "fleet.csv"
    lines = [f"{name},{lat},{lon},{time}\n" for name in traces for lat, lon, time in traces[name]]
    path.write_text("trip,lat,lon,time\n" + "".join(lines))
    return path, route


@pytest.fixture
def run(fleet, sample_graph):
    def invoke(*arguments, error=NoRouteError):
        result = CliRunner().invoke(match, [str(fleet[0]), "-g", str(sample_graph), *arguments])
        assert isinstance(result.exception, error or type(None))
        return result.stdout

    return invoke


def test_a_trace_off_the_map_fails_alone(cli, fleet):
    done = cli("match", "-", "--format", "csv", input=fleet[0].read_text())
    rows = list(csv.DictReader(io.StringIO(done.stdout)))
    assert [(row["id"], row["part"], row["split"], bool(row["error"])) for row in rows] == [
        ("'" + NAME, "1", "", False),
        ("paused", "1", "", False),
        ("paused", "2", "pause", False),
        ("lost", "", "", True),
    ]
    assert float(rows[0]["distance_m"]) == pytest.approx(fleet[1].distance_m, abs=0.1)
    assert done.returncode == 3
    assert "Trace paused: Split between fixes 39 and 40, at a pause" in done.stderr
    assert "1 of 3 traces got no match" in done.stderr


def test_json(run):
    traces = json.loads(run("--format", "json", "--steps"))
    assert [(each["id"], len(each["parts"])) for each in traces] == [
        (NAME, 1),
        ("paused", 2),
        ("lost", 0),
    ]
    assert traces[0]["parts"][0].keys() >= {"steps", "geometry", "osm_way_ids", "best_convenient"}
    lines = run("--format", "jsonl", "--steps", "-j", "1").splitlines()
    assert list(map(json.loads, lines)) == traces


def test_geojson_and_gpx(run):
    features = json.loads(run("--format", "geojson"))["features"]
    assert [bool(feature["geometry"]) for feature in features] == [True, True, True, False]
    tracks = ElementTree.fromstring(run("--format", "gpx")).findall("{*}trk")
    assert [len(track.findall("{*}trkseg")) for track in tracks] == [1, 2, 0]
    assert len(tracks[0].findall(".//{*}trkpt")) == len(features[0]["geometry"]["coordinates"])


def test_text(run):
    table = run()
    assert "\x1b" not in table
    assert "after a pause" in table.splitlines()[3]
    one = run("--trace", "paused", error=None)
    assert "Trace paused, part 2 of 2" in one
    assert "The best convenient route" in one


def test_the_page_has_the_fixes_the_match_and_the_best_route(run):
    page = run("--format", "html")
    assert "<b>&" not in page
    data = json.loads(re.search(r'type="application/json"[^>]*>(.*?)</script>', page, re.DOTALL)[1])
    assert len(data["routes"]) == 3
    assert [line["route"] for line in data["lines"]] == [0, 1, 2]
    assert len(data["dots"][1]["spots"]) == 40


def test_summary(run):
    record = json.loads(run("--summary", "--format", "json"))
    assert (record["traces"], record["failed"], record["in_one_piece"]) == (3, 1, 1)
    assert record["direct"] == {"none": 0, "once": 1, "twice": 0, "more": 0}
    assert "1 in one piece (33.3%), 1 split, 1 failed" in run("--summary")


def test_savings_count_only_direct_trips_that_enter_again():
    trips = [
        Driven(2, 100, 130, 100, 2, has_holes=False),
        Driven(3, 120, 110, 100, 1, has_holes=False),
        Driven(2, 100, None, 100, 2, has_holes=False),
        Driven(2, 100, 500, 100, 2, has_holes=True),
        Driven(2, 900, 100, 100, 1, has_holes=False),
        Driven(1, 130, 130, 100, 2, has_holes=False),
    ]
    record = premise_record(6, 0, trips)
    assert list(record["savings"].values()) == [3, 1, 1, 10, 30, 30]
    assert record["fastest_enters_again"] == {"none": 0, "once": 1, "twice": 2, "more": 0}


@pytest.mark.parametrize(
    "arguments",
    [
        ("--gps-error", "-1"),
        ("--interval", "nan"),
        ("--trace", "x"),
        ("--summary", "--format", "gpx"),
    ],
)
def test_bad_options(run, arguments):
    assert run(*arguments, error=UsageError) == ""
