"""The page in headless Chromium. Every test also fails on a console error or a request."""

import json
import re
import shutil

import pytest

import convroute
from convroute.inputs.lists import PointRow
from convroute.output import backdrop
from convroute.output import page as page_module
from convroute.output.isochrones import isochrone_page
from convroute.output.tour_page import tour_page
from convroute.output.tours import visits_of
from convroute.routing.finder import RouteFinder
from convroute.routing.options import route_options
from convroute.routing.planning.isochrone import isochrones
from convroute.routing.planning.tour import plan_tour
from convroute.routing.result.route import Route, itinerary_of
from tests.drawn import HIGH, LOW

PHONE = {"viewport": {"width": 360, "height": 700}, "has_touch": True, "is_mobile": True}
HOSTILE = "</script><!--<img src=x onerror=alert(1)>\"'{}$body${x}&amp;"
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]


def route_page(route, stops):
    return page_module.route_page(itinerary_of(route), stops)


def tradeoff_page(routes, stops):
    return page_module.tradeoff_page([itinerary_of(route) for route in routes], stops)


def faster_route(route):
    faster = itinerary_of(route).faster()
    return faster and Route(faster)


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    problems, pages = [], []

    def open_page(html, **options):
        path = tmp_path / f"{len(pages)}.html"
        path.write_text(html, encoding="utf-8")
        pages.append(page := browser.new_page(**options))
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error.message))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: sent.url == path.as_uri() or problems.append(sent.url))
        page.goto(path.as_uri())
        settle(page)
        return page

    yield open_page
    for page in pages:
        settle(page)
        page.close()
    assert problems == []


@pytest.fixture(scope="module")
def across(sample):
    return route_page(sample.route("Tarvik", "Norwen"), ["Tarvik", "Norwen"])


def settle(page):
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")


def view_of(page):
    return page.evaluate("() => ({x: view.x, y: view.y, scale: view.pxPerM})")


def pixels_of(page, colour):
    """How many pixels of the map have one of the style sheet's colours."""
    settle(page)
    return page.evaluate(
        """(name) => {
          const wanted = parseInt(painter.colour(name).slice(1), 16);
          const copy = new OffscreenCanvas(view.canvas.width, view.canvas.height).getContext("2d");
          copy.drawImage(view.canvas, 0, 0);
          const rgba = copy.getImageData(0, 0, view.canvas.width, view.canvas.height).data;
          let count = 0;
          for (let i = 0; i < rgba.length; i += 4) {
            count += ((rgba[i] << 16) | (rgba[i + 1] << 8) | rgba[i + 2]) === wanted;
          }
          return count;
        }""",
        colour,
    )


def map_data(html):
    return json.loads(re.search(r'id="map-data">(.*?)</script>', html)[1])


def mark_names(html):
    return [mark["name"] for mark in map_data(html)["routes"][0]["marks"]]


def test_shows_the_route_and_its_words(show, across, sample):
    page = show(across)
    route = sample.route("Tarvik", "Norwen")
    assert page.title() == "Tarvik to Norwen"
    steps = page.locator(".steps span:first-child").all_inner_texts()
    assert steps == [step["instruction"] for step in route.steps]
    assert f"{route.beta_over_cp:.3f}" in page.inner_text("table")
    assert page.inner_text("#legend").splitlines() == ["Low roads", "High roads", "Fastest route"]
    assert "OpenStreetMap" in page.inner_text("#credit")
    assert all(pixels_of(page, colour) > 50 for colour in ("low", "high", "other"))
    assert mark_names(across) == ["Entry", "Exit", "Start", "End"]
    assert "Kelda" in [place["name"] for place in map_data(across)["places"]]
    assert "default-src 'none'" in page.get_attribute("meta[http-equiv]", "content")


def test_mouse_buttons_and_keys_move_the_view(show, across):
    page = show(across)
    whole = view_of(page)
    page.mouse.move(800, 300)
    page.mouse.down()
    page.mouse.move(700, 350)
    page.mouse.up()
    assert view_of(page)["x"] == pytest.approx(whole["x"] + 100 / whole["scale"])
    assert view_of(page)["y"] == pytest.approx(whole["y"] - 50 / whole["scale"])
    page.mouse.wheel(0, -240)
    settle(page)
    assert view_of(page)["scale"] > whole["scale"]
    page.click("#fit")
    assert view_of(page) == whole
    page.click("#zoom-in")
    assert view_of(page)["scale"] == 2 * whole["scale"]
    page.keyboard.press("-")
    page.keyboard.press("ArrowRight")
    assert view_of(page)["scale"] == whole["scale"]
    assert view_of(page)["x"] > whole["x"]
    page.keyboard.press("0")
    assert view_of(page) == whole


