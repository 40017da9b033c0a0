"""Clients that were written for OSRM, unchanged."""

import json
import shutil
import subprocess
from urllib.parse import urlsplit

import pytest

from tests.server.cases import PAIRS, THREE, TWO
from tests.server.clients import INSTALLED

MODULES = INSTALLED / "node_modules"
IN_GERMAN = """
const compiler = require("osrm-text-instructions")("v5");
const { legs } = JSON.parse(require("fs").readFileSync(0)).routes[0];
const said = legs.map((leg, legIndex) =>
  leg.steps.map((step) => compiler.compile("de", step, { legIndex, legCount: legs.length })));
console.log(JSON.stringify(said));
"""
ROUTING_CONTROL = """([serviceUrl, pairs]) => {
  window.found = [];
  window.control = L.Routing.control({
    waypoints: pairs.map(([lon, lat]) => L.latLng(lat, lon)),
    router: L.Routing.osrmv1({ serviceUrl }),
    createMarker: () => null,
  });
  control.on("routesfound", ({ routes }) => found.push(routes[0]));
  control.on("routingerror", ({ error }) => found.push({ summary: error.message }));
  control.addTo(L.map("map").setView([45.1, -29.8], 10));
}"""


@pytest.fixture
def modules():
    if not (MODULES / "leaflet-routing-machine").exists():
        pytest.skip("the npm packages are missing: `make test` installs them")
    return MODULES


def test_routingpy(served, sample):
    import routingpy

    client, ends = routingpy.OSRM(base_url=served.url), [pair[::-1] for pair in PAIRS]
    expected = sample.route(*ends, "exact")
    route = client.directions(PAIRS, steps=True, overview="full", annotations=True)
    assert route.duration == pytest.approx(expected.duration_s, abs=1)
    assert route.distance == pytest.approx(expected.distance_m, abs=1)
    assert route.geometry[-1] == pytest.approx(expected.coordinates[-1][::-1], abs=1e-5)
    options = {"radiuses": [100, 100], "bearings": [[60, 30], [0, 180]], "continue_straight": True}
    routes = client.directions(PAIRS, alternatives=2, geometries="geojson", **options)
    assert routes[0].distance >= route.distance
    table = client.matrix(PAIRS, sources=[0], destinations=[1, 0])
    assert table.durations == [[pytest.approx(expected.duration_s, abs=0.06), 0]]
    assert table.distances == [[pytest.approx(expected.distance_m, abs=0.06), 0]]
    with pytest.raises(routingpy.exceptions.RouterApiError, match="NoSegment"):
        client.directions([PAIRS[0], [0, 0]], radiuses=[100, 100])


def test_osrm_text_instructions_speaks_our_steps_in_german(served, modules):
    if not shutil.which("node"):
        pytest.skip("no node on PATH")
    answer = served.ask(f"/route/v1/fastest/{THREE}?steps=true")
    done = subprocess.run(
        ["node", "-e", IN_GERMAN], input=answer.body, cwd=modules, capture_output=True, check=True
    )
    first, second = json.loads(done.stdout)
    assert done.stderr == b""
    assert first[0] == "Fahren Sie Richtung Nordosten auf Park Side"
    assert first[1] == "Links abbiegen auf King Street"
    assert first[-1].startswith("Sie haben Ihr erste Ziel erreicht")
    assert second[-1].startswith("Sie haben Ihr Ziel erreicht")
    assert not any(word in said for said in first + second for word in ("{", "undefined"))


def test_leaflet_routing_machine(browser, served, modules, tmp_path):
    scripts = "leaflet/dist/leaflet.js", "leaflet-routing-machine/dist/leaflet-routing-machine.js"
    path = tmp_path / "map.html"  # another origin, as a web map's is
    path.write_text(
        '<meta charset="utf-8"><div id="map" style="height: 500px"></div>'
        + "".join(f'<script src="{(modules / script).as_uri()}"></script>' for script in scripts)
    )
    page, hosts, problems = browser.new_page(), set(), []
    page.on("request", lambda sent: hosts.add(urlsplit(sent.url).hostname))
    page.on("pageerror", lambda error: problems.append(error.message))
    page.goto(path.as_uri())
    page.evaluate(ROUTING_CONTROL, [f"{served.url}/route/v1", PAIRS])
    summary = page.wait_for_function("() => found[0]?.summary", timeout=20_000).json_value()
    (route,) = served.ok(f"/route/v1/driving/{TWO}")["routes"]
    assert summary == {"totalDistance": route["distance"], "totalTime": route["duration"]}
    assert "Turn left onto King Street" in page.inner_text(".leaflet-routing-alt")
    assert page.locator("path.leaflet-interactive").count() > 0
    # The second request carries the hints of the first.
    page.evaluate("() => void control.spliceWaypoints(1, 0, L.latLng(45.1, -29.8))")
    page.wait_for_function("() => found.at(-1).waypointIndices.length === 3", timeout=20_000)
    page.close()
    assert (hosts, problems) == ({None, "127.0.0.1"}, [])
