"""The stages of a build, in order: an OSM file in, the sections of a graph out."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, narrow, split_ids
from convroute.build.collect import OsmData, collect
from convroute.build.connect import find_connectors
from convroute.build.driving_side import driving_side
from convroute.build.edges import find_edges, inside
from convroute.build.gazetteer.sections import gazetteer_sections
from convroute.build.roads import Roads
from convroute.build.sections.geometry import geometry_sections
from convroute.build.sections.labels import label_sections
from convroute.build.sections.marks import mark_sections
from convroute.build.sections.outliers import outlier_sections
from convroute.build.sections.sights import sight_sections
from convroute.build.sections.slots import slot_sections
from convroute.build.sections.summary import summarise
from convroute.build.turns.delays import TurnDelays, add_delays
from convroute.build.turns.rules import build_arcs
from convroute.errors import InputError
from convroute.graph.writing import stored
from convroute.limits import MAX_EDGES
from convroute.model import CONNECTOR, DORMANT, HIGH, LOW, NONE, SIDE
from convroute.profile.settings import Settings
from convroute.profile.tags import road_rule

if TYPE_CHECKING:
    from shapely import Geometry

Sections = dict[str, NDArray[Any]]


def import_map(
    source: str | os.PathLike[str],
    settings: Settings,
    clip: "Geometry | None",
    addresses: bool,
    report: Callable[[str], None],
) -> tuple[Sections, dict[str, Any]]:
    """The sections, and the facts that go in the header. `report` hears each stage begin."""
    profile = settings.profile
    data = collect(source, report, partial(road_rule, profile=profile), addresses)

    report("Finding junctions")
    roads = _find_roads(os.fspath(source), data, settings, clip)

    report("Indexing places")
    sections = stored(gazetteer_sections(data, roads, clip))
    data.premises, data.areas = None, []

    report("Applying turn rules")
    arcs, turns = build_arcs(data, roads, profile.vehicle)
    if settings.connect:
        report("Connecting high roads")
        roads.flags[find_connectors(roads, arcs.pick(~arcs.dormant))] |= CONNECTOR
    drives_on = driving_side(roads) if profile.drives_on == "auto" else profile.drives_on
    if any(profile.delays):
        report("Adding delays")
        arcs = add_delays(roads, arcs, TurnDelays(roads, data.node_tags, settings, drives_on))

    report("Laying out the graph")
    arcs, level = _lay_out(roads, arcs)
    sections |= stored(outlier_sections(arcs))
    facts = {
        "settings": settings.record() | {"drives_on": drives_on, "clipped": clip is not None},
        **summarise(roads, arcs, level, sections["stray_node"]),
        "places": len(data.settlements),
        **turns.facts,
        "skipped": dict(sorted(data.skipped.items())),
    }
    sections |= stored(slot_sections(arcs, _stored_levels(roads, arcs, level, settings)))
    sections |= stored({"copy_junction": arcs.node_junction[roads.junction_count :]})
    sections |= stored(mark_sections(roads, arcs, turns))
    del arcs, level

    report("Laying out the roads")
    sections |= stored(_road_sections(roads))
    sections |= stored(geometry_sections(roads.edges))
    sections |= stored(label_sections(data, roads))
    sections |= stored(sight_sections(data, roads))
    return sections, facts


def _find_roads(name: str, data: OsmData, settings: Settings, clip: "Geometry | None") -> Roads:
    """It takes from `data` the nodes of the ways, and the settlements outside the clip."""
    edges = find_edges(data, clip, settings.profile.vehicle)
    if edges is None:
        raise InputError(_no_roads(name, data, clip is not None))
    if len(edges) > MAX_EDGES:
        raise InputError(f"The map has over {MAX_EDGES:,} edges. Take a part of it, with --clip.")
    data.ways.forget_nodes()
    if clip is not None and data.settlements:
        kept = inside(clip, np.array([(town.lat, town.lon) for town in data.settlements.values()]))
        data.settlements = dict(compress(data.settlements.items(), kept))
    return Roads(data, edges, settings)


def _road_sections(roads: Roads) -> Sections:
    return {
        **split_ids("osm_node", roads.osm_ids),
        "osm_node_junction": roads.osm_order,
        "dart_tail": roads.edges.dart_tail,
        "edge_length_cm": np.minimum(np.rint(roads.edges.length_m * 100), NONE),
        "edge_flags": roads.flags,
    }


def _lay_out(roads: Roads, arcs: Arcs) -> tuple[Arcs, Ints]:
    """Sort the copies by junction, give each connector a high twin, and level every arc."""
    count, edge = roads.junction_count, arcs.dart >> 1
    order = np.append(
        np.arange(count), count + np.argsort(arcs.node_junction[count:], kind="stable")
    )
    number = narrow(np.argsort(order))
    twins = np.flatnonzero(roads.flags[edge] & CONNECTOR)
    level = np.append(roads.is_high[edge], np.full(len(twins), HIGH, np.uint8))
    tail, head = number[arcs.tail], number[arcs.head]
    arcs = replace(arcs, node_junction=arcs.node_junction[order], tail=tail, head=head)
    return arcs.pick(np.append(np.arange(len(edge)), twins)) if len(twins) else arcs, level


def _stored_levels(roads: Roads, arcs: Arcs, level: Ints, settings: Settings) -> Ints:
    """The file also tells which low arcs are side streets, and which arcs are dormant."""
    is_side = roads.is_of_class(lambda name: name in settings.side)[arcs.dart >> 1]
    stored = level.copy()
    stored[is_side & (level == LOW)] = SIDE
    stored[arcs.dormant] = DORMANT
    return stored


def _no_roads(name: str, data: OsmData, clipped: bool) -> str:
    name = "The input" if name == "-" else name
    if not len(data.ways.osm_id):
        return f"{name} holds no drivable road. Get an extract with highway=* ways and their nodes."
    if clipped:
        return f"No road of {name} lies in the --clip area. Check it: longitude comes first."
    return (
        f"{name} holds no drivable road with the nodes that place it. "
        "Export it again with its nodes (in Overpass, `out geom;`)."
    )
