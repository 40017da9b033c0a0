"""The whole graph on one plane, and the roads and settlements of any square of it."""

import math
from typing import Any

import numpy as np
import shapely

from convroute.deadline import check_deadline
from convroute.model import PLACE_KINDS
from convroute.output.backdrop import LAYER_WORTH, edges_in, layers_of
from convroute.output.drawing import Sheet
from convroute.output.plane import Array, Plane, packed
from convroute.routing.engine import Engine
from convroute.routing.lines import Bounds, edge_lines

# Whole layers are left out, the least important first, until the rest fit.
MAX_EDGES = 80_000
MAX_SETTLEMENTS = 400

_MOST_EDGES_OF_ONE_LAYER = 400_000  # since the most important is never left out
_SIDE_PER_TOLERANCE = 4000
_LEAST_REACH_M = 3000
_NAME_CHARACTERS = 60


class Atlas:
    """Threads may share it."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        west, south, east, north = engine.file.facts["bounds"]
        corners = [(west, north), (east, south)]
        self.plane = Plane([corners])
        spots = self.plane.project(corners)
        self._box = [*spots.min(axis=0).tolist(), *spots.max(axis=0).tolist()]
        self._reach_m = max(1.5 * float(np.abs(spots).max()), _LEAST_REACH_M)
        if east - west > 180:  # across longitude 180, where the bounds tell nothing of the width
            self._reach_m = max(self._reach_m, math.pi * self.plane.radius_m)
            self._box[0::2] = self._box[1::2]
        places = [place for place in engine.roads.settlements() if place.is_own_name]
        self._places = sorted(places, key=lambda place: place.kind)
        self._place_spots = self.plane.project([place.position[::-1] for place in self._places])

    def sheet(self) -> Sheet:
        """With nothing drawn on it."""
        return Sheet(self.plane, self._reach_m, self._box)

    def square(self, east_m: float, south_m: float, reach_m: float) -> dict[str, Any]:
        """The `roads` and `places` of a page's data, so far around a spot on the plane."""
        box = east_m - reach_m, south_m - reach_m, east_m + reach_m, south_m + reach_m
        edges = edges_in(self._engine, self._bounds(box))
        layers = layers_of(self._engine, edges)
        roads: dict[str, str] = {}
        count, names = 0, list(LAYER_WORTH)
        for name in sorted(names, key=LAYER_WORTH.__getitem__, reverse=True):
            chosen = edges[layers == names.index(name)][:_MOST_EDGES_OF_ONE_LAYER]
            count += len(chosen)
            if roads and count > MAX_EDGES:
                break
            if len(chosen):
                roads[name] = self._packed(chosen, 2 * reach_m / _SIDE_PER_TOLERANCE)
        in_drawing_order = {name: roads[name] for name in names if name in roads}
        return {"roads": in_drawing_order, "places": self._settlements(box)}

    def _packed(self, edges: Array, tolerance_m: float) -> str:
        check_deadline()
        lines = edge_lines(self._engine, edges.tolist(), self.plane.lon)
        joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
        flat = shapely.transform(joined, self.plane.project)
        return packed(shapely.simplify(flat, tolerance_m, preserve_topology=False))

    def _bounds(self, box: Bounds) -> Bounds:
        """In degrees. Its longitudes may run past 180."""
        plane = self.plane
        west, east = (
            plane.lon + min(max(math.degrees(east_m / plane.radius_m), -180), 180)
            for east_m in box[0::2]
        )
        north, south = (
            math.degrees(math.asin(math.tanh((plane.equator_m - south_m) / plane.radius_m)))
            for south_m in box[1::2]
        )
        return west, south, east, north

    def _settlements(self, box: Bounds) -> list[dict[str, Any]]:
        spots = self._place_spots
        inside = np.flatnonzero(((spots >= box[:2]) & (spots <= box[2:])).all(axis=1))
        return [
            {
                "name": self._engine.roads.signage(self._places[i].signage).name[:_NAME_CHARACTERS],
                "kind": PLACE_KINDS[self._places[i].kind],
                "at": spots[i].round().tolist(),
            }
            for i in inside[:MAX_SETTLEMENTS].tolist()
        ]
