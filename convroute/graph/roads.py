"""What the graph file says of its roads, exits and places."""

from bisect import bisect_left
from functools import cached_property, lru_cache
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

from convroute.graph.guard import guarded
from convroute.graph.ids import SortedIds
from convroute.graph.network import Network
from convroute.graph.reading import GraphFile
from convroute.model import (
    OTHER_NAME,
    PLACE_KINDS,
    ROAD_CLASSES,
    SIGNAGE_SHIFT,
    UNITS_PER_DEGREE,
)
from convroute.names import Signage, fold
from convroute.sphere import Position

if TYPE_CHECKING:
    from convroute.graph.sights import Sights


class Road(NamedTuple):
    """An edge's road."""

    osm_way_id: int
    road_class: str
    flags: int
    name: str
    ref: str
    exit_number: str

    @property
    def is_link(self) -> bool:
        return self.road_class.endswith("_link")

    @property
    def number(self) -> str:
        return _number(self.ref)

    def title(self, ref_first: bool) -> str:
        return road_title(self.name, self.ref, ref_first)


def road_title(name: str, ref: str, ref_first: bool) -> str:
    """Drivers know a high road by its number, and a street by its name."""
    if not ref or name == ref:
        return name
    number = _number(ref)
    if not name:
        return number
    return f"{number} ({name})" if ref_first else f"{name} ({number})"


def _number(ref: str) -> str:
    return f"route {ref}" if ref.isdigit() else ref


@lru_cache(1024)
def road_key(title: str) -> str:
    """Mappers spell one road in several ways: `IP 1` and `IP1`, with accents and without."""
    return fold(title).replace(" ", "")


class Settlement(NamedTuple):
    signage: int
    kind: int  # a position in PLACE_KINDS
    position: Position
    is_own_name: bool

    @property
    def kind_name(self) -> str:
        return PLACE_KINDS[self.kind]


class RoadAttributes:
    """Names, classes and shapes, by dart or by junction. Every method guards its own reads."""

    def __init__(self, file: GraphFile, network: Network) -> None:
        self.file, self.network = file, network
        self._sections = sections = file.sections
        self._way_ids = SortedIds(sections, "osm_way")
        self.signage_count = len(sections["label_first_byte"]) - 1

    @cached_property
    def sights(self) -> "Sights":
        """For the kernels that make directions. They must run under the file's guard."""
        from convroute.graph.sights import Sights

        return Sights(self.network, self._sections)

    @guarded
    def signage(self, number: int) -> Signage:
        first = self._sections["label_first_byte"]
        return Signage.decode(
            bytes(self._sections["label_text"][first[number] : first[number + 1]])
        )

    @guarded
    def road(self, dart: int) -> Road:
        way = self._sections["edge_way"][dart >> 1]
        number, road_class = divmod(self._sections["way_label"][way], 1 << SIGNAGE_SHIFT)
        signage = self.signage(number)
        return Road(
            self._way_ids[way],
            ROAD_CLASSES[road_class],
            self._sections["edge_flags"][dart >> 1],
            signage.name,
            signage.ref,
            signage.exit_number,
        )

    @guarded
    def osm_way_ids(self, darts: list[int]) -> list[int]:
        """The ways driven, in order. One that is left and taken again is listed again."""
        ways = groupby([self._sections["edge_way"][dart >> 1] for dart in darts])
        return [self._way_ids[way] for way, _ in ways]

    @guarded
    def points(self, dart: int) -> list[Position]:
        return self.network.dart_points(dart)

    @guarded
    def length_m(self, dart: int) -> float:
        return float(self._sections["edge_length_cm"][dart >> 1] / 100)

    @guarded
    def tail(self, dart: int) -> int:
        return int(self._sections["dart_tail"][dart])

    @guarded
    def position(self, junction: int) -> Position:
        return _position(self._sections["junction_position"], junction)

    @guarded
    def exits(self, junction: int) -> list[int]:
        """The darts that can be driven away from the junction, whatever the turn rules say."""
        return self.network.darts_at(junction, True)

    @guarded
    def edges_with_signage(self, signages: range) -> list[int]:
        return self.network.edges_with_signage(signages.start, signages.stop)

    @guarded
    def junction_at_osm_node(self, osm_node_id: int) -> int | None:
        at = SortedIds(self._sections, "osm_node").find(osm_node_id)
        return None if at is None else int(self._sections["osm_node_junction"][at])

    @guarded
    def exit_number(self, junction: int) -> str:
        junctions = self._sections["exit_junction"]
        at = bisect_left(junctions, junction)
        if at == len(junctions) or junctions[at] != junction:
            return ""
        return self.signage(self._sections["exit_label"][at]).exit_number

    @guarded
    def sign(self, dart: int, kind: int) -> str:
        """The text of the dart's sign of this kind, from `sights_layout`, or ""."""
        darts = self._sections.get("sign_dart", ())
        at = bisect_left(darts, dart)
        while at < len(darts) and darts[at] == dart:
            if self._sections["sign_kind"][at] == kind:
                first, number = self._sections["sign_first_byte"], self._sections["sign_number"][at]
                text = self._sections["sign_text"][first[number] : first[number + 1]]
                return bytes(text).decode(errors="replace")
            at += 1
        return ""

    @guarded
    def settlements(self) -> list[Settlement]:
        kinds, positions = self._sections["place_kind"], self._sections["place_position"]
        if any(kind % OTHER_NAME >= len(PLACE_KINDS) for kind in kinds):
            raise self.file.damaged()
        return [
            Settlement(
                signage, kinds[i] % OTHER_NAME, _position(positions, i), kinds[i] < OTHER_NAME
            )
            for i, signage in enumerate(self._sections["place_label"])
        ]


def _position(positions: Any, number: int) -> Position:
    return positions[2 * number] / UNITS_PER_DEGREE, positions[2 * number + 1] / UNITS_PER_DEGREE
