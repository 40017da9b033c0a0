"""Points and areas from GeoJSON, Shapefiles, GeoPackages and KML, in any declared system."""

import json
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from pyogrio.raw import write
from pyproj import Transformer

from convroute.errors import InputError, UsageError
from convroute.inputs.areas import read_area
from convroute.inputs.lists import read_points
from tests.inputs.test_lists import read_trips
from tests.inputs.test_workbooks import zipped

BOX = shapely.box(9.51, 47.13, 9.53, 47.15)
SPOT = shapely.Point(9.52, 47.14)
KML = """<?xml version="1.0"?><kml xmlns="http://earth.google.com/kml/2.1"><Document>
<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>
<Folder><Placemark id="x"><name>Sé</name><Point><coordinates>9.52,47.14,0</coordinates></Point>
<ExtendedData><Data name="tons"><value>3</value></Data></ExtendedData></Placemark></Folder>
<Folder><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>
9.51,47.13 9.53,47.13 9.53,47.15 9.51,47.15 9.51,47.13</coordinates></LinearRing></outerBoundaryIs>
</Polygon></Placemark></Folder></Document></kml>"""


def moved(geometry, crs):
    convert = Transformer.from_crs(4326, crs, always_xy=True).transform
    return shapely.transform(geometry, lambda xy: np.column_stack(convert(*xy.T)))


def save_layer(path, geometry, crs="EPSG:4326", **options):
    shapes, ids = shapely.to_wkb([moved(geometry, crs)]), [np.array(["Sé"], object)]
    write(path, shapes, ids, ["id"], crs=crs, geometry_type=geometry.geom_type, **options)
    return str(path)


def geojson(geometry, crs=None, **feature):
    features = [{"type": "Feature", "geometry": geometry.__geo_interface__, **feature}]
    declared = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", "features": features, **declared})


def assert_is_box(area):
    assert area.hausdorff_distance(BOX) < 1e-5


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:2056"])
@pytest.mark.parametrize("suffix", [".shp", ".gpkg", ".kml", ".geojson"])
def test_formats(tmp_path, suffix, crs):
    driver = "KML" if suffix == ".kml" else None
    path = save_layer(tmp_path / f"area{suffix}", BOX, crs, driver=driver)
    assert_is_box(read_area(path, pytest.fail))
    path = save_layer(tmp_path / f"points{suffix}", SPOT, crs, driver=driver)
    (point,) = read_points(path, crs="EPSG:3857", warn=pytest.fail)
    assert point.place == pytest.approx((47.14, 9.52))
    assert suffix == ".kml" or point.id == "Sé"


def test_declared_systems_of_areas():
    ed50 = moved(BOX, "EPSG:4230")
    assert ed50.hausdorff_distance(BOX) > 1e-3
    assert_is_box(read_area(geojson(ed50, "urn:ogc:def:crs:EPSG::4230"), pytest.fail))
    assert_is_box(read_area(f"SRID=4230;{ed50.wkt}"))
    assert_is_box(read_area(SimpleNamespace(__geo_interface__=ed50.__geo_interface__, crs=4230)))
    assert read_area(geojson(BOX, "urn:ogc:def:crs:OGC:1.3:CRS84")).equals(BOX)
    with pytest.raises(UsageError, match="'EPSG:1', is not known"):
        read_area(geojson(BOX, "EPSG:1"))


def test_a_long_side_bends_with_its_system():
    area = read_area(f"SRID=32632;{shapely.box(3e5, 5e6, 7e5, 5.2e6).wkt}")
    lon, lat = Transformer.from_crs(32632, 4326, always_xy=True).transform(5e5, 5.2e6)
    assert area.exterior.distance(shapely.Point(lon, lat)) < 1e-5


def test_a_declared_ballpark_system_gives_a_warning(save):
    said, spot = [], shapely.Point(301338, 2771379)
    read_area(geojson(spot.buffer(100), "EPSG:3828"), said.append)
    read_points(save(geojson(spot, "EPSG:3828")), warn=said.append)
    assert ["ballpark" in warning for warning in said] == [True, True]


