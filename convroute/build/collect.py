"""From a map to arrays of the roads and places, and of only the nodes that they use."""

import os
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

from convroute.build.gather.areas import AreaGatherer, MappedArea
from convroute.build.gather.nodes import NodeGatherer
from convroute.build.gather.premises import Premises, PremisesGatherer
from convroute.build.gather.relations import (
    ferries_by_way,
    ferry_relations,
    restriction_relations,
)
from convroute.build.gather.ways import ClosedWays, Judge, WayGatherer, Ways
from convroute.osm.objects import NODE, RELATION, WAY, Relation
from convroute.osm.pbf import PbfFile
from convroute.osm.selection import Selection
from convroute.osm.source import read_map
from convroute.profile.settlements import Settlement
from convroute.profile.tags import road_rule

__all__ = ["ClosedWays", "OsmData", "Relation", "Ways", "collect"]


@dataclass
class OsmData:
    """All that a build takes from the map. Of each object it holds the newest version."""

    ways: Ways
    closed_ways: ClosedWays
    # By id, for the nodes of drivable ways. Nodes with equal tags share one dict: never change it.
    node_tags: dict[int, dict[str, str]]
    restrictions: dict[int, Relation]  # of turns, by id
    ferry_routes: dict[int, Relation]
    settlements: dict[int, Settlement]  # those mapped as nodes, by id
    areas: list[MappedArea]  # settlements, boundaries and postcode areas
    premises: Premises | None  # addresses and landmarks, if they were asked for
    map_date: date | None  # from the file's header, or else the last edit of a road
    skipped: Counter[str]  # how many objects were left out, by the reason


def collect(
    source: str | os.PathLike[str],
    report: Callable[[str], None],
    judge: Judge = road_rule,
    addresses: bool = True,
) -> OsmData:
    """Read the map in a file, or on stdin for "-".

    `judge` says how a way may be driven, from the tags whose keys are in `ROAD_KEYS`.
    """
    report("Reading roads")
    return read_map(source, partial(_collect, report, judge, addresses))


def _collect(report: Callable[[str], None], judge: Judge, addresses: bool, pbf: PbfFile) -> OsmData:
    """Relations say which ways are needed, and ways which nodes, so they are read in that order."""
    restrictions, ferries, nodes = restriction_relations(), ferry_relations(), NodeGatherer()
    areas, premises = AreaGatherer(), PremisesGatherer()
    gatherers: list[AreaGatherer | PremisesGatherer] = [areas, premises] if addresses else [areas]
    place_views = [view for gatherer in gatherers for view in gatherer.views]

    for batch in pbf.select(RELATION, Selection([restrictions.view, ferries.view, *place_views])):
        restrictions.add(batch)
        ferries.add(batch)
        for gatherer in gatherers:
            gatherer.add_relations(batch)

    ferries_of_way = ferries_by_way(ferries)
    roads = WayGatherer(judge, ferries_of_way)
    members = sorted({*ferries_of_way, *areas.member_ways(), *premises.member_ways()})
    for batch in pbf.select(WAY, Selection([*roads.views, *place_views], members)):
        roads.add(batch)
        nodes.note_positions(batch)
        for gatherer in gatherers:
            gatherer.add_ways(batch)
    ways, closed_ways = roads.finish()

    report("Reading nodes")
    wanted = [ways.node_id, closed_ways.node_id, *(each.wanted_nodes() for each in gatherers)]
    for batch in pbf.select(NODE, nodes.selection(wanted, place_views)):
        nodes.add(batch)
        for gatherer in gatherers:
            gatherer.add_nodes(batch)
    ways.node_position = nodes.positions(ways.node_id)
    closed_ways.position = nodes.positions(closed_ways.node_id)
    node_tags = nodes.tags(ways.node_id)
    return OsmData(
        ways=ways,
        closed_ways=closed_ways,
        node_tags=node_tags,
        restrictions=dict(restrictions),
        ferry_routes=dict(ferries),
        settlements=areas.settlements(),
        areas=areas.finish(nodes),
        premises=premises.finish(nodes) if addresses else None,
        map_date=_date(pbf.header.replicated_s or roads.last_edit_s),
        skipped=roads.skipped,
    )


def _date(time_s: int) -> date | None:
    """None for 0, which stands for no time, and for nonsense."""
    return date(1970, 1, 1) + timedelta(seconds=time_s) if 0 < time_s < 2**33 else None
