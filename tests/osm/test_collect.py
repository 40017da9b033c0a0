"""What `collect` takes from a map."""

from datetime import date

import osmium

from convroute.build.collect import collect
from convroute.model import ROAD_CLASSES
from tests.osm.map_files import saved

MAP = """\
n1 v1 Thighway=traffic_signals,source=survey x8 y50
n2 v1 Tcreated_by=JOSM,highway=traffic_signals x8.001 y50
n3 v1 Tbarrier=gate x8.002 y50
n3 v2 T x8.002 y50
n4 v1 Tbarrier=gate x8.001 y50.001
n5 v1 T x8.003 y50.001
w1 v1 t2020-05-06T07:08:09Z Thighway=primary Nn1,n2,n3
w2 v1 t2019-01-01T00:00:00Z Thighway=residential,access=no,name=Shut Nn2,n4
w3 v1 t2024-01-01T00:00:00Z Thighway=footway Nn3,n5
w4 v1 Thighway=track Nn4,n5
r1 v1 Ttype=restriction,restriction=no_u_turn Mw1@from,n2@via,w1@to
r2 v1 Ttype=restriction,restriction:conditional=no_u_turn%20%%40%%20%Su Mw1@from,n2@via,w1@to
"""


def collected(path, **options):
    return collect(path, lambda stage: None, **options)


def test_node_tags_are_the_newest_on_roads_without_noise(tmp_path):
    tags = collected(saved(tmp_path, MAP)).node_tags
    assert tags == {1: {"highway": "traffic_signals"}, 2: {"highway": "traffic_signals"}}


def test_closed_roads_that_touch_a_drivable_one_are_kept(tmp_path):
    data = collected(saved(tmp_path, MAP))
    closed = data.closed_ways
    assert closed.osm_id.tolist() == [2]
    assert ROAD_CLASSES[closed.road_class[0]] == "residential"
    assert data.ways.labels[closed.label[0]].name == "Shut"
    assert closed.node_id.tolist() == [2, 4]
    assert closed.position.tolist() == [[500_000_000, 80_010_000], [500_010_000, 80_010_000]]


def test_conditional_restrictions_are_kept(tmp_path):
    data = collected(saved(tmp_path, MAP))
    assert list(data.restrictions) == [1, 2]


def test_the_date_is_the_headers_or_else_the_newest_roads(tmp_path):
    assert collected(saved(tmp_path, MAP)).map_date == date(2020, 5, 6)
    assert collected(saved(tmp_path, "w1 Thighway=road Nn1,n2\n")).map_date is None
    header = osmium.io.Header()
    header.set("osmosis_replication_timestamp", "2025-02-03T04:05:06Z")
    with osmium.SimpleWriter(tmp_path / "dated.osm.pbf", header=header) as writer:
        osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(MAP.encode(), "opl")), writer)
    assert collected(tmp_path / "dated.osm.pbf").map_date == date(2025, 2, 3)


def test_the_caller_judges_the_ways(tmp_path):
    data = collected(saved(tmp_path, MAP), judge=lambda tags: "too narrow")
    assert data.skipped == {"ways: too narrow": 4}
