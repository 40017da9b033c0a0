"""A graph's roads and gateways as GeoJSON features."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from convroute import model
from convroute.graph.ids import SortedIds
from convroute.output.geojson import Feature, feature, line_geometry
from convroute.routing.engine import Engine

_FLAG_NAMES = {
    "toll": model.TOLL,
    "tunnel": model.TUNNEL,
    "roundabout": model.ROUNDABOUT,
    "no_through": model.NO_THROUGH,
    "connector": model.CONNECTOR,
}


def road_features(engine: Engine, level: str | None) -> Iterator[Feature]:
    """One line for each edge, drawn the way that a one-way road runs.

    A connector is low road that counts as high too, so either level lists it.
    """
    roads = engine.roads
    with engine.guard:
        code = _slots(engine)[:, 2]
        drivable = np.zeros(2 * engine.network.edge_count, bool)
        drivable[code[code & model.LEAVES > 0] >> model.DART_SHIFT] = True
        for edge, flags in enumerate(engine.file.sections["edge_flags"]):
            own_level = model.LEVEL_NAMES[bool(flags & model.IS_HIGH)]
            if level not in (None, own_level) and not flags & model.CONNECTOR:
                continue
            dart = 2 * edge if drivable[2 * edge] else 2 * edge + 1
            road = roads.road(dart)
            properties = {
                "level": level or own_level,
                "highway": road.road_class,
                "name": road.name or None,
                "ref": road.ref or None,
                "osm_way_id": road.osm_way_id,
                "length_m": roads.length_m(dart),
                "oneway": not drivable[dart ^ 1],
                **{name: bool(flags & bit) for name, bit in _FLAG_NAMES.items()},
            }
            yield feature(line_geometry([point[::-1] for point in roads.points(dart)]), properties)


def gateway_features(engine: Engine) -> Iterator[Feature]:
    """A point for each junction where the two levels meet."""
    sections, network = engine.file.sections, engine.network
    with engine.guard:
        slots = _slots(engine)
        junction = np.append(np.arange(network.junction_count), sections["copy_junction"])
        # Each slot has its twin at the neighbour, so the slots that name a node are its own.
        node, code = slots[:, 0], slots[:, 2]
        is_high = (code >> model.LEVEL_SHIFT) & 3 != model.LOW
        meeting = junction[np.intersect1d(node[is_high], node[~is_high])]
        entries = set(junction[node[is_high & (code & model.ARRIVES > 0)]].tolist())
        exits = set(junction[node[is_high & (code & model.LEAVES > 0)]].tolist())
        ids, id_number = SortedIds(sections, "osm_node"), np.argsort(sections["osm_node_junction"])
        for gateway in np.unique(meeting).tolist():
            properties = {
                "gateway": True,
                "osm_node_id": ids[int(id_number[gateway])],
                "entry": gateway in entries,
                "exit": gateway in exits,
            }
            point = {"type": "Point", "coordinates": engine.roads.position(gateway)[::-1]}
            yield feature(point, properties)


def _slots(engine: Engine) -> Any:
    return np.asarray(engine.file.sections["slot"])[: 3 * engine.network.slot_count].reshape(-1, 3)
