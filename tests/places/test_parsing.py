import subprocess
import sys
from pathlib import Path

import pytest

from convroute.errors import UsageError
from convroute.limits import MAX_PLACE_CHARS
from convroute.places.parsing import check_crs, check_point, parse_place

PORTO = (41.15, -8.61)
OSM = "https://www.openstreetmap.org"
GOOGLE = "https://www.google.com/maps"


@pytest.mark.parametrize(
    "text",
    [
        "41.15,-8.61",
        " +41.15 , -8.61\n",
        "41.15 -8.61",
        "41.15\t-8.61",
        "(41.15, -8.61)",
        "[41.15, -8.61]",
        '"41.15,-8.61"',
        "41,15;-8,61",
        "41,15 -8,61",
        "41,15, -8,61",
        "41.15/-8.61",
        "\u200e41.15,\u00a0−8.61",
        "４１．１５，－８．６１",
        "41.15°, -8.61°",
        "41.15N 8.61W",
        "41.15n,8.61w",
        "8.61W 41.15N",
        "N41.15 W8.61",
        "W 8,61, N 41,15",
        "41.15° N, 8.61° W",
        "41°09'00\"N 8°36'36\"W",
        "41°9′N 8°36′36″W",
        "41º 09’ 00” N, 8º 36’ 36’’ W",
        "41°09' -8°36'36\"",
        "N 41° 09.000 W 008° 36.600",
        "41 9 0 N 8 36 36 W",
        "41:09:00N 8:36:36W",
        "POINT (-8.61 41.15)",
        "POINT Z (-8.61 41.15 80)",
        "SRID=4326;POINT(-8.61 41.15)",
        "lat: 41.15, lon: -8.61",
        "Longitude -8,61 Latitude 41,15",
        '{"lat": 41.15, "lng": -8.61}',
        "geo:41.15,-8.61",
        "GEO:41.15,-8.61,80;crs=WGS84;u=35",
        "geo:41.15,-8.61?z=12",
        "geo:0,0?q=41.15,-8.61(Home)",
        f"{OSM}/?mlat=41.15&mlon=-8.61#map=9/40/-7",
        f"{OSM}/search?query=41.15%2C-8.61#map=9/40/-7",
        "<osm.org/?mlat=41.15&mlon=-8.61>",
        f"{GOOGLE}/place/Porto/@40,-7,9z/data=!3m1!8m2!3d41.15!4d-8.61!16s",
        f"{GOOGLE}/place/41%C2%B009'00.0%22N+8%C2%B036'36.0%22W/@40,-7,9z",
        f"{GOOGLE}/search/41.15,+-8.61",
        f"{GOOGLE}/search/?api=1&query=41.15%2C-8.61",
        f"{GOOGLE}/dir/?api=1&destination=41.15,-8.61",
        "maps.google.co.uk/?ll=40,-7&q=loc:41.15,-8.61",
    ],
)
def test_spellings_of_one_point(text):
    assert parse_place(text) == pytest.approx(PORTO, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("48,16", (48, 16)),
        ("-90,180", (-90, 180)),
        ("33.9S 151.2E", (-33.9, 151.2)),
        ("-0°30' -0°15'", (-0.5, -0.25)),
        ("1e-3 2e-3", (0.001, 0.002)),
        ("https://osm.org/go/0EEQjE--?m=", (51.511, 0.055)),
    ],
)
def test_other_points(text, point):
    assert parse_place(text) == pytest.approx(point, abs=5e-4)


@pytest.mark.parametrize(
    ("text", "node_id"),
    [
        ("node:5", 5),
        (" Node: -7 ", -7),
        (f"node:{2**63 - 1}", 2**63 - 1),
        (f"node:{-(2**63)}", -(2**63)),
        (f"{OSM}/node/123", 123),
    ],
)
def test_nodes(text, node_id):
    assert parse_place(text) == node_id


