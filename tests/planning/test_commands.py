import csv
import io
import json
from xml.etree import ElementTree

import pytest
import shapely

STOPS = "id,place,visit\nHome,Tarvik,a\n=Far,Norwen,b\nNear,Kelda,c\nWendle,Wendle,d\n"
TRIP = "--from", "Kelda", "--to", "Norwen"


def test_a_matrix_of_distances(cli, sample):
    options = "--measure", "distance", "--avoid", "toll", "--max-entries", "2", "--format", "json"
    table = json.loads(cli("matrix", "-", *options, input=STOPS).stdout)
    route = sample.route("Tarvik", "Norwen", avoid="toll", max_entries=2)
    assert list(table) == ["algorithm", "origins", "destinations", "distances_m"]
    assert table["distances_m"][0][:2] == [0, route.distance_m]


def test_isochrones_as_geojson_have_the_longest_time_first(cli, sample):
    found = json.loads(cli("isochrone", "--to", "Kelda", "--minutes", "2.5,10").stdout)
    properties = [feature["properties"] for feature in found["features"]]
    assert [(each["minutes"], each["direction"]) for each in properties] == [
        (10, "to"),
        (2.5, "to"),
    ]
    assert properties[0]["area_km2"] > properties[1]["area_km2"] > 0
    areas = [shapely.geometry.shape(feature["geometry"]) for feature in found["features"]]
    assert areas == sample.isochrone("Kelda", [10, 2.5], arriving=True)


def test_a_tours_csv_is_the_rows_in_visiting_order(cli, sample):
    rows = list(
        csv.DictReader(io.StringIO(cli("tour", "-", "--format", "csv", input=STOPS).stdout))
    )
    tour = sample.tour(["Tarvik", "Norwen", "Kelda", "Wendle"])
    assert list(rows[0]) == ["id", "place", "input_visit", "visit", "duration_s", "distance_m"]
    assert [row["input_visit"] for row in rows] == ["abcd"[stop] for stop in (*tour.order, 0)]
    assert "'=Far" in [row["id"] for row in rows]
    assert float(rows[1]["duration_s"]) == tour.legs[0].duration_s
    assert float(rows[-1]["distance_m"]) == tour.distance_m


def test_a_tour_in_the_other_formats(cli):
    def printed(name):
        return cli("tour", "-", "--end", "last", "--steps", "--format", name, input=STOPS).stdout

    assert printed("text").startswith("Tour of 4 stops from Home to Wendle: ")
    found = json.loads(printed("geojson"))
    points = [
        each["properties"] for each in found["features"] if each["geometry"]["type"] == "Point"
    ]
    ids = [stop["id"] for stop in found["route"]["stops"]]
    assert [point["id"] for point in points] == ids
    assert [
        name.text for name in ElementTree.fromstring(printed("gpx")).iterfind("{*}wpt/*")
    ] == ids


def test_a_stop_that_cannot_be_reached_is_named(cli):
    done = cli("tour", "-", "--avoid", "ferry", input=STOPS + "Island,Ostrey,e\n")
    assert (done.returncode, done.stdout) == (3, "")
    assert "Cannot reach Island (row 6) from Home (row 2)" in done.stderr


def test_alternatives_in_each_format(cli, sample):
    best, *others = sample.alternatives("Kelda", "Norwen", 2)
    assert others

    def printed(name):
        return cli("route", *TRIP, "--alternatives", 2, "--format", name).stdout

    record = json.loads(printed("json"))
    assert record["duration_s"] == best.duration_s
    assert [each["distance_m"] for each in record["alternatives"]] == [r.distance_m for r in others]
    assert "\nAlternative 1, by " in printed("text")
    numbers = {
        each["properties"]["alternative"] for each in json.loads(printed("geojson"))["features"]
    }
    assert numbers == set(range(1 + len(others)))
    assert len(ElementTree.fromstring(printed("gpx")).findall("{*}trk")) == 1 + len(others)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("isochrone", *TRIP, "--minutes", "5"), "either --from or --to"),
        (("isochrone", *TRIP[:2], "--minutes", "5;10"), "such as 5,10,15"),
        (("route", *TRIP, "--via", "Wendle", "--alternatives", "1"), "Drop --via"),
    ],
)
def test_wrong_usage(cli, arguments, words):
    done = cli(*arguments)
    assert done.returncode == 2
    assert words in done.stderr
