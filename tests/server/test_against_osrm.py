"""The same requests to us and to the real `osrm-routed`."""

import subprocess
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.conftest import SAMPLE_MAP
from tests.server.cases import CASES, THREE, TWO
from tests.server.clients import INSTALLED, Remote, free_port, wait_for

# Which of these a step has depends on the route, and the two routers' routes differ.
OPTIONAL = {"ref", "destinations", "exits", "exit", "rotary_name", "classes", "lanes"}


@pytest.fixture(scope="module")
def osrm(tmp_path_factory):
    spec = find_spec("osrm")
    home = Path(spec.origin).parent if spec else INSTALLED / "osrm"
    if not (home / "bin/osrm-routed").exists():
        pytest.skip("osrm-bindings is not installed")
    base, port = tmp_path_factory.mktemp("osrm") / "map.osrm", free_port()
    profile = home / "share/profiles/car.lua"
    for command in (
        ["osrm-extract", "-p", profile, "-o", base, SAMPLE_MAP],
        ["osrm-contract", base],
    ):
        subprocess.run([home / "bin" / command[0], *command[1:]], check=True, capture_output=True)
    command = [home / "bin/osrm-routed", "--ip", "127.0.0.1", "--port", str(port), base]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            wait_for(Remote(port).is_listening)
            yield Remote(port)
        finally:
            process.kill()


def shape(value, path=""):
    """Every path to a leaf, with the leaf's type."""
    if isinstance(value, dict):
        kept = value.keys() - OPTIONAL - {"convroute"}
        return {leaf for key in kept for leaf in shape(value[key], f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}[]", *(leaf for item in value for leaf in shape(item, f"{path}[]"))}
    return {f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"}


def sizes(answer):
    found = {key: len(answer[key]) for key in answer if isinstance(answer[key], list)}
    routes = answer.get("routes") or answer.get("trips") or answer.get("matchings") or []
    found.pop("routes", None)  # since alternatives are never certain
    return found, [len(route["legs"]) for route in routes[:1]]


def test_statuses_codes_and_shapes_are_the_same(served, osrm):
    differences = []
    for case in CASES:
        ours, theirs = case.sent_by(served), case.sent_by(osrm)
        if not (ours.status, ours.code) == (theirs.status, theirs.code) == case.expected:
            differences.append((case.url[:120], case.body, ours.code, theirs.code))
        elif apart := shape(ours.json) ^ shape(theirs.json):
            differences.append((case.url, case.body, sorted(apart)))
        elif sizes(ours.json) != sizes(theirs.json):
            differences.append((case.url, case.body, sizes(ours.json), sizes(theirs.json)))
    assert differences == []


@pytest.mark.parametrize("method", ["GET", "HEAD", "OPTIONS"])
def test_the_headers_that_browsers_heed_are_the_same(served, osrm, method):
    ours, theirs = (each.ask(f"/route/v1/car/{TWO}", method=method) for each in (served, osrm))
    names = ["access-control-allow-origin", "content-type"]
    if method == "OPTIONS":
        names += ["access-control-allow-methods", "access-control-allow-headers"]
    assert (ours.status, bool(ours.body)) == (theirs.status, bool(theirs.body))
    assert [ours.headers.get(name) for name in names] == [theirs.headers.get(n) for n in names]


@pytest.mark.parametrize("roundtrip", ["true", "false"])
@pytest.mark.parametrize(
    "ends", ["source=first", "destination=last", "source=first&destination=last"]
)
def test_a_trip_has_its_fixed_ends_in_the_same_places(served, osrm, ends, roundtrip):
    url = f"/trip/v1/car/{THREE}?{ends}&roundtrip={roundtrip}"
    fixed = [0] * ("first" in ends) + [2] * ("last" in ends)
    ours, theirs = (
        [each.ok(url)["waypoints"][number]["waypoint_index"] for number in fixed]
        for each in (served, osrm)
    )
    assert ours == theirs