def test_a_step_and_the_shortcut_are_shown_on_the_map(show, across):
    page = show(across)
    whole = view_of(page)
    step = page.locator(".steps button").nth(1)
    step.click()
    assert step.get_attribute("aria-pressed") == "true"
    assert view_of(page)["scale"] > 3 * whole["scale"]
    assert pixels_of(page, "glow") > 500
    step.click()
    assert (view_of(page), pixels_of(page, "glow")) == (whole, 0)
    page.click("#rival")
    assert view_of(page)["scale"] > 2 * whole["scale"]


def test_fits_a_phone_and_follows_fingers(show, sample):
    page = show(route_page(sample.route("Tarvik", "Norwen"), ["x" * 300, "Norwen"]), **PHONE)
    for selector in ("html", "main"):
        assert page.locator(selector).evaluate("(box) => box.scrollWidth") <= 360
    whole = view_of(page)
    screen = page.context.new_cdp_session(page)

    def touch(kind, *xs):
        points = [{"x": x, "y": 200, "id": number} for number, x in enumerate(xs)]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        settle(page)

    for gesture in (("touchStart", 100), ("touchMove", 160), ("touchEnd",)):
        touch(*gesture)
    assert view_of(page)["x"] == pytest.approx(whole["x"] - 60 / whole["scale"])
    for gesture in (("touchStart", 150, 210), ("touchMove", 90, 270), ("touchEnd",)):
        touch(*gesture)
    assert view_of(page)["scale"] == pytest.approx(3 * whole["scale"])


def test_hostile_names_stay_text(show, draw):
    drawn = draw(
        "a--b--c\n\n   p",
        {"ab": LOW | {"name": HOSTILE}, "bc": HIGH | {"ref": HOSTILE}},
        {"p": {"place": "town", "name": HOSTILE}},
    )
    route, stops = drawn.route("a", "c"), [HOSTILE, "caf\udce9\x1b"]
    for html in (route_page(route, stops), tradeoff_page([route], stops)):
        page = show(html)
        assert page.inner_text("h1") == page.title() == f"{HOSTILE} to caf?\ufffd"
        assert HOSTILE in page.locator(".steps li").first.inner_text()
        assert page.evaluate("() => data.places[0].name") == HOSTILE
        assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_tradeoff_choices_are_selectable(show, sample):
    routes = sample.tradeoff("Kelda", "Norwen")
    page = show(tradeoff_page(routes, ["Kelda", "Norwen"]))
    assert page.locator(".choices label").count() == len(routes) == 3
    assert "1 entry" in page.inner_text(".route:visible .figures")
    page.get_by_label("No high roads").check()
    assert page.locator(".route:visible .steps li").count() == len(routes[0].steps)
    assert pixels_of(page, "high") == 0
    page.keyboard.press("ArrowUp")
    assert "2 entries" in page.inner_text(".route:visible .figures")
    assert pixels_of(page, "high") > 500
    x, y = page.evaluate("() => view.toScreen(routes[0].lines[3].points)")
    page.locator("canvas").click(position={"x": x, "y": y})
    assert page.get_by_label("No high roads").is_checked()


def test_ferry_and_stops(show, sample):
    stops = ["Kelda", "Norwen", "Ostrey"]
    html = route_page(sample.route("Kelda", "Ostrey", via=["Norwen"]), stops)
    page = show(html)
    assert "Ferry" in page.inner_text("#legend")
    assert pixels_of(page, "ferry") > 50
    assert "Stop 1" in mark_names(html)


def test_across_longitude_180_and_to_scale(show, draw):
    drawn = draw("a----b----c\n\n     d", {"abc": LOW, "bd": LOW}, corner=(0.0, 179.997))
    page = show(route_page(drawn.route("a", "c"), ["a", "c"]))
    assert page.evaluate("() => everything[2] - everything[0]") == pytest.approx(1000, rel=0.01)
    boxes = page.evaluate("() => layers.flatMap(([, lines]) => lines.flatMap((line) => line.box))")
    assert 0 < max(map(abs, boxes)) < 600
    bar_m = page.locator("#scale").bounding_box()["width"] / view_of(page)["scale"]
    assert page.inner_text("#scale") == f"{round(bar_m, -1):.0f} m"


def test_a_route_of_no_length(show, sample):
    page = show(route_page(sample.route("Kelda", "Kelda"), ["Kelda", "Kelda"]))
    page.click(".steps button")
    assert pixels_of(page, "ink") > 50
    assert pixels_of(page, "street") > 50