def test_geojson_points(save):
    text = geojson(SPOT, id=7, properties={"name": "A", "lat": 0, "open": True})
    (point,) = read_points(save(text, "utf-16"))
    assert point[:3] == (1, "7", (47.14, 9.52))
    assert point.columns == ["id", "name", "open", "lat", "lon"]
    assert point.cells == ["7", "A", "true", "47.14", "9.52"]
    lines = save(f"{shapely.to_geojson(SPOT)}\n" * 2)
    assert [point.id for point in read_points(lines)] == ["1", "2"]


def test_trips_go_by_attributes(save):
    path = save(geojson(SPOT, properties={"from": "A", "to": "B"}))
    assert read_trips(path)[0][2:] == ("A", "B", None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"type": ', "not valid GeoJSON"),
        ('{"type": "FeatureCollection", "features": []}', "is empty"),
        (geojson(BOX), "no points"),
        (geojson(moved(SPOT, "EPSG:2056")), "--crs"),
        (geojson(SPOT, "EPSG:1"), "not known"),
        ('<?xml version="1.0"?><gpx/>', "not KML"),
        (KML[:-9], "cannot be read as KML"),
        ("SQLite format 3\0" + "x" * 200, "cannot be read as GeoPackage"),
        ("\0\0\x27\x0a" + "x" * 200, r"no \.shx"),
    ],
    ids=range(9),
)
def test_bad_files(save, text, message):
    with pytest.raises(InputError, match=message):
        read_points(save(text))


@pytest.mark.parametrize(
    "content", [KML.encode(), KML.encode("utf-16"), zipped({"doc.kml": KML})], ids=range(3)
)
def test_kml_is_read_across_folders_and_follows_no_link(save, tmp_path, content):
    (tmp_path / "other.kml").write_text(KML.replace("9.5", "8.5"), "utf-8")
    said = []
    (point,) = read_points(save(content), columns={"id": "name"}, warn=said.append)
    assert (point.id, point.cells) == ("Sé", ["Sé", "3", "47.14", "9.52"])
    assert "not one point" in said[0]
    assert read_area(save(content)).equals(BOX)


def test_the_parts_of_a_shapefile(save, tmp_path):
    path = save_layer(tmp_path / "a.shp", SPOT, "EPSG:2056")
    parts = {f"in/{part.name.upper()}": part.read_bytes() for part in tmp_path.iterdir()}
    assert read_points(save(zipped(parts)))[0].place == pytest.approx((47.14, 9.52))
    (tmp_path / "a.prj").unlink()
    said = []
    (point,) = read_points(path, crs="EPSG:2056", warn=said.append)
    assert point.place == pytest.approx((47.14, 9.52))
    assert "no .prj" in said[0]


def test_the_layer_that_fits_is_read(tmp_path):
    path, said = tmp_path / "all.gpkg", []
    for name, geometry in {"shops": SPOT, "zone": BOX, "region": BOX.buffer(1)}.items():
        save_layer(path, geometry, layer=name)
    assert read_area(path, said.append).equals(BOX)
    assert "only 'zone'" in said[0]
    assert read_points(str(path), warn=pytest.fail)[0].place == (47.14, 9.52)


def test_a_path_is_only_a_local_file(tmp_path, monkeypatch):
    real = save_layer(tmp_path / "a.gpkg", BOX)
    (tmp_path / "a.zip").write_bytes(zipped({"a.gpkg": (tmp_path / "a.gpkg").read_bytes()}))
    with pytest.raises(InputError, match="Cannot read"):
        read_area(f"/vsizip/{tmp_path}/a.zip/a.gpkg")
    (tmp_path / "b.shp").write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{real}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    with pytest.raises(InputError, match="is not GeoJSON"):
        read_area(tmp_path / "b.shp")
    monkeypatch.chdir(tmp_path)
    assert read_area((tmp_path / "a.gpkg").rename("odd.zip!a")).equals(BOX)


def test_without_the_extra(save, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    with pytest.raises(UsageError, match=r"pip install 'convroute\[gis\]'"):
        read_area(save(KML))
    assert read_points(save(geojson(SPOT)))[0].place == (47.14, 9.52)
