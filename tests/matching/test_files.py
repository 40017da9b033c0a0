"""Files of traces, as loggers and exports write them."""

import gzip
import json

import pytest

from convroute import InputError, UsageError
from convroute.inputs.traces.json_stream import features_in
from convroute.inputs.traces.reading import open_traces
from convroute.inputs.traces.times import seconds_of

POINTS = [(41.1, -8.6), (41.2, -8.5)]
LINE = {"type": "LineString", "coordinates": [[-8.6, 41.1], [-8.5, 41.2]]}
TIMES = ["2026-12-21T08:00:00Z", "2026-12-21T08:00:15Z"]
GPX = f"""
<?xml version="1.0" encoding="UTF-8"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>{TIMES[0]}</time></metadata>
<wpt lat="1" lon="1"><name>Home</name></wpt><trk><name>é</name>
<trkseg><trkpt lat="41.1" lon="-8.6"><name>x</name><time>{TIMES[0]}</time></trkpt></trkseg>
<trkseg><trkpt lat="41.2" lon="-8.5"><time>{TIMES[1]}</time></trkpt></trkseg></trk></gpx>"""


def feature(geometry, **properties):
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features):
    return json.dumps({"features": features, "type": "FeatureCollection"})


@pytest.fixture
def read(tmp_path):
    def traces(content, **options):
        path = tmp_path / "traces"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with open_traces(str(path), **options) as file:
            return list(file.traces)

    return traces


TIMED = {
    "gpx": GPX,
    "gpx in utf-16": GPX.encode("utf-16"),
    "gpx in latin-1": GPX.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "gzip": gzip.compress(GPX[:99].encode()) + gzip.compress(GPX[99:].encode()),
    "line": collection(feature(LINE, name="é", coordTimes=TIMES)),
    "nested times": json.dumps(feature(LINE, id="é", coordinateProperties={"times": TIMES})),
    "points": collection(
        *(
            feature({"type": "Point", "coordinates": xy}, trip_id="é", timestamp=time)
            for xy, time in zip(LINE["coordinates"], TIMES, strict=True)
        )
    ),
    "csv": "trip,lat,lon,time\né,41.1,-8.6,100\né,41.2,-8.5,115\n",
    "backwards": "trip,lat,lon,time\né,41.2,-8.5,115\né,,,110\né,41.1,-8.6,100\n",
    "spreadsheet": "Trips\n\nVehicle ID;Date;Time;Latitude;Longitude\n"
    "é;21.12.2026;23:59:50;41,1;-8,6\né;22.12.2026;00:00:05;41,2;-8,5\n",
    "milliseconds": "id,time_ms,lat,lng\né,0,41.1,-8.6\né,15000,41.2,-8.5\n",
    "wkt points": "track,t,geometry\né,0,POINT (-8.6 41.1)\né,15,POINT (-8.5 41.2)\n",
}
UNTIMED = {
    "bare line": json.dumps(LINE),
    "list": json.dumps([feature(LINE)]),
    "waypoints": '<gpx><wpt lat="41.1" lon="-8.6"/><wpt lat="41.2" lon="-8.5"/></gpx>',
    "ids that count rows": "id,lat,lon\n7,41.1,-8.6\n8,41.2,-8.5\n",
    "some times": "lat,lon,time\n41.1,-8.6,\n41.2,-8.5,5\n",
    "polyline": f'seconds,polyline\n15,"{LINE["coordinates"]}"\n',
    "wkt line": 'WKT,a\n"LINESTRING Z (-8.6 41.1 0, -8.5 41.2 0)",b\n',
}


@pytest.mark.parametrize("name", [*TIMED, *UNTIMED])
def test_every_form_gives_the_same_trace(read, name):
    ((trace_id, trace, error, _),) = read((TIMED | UNTIMED)[name])
    assert (trace_id, error) == ("é" if name in TIMED else "1", None)
    assert list(zip(trace.lats, trace.lons, strict=True)) == POINTS
    assert [time - trace.times_s[0] for time in trace.times_s] == [0, 15] * (name in TIMED)


