"""What the graph file's gazetteer holds. docs/places.md explains its words."""

from bisect import bisect_left, bisect_right
from typing import Any

from convroute.graph.gazetteer_layout import FEATURE_KINDS, ROW_UNITS, RUN_EDGES
from convroute.graph.guard import guarded
from convroute.graph.roads import RoadAttributes
from convroute.model import NONE, UNITS_PER_DEGREE
from convroute.names import SEPARATOR
from convroute.sphere import Position


class Site:
    """Where a feature or an address is."""

    __slots__ = ("edge", "is_rough", "locality", "position")

    def __init__(self, locality: int, position: Position, edge: int | None, is_rough: bool) -> None:
        self.locality = locality
        self.position = position
        self.edge = edge  # on which a trip to it ends, or None for the nearest
        self.is_rough = is_rough  # whether `position` only stands in for the middle of the edge


class Catalogue:
    """Features, names, words and addresses are numbers. Every method guards its own reads."""

    def __init__(self, roads: RoadAttributes) -> None:
        self.file, self.roads = roads.file, roads
        self._sections = sections = roads.file.sections
        try:
            self.area_count = len(sections["area_extent"])
            self.word_count = len(sections["word_first_byte"]) - 1
            self.first_street = len(sections["feature_name"])  # the first made of edges
            self.number_is_first = any(sections["number_is_first"])
        except KeyError:
            raise self.file.damaged() from None
        self.has_addresses = "address_street" in sections
        self._edge_count = len(sections["edge_flags"])

    @guarded
    def names_with_hash(self, key_hash: int) -> list[int]:
        hashes = self._sections["key_hash"]
        first = bisect_left(hashes, key_hash)
        if first == len(hashes) or hashes[first] != key_hash:
            return []
        return self._sections["key_name"][first : bisect_right(hashes, key_hash, first)].tolist()

    @guarded
    def name(self, name: int) -> str:
        if name < len(self._sections["name_first_byte"]) - 1:
            return self._text("name", name)
        return self._road_name(self._list("name", "feature", name)[0])

    @guarded
    def bearers(self, name: int) -> list[int]:
        """The features that have the name, from south to north by their first sites."""
        return list(self._list("name", "feature", name))

    @guarded
    def word(self, word: int) -> str:
        return self._text("word", word)

    @guarded
    def first_word_from(self, text: str) -> int:
        """Words are numbered in alphabetical order."""
        first, stored = self._sections["word_first_byte"], self._sections["word_text"]
        return bisect_left(
            range(max(self.word_count, 0)),
            text.encode(errors="replace"),
            key=lambda word: stored[first[word] : first[word + 1]].tobytes(),
        )

    @guarded
    def names_with_word(self, word: int) -> list[int]:
        return list(self._list("word", "name", word))

    @guarded
    def kind(self, feature: int) -> str:
        kinds = self._sections["feature_kind"]
        return FEATURE_KINDS[int(kinds[feature])] if feature < len(kinds) else "street"

    @guarded
    def own_name(self, feature: int) -> str:
        if feature >= self.first_street:
            return self._road_name(feature)
        return self._text("name", self._sections["feature_name"][feature])

    @guarded
    def extent(self, area: int) -> int:
        return int(self._sections["area_extent"][area])

    @guarded
    def sites(self, feature: int, limit: int = NONE) -> list[Site]:
        """One in each locality that the feature lies in, the most central first."""
        first = self._sections["feature_first_part"]
        parts = range(first[feature], min(first[feature + 1], first[feature] + limit))
        localities, anchors = self._sections["part_locality"], self._sections["part_anchor"]
        return [self._site(localities[part], anchors[part]) for part in parts]

    @guarded
    def members(self, locality: int) -> dict[int, int]:
        """Its areas, the town first: 1 for each that the map states, 0 for one that is nearest."""
        first = self._sections["locality_first_member"]
        own = slice(first[locality], first[locality + 1])
        areas, stated = self._sections["member_area"][own], self._sections["member_is_stated"][own]
        return dict(zip(areas, stated, strict=False))

    @guarded
    def edges(self, street: int) -> list[int]:
        if street < self.first_street:
            return []
        first, at = self._sections["street_first_run"], street - self.first_street
        starts, masks = self._sections["run_edge"], self._sections["run_mask"]
        runs = [(starts[run], masks[run]) for run in range(first[at], first[at + 1])]
        return [edge + bit for edge, mask in runs for bit in range(RUN_EDGES) if mask >> bit & 1]

    @guarded
    def numbers(self, key: str) -> range:
        """The house numbers, as they are written, that a key finds."""
        if not self.has_addresses:
            return range(0)
        every = range(len(self._sections["number_first_byte"]) - 1)

        def key_of(number: int) -> str:
            return self._text("number", number).partition(SEPARATOR)[0]

        first = bisect_left(every, key, key=key_of)
        return range(first, bisect_right(every, key, first, key=key_of))

    @guarded
    def addresses(self, street: int, numbers: range) -> range:
        if not numbers:
            return range(0)
        streets, of_address = self._sections["address_street"], self._sections["address_number"]
        own = bisect_left(streets, street), bisect_right(streets, street)
        return range(*(bisect_left(of_address, end, *own) for end in (numbers.start, numbers.stop)))

    @guarded
    def address(self, address: int) -> tuple[int, str, Site]:
        """Its street, its house number and its site."""
        number = self._text("number", self._sections["address_number"][address])
        site = self._site(self._sections["address_locality"][address], self._edge_count + address)
        return self._sections["address_street"][address], number.partition(SEPARATOR)[2], site

    @guarded
    def addresses_between(self, south_west: Position, north_east: Position) -> dict[int, Position]:
        """Those in a box, and some just north and south of it."""
        order, spots = self._sections["address_by_row"], self._sections["spot_position"]
        south, west, north, east = (round(x * UNITS_PER_DEGREE) for x in (*south_west, *north_east))

        def key(address: int) -> tuple[int, int]:
            return spots[2 * address] // ROW_UNITS, spots[2 * address + 1]

        found: list[int] = []
        for row in range(south // ROW_UNITS, north // ROW_UNITS + 1):
            first = bisect_left(order, (row, west), key=key)
            found += order[first : bisect_right(order, (row, east), first, key=key)]
        return {address: self._position("spot_position", address) for address in found}

    def _site(self, locality: int, anchor: int) -> Site:
        if anchor < self._edge_count:
            junction = self._sections["dart_tail"][2 * anchor]
            return Site(locality, self._position("junction_position", junction), anchor, True)
        spot = anchor - self._edge_count
        edge = self._sections["spot_edge"][spot]
        if self._edge_count <= edge < NONE:
            raise IndexError
        position = self._position("spot_position", spot)
        return Site(locality, position, None if edge == NONE else edge, False)

    def _position(self, section: str, number: int) -> Position:
        units = self._sections[section]
        lat, lon = units[2 * number] / UNITS_PER_DEGREE, units[2 * number + 1] / UNITS_PER_DEGREE
        if abs(lat) > 90 or abs(lon) > 180:
            raise IndexError
        return lat, lon

    def _road_name(self, street: int) -> str:
        if street < self.first_street:
            raise IndexError
        run = self._sections["street_first_run"][street - self.first_street]
        return self.roads.road(2 * self._sections["run_edge"][run]).name

    def _text(self, owner: str, number: int) -> str:
        first = self._sections[f"{owner}_first_byte"]
        stored = self._sections[f"{owner}_text"][first[number] : first[number + 1]]
        return str(stored, "utf-8", "replace")

    def _list(self, owner: str, item: str, number: int) -> Any:
        first = self._sections[f"{owner}_first_{item}"]
        return self._sections[f"{owner}_{item}"][first[number] : first[number + 1]]
