"""The route and nearest services give what the Router gives, in OSRM's form."""

import random
from itertools import pairwise

import pytest
import shapely

from convroute.routing.result.figures import SCALAR_KEYS
from convroute.sphere import distance_m
from tests.drawn import FERRY, LOW, MOTORWAY, ONE_WAY
from tests.server.clients import Local, decoded, spelt

BLOCK = """
    a--------b
    |   n    |
    c-p----q-d---x
    |   s    |
    e--------f
"""
BLOCK_WAYS = {"ab": LOW, "ace": LOW, "bdf": LOW, "ef": LOW, "cd": LOW | {"name": "Mid"}, "dx": LOW}


@pytest.fixture(scope="module")
def trips(sample):
    west, south, east, north = sample._engine.file.facts["bounds"]
    rng = random.Random(1)
    points = []
    while len(points) < 60:
        near = sample.find((rng.uniform(south, north), rng.uniform(west, east)))
        points += [(round(each.lat + 1e-4, 6), round(each.lon, 6)) for each in near[:1]]
    return [points[at : at + 2 + at % 2] for at in range(0, 57, 3)]


@pytest.fixture
def block(draw):
    return draw(BLOCK, BLOCK_WAYS, cell_m=20)


def route_on(drawn, letters, query=""):
    url = f"/route/v1/car/{spelt(*map(drawn.at.get, letters))}?overview=full&geometries=geojson"
    return Local(drawn.graph).ask(url + (f"&{query}" if query else "")).json


def letters_of(drawn, answer):
    line = answer["routes"][0]["geometry"]["coordinates"]
    return "".join(
        name for at in line for name in drawn.at if distance_m(at[::-1], drawn.at[name]) < 0.5
    )


@pytest.mark.parametrize(
    ("profile", "query", "options"),
    [
        ("driving", "", {"algorithm": "exact"}),
        ("fastest", "", {"algorithm": "fastest"}),
        ("car", "&max_entries=0", {"max_entries": 0}),
        ("car", "&levels=3", {"algorithm": "exact", "levels": 3}),
        ("car", "&exclude=motorway,toll", {"algorithm": "exact", "avoid": "motorway,toll"}),
    ],
)
def test_routes_are_the_routers(api, sample, trips, profile, query, options):
    for stops in trips:
        answer = api.ask(f"/route/v1/{profile}/{spelt(*stops)}?overview=full{query}")
        expected = sample.route(stops[0], stops[-1], via=stops[1:-1], max_snap=1e5, **options)
        (route,) = answer.json["routes"]
        scalars = {key: getattr(expected, key) for key in (*SCALAR_KEYS, "levels", "shortcut_m")}
        assert route["convroute"] == pytest.approx(scalars, abs=0.02)
        assert route["duration"] == pytest.approx(expected.duration_s, abs=0.051)
        assert route["distance"] == pytest.approx(expected.distance_m, abs=0.051)
        lines = (
            shapely.LineString(decoded(route["geometry"])),
            shapely.LineString(expected.coordinates),
        )
        assert shapely.hausdorff_distance(*lines) < 1e-5
        assert len(route["legs"]) + 1 == len(answer.json["waypoints"]) == len(stops)


def test_the_three_geometries_agree_and_the_overview_is_near(api, trips):
    for stops in trips:
        url = f"/route/v1/car/{spelt(*stops)}"
        five, six, geojson, simple = (
            api.ok(url + query)["routes"][0]["geometry"]
            for query in (
                "?overview=full",
                "?overview=full&geometries=polyline6",
                "?overview=full&geometries=geojson",
                "?geometries=polyline6",
            )
        )
        full, simple = decoded(six, 6), decoded(simple, 6)
        pairs = zip(geojson["coordinates"], full, strict=True)
        assert max(distance_m(exact[::-1], rounded) for exact, rounded in pairs) < 0.08
        assert max(map(distance_m, decoded(five), full)) < 0.8
        assert (simple[0], simple[-1]) == (full[0], full[-1])
        assert set(simple) <= set(full)
        assert len(simple) < len(full) or len(full) < 10
        line = shapely.LineString(full)
        assert shapely.hausdorff_distance(line, shapely.LineString(simple)) < line.length / 500