@pytest.mark.parametrize(
    "name",
    [
        *("A1", "N 13", "N-13", "E 45", "N 101-2", "101", "4470-123", "5th Avenue", "台北", "Nan"),
        *("Rua 25 de Abril, Porto", "1º de Maio", "Rua do Sol, 12", "N 13, Maia", "Sens", "Ñ"),
        *("'s-Hertogenbosch", "Rua D’Ouro", "Nodeland"),
        *("9490 Vaduz", "12 N Front St", "4 E 5 St", "400 E 500 S", "95 N 10 E", "114 55", "9490"),
        *("12 E St 9490", "5 E ST 20001", "1st Av 1234", "N1 2SE", "NP20 4UR", "V6B 1A1", "C+C"),
        *("Walnut St + 3rd St", "Q8 + Shop", "3 1/2 St", "St.Gallen/Ost", "Flat 2: 10 High St"),
    ],
)
def test_names_stay_as_typed(name):
    assert parse_place(f" {name} ") == name


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "empty"),
        ("nan,1", "finite"),
        ("1 inf", "finite"),
        ("nan", "not a pair"),
        ("151.2,-33.9", "swap them to -33.9,151.2"),
        ("41,181", "Longitude 181"),
        ("532000,4555000", "--crs"),
        ("41.15", "not a pair"),
        ("41.15,", "not a pair"),
        ("41.15,abc", "not a pair"),
        ("4_1,8", "not a pair"),
        ("41.15,-8.61,100", "not a pair"),
        ("41,15,-8,61", "write 41.15,-8.61"),
        ("41.15N 8.61S", "not a pair"),
        ("41.15N -8.61W", "not a pair"),
        ("41°61'N 8°36'W", "not a pair"),
        ("41°09'N 8°36'O", "not a pair"),
        ("node:", "node id"),
        ("node:1.5", "node id"),
        (f"node:{2**63}", "node id"),
        ("geo:91,181", "Latitude"),
        ("geo:1,2;crs=moon", "WGS84"),
        (f"{OSM}/way/5", "no coordinates"),
        (f"{OSM}/directions?route=1,2;3,4#map=9/40/-7", "directions"),
        (f"{GOOGLE}/dir/Porto/Maia/@40,-7,9z", "directions"),
        (f"{GOOGLE}/place/?q=place_id:ChIJ", "no coordinates"),
        ("https://maps.app.goo.gl/abc", "full address"),
        ("https://example.org/@1,2", "not understood"),
        pytest.param("x" * (MAX_PLACE_CHARS + 1), "limit", id="too long"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(UsageError, match=message):
        parse_place(text)


@pytest.mark.parametrize(
    ("text", "crs", "point"),
    [
        ("500000,0", "EPSG:32629", (0, -9)),
        ("500000,0;0,0", "32629", (0, -9)),
        ("POINT(500000 0)", "epsg:32629", (0, -9)),
        ("-8.61,41.15", "EPSG:4326", PORTO),
        ("41.15N 8.61W", "EPSG:32629", PORTO),
        ("geo:41.15,-8.61", "EPSG:32629", PORTO),
    ],
)
def test_crs_applies_to_bare_numbers_only(text, crs, point):
    assert parse_place(text, crs) == pytest.approx(point, abs=1e-7)


@pytest.mark.parametrize("text", ["1e30,1e30", "nan,0"])
def test_point_outside_the_crs(text):
    with pytest.raises(UsageError, match="not a point in"):
        parse_place(text, "EPSG:32629")


@pytest.mark.parametrize("crs", ["", "EPSG:0", "foo", "EPSG:4978", "EPSG:5703", "\udcff"])
def test_unusable_crs(crs):
    with pytest.raises(UsageError, match="coordinate system"):
        check_crs(crs)


@pytest.mark.parametrize("point", [(91, 0), (0, float("nan")), (None, 1), (10**400, 0)])
def test_check_point_refuses(point):
    with pytest.raises(UsageError):
        check_point(*point)


def test_plain_places_import_nothing():
    script = (
        "import sys, convroute; before = set(sys.modules);"
        "from convroute.places.parsing import parse_place as p; p('1.5,2'); p('node:3');"
        "print(*set(sys.modules) - before)"
    )
    root = Path(__file__).parents[2]
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=root).split()
    allowed = {f"convroute.{name}" for name in ("errors", "limits", "places", "places.parsing")}
    assert set(loaded) <= allowed
