"""The page at `/` in headless Chromium. Every test also fails on an error or a foreign request."""

from urllib.parse import parse_qs, urlsplit

import pytest

from tests.drawn import LOW
from tests.output.test_page import HOSTILE, PHONE, pixels_of, settle, view_of
from tests.server.clients import Served

ACROSS = "/?from=Tarvik&to=Norwen"
WITH_ALTERNATIVES = "Tarvik", "Kelda"


@pytest.fixture
def visit(browser, served):
    problems, pages = [], []

    def open_page(url, server=served, **options):
        pages.append(page := browser.new_page(**options))
        page.set_default_timeout(20_000)
        page.on("console", lambda message: problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error.message))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on(
            "request", lambda sent: sent.url.startswith(server.url) or problems.append(sent.url)
        )
        page.goto(server.url + url)
        return idle(page)

    yield open_page
    for page in pages:
        page.close()
    assert problems == []


def idle(page):
    settle(page)
    page.wait_for_function(
        "() => byId('result').ariaBusy === 'false' && coversView(backdrop.square)"
    )
    settle(page)
    return page


def after(page, action):
    """Do something that changes the trip, and return the query in the address bar."""
    with page.expect_response("**/page/trip*"):
        action()
    return parse_qs(urlsplit(idle(page).url).query)


def steps_of(page):
    return page.locator(".route:visible .steps span:first-child").all_inner_texts()


def told(route):
    return [step["instruction"] for step in route.steps]


def pin_spot(page, badge):
    box = page.locator(".pin", has_text=badge).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_typing_two_places_shows_the_route_beside_the_fastest(visit, sample):
    page = visit("/")
    assert pixels_of(page, "high-road") > 100
    page.get_by_label("From", exact=True).focus()
    page.keyboard.type("45.0302,-29.9683")  # the map's keys, as letters in a field
    after(page, lambda: page.keyboard.press("Enter"))  # which goes on to the empty field
    page.keyboard.type("Norwen")
    query = after(page, lambda: page.keyboard.press("Enter"))
    assert query == {"from": ["45.0302,-29.9683"], "to": ["Norwen"]}
    assert steps_of(page) == told(sample.route("45.0302,-29.9683", "Norwen", "exact"))
    assert "Fastest route" in page.inner_text("#rival")
    assert all(pixels_of(page, colour) > 50 for colour in ("low", "high", "other"))


def test_an_alternative_can_be_chosen(visit, sample):
    routes = sample.alternatives(*WITH_ALTERNATIVES)
    page = visit("/?from={}&to={}".format(*WITH_ALTERNATIVES))
    assert page.locator(".choices input").count() == len(routes) > 1
    page.locator(".choices input").nth(1).check()
    assert steps_of(page) == told(routes[1])


def test_clicking_and_dragging_and_going_back(visit, sample):
    page = visit(ACROSS)
    start, end = pin_spot(page, "A"), pin_spot(page, "B")
    assert after(page, lambda: page.click("#clear")) == {}
    after(page, lambda: page.mouse.click(start[0], start[1] + 22))
    clicked = after(page, lambda: page.mouse.click(end[0], end[1] + 22))
    assert steps_of(page) == told(sample.route(*clicked["from"], *clicked["to"], "exact"))

    view = view_of(page)
    page.mouse.move(*pin_spot(page, "A"))
    page.mouse.down()
    page.mouse.move(start[0] + 3, start[1] - 6, steps=2)
    dragged = after(page, page.mouse.up)
    assert (dragged["to"], view_of(page)) == (clicked["to"], view)
    assert float(dragged["from"][0].split(",")[0]) > float(clicked["from"][0].split(",")[0])
    assert after(page, page.go_back) == clicked
    assert page.get_by_label("From", exact=True).input_value() == clicked["from"][0]


def test_stops_and_options_go_into_the_address_bar_and_come_back(visit, sample):
    page = visit(ACROSS)
    page.click("#add")
    page.keyboard.type("Kelda")
    after(page, lambda: page.keyboard.press("Enter"))
    page.click("summary")
    after(page, lambda: page.select_option("[name=entries]", "2"))
    after(page, lambda: page.select_option("[name=levels]", "3"))
    after(page, lambda: page.check("[value=toll]"))
    after(page, lambda: page.click("#reverse"))
    options = {"max_entries": 2, "levels": 3, "avoid": "toll"}
    expected = told(sample.route("Norwen", "Tarvik", via=["Kelda"], **options))
    assert steps_of(page) == expected
    page.reload()
    assert steps_of(idle(page)) == expected
    assert page.inner_text("#chosen") == "entries ≤ 2 · 3 levels · no toll"
    assert "via" not in after(page, lambda: page.get_by_label("Remove: Stop 1").click())


def test_the_keyboard_puts_moves_and_removes_places(visit):
    page = visit("/?from=Tarvik")
    page.focus("canvas")
    put = after(page, lambda: page.keyboard.press("Enter"))
    page.locator(".pin", has_text="B").focus()
    view = view_of(page)
    moved = after(page, lambda: page.keyboard.press("ArrowRight"))
    (lat, lon), (new_lat, new_lon) = (each["to"][0].split(",") for each in (put, moved))
    assert (new_lat, view_of(page)) == (lat, view)
    assert float(new_lon) > float(lon)
    assert after(page, lambda: page.keyboard.press("Delete")) == {"from": ["Tarvik"]}


def test_a_place_that_is_not_known_is_explained(visit):
    page = visit("/?from=Tarvk&to=Norwen")
    assert page.get_by_label("From", exact=True).get_attribute("aria-invalid") == "true"
    after(page, page.locator(".taken button", has_text="Tarvik").first.click)
    assert steps_of(page)
    assert "No road lies within" in visit("/?from=0,0&to=Norwen").inner_text("#result")


def test_it_fits_a_phone_and_fetches_roads_as_the_view_moves(visit):
    page = visit("/?from=Tarvik", **PHONE)
    assert page.evaluate("() => document.querySelector('main').scrollWidth") <= 360
    assert "to" in after(page, lambda: page.tap("canvas"))
    with page.expect_response("**/page/roads*"):
        page.tap("#zoom-in")


def test_names_stay_text(visit, draw, tmp_path):
    nodes = {"b": {"place": "town", "name": HOSTILE}}
    ways = {"ab": LOW | {"name": HOSTILE}, "cd": LOW | {"name": f"Mill {HOSTILE}"}, "bc": LOW}
    drawn = draw("a---b---c---d", ways, nodes)
    lat, lon = drawn.at["a"]
    with Served(drawn.graph, tmp_path, "--jobs", "1") as server:
        page = visit(f"/?from={lat},{lon}&to=node:{ord('d')}", server)
        assert HOSTILE in page.inner_text(".steps")
        assert HOSTILE in page.inner_text(".taken")
        page.get_by_label("To", exact=True).fill(HOSTILE + "q")
        after(page, lambda: page.keyboard.press("Enter"))
        assert page.locator("img").count() == 0
        page.close()
