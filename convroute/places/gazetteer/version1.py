"""Finding settlements and streets by name in a graph of version 1, which has no gazetteer.

Such a graph holds no boundaries, so `Street, Town` goes by distance: the street must lie within
the town's reach, and where several do, nearer to it than to any other town as large.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from difflib import get_close_matches
from typing import NamedTuple

from convroute.errors import UsageError
from convroute.graph.gazetteer_layout import REACH_M
from convroute.graph.roads import RoadAttributes, Settlement
from convroute.model import FERRY, PLACE_KINDS
from convroute.names import fold
from convroute.places.gazetteer.candidate import Candidate
from convroute.sphere import Position, distance_m, spell, walk

REBUILD = (
    "This graph was built by an earlier convroute. For addresses, landmarks, postcodes and "
    "abbreviations, rebuild it with `convroute build`."
)

_TOWN, _VILLAGE = PLACE_KINDS.index("town"), PLACE_KINDS.index("village")
_SAME_SETTLEMENT_M = 1500  # a town and its central parish often share a name
_STREET_CELL_DEGREES = 0.003  # pieces of one name in neighbouring cells are one street
_MAX_LISTED = 8
_MAX_COMPARED = 20_000


class _Match(NamedTuple):
    name: str
    kind: str
    spots: list[Position]  # the most central first
    doubt: str = ""


class LabelSearch:
    def __init__(self, roads: RoadAttributes) -> None:
        self._roads = roads
        self._settlements = roads.settlements()

    def locate(self, text: str) -> Candidate:
        matches = self._matches(text)
        if len(matches) > 1:
            raise UsageError(
                f"{text!r} fits {len(matches)} places. Add the town after a comma, or paste one:\n"
                + self._list(matches)
            )
        return self._candidate(text, matches[0])

    def find(self, text: str, limit: int) -> list[Candidate]:
        """It raises UsageError where there is none, as a new graph might have had some."""
        return [self._candidate(text, match) for match in self._matches(text)[:limit]]

    def _matches(self, text: str) -> list[_Match]:
        matches = self._named_settlements(text) or self._named_streets(text)
        name, _, town = text.rpartition(",")
        if not matches and name.strip() and town.strip():
            matches = self._in_town(name.strip(), town.strip())
        if not matches:
            raise self._unknown(text)
        return matches

    def _candidate(self, text: str, match: _Match) -> Candidate:
        title = match.name
        if match.kind == "street" and (town := self.nearest_town(match.spots[0], _VILLAGE)):
            # The user may have meant a town of that name, which the map lacks.
            title += (
                f", {self._name(town)}" if "," in text else f" (street near {self._name(town)})"
            )
        warnings = (f"{text!r} was taken for {title}: {match.doubt}.",) if match.doubt else ()
        return Candidate.at(match.spots[0], title, match.kind, warnings=warnings)

    def nearest_town(
        self, position: Position, least_kind: int = len(PLACE_KINDS)
    ) -> Settlement | None:
        towns = (town for town in self._settlements if town.is_own_name and town.kind <= least_kind)
        return min(towns, key=lambda town: distance_m(town.position, position), default=None)

    def _in_town(self, name: str, town_name: str) -> list[_Match]:
        signages = self._signages(town_name)
        towns = [town for town in self._settlements if town.signage in signages]
        matches = self._named_settlements(name) + self._named_streets(name)
        if not matches:
            raise self._unknown(name)
        if not towns:
            raise UsageError(
                f"{self._unknown(town_name)}\nOr leave it out, and give just {name!r}."
            )
        near, nearest = [], []
        for match in matches:
            spots = [(spot, town) for spot in match.spots for town in towns if _reaches(town, spot)]
            if spots:
                near.append(match._replace(spots=_central_first([spot for spot, _ in spots])))
                if any(self._belongs(near[-1].spots[0], town) for town in towns):
                    nearest.append(near[-1])
        if not near:
            raise UsageError(
                f"No {name!r} lies near {town_name}. Paste one of these, or check the town:\n"
                + self._list(matches)
            )
        doubt = f"it is nearer to another town than to {town_name}"
        return nearest or [match._replace(doubt=doubt) for match in near]

    def _belongs(self, spot: Position, town: Settlement) -> bool:
        rival = self.nearest_town(spot, max(town.kind, _TOWN))
        return rival is None or rival.position == town.position

    def _signages(self, name: str) -> range:
        key, numbers = fold(name), range(self._roads.signage_count)
        if not key:
            return range(0)
        first = bisect_left(numbers, key, key=self._folded)
        return range(first, bisect_right(numbers, key, first, key=self._folded))

    def _folded(self, signage: int) -> str:
        return fold(self._roads.signage(signage).name)

    def _named_settlements(self, name: str) -> list[_Match]:
        signages = self._signages(name)
        named = [town for town in self._settlements if town.signage in signages]
        named = [town for town in named if town.is_own_name] or named
        matches: list[_Match] = []
        for town in sorted(named, key=lambda town: town.kind):
            if all(distance_m(town.position, m.spots[0]) > _SAME_SETTLEMENT_M for m in matches):
                matches.append(_Match(self._name(town), town.kind_name, [town.position]))
        return matches

    def _named_streets(self, name: str) -> list[_Match]:
        roads, signages = self._roads, self._signages(name)
        edges = roads.edges_with_signage(signages) if signages else []
        lines = {2 * e: roads.points(2 * e) for e in edges if not roads.road(2 * e).flags & FERRY}
        return [
            _Match(
                roads.road(darts[0]).name,
                "street",
                _central_first([walk(lines[dart], roads.length_m(dart) / 2) for dart in darts]),
            )
            for darts in _clusters(lines)
        ]

    def _name(self, town: Settlement) -> str:
        return self._roads.signage(town.signage).name

    def _list(self, matches: list[_Match]) -> str:
        entries = []
        for match in matches[:_MAX_LISTED]:
            spot = match.spots[0]
            town = self.nearest_town(spot, _TOWN) or self.nearest_town(spot)
            near = f" near {self._name(town)}" if town and town.position != spot else ""
            entries.append(f"{spell(spot)} ({match.kind}{near})")
        more = f"; and {len(matches) - _MAX_LISTED} more" if len(matches) > _MAX_LISTED else ""
        return "; ".join(entries) + more

    def _unknown(self, text: str) -> UsageError:
        """Near matches come from the settlements, and the names that sort close to this one."""
        key = fold(text)
        at = bisect_left(range(self._roads.signage_count), key, key=self._folded)
        half = _MAX_COMPARED // 2
        signages = [*range(max(0, at - half), min(at + half, self._roads.signage_count))]
        signages += [town.signage for town in self._settlements[:_MAX_COMPARED]]
        names = {
            fold(name): name for name in (self._roads.signage(n).name for n in signages) if name
        }
        close = get_close_matches(key[:100], names, 3, 0.75)
        close += [name for name in names if key and key in name and name not in close]
        guesses = " or ".join(repr(names[name]) for name in close[:3])
        remedy = f"Did you mean {guesses}?" if close else "Give LAT,LON."
        return UsageError(f"No place or street in this map is called {text!r}. {remedy}\n{REBUILD}")


def _reaches(town: Settlement, spot: Position) -> bool:
    return distance_m(town.position, spot) <= REACH_M[town.kind_name]


def _central_first(spots: list[Position]) -> list[Position]:
    lats, lons = (sorted(values) for values in zip(*spots, strict=True))
    centre = lats[len(lats) // 2], lons[len(lons) // 2]
    return sorted(spots, key=lambda spot: distance_m(spot, centre))


def _clusters(lines: dict[int, list[Position]]) -> list[list[int]]:
    """The darts in groups that lie close together."""
    cells = {
        dart: {
            (int(lat // _STREET_CELL_DEGREES), int(lon // _STREET_CELL_DEGREES))
            for lat, lon in line
        }
        for dart, line in lines.items()
    }
    in_cell = defaultdict(list)
    for dart, touched in cells.items():
        for cell in touched:
            in_cell[cell].append(dart)
    clusters = []
    while cells:
        cluster, waiting = [], [next(iter(cells))]
        while waiting:
            dart = waiting.pop()
            if dart in cells:
                cluster.append(dart)
                around = (
                    (y + i, x + j)
                    for y, x in cells.pop(dart)
                    for i in (-1, 0, 1)
                    for j in (-1, 0, 1)
                )
                waiting += (other for cell in around for other in in_cell.pop(cell, ()))
        clusters.append(cluster)
    return clusters
