"""Finding the graph, and turning the shared options into a Router's arguments."""

import os
from typing import Any

from convroute.cli.terminal import warn
from convroute.errors import GraphError, UsageError
from convroute.graph.layout import SUFFIX
from convroute.routing.router import Router


def graphs_here() -> list[str]:
    return sorted(e.name for e in os.scandir() if e.name.endswith(SUFFIX) and e.is_file())


def find_graph(given: str | None) -> str:
    if path := given or os.environ.get("CONVROUTE_GRAPH"):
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


def open_router(
    graph: str | None,
    max_snap: float,
    crs: str | None,
    avoid: tuple[str, ...],
    avoid_area: tuple[str, ...],
) -> tuple[Router, dict[str, Any]]:
    """The Router, and the snapping and avoiding options as it takes them."""
    router, area = Router(find_graph(graph)), None
    if crs is not None:
        from convroute.places.parsing import check_crs

        check_crs(crs)
    if avoid_area:
        import shapely

        from convroute.inputs.areas import read_area

        areas = [read_area(text) for text in avoid_area]
        if not shapely.intersects(areas, shapely.box(*router._engine.file.facts["bounds"])).all():
            warn("An avoided area lies off this map. In an area, longitude comes first.")
        area = shapely.union_all(areas)
    return router, {"max_snap": max_snap, "crs": crs, "avoid": ",".join(avoid), "avoid_area": area}
