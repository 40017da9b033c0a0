"""Gathering the positions and tags of the nodes that ways use, and the settlements."""

import re

import numpy as np

from convroute.build.arrays import locate
from convroute.build.gather.ways import ClosedWays, GatheredWays, Ways
from convroute.model import NOWHERE
from convroute.osm.objects import parse_tags
from convroute.osm.opl import scan_nodes
from convroute.profile.settlements import Settlement, settlement_of

# Tags that say where the data came from, and nothing of the road.
_NOISE = re.compile(
    rb"(?:^|,)(?:created_by|source|note|fixme|FIXME|attribution|check_date|survey|ele|tiger|TMC)"
    rb"(?::[^=]*)?=[^,]*"
)
_PLACE = re.compile(rb"(?:^|,)place=")


class NodeGatherer:
    def __init__(self, ways: GatheredWays) -> None:
        self.settlements: dict[int, Settlement] = {}
        self._ways = ways
        drivable, closed = ways
        self._node_id = np.union1d(drivable.node_id, closed.node_id)
        self._position = np.full((len(self._node_id), 2), NOWHERE, np.int32)
        self._position[np.searchsorted(self._node_id, closed.node_id)] = closed.position
        self._position[np.searchsorted(self._node_id, drivable.node_id)] = drivable.node_position
        self._version = np.full(len(self._node_id), -1, np.int32)
        self._tagged: dict[int, tuple[int, bytes]] = {}  # by id: the version, and its tags
        self._settlement_version: dict[int, int] = {}

    def add(self, chunk: bytes) -> None:
        for node in scan_nodes(chunk, self._node_id, self._position, self._version):
            if node.is_wanted and self._tagged.get(node.osm_id, (0,))[0] <= node.version:
                self._tagged[node.osm_id] = node.version, node.tags
            if (
                _PLACE.search(node.tags)
                and NOWHERE not in (node.lat, node.lon)
                and self._settlement_version.get(node.osm_id, 0) <= node.version
                and (settlement := settlement_of(parse_tags(node.tags), node.lat, node.lon))
            ):
                self._settlement_version[node.osm_id] = node.version
                self.settlements[node.osm_id] = settlement

    def located_ways(self) -> tuple[Ways, ClosedWays]:
        drivable, closed = self._ways
        drivable.node_position = self._position[np.searchsorted(self._node_id, drivable.node_id)]
        closed.position = self._position[np.searchsorted(self._node_id, closed.node_id)]
        return drivable, closed

    def road_node_tags(self) -> dict[int, dict[str, str]]:
        """In order of id. Tags that a later version of their node has lost are left out."""
        ids = np.sort(np.fromiter(self._tagged, np.int64))
        ids = ids[locate(self._ways.drivable.node_id, ids)[1]]
        newest = self._version[np.searchsorted(self._node_id, ids)]
        shared: dict[bytes, dict[str, str]] = {}
        node_tags = {}
        for osm_id, newest_version in zip(ids.tolist(), newest.tolist(), strict=True):
            version, text = self._tagged[osm_id]
            if version >= newest_version and (text := _NOISE.sub(b"", text).lstrip(b",")):
                if text not in shared:
                    shared[text] = parse_tags(text)
                node_tags[osm_id] = shared[text]
        return node_tags
