"""Headers beyond the plain ones, addresses over columns, and rows that are no data."""

import pytest

from convroute.errors import InputError, UsageError
from convroute.inputs.layouts import point_layout
from convroute.inputs.lists import open_points, read_points
from tests.inputs.test_lists import ENDS, HEADER, ROW, read_trips


def places(path, **options):
    return [(point.id, point.place) for point in read_points(path, **options)]


@pytest.mark.parametrize(
    "header",
    [
        "start station latitude,start station longitude,end station latitude,end station longitude",
        "Pickup Centroid Latitude,Pickup Centroid Longitude,Drop-off Lat,Drop-off Lon",
        "startStationLat,startStationLng,endStationLat,endStationLng",
        "Latitude of origin,Longitude of origin,Latitude of destination,Longitude of destination",
        "Startbreite,Startlänge,Zielbreite,Ziellänge",
        "from_lat,from_lon,to_lat_wgs84,to_lon_wgs84",
    ],
)
def test_inferred_trips(save, header):
    (row,) = read_trips(save(f"{header},start station id\n{ROW.strip()},5\n"), warn=pytest.fail)
    assert row[2:] == (*ENDS, None)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("stop_id,stop_name,stop_lat,stop_lon,zone_id\na,A,1,2,z", ("a", (1, 2))),
        ("stop_lat,stop_lon,kind\n1,2,address", ("1", (1, 2))),
        ("Breitengrad;Längengrad;Ort\n1;2;Vaduz", ("1", (1, 2))),
        ("id,geometry\na,POINT (2 1)", ("a", (1, 2))),
        ("WKT\nMULTIPOINT Z ((2 1 9))", ("1", (1, 2))),
        ("the_geom\n0101000020E61000000000000000000040000000000000F03F", ("1", (1, 2))),
        ('geom\n{"type":"Point","coordinates":[2,1]}', ("1", (1, 2))),
        ("id,geom\na,SRID=3857;POINT(0 0)", ("a", (0, 0))),
        ("Delivery Address\nSol, Porto", ("1", "Sol, Porto")),
        ("id,address,city\na,Landstrasse,Schaan", ("a", "Landstrasse, Schaan")),
        ("Straße;Nr.;PLZ;Ort\nStädtle;12;9490;Vaduz", ("1", "Städtle 12, 9490 Vaduz")),
        ("addr:housenumber,addr:street,addr:city\n12,Sol,", ("1", "Sol 12")),
        ("No,Name,Street,Town\n7,A,Sol,Porto", ("1", "Sol, Porto")),
        ("email address,street,zip\na@b.c,Sol,4000", ("1", "Sol, 4000")),
        ("billing city,shipping address,shipping city\nMaia,Sol,Porto", ("1", "Sol, Porto")),
        ("address,city\nRua do Porto,Porto", ("1", "Rua do Porto, Porto")),
    ],
)
def test_inferred_points(save, text, point):
    assert places(save(text), warn=pytest.fail) == [point]


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("stop_id,lat,lon\na,1,2", ("1", (1, 2))),
        ("address,stop_lat,stop_lon,geometry\nSol,1,2,POINT (2 1)", ("1", "Sol")),
        ("place,city\nMaia,Porto", ("1", "Maia")),
        ("address;zip;city\nSol 12, Porto;4000;PORTO", ("1", "Sol 12, Porto")),
        ("address;city\nSol 12 Porto;Porto", ("1", "Sol 12 Porto")),
        ("address;city\n41.1,-8.6;Porto", ("1", "41.1,-8.6")),
        ("Delivery address,March\nid,lat,lon\na,1,2", ("a", (1, 2))),
        ("City, March\nplace\nMaia", ("1", "Maia")),
        ("name,lat,lon\nTotal,1,2", ("1", (1, 2))),
        ("name,place\nTotal,Maia", ("1", "Maia")),
    ],
)
def test_plain_names_count_first(save, text, point):
    assert places(save(text), warn=pytest.fail) == [point]


def test_each_end_has_its_own_address(save):
    text = "from street,from city,to_address,to_zip,to_city\nSol,Porto,Paz 3,4470,Maia\n"
    assert read_trips(save(text))[0][2:4] == ("Sol, Porto", "Paz 3, 4470 Maia")


