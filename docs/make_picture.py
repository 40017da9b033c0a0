"""Remake the README's picture: `python docs/make_picture.py`. Needs playwright and chromium."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

import convroute
from convroute.output.page import route_page
from convroute.routing.result.route import itinerary_of

DOCS = Path(__file__).resolve().parent
ORIGIN, DESTINATION = "Tarvik", "Norwen"
WIDTH_PX, HEIGHT_PX = 1200, 660


def sample_page() -> str:
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source = DOCS.parent / "fixtures" / "sample.osm"
        router = convroute.Router(convroute.build_graph(source, Path(folder) / "sample.convroute"))
        return route_page(itinerary_of(router.route(ORIGIN, DESTINATION)), [ORIGIN, DESTINATION])


def main() -> None:
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        sys.exit("No chromium on PATH. Install it, and run this again.")
    html = sample_page()
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        page = browser.new_page(viewport={"width": WIDTH_PX, "height": HEIGHT_PX})
        page.set_content(html)
        page.wait_for_selector("#scale:not(:empty)")  # filled in as the map is first painted
        page.screenshot(path=DOCS / "route.png")


if __name__ == "__main__":
    main()
