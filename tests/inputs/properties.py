"""What must hold for any input at all. Hypothesis and atheris both drive these."""

from contextlib import suppress

from convroute.errors import ConvrouteError
from convroute.inputs.areas import read_area
from convroute.inputs.lists import open_trips, read_points
from convroute.places.parsing import parse_place
from convroute.places.readings import Reading

CRS_CHOICES = (None, None, "EPSG:32629", "EPSG:4326")
ENCODING_CHOICES = (None, None, None, "utf-16", "cp1251", "shift_jis", "iso2022_jp")

PLACE_PIECES = (
    *"0159.,;:-+ NSEWe°'\"()/_−″²٣İ\0",
    *("41.15", "nan", "inf", "node:", "geo:", "?q=", "POINT(", "https://", "[", "%", "@"),
    *("osm.org/", "go/", "node/", "#map=1/", "?mlat=", "&mlon=", "google.com/", "!3d", "!4d"),
    *("maps.apple.com/", "waze.com/", "bing.com/", "dir/", "?ll=", "?rtp=", "~", "pos.", "ul/h"),
    *("8FVF", "4GRC+C9", "00", "32T", "NT", "539500", "5221000", "lat", "lon", "SRID=1;"),
)
LIST_HEADERS = (
    *("", "from,to\n", "lat;lon;id\n", "place\n", "x\ty\n", "from_x;from_y;to_x;to_y\n"),
    *("from_lat,from_lon,to_lat,to_lon\n", "lat1 lon1 lat2 lon2\n", "id,geometry\n"),
    *("street,no,zip,city\n", "stop_id,stop_lat,stop_lon\n", '{"type":"Point","coordinates":['),
)
LIST_PIECES = (
    *",;\t \"\r\n\ufeff\0-.'éN°",
    *("1", "41.15", "500", "1,2,3,4\n", "sep=", "nan", "Total", "POINT(", ")", "]}"),
)


def check_place(text, crs):
    with suppress(ConvrouteError):
        place = parse_place(text, crs)
        if isinstance(place, Reading):
            place = place.view if place.target is None else place.target
        if isinstance(place, int):
            assert -(2**63) <= place < 2**63
        else:
            _assert_place(place)


def check_list(path, encoding, crs):
    with suppress(ConvrouteError), open_trips(path, encoding=encoding, crs=crs) as trips:
        last_number = 0
        for chunk in trips.chunks(3):
            assert 1 <= len(chunk) <= 3
            for row in chunk:
                assert row.number > last_number
                assert len(row.cells) == len(trips.columns)
                last_number = row.number
                if row.error is None:
                    _assert_place(row.origin)
                    _assert_place(row.destination)
    with suppress(ConvrouteError):
        for point in read_points(path, encoding=encoding, crs=crs):
            _assert_place(point.place)


def check_area(value):
    with suppress(ConvrouteError):
        area = read_area(value)
        assert area.geom_type in ("Polygon", "MultiPolygon")
        assert area.is_valid
        assert not area.is_empty


def _assert_place(place):
    if isinstance(place, str):
        assert place
        assert place == place.strip()
    else:
        assert abs(place[0]) <= 90
        assert abs(place[1]) <= 180
