"""The files and the places on which an earlier release was wrong."""

import pytest
import shapely

from convroute.inputs.areas import read_area
from convroute.inputs.lists import read_points
from convroute.routing.engine import Engine
from convroute.sphere import distance_m
from tests.inputs.test_lists import read_trips
from tests.shared_data import shared_path

NORTH, SOUTH = (47.14, 9.52), (47.07, 9.5)
VADUZ = (47.141, 9.521)


def case(name):
    return str(shared_path(f"cases/places/{name}"))


@pytest.mark.parametrize(
    ("name", "columns", "points"),
    [
        ("stops.csv", {}, {"a": NORTH, "b": SOUTH}),
        ("wkt.csv", {}, {"a": NORTH, "b": SOUTH}),
        ("points.geojson", {}, {"a": NORTH, "b": SOUTH}),
        ("town-column.csv", {}, {"a": "Landstrasse, Schaan", "b": "Städtle, Vaduz"}),
        ("named.csv", {"id": "name"}, {"Depot": NORTH, "Shop": SOUTH}),
        ("fenced.csv", {}, {"t": "Tarvik", "k": "Kelda"}),
    ],
)
def test_points(name, columns, points):
    rows = read_points(case(name), columns=columns, warn=pytest.fail)
    assert {row.id: row.place for row in rows} == points


def test_bikeshare():
    assert [row[2:] for row in read_trips(case("bikeshare.csv"))] == [(NORTH, SOUTH, None)]


@pytest.mark.parametrize("name", ["strict", "emptyfill", "cr", "zeros"])
def test_workbooks(name):
    rows = read_trips(case(f"{name}.xlsx"))
    assert [row[2:4] for row in rows] == [("Tarvik", "Norwen"), ("Kelda", "Wendle")]
    assert name != "cr" or rows[1].cells[3] == "line 1\r\nline 2"


def test_formula():
    assert "no saved value" in read_trips(case("formula-nocache.xlsx"))[0].error


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "kml"])
def test_areas(suffix):
    assert read_area(case(f"area.{suffix}")).equals(shapely.box(9.52, 47.1, 9.53, 47.105))


def test_a_declared_system():
    wgs84 = read_area(case("area-wgs84.geojson"))
    assert read_area(case("area-ed50.geojson")).hausdorff_distance(wgs84) < 1e-6


@pytest.mark.parametrize(
    ("text", "point", "within_m"),
    [
        (
            "https://www.openstreetmap.org/directions?from=&to=47.0671%2C9.5003#map=12/47.14/9.54",
            (47.0671, 9.5003),
            1,
        ),
        ("https://www.google.com/maps/search/Vaduz/@47.2,9.52,11z", VADUZ, 500),
        (
            "https://www.openstreetmap.org/node/315636971#map=19/47.14078/9.5225",
            (47.14078, 9.5225),
            9,
        ),
        *((code, VADUZ, 50) for code in ("8FVF4GRC+C9", "4GRC+C9 Vaduz", "32T 539500 5221000")),
        ("32TNT3950021000", VADUZ, 50),
    ],
)
def test_places(real_graph, text, point, within_m):
    engine = Engine(str(real_graph("li-liechtenstein.osm.pbf", index=False)))
    assert distance_m(engine.places.resolve(text)[:2], point) < within_m
