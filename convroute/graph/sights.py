"""What directions need of the graph beyond its arcs, as the kernels see it.

A version 1 graph has names only: it shows no closed road, mini-roundabout or sign.
"""

from array import array
from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.convroute.graph.network import Span
from cython.cimports.convroute.graph.sights import MAX_REFS, RoadKeys
from cython.cimports.convroute.primitives.bisection import first_at_least
from cython.cimports.convroute.primitives.types import check_index

from convroute import model, names
from convroute.graph.network import Network
from convroute.model import FERRY, ROUNDABOUT, SIGNAGE_SHIFT

_SEPARATOR, _SLASH = ord(names.SEPARATOR), ord("/")
# Sets of road classes, as bits.
LINK_CLASSES = sum([1 << n for n, name in enumerate(model.ROAD_CLASSES) if name.endswith("_link")])
FAST_CLASSES = (2 << model.ROAD_CLASSES.index("trunk_link")) - 1


class SeenRoad:
    """A dart's road. It is like `roads.Road`, but quick enough to make for all of a route."""

    def __init__(self) -> None:
        self.name = self.ref = self.exit_number = self.destination = ""
        self.has_title = self.is_link = self.is_fast = self.is_ferry = self.is_ring = False

    def is_same_as(self, other: "SeenRoad") -> bool:
        """Whether they share a name or a ref."""
        return _share_a_key(cython.address(self.keys), cython.address(other.keys))


class Sights:
    """Read-only, so any number of threads may share one."""

    def __init__(self, network: Network, sections: Mapping[str, Any]) -> None:
        def ascending(name: str) -> Any:
            """Never empty, so that it has an address. NONE matches nothing."""
            return sections.get(name) or array("I", [model.NONE])

        self.network = network
        self.closed_junction = ascending("closed_junction")
        self.closed_bearing = sections.get("closed_bearing", b"")
        self.closed_class = sections.get("closed_class", b"")
        self.closed_ring_edge = ascending("closed_ring_edge")
        self.mini_junction = ascending("mini_junction")
        self.sign_dart = ascending("sign_dart")
        self.signage_first_byte = sections["label_first_byte"]
        self.signage_text = sections["label_text"]
        self.osm_way_low = sections["osm_way_low"]
        self.osm_way_high = sections["osm_way_high"]
        self.osm_way_run = ascending("osm_way_run")

    def closed_arms(self, junction: int) -> Span:
        """The roads that leave the junction but are closed to cars."""
        items = cython.address(self.closed_junction[0])
        return _span_of(items, len(self.closed_junction), junction)

    def closed_exits(self, ring_edge: int) -> int:
        """How many closed roads leave a roundabout between the two ends of this edge."""
        items = cython.address(self.closed_ring_edge[0])
        span = _span_of(items, len(self.closed_ring_edge), ring_edge)
        return span.stop - span.first

    def is_mini_roundabout(self, junction: int) -> bool:
        span = _span_of(cython.address(self.mini_junction[0]), len(self.mini_junction), junction)
        return span.stop > span.first

    def has_sign(self, dart: int) -> bool:
        span = _span_of(cython.address(self.sign_dart[0]), len(self.sign_dart), dart)
        return span.stop > span.first

    def osm_way_id(self, way: int) -> int:
        run = first_at_least(cython.address(self.osm_way_run[0]), len(self.osm_way_run), way + 1)
        high = self.osm_way_high[run - 1]
        return high * 0x10000 * 0x10000 + self.osm_way_low[way]

    def signage_of(self, edge: int) -> int:
        return self.network.way_signage[self.network.edge_way[edge]] >> SIGNAGE_SHIFT

    def has_title(self, edge: int) -> bool:
        """Whether it has a name or a ref."""
        keys = cython.declare(RoadKeys)
        self._read_keys(self.signage_of(edge), cython.address(keys))
        return keys.name != 0 or keys.refs[0] != 0

    def is_same_road(self, edge: int, other_edge: int) -> bool:
        """Whether they share a way, a name or a ref."""
        if self.network.edge_way[edge] == self.network.edge_way[other_edge]:
            return True
        one = cython.declare(RoadKeys)
        other = cython.declare(RoadKeys)
        self._read_keys(self.signage_of(edge), cython.address(one))
        self._read_keys(self.signage_of(other_edge), cython.address(other))
        return _share_a_key(cython.address(one), cython.address(other))

    def road(self, dart: int) -> SeenRoad:
        signage, road = self.signage_of(dart >> 1), SeenRoad()
        self._read_keys(signage, cython.address(road.keys))  # it checks the bounds of the text
        first, stop = self.signage_first_byte[signage], self.signage_first_byte[signage + 1]
        if first < stop:
            text = cython.cast("char*", cython.address(self.signage_text[first]))
            fields = text[: stop - first].decode("utf-8", "replace").split(names.SEPARATOR)
            fields += ["", "", "", ""]  # to make up those of `names.Signage`
            road.name, road.ref, road.exit_number = fields[0], fields[1], fields[4]
            road.destination = fields[3] if dart & 1 else fields[2]
            road.has_title = len(road.name) + len(road.ref) > 0
        road_class = self.network.road_class_of(dart >> 1)
        road.is_link = LINK_CLASSES >> road_class & 1 != 0
        road.is_fast = FAST_CLASSES >> road_class & 1 != 0
        flags = self.network.edge_flags[dart >> 1]
        road.is_ferry, road.is_ring = flags & FERRY != 0, flags & ROUNDABOUT != 0
        return road

    def _read_keys(self, signage: int, keys: RoadKeys) -> int:
        """Hash the name and each ref, without ASCII's case, spaces and punctuation."""
        keys.name = 0
        for part in range(MAX_REFS):
            keys.refs[part] = 0
        key, part = cython.address(keys.name), 0
        first, stop = self.signage_first_byte[signage], self.signage_first_byte[signage + 1]
        check_index(stop, len(self.signage_text) + 1)
        for at in range(first, stop):
            byte = self.signage_text[at]
            if byte == (_SLASH if part else _SEPARATOR) and part < MAX_REFS:
                key, part = cython.address(keys.refs[part]), part + 1
            elif byte == _SEPARATOR:
                break
            elif byte >= ord("0"):
                key[0] = key[0] * 131 + (byte | 32 if byte < 128 else byte)
        return 0


def _share_a_key(one: RoadKeys, other: RoadKeys) -> bool:
    for i in range(MAX_REFS):
        for j in range(MAX_REFS):
            if one.refs[i] != 0 and one.refs[i] == other.refs[j]:
                return True
    return one.name != 0 and one.name == other.name


def _span_of(items: Any, count: int, wanted: int) -> Span:
    first = stop = first_at_least(items, count, wanted)
    while stop < count and items[stop] == wanted:
        stop += 1
    return Span(first=first, stop=stop)
