"""Draw docs/profiles.png: one trip under both built-in profiles.

Usage: python -m docs.make_profile_picture pt-porto.osm.pbf
"""

import math
import sys
import tempfile
from pathlib import Path

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import convroute
from convroute.graph.tables import edge_kinds
from convroute.model import DEFAULT_SIDE_CLASSES, ROAD_CLASSES
from convroute.routing.lines import edge_lines, edges_around
from convroute.routing.result.route import itinerary_of

PICTURE = Path(__file__).with_name("profiles.png")
TRIP = (41.162, -8.636), (41.150, -8.601)
BOUNDS = -8.640, 41.144, -8.596, 41.168  # west, south, east, north
LARGER_COLOUR, SIDE_COLOUR = "#1a5fb4", "#e66100"
SIDE_CLASSES = [ROAD_CLASSES.index(name) for name in DEFAULT_SIDE_CLASSES]


def draw(axes: Axes, profile: str, route: convroute.Route) -> None:
    leg = itinerary_of(route).legs[0]
    engine = leg.engine
    edges = edges_around(engine, BOUNDS)
    is_side = np.isin(edge_kinds(engine.roads, np.array(edges))[0], SIDE_CLASSES)
    lines = [shapely.get_coordinates(line) for line in edge_lines(engine, edges, BOUNDS[0])]
    axes.add_collection(LineCollection(lines, colors="#c8c8c8", linewidths=1.3 - 0.9 * is_side))
    for at, traversal in enumerate(leg.traversals):
        on_side = engine.network.road_class_of(traversal.dart >> 1) in SIDE_CLASSES
        lons, lats = zip(*leg.line(at, at + 1, lon_first=True), strict=True)
        axes.plot(lons, lats, color=SIDE_COLOUR if on_side else LARGER_COLOUR, linewidth=2.6)
    axes.scatter(*zip(*(end[::-1] for end in TRIP), strict=True), color="black", zorder=3)
    axes.set(xlim=BOUNDS[::2], ylim=BOUNDS[1::2], xticks=[], yticks=[])
    axes.set_aspect(1 / math.cos(math.radians(BOUNDS[1])))
    axes.set_title(
        f"--profile {profile}\n{route.distance_m / 1000:.1f} km, {route.duration_s / 60:.1f} min, "
        f"{route.shortcut_m:,.0f} m of side street in mid-route",
        fontsize=10,
    )


def main() -> None:
    figure = Figure(figsize=(10, 4.7), layout="compressed")
    with tempfile.TemporaryDirectory() as folder:
        for column, profile in enumerate(("paper", "drive"), 1):
            path = Path(folder, profile)
            convroute.build_graph(sys.argv[1], path, profile=profile, index=False)
            with convroute.Router(path) as router:
                draw(figure.add_subplot(1, 2, column), profile, router.route(*TRIP))
    keys = [Line2D([], [], color=colour, linewidth=2.6) for colour in (LARGER_COLOUR, SIDE_COLOUR)]
    figure.legend(keys, ["Larger road", "Side street"], loc="outside lower left", ncols=2)
    figure.text(0.99, 0.02, "© OpenStreetMap contributors", ha="right", fontsize=8)
    figure.savefig(PICTURE, dpi=100)


if __name__ == "__main__":
    main()