def test_notes(draw):
    ways = {"ab": LOW, "bc": HIGH, "cd": LOW, "de": HIGH, "ef": LOW}
    picture = "a-b------c-d------e-f\n" + "\n" * 8 + "         g"
    broken = draw(picture, ways)
    assert "No route is convenient" in route_page(broken.route("a", "f"), ["a", "f"])
    choices = broken.router.tradeoff(broken.at["a"], broken.at["f"])
    assert "No route is convenient" in tradeoff_page(choices, ["a", "f"])
    costly = draw(picture, ways | {"cge": LOW})
    assert "Convenience costs" in route_page(costly.route("a", "f"), ["a", "f"])
    assert "Fastest route" not in route_page(costly.route("a", "f", "fastest"), ["a", "f"])


def test_the_fastest_route_keeps_the_stops_and_avoids_the_same(draw):
    drawn = draw(
        "a-b------c-d------e-f\n" + "\n" * 8 + "         g",
        {"ab": LOW, "bc": HIGH, "cd": LOW | {"toll": "yes"}, "de": HIGH, "ef": LOW, "cge": LOW},
    )
    assert drawn.letters(faster_route(drawn.route("a", "f"))) == "abcdef"
    assert drawn.letters(faster_route(drawn.route("a", "e", via=[drawn.at["f"]]))) == "abcdefe"
    assert faster_route(drawn.route("a", "f", avoid="toll")) is None
    detour = draw(
        "a----b\n\nc----d\n\n\n\ne----f",
        {"ab": LOW | {"toll": "yes"}, "acdb": HIGH, "aefb": LOW},
    )
    slow = detour.route("a", "b", avoid="toll", max_entries=0)
    assert detour.letters(faster_route(slow)) == "acdb"


def test_a_tight_budget_keeps_the_roads_that_matter(sample, across, monkeypatch):
    monkeypatch.setattr(backdrop, "MAX_EDGES", 150)
    monkeypatch.setattr(backdrop, "MAX_POINTS", 300)
    thinned = map_data(route_page(sample.route("Tarvik", "Norwen"), ["a", "b"]))["roads"]
    whole = map_data(across)["roads"]
    assert thinned["high"]
    assert len(thinned["street"]) < len(whole["street"]) / 2


def test_size_across_porto(real_graph):
    router = convroute.Router(real_graph("pt-porto.osm.pbf"))
    html = route_page(router.route((41.02, -8.63), (41.37, -8.45)), ["south", "north"])
    assert 200_000 < len(html.encode()) < 2_000_000


def test_alternatives_are_all_drawn_and_can_be_chosen(show, sample):
    routes = list(map(itinerary_of, sample.alternatives("Kelda", "Norwen")))
    page = show(page_module.alternatives_page(routes, ["Kelda", "Norwen"]))
    assert page.locator(".choices label").count() == len(routes) > 1
    assert pixels_of(page, "other") > 20
    page.locator(".choices label").nth(1).click()
    assert page.locator(".route:visible .steps li").count() == len(routes[1].steps)


def test_isochrones_are_drawn_and_a_row_shows_its_area(show, sample):
    finder = RouteFinder(sample._handle, route_options("exact"))
    found = isochrones(finder, finder.engine.places.resolve("Kelda", None), [3, 15], False)
    page = show(isochrone_page(finder.engine, found, HOSTILE, finder.options))
    assert page.locator("h1 bdi").inner_text() == HOSTILE
    assert page.locator("#legend li").all_inner_texts() == ["3 min", "15 min"]
    assert page.evaluate("() => areas.every((area) => area.rings.length)")
    whole = view_of(page)
    page.locator("canvas").click()
    page.locator(".areas button").first.click()
    assert view_of(page)["scale"] > 2 * whole["scale"]


def test_a_tour_lists_its_stops_and_each_shows_its_leg(show, sample):
    finder, places = (
        RouteFinder(sample._handle, route_options("exact")),
        ["Tarvik", "Norwen", "Kelda"],
    )
    tour = plan_tour(finder, [finder.engine.places.resolve(place, None) for place in places])
    rows = [PointRow(2, HOSTILE, place, [HOSTILE, place], ["id", "place"]) for place in places]
    page = show(tour_page(tour, visits_of(tour, rows)))
    assert page.locator(".steps bdi").all_inner_texts() == [HOSTILE] * 4
    assert min(pixels_of(page, "low"), pixels_of(page, "high")) > 100
    page.locator(".steps button").nth(1).click()
    settle(page)
    assert pixels_of(page, "glow") > 100
