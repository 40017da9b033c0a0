"""Finding the graph, and turning the shared options into a RouteFinder."""

import os
from collections.abc import Iterable
from typing import Any

from convroute.cli.terminal import warn
from convroute.errors import GraphError, UsageError
from convroute.graph.layout import SUFFIX
from convroute.places.location import Location
from convroute.routing.engine import Engine, EngineHandle
from convroute.routing.finder import RouteFinder
from convroute.routing.options import route_options

_NEEDLESS_DETOUR = 2  # a limit this loose is more likely a percentage without its sign


def graphs_here() -> list[str]:
    return sorted(e.name for e in os.scandir() if e.name.endswith(SUFFIX) and e.is_file())


def find_graph(given: str | None) -> str:
    if path := given or os.environ.get("CONVROUTE_GRAPH"):
        if not os.path.exists(path) and os.path.isfile(path + SUFFIX):  # noqa: PTH110, PTH113
            raise GraphError(f"There is no graph file {path}. Did you mean {path}{SUFFIX}?")
        return path
    found = graphs_here()
    if not found:
        raise GraphError(
            f"There is no graph (*{SUFFIX}) in this folder. "
            "Make one with `convroute build MAP.osm.pbf`, or name one with -g."
        )
    if len(found) > 1:
        raise UsageError(f"There are several graphs here: {', '.join(found)}. Choose one with -g.")
    return found[0]


def open_finder(
    graph: str | None,
    crs: str | None,
    *,
    delta: float | None = None,
    avoid: tuple[str, ...] = (),
    avoid_area: tuple[str, ...] = (),
    **options: Any,
) -> RouteFinder:
    """The other options are passed to `route_options` as click has them."""
    handle = EngineHandle(find_graph(graph))
    if crs is not None:
        from convroute.places.parsing import check_crs

        check_crs(crs)
    area = _joined_area(handle.engine, avoid_area) if avoid_area else None
    checked = route_options(delta=delta or 0.0, avoid=",".join(avoid), avoid_area=area, **options)
    if (detour := checked.max_detour or 0) >= _NEEDLESS_DETOUR:
        warn(f"--max-detour allows {detour:,.0%}. For {detour:g} per cent, write {detour:g}%.")
    return RouteFinder(handle, checked)


def resolve_places(engine: Engine, places: Iterable[str], crs: str | None) -> list[Location]:
    """Every guess that is made is told on stderr."""
    locations = [engine.places.resolve(place, crs) for place in places]
    for warning in dict.fromkeys(text for location in locations for text in location.warnings):
        warn(warning)
    return locations


def _joined_area(engine: Engine, texts: tuple[str, ...]) -> object:
    import shapely

    from convroute.inputs.areas import read_area

    areas = [read_area(text, warn) for text in texts]
    if not shapely.intersects(areas, shapely.box(*engine.file.facts["bounds"])).all():
        warn("An avoided area lies off this map. In an area, longitude comes first.")
    return shapely.union_all(areas)
