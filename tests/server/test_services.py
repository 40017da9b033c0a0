"""Table, trip and match, and the look-ups that OSRM has not."""

import json
from itertools import pairwise, permutations

import numpy as np
import pytest

from convroute.server.page import atlas
from convroute.sphere import distance_m
from tests.drawn import LOW, MOTORWAY, ONE_WAY
from tests.matching.driving import drive
from tests.server.clients import Local, decoded, spelt

STOPS = [(45.1, -29.8), (45.0302, -29.9683), (45.1962, -29.5913), (45.06, -29.97), (45.104, -29.79)]
STREETS = "a---------b---------c\n" + "\n" * 4 + "          d"


@pytest.fixture
def islands(draw):
    return draw("a-b-c" + " " * 30 + "y-z", {"abc": LOW, "yz": LOW})


@pytest.mark.parametrize(("profile", "algorithm"), [("car", "exact"), ("fastest", "fastest")])
def test_a_table_is_the_routers(api, sample, profile, algorithm):
    query = "sources=3;0&destinations=1;2;2;0&annotations=duration,distance&scale_factor=2"
    answer = api.ok(f"/table/v1/{profile}/{spelt(*STOPS)}?{query}")
    rows, columns = [STOPS[3], STOPS[0]], [STOPS[i] for i in (1, 2, 2, 0)]
    for key, factor in (("duration", 2), ("distance", 1)):
        expected = factor * sample.matrix(rows, columns, algorithm, measure=key)
        assert np.array(answer[f"{key}s"]) == pytest.approx(expected, abs=0.051)
    route = api.ok(f"/route/v1/{profile}/{spelt(rows[0], columns[0])}")
    assert route["waypoints"] == [answer["sources"][0], answer["destinations"][0]]
    assert route["routes"][0]["distance"] == answer["distances"][0][0]


def test_a_cell_without_a_route_is_null_or_an_estimate(islands):
    api, at = Local(islands.graph), islands.at
    off_road = at["z"][0] + 0.002, at["z"][1]
    url = (
        f"/table/v1/car/{spelt(at['a'], at['c'], off_road)}?sources=0&annotations=duration,distance"
    )
    assert api.ok(url)["durations"] == [[0, 24.1, None]]
    for which, end in (("input", off_road), ("snapped", at["z"])):
        answer = api.ok(f"{url}&fallback_speed=10&fallback_coordinate={which}")
        assert answer["fallback_speed_cells"] == [[0, 2]]
        assert answer["distances"][0][2] == pytest.approx(distance_m(at["a"], end), abs=0.2)
        assert answer["durations"][0][2] == pytest.approx(answer["distances"][0][2] / 10, abs=0.1)


def test_a_table_heeds_bearings(draw):
    drawn = draw("a-p-q-b\nd-----c", {"ab": LOW, "bcda": LOW})
    api, ends = Local(drawn.graph), spelt(drawn.at["p"], drawn.at["q"])
    (route,) = api.ok(f"/route/v1/car/{ends}?bearings=270,10;")["routes"]
    assert api.ok(f"/table/v1/car/{ends}?bearings=270,10;")["durations"][0] == [
        0,
        route["duration"],
    ]
    assert route["distance"] > 500


@pytest.mark.parametrize(
    ("roundtrip", "source", "destination"),
    [(True, s, d) for s in ("any", "first") for d in ("any", "last")]
    + [(False, "first", "any"), (False, "any", "last"), (False, "first", "last")],
)
def test_a_trip_takes_the_best_order(api, sample, roundtrip, source, destination):
    seconds = sample.matrix(STOPS)

    def cost_s(order):
        return sum(seconds[a, b] for a, b in pairwise([*order, *order[:roundtrip]]))

    allowed = [
        order
        for order in permutations(range(5))
        if (source == "any" or order[0] == 0) and (destination == "any" or order[-1] == 4)
    ]
    query = f"roundtrip={json.dumps(roundtrip)}&source={source}&destination={destination}"
    answer = api.ok(f"/trip/v1/car/{spelt(*STOPS)}?{query}")
    order = tuple(np.argsort([each["waypoint_index"] for each in answer["waypoints"]]))
    assert cost_s(order) == pytest.approx(min(map(cost_s, allowed)))
    assert answer["trips"][0]["duration"] == pytest.approx(cost_s(order), abs=0.06)
    assert all(
        distance_m(w["location"][::-1], at) < 1000
        for w, at in zip(answer["waypoints"], STOPS, strict=True)
    )


def test_stops_that_no_road_joins_make_no_trip(islands):
    url = f"/trip/v1/car/{spelt(*map(islands.at.get, 'acz'))}"
    assert Local(islands.graph).ask(url).code == "NoTrips"


def match_on(drawn, points, query="steps=true"):
    return Local(drawn.graph).ask(f"/match/v1/car/{spelt(*points)}?{query}").json