@pytest.mark.parametrize("merges", [False, True])
def test_steps_and_annotations_add_up_to_their_leg(api, trips, merges):
    for stops in trips:
        query = "steps=true&annotations=true&overview=by_legs&geometries=polyline6"
        query += f"&waypoints=0;{len(stops) - 1}" * merges
        legs = api.ok(f"/route/v1/car/{spelt(*stops)}?{query}")["routes"][0]["legs"]
        assert len(legs) == (1 if merges else len(stops) - 1)
        for leg in legs:
            line, steps, annotation = decoded(leg["geometry"], 6), leg["steps"], leg["annotation"]
            types = [step["maneuver"]["type"] for step in steps]
            assert (types[0], types[-1]) == ("depart", "arrive")
            assert not {"depart", "arrive"} & set(types[1:-1])
            lines = [decoded(step["geometry"], 6) for step in steps]
            assert all(before[-1] == after[0] for before, after in pairwise(lines))
            assert {point for each in lines for point in each} == set(line)
            for key in ("duration", "distance"):
                assert sum(step[key] for step in steps) == pytest.approx(
                    leg[key], abs=len(steps) / 19
                )
                assert len(annotation[key]) == len(line) - 1
            assert sum(annotation["duration"]) == pytest.approx(leg["duration"], abs=0.11)
            assert sum(annotation["distance"]) == pytest.approx(leg["distance"], rel=1e-3)
            assert len(annotation["nodes"]) == len(line)
            assert leg["summary"]


def test_nodes_are_those_of_junctions(draw):
    drawn = draw("a-p-b-c-d-q-e\n    f", {"abcde": LOW, "bf": LOW})
    (leg,) = route_on(drawn, "pe", "annotations=nodes,speed")["routes"][0]["legs"]
    assert leg["annotation"]["nodes"] == [0, ord("b"), 0, 0, ord("e")]
    assert leg["annotation"]["speed"] == [16.7] * 4


def test_alternatives_are_the_routers(api, sample, trips):
    counts = []
    for origin, *_, destination in trips:
        routes = api.ok(f"/route/v1/car/{spelt(origin, destination)}?alternatives=2")["routes"]
        expected = sample.alternatives(origin, destination, 2)
        assert [r["convroute"]["duration_s"] for r in routes] == [r.duration_s for r in expected]
        counts.append(len(routes))
    assert max(counts) > 1


def test_a_bearing_chooses_the_direction_and_the_road(block):
    assert letters_of(block, route_on(block, "pq", "bearings=90,10;")) == "pq"
    assert letters_of(block, route_on(block, "pq", "bearings=270,10;")).startswith("pc")
    assert letters_of(block, route_on(block, "pq", "bearings=200,100;")).startswith("pc")
    assert letters_of(block, route_on(block, "pq", "bearings=;270,10")).endswith("dq")
    answer = route_on(block, "pq", "bearings=0,10;")
    assert answer["waypoints"][0]["distance"] == pytest.approx(40, abs=1)
    assert route_on(block, "pq", "bearings=0,10;&radiuses=30;")["code"] == "NoSegment"


@pytest.mark.parametrize(
    ("approach", "side", "is_direct"),
    [("curb", "s", True), ("curb", "n", False), ("opposite", "s", False), ("opposite", "n", True)],
)
def test_an_approach_chooses_the_side(draw, approach, side, is_direct):
    picture = BLOCK.replace("a--------b\n", "a--------b\n    |\n").replace(
        "    e-", "    |\n    e-"
    )
    drawn = draw(picture, BLOCK_WAYS, cell_m=20)
    (route,) = route_on(drawn, "p" + side, f"approaches=;{approach}")["routes"]
    assert (route["distance"] < 50) == is_direct
    one_way = draw(picture, BLOCK_WAYS | {"cd": ONE_WAY}, cell_m=20)
    assert route_on(one_way, "p" + side, f"approaches=;{approach}")["routes"][0]["distance"] < 50


