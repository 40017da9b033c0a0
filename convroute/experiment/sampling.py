"""Seeded random choices of junctions, and of trips between them."""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.graph.tables import component_ranks, node_junctions, osm_node_ids
from convroute.places.location import Location
from convroute.routing.engine import Engine

_RANDOM_BITS = 53


def shuffled(count: int, seed: int) -> Iterator[int]:
    """The numbers below `count` in random order, at a cost only for those that are taken."""
    generator = random.Random(seed)
    moved: dict[int, int] = {}
    for taken in range(count):
        # Of Random's methods, Python promises the same results in every version for this alone.
        bits = int(generator.random() * 2**_RANDOM_BITS)
        at = taken + (bits * (count - taken) >> _RANDOM_BITS)
        yield moved.get(at, at)
        moved[at] = moved.pop(taken, taken)


class Junctions:
    """The junctions of the main component: a route leads from each of them to every other."""

    def __init__(self, engine: Engine) -> None:
        self._roads, count = engine.roads, engine.network.junction_count
        self.of_node = node_junctions(engine.roads)
        leads_to, comes_from = component_ranks(engine.roads)
        # A trip leaves by a junction's own node, but may arrive by any of its copies.
        departs = np.flatnonzero(leads_to[:count] == 0)
        arrives = np.zeros(count, bool)
        arrives[self.of_node[comes_from == 0]] = True
        self.main: NDArray[Any] = departs[arrives[departs]]

    def pairs(self, seed: int) -> Iterator[tuple[Location, Location]]:
        """Every (origin, destination) once, in random order."""
        count = len(self.main)
        for number in shuffled(count * (count - 1), seed):
            origin, other = divmod(number, count - 1)
            destination = other + (other >= origin)
            yield self.location(int(self.main[origin])), self.location(int(self.main[destination]))

    def location(self, junction: int) -> Location:
        return Location(*self._roads.position(junction), junction=junction)

    def places(self, locations: list[Location]) -> list[str]:
        """The junctions as `route --from` takes them."""
        junctions = [location.junction or 0 for location in locations]
        return [f"node:{osm_id}" for osm_id in osm_node_ids(self._roads, junctions)]
