"""What must hold for any request, shared by the tests and the fuzzer."""

from convroute.server.limits import Limits
from convroute.server.osrm import parsing
from convroute.server.osrm.request import check
from convroute.server.refusal import RefusalError
from tests.server.cases import EAST, MIDDLE, TRACE, TWO, WEST

STARTS = [
    *(f"/{service}/v1/car/{end}" for service in parsing.OPTIONS for end in (f"{TWO}?", "")),
    *(f"/match/v1/car/{TRACE}?", "/find?q=", "/isochrone?minutes=2&from=", "/page/trip?from="),
    *("/page/roads?east_m=0&south_m=0&reach_m=", "/"),
]
NAMES = sorted({name for options in parsing.OPTIONS.values() for name in options})
VALUES = [
    *(
        WEST,
        EAST,
        MIDDLE,
        "0",
        "1",
        "2",
        "3",
        "-1",
        "180",
        "90",
        "0.5",
        "9" * 15,
        "9" * 5000,
        "1e9",
    ),
    *("true", "false", "all", "unlimited", "curb", "opposite", "first", "last", "toll", "motorway"),
    *("geojson", "full", "by_legs", "nodes", "distance", "snapped", "ignore", "Tarvik", "node:79"),
]
PIECES = [
    *(f"&{name}=" for name in [*NAMES, "to", "via", "limit"]),
    *(f"{name}=" for name in NAMES),
    *VALUES,
    *(
        *";;;;,,?&=./()-",
        "polyline(",
        "w}yqGzd|uD",
        "~~~~",
        ".json",
        "%00",
        "%0a",
        "%ff",
        "٣",
        "..",
    ),
]


def check_parsing(url, body=None):
    """It gives a request that can be answered, or a refusal that can be sent."""
    try:
        request = parsing.from_url(url) if body is None else parsing.from_body(url, body)
        check(request, Limits())
        request.route_options()
    except RefusalError as refusal:
        message = str(refusal)
    else:
        assert all(abs(lon) <= 180 and abs(lat) <= 90 for lon, lat in request.coordinates)
        indices = [*request.waypoints, *request.sources, *request.destinations]
        assert all(0 <= index < len(request.coordinates) for index in indices)
        return
    assert message.isprintable()
    assert len(message) < 500


def check_answer(answer):
    assert answer.status < 500, answer.body
    if answer.status != 200:
        assert answer.json.keys() == {"code", "message"}
