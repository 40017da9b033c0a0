"""From the OPL stream to arrays of the roads, and of only the nodes that they use."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

from convroute.build.gather.nodes import NodeGatherer
from convroute.build.gather.ways import ClosedWays, Judge, WayGatherer, Ways
from convroute.osm.objects import Relation
from convroute.profile.settlements import Settlement
from convroute.profile.signs import way_label
from convroute.profile.tags import road_rule

__all__ = ["ClosedWays", "OsmData", "Relation", "Ways", "collect"]


@dataclass
class OsmData:
    """All that a build takes from the map. Of each object it holds the newest version."""

    ways: Ways
    closed_ways: ClosedWays
    # By id, for the nodes of drivable ways. Nodes with equal tags share one dict: never change it.
    node_tags: dict[int, dict[str, str]]
    relations: dict[int, Relation]  # turn restrictions, by id
    conditional_relations: dict[int, Relation]  # those with only `restriction…:conditional` keys
    ferry_routes: dict[int, Relation]
    places: dict[int, Settlement]
    map_date: date | None  # from the file's header, or else the last edit of a road
    skipped: Counter[str]  # how many objects were left out, by the reason
    exit_numbers: dict[int, str]


def collect(
    chunks: Iterable[bytes], report: Callable[[str], None], judge: Judge = road_rule
) -> OsmData:
    """Read a stream in which all ways and relations come before the nodes.

    `judge` says how a way may be driven. It is shown only the keys in `ROAD_KEYS`.
    """
    gatherer = WayGatherer(judge)
    nodes: NodeGatherer | None = None
    report("Reading roads")
    for chunk in chunks:
        start = 0 if chunk.startswith(b"n") else chunk.find(b"\nn") + 1 or len(chunk)
        if start:
            gatherer.add(chunk[:start])
        if start < len(chunk):
            if nodes is None:
                nodes = NodeGatherer(gatherer.finish())
                report("Reading nodes")
            nodes.add(chunk[start:])
    nodes = nodes or NodeGatherer(gatherer.finish())
    ways, closed_ways = nodes.located_ways()
    node_tags = nodes.road_node_tags()
    return OsmData(
        ways=ways,
        closed_ways=closed_ways,
        node_tags=node_tags,
        relations=gatherer.relations.restrictions(conditional=False),
        conditional_relations=gatherer.relations.restrictions(conditional=True),
        ferry_routes=gatherer.relations.ferry_routes(),
        places=nodes.settlements,
        map_date=gatherer.map_date,
        skipped=gatherer.skipped,
        exit_numbers={
            osm_id: number
            for osm_id, tags in node_tags.items()
            if tags.get("highway") == "motorway_junction" and (number := way_label(tags).ref)
        },
    )