@pytest.mark.parametrize(
    ("text", "place", "warning"),
    [
        ("where,city\nSol,Porto", "Porto", "--column street="),
        ("No,Street,City\n7,Sol,Porto", "Sol, Porto", "--column number="),
    ],
)
def test_a_doubtful_address_gives_a_warning(save, text, place, warning):
    said = []
    assert places(save(text), warn=said.append) == [("1", place)]
    assert warning in said[0]


@pytest.mark.parametrize(
    ("columns", "point"),
    [
        ({"id": "name"}, ("Depot", (1, 2))),
        ({"lat": "lon", "lon": "lat"}, ("1", (2, 1))),
        ({"place": "NAME", "id": "name"}, ("Depot", "Depot")),
        ({"street": "街", "number": "lat"}, ("1", "Sol 1, Porto")),
        ({"place": "街", "town": "name"}, ("1", "Sol, Depot")),
    ],
)
def test_chosen_columns(save, columns, point):
    path = save("name,lat,lon,街,city\nDepot,1,2,Sol,Porto\n")
    assert places(path, columns=columns, warn=pytest.fail) == [point]


def test_a_chosen_column_must_be_there_unless_it_is_for_another_list(save):
    path, said = save("id,lat,lon\na,1,2\n"), []
    with pytest.raises(InputError, match=r"no column 'name'. The columns seen are 'id', 'lat'"):
        read_points(path, columns={"id": "name"})
    with pytest.raises(UsageError, match=r"no role 'from_lat' .* place, lat, lon"):
        read_points(path, columns={"from_lat": "lat"})
    found = places(path, columns={"id": "name"}, may_lack_columns=True, warn=said.append)
    assert found == [("a", (1, 2))]
    assert "no column 'name'" in said[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Shops\nname;where\nA;Main Street\nB;City\n", "row 2: .* seen are 'name', 'where'"),
        ("home_lat,work_lon\n1,2\n", "seen are 'home_lat', 'work_lon'"),
        ("a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n", "--column lat=NAME"),
        ("POINT_X,POINT_Y,city\n1,2,Porto\n", "--crs"),
        ("street,city\n,Porto\n", "street is empty"),
        ("geometry\nLINESTRING (0 0, 1 1)\n", "is not a point"),
    ],
)
def test_refusals(save, text, message):
    with pytest.raises(InputError, match=message):
        read_points(save(text))


@pytest.mark.parametrize(
    "text",
    [
        f"id,{HEADER}1,{ROW}2,{ROW}Total,82.3,-17.22,82.7,-17.48\n",
        f"id,{HEADER}1,{ROW}2,{ROW}Average:,{ROW}",
        f"{HEADER}{ROW}{ROW}Total,-17.22,82.7,-17.48\n",
        "from,to,tons\na,b,1\nc,d,2\nTOTAL,,3\n",
    ],
)
def test_a_row_of_totals_is_left_out(save, text):
    said = []
    assert [row.number for row in read_trips(save(text), warn=said.append)] == [2, 3]
    assert "row 4 is taken for a row of totals" in said[0]


def test_a_markdown_fence_is_no_row(save):
    assert places(save("```csv\nid,place\nt,Tarvik\n```\n")) == [("t", "Tarvik")]


@pytest.mark.parametrize("text", ["x,y\n{0},{1}\n{0},{1}", "wkt\nPOINT({0} {1})\nPOINT({0} {1})"])
def test_a_ballpark_transformation_warns_once(save, text):
    said = []
    read_points(save(text.format(301338, 2771379)), crs="EPSG:3828", warn=said.append)
    assert ["ballpark" in warning for warning in said] == [True]


def test_points_keep_their_cells(save):
    (point,) = read_points(save("Name;lat;lon;note\n A ;1,5;2\n"))
    assert (point.columns, point.cells) == (["Name", "lat", "lon", "note"], [" A ", "1,5", "2", ""])


def test_another_layout_is_read_row_by_row(save):
    layout = point_layout("lat,lon,time", time=("time", "timestamp"), trip=("trip id",))
    path = save("Trip_ID,GPS Lat,GPS Lon,when\na,1,2,9:00\na,x,2,9:01\n")
    with open_points(path, layout, columns={"time": "when"}) as points:
        rows = iter(points)
        assert points.roles == {"time": 3, "trip": 0}
        assert next(rows).place == (1, 2)
        with pytest.raises(InputError, match="row 3"):
            next(rows)
