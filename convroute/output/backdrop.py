"""What a page shows around its routes: roads and settlements, as many as a budget allows."""

import math
from itertools import pairwise, product
from typing import Any

import numpy as np
import shapely

from convroute.graph.tables import edge_kinds, edge_starts
from convroute.model import FERRY, IS_HIGH, PLACE_KINDS, ROAD_CLASSES
from convroute.output.plane import Array, Plane, packed
from convroute.routing.engine import Engine
from convroute.routing.lines import Bounds, edge_lines, edges_around

# Together these keep the backdrop near 1 MB at the most, whatever the map and the trip.
MAX_EDGES = 70_000
MAX_POINTS = 200_000
MAX_SETTLEMENTS = 1_200

# In drawing order, each with how far from the route it is worth as much as a street at 1 m.
LAYER_WORTH = {
    "service": 0.3,
    "street": 1,
    "ferry": 40,
    "tertiary": 5,
    "secondary": 12,
    "primary": 30,
    "ramp": 8,
    "high": 100,
}
_LAYERS = list(LAYER_WORTH)
_CLASS_LAYER = {"motorway": "primary", "trunk": "primary", "track": "service"}
_SETTLEMENT_WORTH = {"city": 200, "town": 30, "village": 4, "borough": 8, "suburb": 4}

_LEAST_REACH_M = 3_000
_REACH_PER_SPAN = 1.25  # fills a wide window, with some room to pan
_TILE_DEGREES = 0.5
_MAX_STRIPS = 32
_GRID_CELLS = 192
_TOLERANCE_M = 1.5
_NAME_CHARACTERS = 60


class Surroundings:
    """The square around some routes, and how remote from them each spot in it is."""

    def __init__(self, lines: list[shapely.LineString], stops: Array) -> None:
        self.span_m = 2 * float(np.abs(shapely.total_bounds(lines)).max())
        self.reach_m = max(_REACH_PER_SPAN * self.span_m, _LEAST_REACH_M)
        self._cell_m = 2 * self.reach_m / _GRID_CELLS
        middles_m = (np.arange(_GRID_CELLS) + 0.5) * self._cell_m - self.reach_m
        cells = shapely.points(*np.meshgrid(middles_m, middles_m, indexing="ij"))
        rough = shapely.multilinestrings(shapely.simplify(lines, self._cell_m))
        self._route_gap_m = np.asarray(shapely.distance(cells, rough))
        self._ends = stops[[0, -1]]
        self._stop_gap_m = np.asarray(shapely.distance(cells, shapely.multipoints(stops)))

    def holds(self, spots: Array) -> Array:
        return np.asarray(np.abs(spots).max(axis=1) <= self.reach_m)

    def remoteness_m(self, spots: Array) -> Array:
        """Least at the stops, where a driver needs the small streets, and low along the way."""
        cell = np.clip((spots + self.reach_m) // self._cell_m, 0, _GRID_CELLS - 1).astype(int)
        at = cell[:, 0], cell[:, 1]
        gap_m = np.minimum(self._route_gap_m[at] + self.span_m / 50, self._stop_gap_m[at])
        gap_m += self._cell_m / 2
        # On a long trip a cell is wider than a town, too coarse to centre its streets on an end.
        for end in self._ends:
            gap_m = np.minimum(gap_m, np.hypot(*(spots - end).T))
        return np.asarray(gap_m)


def road_layers(engine: Engine, plane: Plane, around: Surroundings) -> dict[str, str]:
    """The packed lines of each layer, in drawing order."""
    edges = edges_in(engine, plane.bounds(around.reach_m))
    layer = layers_of(engine, edges)
    if len(edges) > MAX_EDGES:
        worth = np.array(list(LAYER_WORTH.values()))[layer]
        cost = around.remoteness_m(plane.project(edge_starts(engine.roads, edges))) / worth
        kept = np.sort(np.argpartition(cost, MAX_EDGES)[:MAX_EDGES])
        edges, layer = edges[kept], layer[kept]
    if not len(edges):
        return {}
    lines = shapely.transform(edge_lines(engine, edges.tolist(), plane.lon), plane.project)
    # Joined across junctions, a road has far fewer points that simplifying must keep.
    layers = [
        shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines[layer == number])))
        for number in range(len(_LAYERS))
    ]
    return dict(zip(_LAYERS, map(packed, _simplified(layers)), strict=True))


def settlements(engine: Engine, plane: Plane, around: Surroundings) -> list[dict[str, Any]]:
    """Named places, in the order in which they may claim room on the map."""
    places = [place for place in engine.roads.settlements() if place.is_own_name]
    spots = plane.project([place.position[::-1] for place in places])
    worth = np.array([_SETTLEMENT_WORTH.get(place.kind_name, 1) for place in places])
    order = np.argsort(around.remoteness_m(spots) / worth, kind="stable")
    kept = order[around.holds(spots)[order]][:MAX_SETTLEMENTS].tolist()
    return [
        {
            "name": engine.roads.signage(places[i].signage).name[:_NAME_CHARACTERS],
            "kind": PLACE_KINDS[places[i].kind],
            "at": np.rint(spots[i]).astype(int).tolist(),
        }
        for i in sorted(kept, key=lambda i: places[i].kind)
    ]


def edges_in(engine: Engine, bounds: Bounds) -> Array:
    """Asked for by the tile, because a Python list of a country's edges would fill memory."""
    west, south, east, north = bounds
    is_near = np.zeros(engine.network.edge_count, bool)
    for lons, lats in product(_strips(west, east), _strips(south, north)):
        is_near[edges_around(engine, (lons[0], lats[0], lons[1], lats[1]))] = True
    return np.flatnonzero(is_near)


def _strips(first: float, last: float) -> list[tuple[float, float]]:
    count = max(math.ceil((last - first) / _TILE_DEGREES), 1)
    return list(pairwise(np.linspace(first, last, min(count, _MAX_STRIPS) + 1).tolist()))


def layers_of(engine: Engine, edges: Array) -> Array:
    """The layer of each edge, as a position in LAYER_WORTH."""
    low = np.array([_LAYERS.index(_low_layer(name)) for name in ROAD_CLASSES], np.uint8)
    high = np.array(
        [_LAYERS.index("ramp" if name.endswith("_link") else "high") for name in ROAD_CLASSES],
        np.uint8,
    )
    road_class, flags = edge_kinds(engine.roads, edges)
    layer = np.where(flags & IS_HIGH, high[road_class], low[road_class])
    return np.asarray(np.where(flags & FERRY, _LAYERS.index("ferry"), layer))


def _low_layer(road_class: str) -> str:
    if road_class.endswith("_link"):
        return "tertiary"
    return _CLASS_LAYER.get(road_class, road_class if road_class in _LAYERS else "street")


def _simplified(layers: list[Array]) -> list[Array]:
    """This ends, since two points for each edge are within the budget."""
    tolerance_m = _TOLERANCE_M
    while True:
        layers = [shapely.simplify(lines, tolerance_m, preserve_topology=False) for lines in layers]
        if sum(shapely.get_num_coordinates(lines).sum() for lines in layers) <= MAX_POINTS:
            return layers
        tolerance_m *= 2
