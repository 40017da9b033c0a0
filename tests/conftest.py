import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import convroute

pytest.register_assert_rewrite("tests.drawn")

from tests.drawn import Drawing, DrawnMap  # noqa: E402
from tests.shared_data import shared_path  # noqa: E402

SAMPLE_MAP = Path(__file__).parent.parent / "fixtures" / "sample.osm"

_COMMON = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", derandomize=True, max_examples=100, **_COMMON)
settings.register_profile("thorough", max_examples=3000, **_COMMON)
settings.load_profile("quick")


@pytest.fixture
def draw(tmp_path_factory):
    """Build a drawn map. Keywords that are not the Drawing's go to `build_graph`."""

    def build(picture, ways, nodes=None, relations=(), cell_m=100, corner=(0.0, 10.0), **options):
        drawing = Drawing(picture, ways, nodes, relations, cell_m, corner)
        return DrawnMap(tmp_path_factory.mktemp("drawn"), drawing, **options)

    return build


@pytest.fixture(scope="session")
def sample_graph(tmp_path_factory):
    return convroute.build_graph(SAMPLE_MAP, tmp_path_factory.mktemp("sample") / "sample.convroute")


@pytest.fixture(scope="session")
def sample(sample_graph):
    return convroute.Router(sample_graph)


@pytest.fixture(scope="session")
def real_graph(tmp_path_factory):
    """The graph of one of the shared maps, built once. Skips where they are absent."""
    built = {}

    def graph(name, **options):
        key = (name, *options.items())
        if key not in built:
            path = tmp_path_factory.mktemp("real") / "map.convroute"
            built[key] = convroute.build_graph(shared_path(f"osm/{name}"), path, **options)
        return built[key]

    return graph


@pytest.fixture
def cli(tmp_path, sample_graph):
    """Run the command in an empty folder, on the sample region unless `graph` says otherwise."""

    def run(*arguments, graph=sample_graph, env=None, **options):
        environment = {k: v for k, v in os.environ.items() if k != "CONVROUTE_GRAPH"}
        environment |= {"PYTHONIOENCODING": "utf-8"}
        environment |= ({"CONVROUTE_GRAPH": str(graph)} if graph else {}) | (env or {})
        defaults = {"cwd": tmp_path, "encoding": "utf-8", "capture_output": True, "timeout": 120}
        command = [sys.executable, "-m", "convroute", *map(str, arguments)]
        done = subprocess.run(command, env=environment, check=False, **(defaults | options))
        assert "Traceback" not in str(done.stderr)
        return done

    return run
