"""Streets: the edges that share a name and lie close together."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from convroute.build.arrays import Ints, offsets
from convroute.build.gazetteer.spatial import cell_codes, clusters, combined, starts
from convroute.build.roads import Roads
from convroute.graph.gazetteer_layout import RUN_EDGES
from convroute.model import FERRY
from convroute.places.gazetteer.keys import name_key, spellings

CELL_DEGREES = 0.003  # pieces of one name in neighbouring cells are one street


@lru_cache(1 << 16)
def words_of(name: str) -> list[list[str]]:
    return spellings(name)


@lru_cache(1 << 16)
def identity(name: str) -> str:
    """Two names with the same identity are one name, spelt in two ways."""
    return name_key(words_of(name)[-1])


def numbered_identities(names: Iterable[str]) -> dict[str, int]:
    """The number of each name's identity, or -1 if it has no word."""
    identities = {name: identity(name) for name in names}
    number = {key: i for i, key in enumerate(sorted({"", *identities.values()}), -1)}
    return {name: number[key] for name, key in identities.items()}


class Samples(NamedTuple):
    street: Ints
    edge: Ints
    position: Ints  # of the edge's middle


class Streets:
    """`edge` and `street` pair each named edge with its street, in order of street and edge."""

    def __init__(self, roads: Roads) -> None:
        self._edges = edges = roads.edges
        ways = roads.ways
        # A way's names are its own and a list of others; few ways differ in that pair.
        way_naming = combined(ways.label, ways.other_names)
        examples = np.unique(way_naming, return_index=True)[1]
        pairs = zip(ways.label[examples].tolist(), ways.other_names[examples].tolist(), strict=True)
        self.namings = [
            (ways.labels[label].name, *(ways.name_lists[others] if others >= 0 else ()))
            for label, others in pairs
        ]
        first_names = [names[0] or names[-1] for names in self.namings]
        number = numbered_identities(first_names)
        group = np.array([number[name] for name in first_names])[way_naming[edges.way]]
        edge = np.flatnonzero((group >= 0) & (roads.flags & FERRY == 0))
        tail, head = (edges.junction_position[edges.dart_tail[2 * edge + end]] for end in (0, 1))
        street = clusters(group[edge], tail, head, CELL_DEGREES)
        order = np.argsort(street, kind="stable")
        self.edge, self.street = edge[order], street[order]
        self.naming = way_naming[edges.way[self.edge]]  # by pair: a position in `namings`
        self.count = int(street.max(initial=-1)) + 1

    def names(self) -> list[tuple[str, ...]]:
        """By street. The first is the name of its first edge, which may be ""."""
        names = [self.namings[naming] for naming in self.naming[starts(self.street)].tolist()]
        differs = (self.naming[1:] != self.naming[:-1]) & (self.street[1:] == self.street[:-1])
        at = np.flatnonzero(differs) + 1
        pairs = zip(self.street[at].tolist(), self.naming[at].tolist(), strict=True)
        for street, naming in dict.fromkeys(pairs):
            names[street] = tuple(dict.fromkeys(names[street] + self.namings[naming]))
        return names

    def samples(self) -> Samples:
        """One edge of each way in each cell."""
        middle = self._middles(self.edge)
        codes = cell_codes(self._edges.way[self.edge], middle, CELL_DEGREES, CELL_DEGREES)
        chosen = np.sort(np.unique(codes, return_index=True)[1])
        return Samples(self.street[chosen], self.edge[chosen], middle[chosen])

    def _middles(self, edge: Ints) -> Ints:
        """Roughly: by the count of points, not by length."""
        first, points = self._edges.first_point, self._edges.points
        twice = first[edge] + first[edge + 1]
        before, after = points[(twice - 1) // 2], points[twice // 2]
        middle: Ints = before // 2 + after // 2
        return middle

    def sections(self) -> dict[str, Ints]:
        """Edges are numbered along a curve, so a street's come in runs, each kept as a mask."""
        first_edge = self.edge[starts(self.street)][self.street]
        window, bit = np.divmod(self.edge - first_edge, RUN_EDGES)
        run = starts(self.street * (len(self._edges) + 1) + window)
        return {
            "street_first_run": offsets(self.street[run], self.count),
            "run_edge": (self.edge - bit)[run],
            "run_mask": np.add.reduceat(1 << bit, run) if len(run) else run,
        }
