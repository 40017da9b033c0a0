import shutil

import pytest

from tests.output.test_page import OFFLINE
from tests.server.clients import Local, Served


@pytest.fixture(scope="session")
def api(sample_graph):
    return Local(sample_graph)


@pytest.fixture(scope="session")
def served(sample_graph, tmp_path_factory):
    with Served(sample_graph, tmp_path_factory.mktemp("served"), "--jobs", "1") as server:
        yield server


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=OFFLINE)