def test_a_match_is_the_routers(draw):
    drawn = draw(STREETS, {"abc": LOW, "bd": LOW})
    points, times = drive(drawn, "abd", every_s=10, noise_m=3)
    points[4] = (points[4][0] + 0.004, points[4][1])
    (expected,) = drawn.router.match(points, times)
    stamps = ";".join(str(round(time)) for time in times)
    answer = match_on(drawn, points, f"timestamps={stamps}&steps=true&annotations=true")
    (matching,) = answer["matchings"]
    assert matching["distance"] == pytest.approx(expected.distance_m, abs=0.2)
    assert sum(leg["distance"] for leg in matching["legs"]) == pytest.approx(
        expected.distance_m, abs=1
    )
    assert matching["confidence"] == pytest.approx(expected.confidence, abs=0.01)
    indices = [point and point["waypoint_index"] for point in answer["tracepoints"]]
    assert indices == [0, 1, 2, 3, None, *range(4, len(points) - 1)]
    assert len(matching["legs"]) == len(points) - 2

    last = len(points) - 1
    answer = match_on(drawn, points, f"waypoints=0;{last}&steps=true")
    (leg,) = answer["matchings"][0]["legs"]
    assert [step["maneuver"].get("modifier") for step in leg["steps"][1:-1]] == ["right"]
    assert [answer["tracepoints"][at]["waypoint_index"] for at in (0, 1, last)] == [0, None, 1]
    assert match_on(drawn, points, f"waypoints=0;4;{last}")["code"] == "NoMatch"


def test_a_pause_splits_a_match_unless_gaps_are_ignored(draw):
    drawn = draw(STREETS, {"abc": LOW, "bd": LOW})
    points, _ = drive(drawn, "abc", every_s=20)
    points = points[:4] + points[6:10]
    stamps = "timestamps=0;20;40;60;9000;9020;9040;9060"
    split = match_on(drawn, points, stamps)
    assert [point["matchings_index"] for point in split["tracepoints"]] == [0] * 4 + [1] * 4
    assert len(match_on(drawn, points, f"{stamps}&gaps=ignore")["matchings"]) == 1


def test_a_match_that_turns_in_mid_road_has_its_whole_line(draw):
    drawn = draw("a-----p-----q-----b", {"ab": LOW})
    points, _ = drive(drawn, "pqp", every_s=5)
    query = f"waypoints=0;{len(points) - 1}&steps=true&annotations=true&overview=full"
    (matching,) = match_on(drawn, points, query)["matchings"]
    length_m = sum(distance_m(*pair) for pair in pairwise(decoded(matching["geometry"])))
    assert length_m == pytest.approx(matching["distance"], rel=0.01)
    assert sum(matching["legs"][0]["annotation"]["distance"]) == pytest.approx(length_m, rel=0.01)
    assert length_m > 1000


def test_a_match_keeps_to_bearings_approaches_and_exclude(draw):
    drawn = draw("a---------b", {"ab": LOW})
    points = [(lat + 3e-5, lon) for lat, lon in drive(drawn, "ab", every_s=20)[0][1:5]]
    for query in ("bearings=90,20;270,20;;", "approaches=opposite;curb;;"):
        tracepoints = match_on(drawn, points, query)["tracepoints"]
        assert list(map(bool, tracepoints)) == [True, False, True, True]
    motorway = draw("a---------b", {"ab": MOTORWAY})
    assert match_on(motorway, points)["code"] == "Ok"
    assert match_on(motorway, points, "exclude=motorway")["code"] == "NoMatch"
    assert match_on(draw("a---------b", {"ba": ONE_WAY}), points)["code"] == "NoMatch"


def test_find_is_the_routers(api, sample):
    for text in ("King Street", "Tarvik", "45.03,-29.968"):
        found = api.ok(f"/find?q={text.replace(' ', '+')}&limit=2")["candidates"]
        assert found == [each.as_dict() for each in sample.find(text, 2)] != []
    assert api.ok("/find?q=Qqqqq")["candidates"] == []
    codes = [api.ask(f"/find{end}").code for end in ("", "?q=a&limit=0", "?q=a&limit=101")]
    assert codes == ["InvalidQuery", "InvalidValue", "TooBig"]


def test_an_isochrone_is_the_commands(api, cli):
    answer = api.ok("/isochrone?to=Tarvik&minutes=2,5&profile=fastest")
    printed = cli("isochrone", "--to", "Tarvik", "--minutes", "2,5", "--algorithm", "fastest")
    assert json.loads(printed.stdout).items() <= answer.items()
    ends = ("minutes=5", "from=Tarvik", "from=Tarvik&minutes=0", "from=0,0&minutes=5")
    codes = [api.ask(f"/isochrone?{end}").code for end in ends]
    assert codes == ["InvalidQuery", "InvalidQuery", "InvalidValue", "NoSegment"]


def test_health_describes_the_graph(api, sample_graph):
    graph = api.ok("/health")["graph"]
    assert (graph["name"], graph["index"]) == ("sample.convroute", True)
    assert graph["size_bytes"] == sample_graph.stat().st_size
    assert api.ask("/health", {}).status == 405


def test_a_crowded_square_leaves_out_the_smallest_roads(sample_graph, monkeypatch):
    url = "/page/roads?east_m=0&south_m=0&reach_m=50000"
    assert {"street", "high"} <= Local(sample_graph).ok(url)["roads"].keys()
    monkeypatch.setattr(atlas, "MAX_EDGES", 1)
    assert list(Local(sample_graph).ok(url)["roads"]) == ["high"]