def test_continue_straight_turns_back_only_where_it_must(block):
    assert letters_of(block, route_on(block, "cqp")) == "cqp"
    assert letters_of(block, route_on(block, "cqp", "continue_straight=true")).startswith("cqd")
    assert "cdc" not in letters_of(block, route_on(block, "cdc", "continue_straight=true"))
    assert letters_of(block, route_on(block, "qxq", "continue_straight=true")) == "qdxdq"


def test_a_turn_at_a_silent_stop_is_told(block):
    def manoeuvres(letters):
        (leg,) = route_on(block, letters, "steps=true&waypoints=0;2")["routes"][0]["legs"]
        return [step["maneuver"].get("modifier") for step in leg["steps"][1:-1]]

    assert manoeuvres("cpq") == []
    assert manoeuvres("cqp") == ["uturn"]
    assert manoeuvres("pdf") == ["right"]


def test_a_point_far_from_every_road_takes_the_nearest(draw):
    drawn = draw("a-b-c" + " " * 40 + "z", {"abc": LOW})
    answer = route_on(drawn, "az")
    assert letters_of(drawn, answer) == "abc"
    assert answer["waypoints"][1]["distance"] == pytest.approx(4100, rel=0.01)
    assert route_on(drawn, "az", "radiuses=;4000")["code"] == "NoSegment"
    assert route_on(drawn, "az", "radiuses=;4200")["code"] == "Ok"


def test_no_route_is_said_so(draw):
    drawn = draw(
        "a-b" + "~" * 30 + "c-d\n" + "\n" * 30 + "y-z",
        {"ab": LOW, "bc": FERRY, "cd": LOW, "yz": LOW},
    )
    assert route_on(drawn, "ad")["code"] == "Ok"
    assert route_on(drawn, "ad", "exclude=ferry")["code"] == "NoRoute"
    assert route_on(drawn, "az")["code"] == "NoRoute"


def test_a_radius_keeps_an_end_from_moving_to_a_road_that_connects(draw):
    drawn = draw("a-b-c-d\n\n  y-z", {"ab": LOW, "bc": LOW | {"name": "B"}, "cd": LOW, "yz": LOW})
    assert route_on(drawn, "az")["waypoints"][1]["distance"] == pytest.approx(200, abs=2)
    assert route_on(drawn, "dz", "radiuses=5;50")["code"] == "NoRoute"
    assert route_on(drawn, "dz", "radiuses=;50")["code"] == "NoRoute"


def test_a_line_crosses_longitude_180(draw):
    drawn = draw("a-b-c-d-e", {"abcde": LOW}, corner=(-17.0, 179.997))
    url = f"/route/v1/car/{spelt(drawn.at['a'], drawn.at['e'])}?geometries=polyline6"
    ends = decoded(Local(drawn.graph).ok(url)["routes"][0]["geometry"], 6)
    assert ends == [pytest.approx(drawn.at[name], abs=1e-6) for name in "ae"]


def test_nearest_lists_roads_by_their_distance(draw):
    ways = {"ab": LOW | {"name": "Top"}, "cd": ONE_WAY | {"name": "Mid"}, "ef": MOTORWAY}
    drawn = draw("a---b\n  p\n\nc---d\ne---f", ways)
    api, url = Local(drawn.graph), f"/nearest/v1/car/{spelt(drawn.at['p'])}"
    found = api.ok(f"{url}?number=5")["waypoints"]
    assert [(each["name"], round(each["distance"], -1)) for each in found] == [
        ("Top", 100),
        ("Mid", 200),
        ("", 300),
    ]
    assert found[1]["nodes"] == [ord("c"), ord("d")]
    for query, count in (("bearings=270,10", 1), ("exclude=motorway", 2), ("radiuses=150", 1)):
        assert len(api.ok(f"{url}?number=5&{query}")["waypoints"]) == count
