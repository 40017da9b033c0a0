"""Reading requests, and refusing them."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from convroute.server.limits import MAX_BODY_BYTES
from convroute.server.osrm import parsing, services
from tests.conftest import SAMPLE_MAP
from tests.server.cases import CASES, PAIRS, THREE, TRACE, TWO
from tests.server.clients import Local
from tests.server.properties import NAMES, PIECES, STARTS, VALUES, check_answer, check_parsing

LETTERS = st.integers(0, 0x2FF).map(chr)
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(VALUES),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(LETTERS, inner, max_size=1),
    max_leaves=6,
)


def test_each_request_gets_the_code_that_osrm_gives(api):
    answers = ((case, case.sent_by(api)) for case in CASES)
    assert [(c, a.body[:200]) for c, a in answers if (a.status, a.code) != c.expected] == []


def test_a_body_means_what_the_url_means(api):
    query = "steps=true&bearings=60,20;&radiuses=50;unlimited&exclude=toll,ferry&max_entries=2"
    members = {"steps": True, "bearings": [[60, 20], None], "radiuses": [50, "unlimited"]}
    members |= {"exclude": ["ferry", "toll"], "max_entries": 2, "coordinates": PAIRS}
    assert api.ok("/route/v1/car", members) == api.ok(f"/route/v1/car/{TWO}?{query}")
    assert api.ok("/trip/v1/car", {"coordinates": PAIRS}) == api.ok(f"/trip/v1/car/{TWO}")


def test_polylines_are_read():
    example = "_p~iF~ps|U_ulLnnqC_mqNvxq`@"  # from the format's description
    request = parsing.from_url(f"/route/v1/car/polyline({example})")
    assert request.coordinates == [(-120.2, 38.5), (-120.95, 40.7), (-126.453, 43.252)]
    request = parsing.from_url("/route/v1/car/polyline6(_p~iF~ps|U??).json?steps=true")
    assert (request.coordinates, request.steps) == ([(-12.02, 3.85)] * 2, True)


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("/tile/v1/car/tile(1310,3166,13).mvt", "tile"),
        (f"/route/v1/car/{TWO}.flatbuffers", "flatbuffers"),
        (f"/match/v1/car/{TRACE}?exclude=ford", "exclude"),
        (f"/match/v1/car/{TRACE}?max_entries=1", "max_entries"),
        (f"/trip/v1/car/{THREE}?waypoints=0;2", "waypoints"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(api, url, name):
    answer = api.ask(url)
    assert (answer.status, answer.code) == (400, "NotImplemented")
    assert name in answer.json["message"]


def test_an_unknown_member_of_a_body_is_not_dropped_in_silence(api):
    (warning,) = api.ok("/route/v1/car", {"coordinates": PAIRS, "max_entires": 2})["warnings"]
    assert "max_entires" in warning


def test_hints_are_accepted_and_ignored(api):
    url = f"/route/v1/car/{TWO}"
    assert api.ok(f"{url}?hints=KSoKADRY_0v-AQ==;") == api.ok(url)


@pytest.mark.parametrize(
    ("end", "code"),
    [
        (f"car/{TWO}?levels=4", "InvalidValue"),
        (f"car/{TWO}?max_entries=101", "InvalidValue"),
        (f"car/{TWO}?max_entries=-1", "InvalidQuery"),
        (f"fastest/{TWO}?max_entries=1", "InvalidOptions"),
    ],
)
def test_our_own_options_are_checked(api, end, code):
    assert api.ask(f"/route/v1/{end}").code == code


def test_sizes_are_limited(api, sample_graph):
    small = Local(sample_graph, table_size=2, trip_size=2, matching_size=4)
    for url in (f"/table/v1/car/{THREE}", f"/trip/v1/car/{THREE}", f"/match/v1/car/{TRACE}"):
        assert small.ask(url).code == "TooBig"
    assert small.ask(f"/table/v1/car/{THREE}?sources=0").code == "Ok"
    answer = api.ask("/route/v1/car", b" " * (MAX_BODY_BYTES + 1))
    assert (answer.status, answer.code) == (413, "TooBig")


@pytest.mark.parametrize(
    "url", ["/{}", "/page/{}", "/../{}", "/find?q={}", "/find?q=1,1&crs={}", "/page/trip?from={}"]
)
def test_no_text_is_taken_as_a_path(api, url):
    for path in (SAMPLE_MAP, f"@{SAMPLE_MAP}", "form.css", "../fixtures/sample.osm"):
        body = api.ask(url.format(path)).body
        assert b"<osm" not in body
        assert b"border-radius" not in body


def test_an_old_graph_serves_what_it_can_and_shows_no_path():
    old = Local(SAMPLE_MAP.with_name("sample-v1.convroute"))
    for case in CASES:
        needs_driving_side = "curb" in f"{case.url}{case.body}" and case.code == "Ok"
        assert case.sent_by(old).code == ("NotImplemented" if needs_driving_side else case.code)
    answer = old.ask(f"/route/v1/car/{TWO}?levels=3")
    assert answer.code == "NotImplemented"
    assert answer.json["message"].startswith("sample-v1.convroute was built by an earlier")


def test_a_fault_of_ours_is_logged_and_not_shown(api, monkeypatch, caplog):
    monkeypatch.setattr(services, "answer", lambda *_: {}["secret"])
    answer = api.ask(f"/route/v1/car/{TWO}")
    assert (answer.status, answer.code) == (500, "InternalError")
    assert b"secret" not in answer.body
    assert "secret" in caplog.text


@given(st.sampled_from(STARTS), st.lists(st.sampled_from(PIECES) | LETTERS, max_size=8))
def test_any_url_is_answered_or_refused(api, start, pieces):
    check_parsing(start + "".join(pieces))
    check_answer(api.ask(start + "".join(pieces)))


@given(
    st.sampled_from(list(parsing.OPTIONS)),
    st.dictionaries(st.sampled_from([*NAMES, "coordinates", "format"]), JSON_VALUES, max_size=2),
)
def test_any_body_is_answered_or_refused(api, service, members):
    url, body = f"/{service}/v1/car", json.dumps({"coordinates": PAIRS, **members}).encode()
    check_parsing(url, body)
    check_answer(api.ask(url, body))
