"""A graph's roads and gateways as GeoJSON features."""

from collections.abc import Iterator

import numpy as np

from convroute import model
from convroute.graph.tables import arc_table, node_junctions, osm_node_ids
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
    drivable = np.zeros(2 * engine.network.edge_count, bool)
    drivable[arc_table(roads)["dart"]] = True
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
    arcs, junction = arc_table(engine.roads), node_junctions(engine.roads)
    high = arcs[arcs["level"] == model.HIGH]
    low = arcs[np.isin(arcs["level"], (model.LOW, model.SIDE))]
    on_high, on_low = (np.union1d(each["tail"], each["head"]) for each in (high, low))
    meeting = np.intersect1d(on_high, on_low)
    entries, exits = (set(junction[high[end]].tolist()) for end in ("tail", "head"))
    gateways = np.unique(junction[meeting]).tolist()
    for gateway, osm_id in zip(gateways, osm_node_ids(engine.roads, gateways), strict=True):
        properties = {
            "gateway": True,
            "osm_node_id": osm_id,
            "entry": gateway in entries,
            "exit": gateway in exits,
        }
        point = {"type": "Point", "coordinates": engine.roads.position(gateway)[::-1]}
        yield feature(point, properties)
