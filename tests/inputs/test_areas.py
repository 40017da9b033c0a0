import json
from types import SimpleNamespace

import numpy as np
import pytest
import shapely

from convroute.errors import InputError, UsageError
from convroute.inputs import areas
from convroute.inputs.areas import read_area

BOX = shapely.box(-8.7, 41.1, -8.5, 41.2)
FRAME = shapely.box(0, 0, 4, 4).difference(shapely.box(1, 1, 3, 3))
FEATURE = {"type": "Feature", "properties": {"name": "Sé"}, "geometry": FRAME.__geo_interface__}
LABEL = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [9, 9]}}
COLLECTION = {
    "type": "FeatureCollection",
    "features": [LABEL, FEATURE, {"type": "Feature", "geometry": None}],
}
POLY = "Sé\n1\n 0 0\n 4.0E+00 0\n 4 4\n 0 4\nEND\n!2\n 1 1\n 3 1\n 3 3\n 1 3\n 1 1\nEND\nEND\n"


@pytest.mark.parametrize(
    "area",
    [
        "-8.7,41.1,-8.5,41.2",
        "[-8.7, 41.1, -8.5, 41.2]",
        "−8.7 41.1 −8.5 41.2",
        "-8,7;41,1;-8,5;41,2",
        BOX.bounds,
        np.array(BOX.bounds),
        BOX,
        BOX.wkt,
        shapely.force_3d(BOX),
        BOX.__geo_interface__,
        SimpleNamespace(__geo_interface__=BOX.__geo_interface__),
    ],
)
def test_values(area):
    assert read_area(area).equals(BOX)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        shapely.to_geojson(FRAME),
        json.dumps(FEATURE, ensure_ascii=False),
        json.dumps(COLLECTION, indent=1),
        f"\nSRID=4326;{FRAME.wkt}\n",
        POLY,
    ],
    ids=["geometry", "feature", "collection", "wkt", "poly"],
)
def test_files_are_told_by_content(tmp_path, text, encoding):
    path = tmp_path / "area.txt"
    path.write_text(text, encoding, newline="\r\n")
    assert read_area(path).equals(FRAME)
    assert read_area(str(path)).equals(FRAME)


def test_box_across_longitude_180():
    area = read_area("176,-20,-178,-15")
    assert [part.bounds for part in shapely.normalize(area).geoms] == [
        (176, -20, 180, -15),
        (-180, -20, -178, -15),
    ]


@pytest.mark.parametrize(
    ("wkt", "square_degrees"),
    [
        ("POLYGON((0 0,2 2,2 0,0 2,0 0))", 2),
        ("MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))", 7),
        ("POLYGON((0 0,2 0,2 2,0 2,0 0),(1 1,3 1,3 3,1 3,1 1))", 3),
    ],
    ids=["bow tie", "overlapping parts", "stray hole"],
)
def test_repairs(wkt, square_degrees):
    area = read_area(wkt)
    assert area.is_valid
    assert area.area == pytest.approx(square_degrees)


@pytest.mark.parametrize(
    ("area", "message"),
    [
        ("", "four numbers"),
        ("1,2,3", "four numbers"),
        ((1, 2, 3, None), "four numbers"),
        ("nan,1,2,3", "outside"),
        ("0,0,1,91", "outside"),
        ("0,2,1,1", "SOUTH greater"),
        ("-8.5,41.1,-8.7,41.2", "WEST greater"),
        ("1,1,1,2", "nothing"),
        (shapely.Point(1, 2), "nothing"),
        (shapely.LineString([(0, 0), (1, 1)]), "a line"),
        (shapely.box(5e5, 4e6, 6e5, 5e6), "degrees"),
        ({"type": "Polygon"}, "GeoJSON"),
        (None, "NoneType"),
    ],
)
def test_bad_values(area, message):
    with pytest.raises(UsageError, match=message):
        read_area(area)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not GeoJSON, WKT"),
        ("<svg/>", "not GeoJSON, WKT"),
        ("<kml/>", "no placemarks"),
        ('{"type": ', "not valid JSON"),
        ('{"type": "Topology"}', "not valid GeoJSON"),
        ("POLYGON((0 0,1 1", "not valid WKT"),
        ("POLYGON((0 0,1 nan,1 0,0 0))", "degrees"),
        (POLY.removesuffix("END\n"), "cut short"),
        (POLY.replace("4 4", "4 x"), "line 5"),
    ],
)
def test_bad_files(tmp_path, text, message):
    path = tmp_path / "area"
    path.write_text(text, "utf-8")
    with pytest.raises(InputError, match=message):
        read_area(path)


def test_missing_and_oversized_files(tmp_path, monkeypatch):
    path = tmp_path / "area.wkt"
    with pytest.raises(InputError, match="Cannot read"):
        read_area(str(path))
    path.write_text(BOX.wkt)
    monkeypatch.setattr(areas, "MAX_AREA_BYTES", 10)
    with pytest.raises(InputError, match="Simplify"):
        read_area(path)
