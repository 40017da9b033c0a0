"""Convenient car routes on OpenStreetMap: local roads, one stretch of motorway, local roads.

Only the names exported here are public.
"""

from typing import TYPE_CHECKING

from convroute.errors import (
    ConvrouteError,
    GraphError,
    InputError,
    NoRouteError,
    OutputError,
    UsageError,
)

if TYPE_CHECKING:
    from convroute.build.pipeline import build_graph
    from convroute.places.gazetteer.candidate import Candidate
    from convroute.routing.result.route import Route
    from convroute.routing.router import Router

__version__ = "0.2.0"
__all__ = [
    "Candidate",
    "ConvrouteError",
    "GraphError",
    "InputError",
    "NoRouteError",
    "OutputError",
    "Route",
    "Router",
    "UsageError",
    "__version__",
    "build_graph",
]

# Imported on first use: building needs numpy and pyproj, which a route must not wait for.
_HOMES = {
    "build_graph": "build.pipeline",
    "Candidate": "places.gazetteer.candidate",
    "Route": "routing.result.route",
    "Router": "routing.router",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module, util

    kernel = util.find_spec("convroute.primitives.containers")
    if kernel and str(kernel.origin).endswith(".py"):
        raise ImportError(
            f"convroute's kernels are not compiled in {__path__[0]}. "
            "Run Python from another folder, or compile them here with `pip install -e .`."
        )
    value = globals()[name] = getattr(import_module(f"convroute.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