@pytest.mark.parametrize(
    "times",
    [
        ("1766304000000", "1766304015000"),
        ("1766304000000000000", "1766304015000000000"),
        ("0,5", "15,5"),
        ("46012.5", str(46012.5 + 15 / 86400)),
        ("20261221235950", "20261222000005"),
        ("2026-12-21 08:00:00 UTC", "2026-12-21T09:00:15+01:00"),
        ("2026/12/21 8:00:00", "2026/12/21 8:00:15"),
        ("01/02/2026 11:59:50 PM", "01/03/2026 12:00:05 AM"),
        ("01/02/26 23:59:50", "02/02/26 00:00:05"),
        ("23:59:50", "0:00:05"),
        ("30 Jun 2013 23:59:50", "July 1, 2013 00:00:05"),
    ],
)
def test_times(times):
    first, second = seconds_of(times)
    assert second - first == pytest.approx(15, abs=0.001)


@pytest.mark.parametrize("times", [("5", "soon"), ("nan", "1"), ("31/31/2026 8:00", "8:00")])
def test_bad_times(times):
    with pytest.raises(UsageError, match="cannot be read"):
        seconds_of(times)


def test_trips_whose_rows_are_mixed(read):
    rows = [f"{car},1,{lat},{lon}" for lat, lon in POINTS for car in "ab"]
    traces = read("\n".join(["car,trip,lat,lon", *rows]))
    assert [(each.id, len(each.trace.lats)) for each in traces] == [("a/1", 2), ("b/1", 2)]


def test_a_trip_that_comes_back_late_is_told_of(read):
    warnings = []
    rows = "a,1,1\n" + "b,1,1\n" * 40_000 + "a,1,1\n"
    assert [each.id for each in read("trip,lat,lon\n" + rows, warn=warnings.append)] == [*"aba"]
    assert "Sort the list by trip" in warnings[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("trip,lat,lon\na,1,x\nb,1,1\n", "Row 2"),
        ("trip,lat,lon\na,95,1\nb,1,1\n", "Fix 0"),
        ("trip,lat,lon,time\na,1,1,noon\nb,1,1,5\n", "noon"),
        ('trip,polyline\na,"[[1,"\nb,"[[1,1]]"\n', "not a line"),
        (collection(feature(None), feature(LINE)), "Feature 1"),
        (collection(feature(LINE, times=[1]), feature(LINE)), "1 times for 2"),
        ('<gpx><trk><trkseg><trkpt lat="1"/></trkseg></trk><rte/></gpx>', "lat or lon"),
    ],
)
def test_a_bad_trace_fails_alone(read, content, words):
    bad, good = read(content)
    assert words in bad.error
    assert (bad.trace, good.error) == (None, None)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "empty"),
        ("lat,lon\n", "no trace"),
        ("a,b\n1,2\n", "lat,lon"),
        (GPX[:-20], "not valid GPX"),
        ('<!DOCTYPE gpx [<!ENTITY a "b">]><gpx/>', "entities"),
        ("<osm/>", "not GPX"),
        (collection(feature(LINE))[:-40], "not valid GeoJSON"),
        ('{"a":' + "[" * 100_000, "not valid GeoJSON"),
        (gzip.compress(b"lat,lon\n" + b"1,1\n" * 99)[:-9], "gzip"),
    ],
    ids=range(9),
)
def test_a_bad_file(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_projected_coordinates(read):
    line = {"type": "LineString", "coordinates": [[0, 0], [111_319.49, 0]]}
    declared = json.dumps({"crs": "EPSG:3857", "features": [line]})
    for (named,) in (read(declared), read("x,y\n0,0\n111319.49,0\n", crs="EPSG:3857")):
        assert list(named.trace.lons) == pytest.approx([0, 1])


def test_geojson_is_read_as_it_arrives_in_pieces_of_any_size():
    text = json.dumps({"n": 12.5e3, "features": [feature(LINE, n=n) for n in range(50)]})
    pieces = iter(text)
    features = features_in(pieces, "text")
    assert [next(features).properties["n"] for _ in range(3)] == [0, 1, 2]
    assert len(list(pieces)) > len(text) / 2
