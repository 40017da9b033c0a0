"""The seeds of many endpoints in one array, with their lengths."""

import cython
from cython.cimports.convroute.primitives.types import check_index
from cython.cimports.convroute.search.seed_table import MeasuredSeed
from cython.cimports.convroute.search.seeds import Seed
from cython.cimports.convroute.search.trip import part_before

from convroute.graph.network import Network
from convroute.model import NONE
from convroute.primitives.containers import IntVector, Vector
from convroute.search.seeds import Seeds
from convroute.search.trip import Endpoint


class SeedTable:
    """Once it is filled, threads may share it."""

    def __init__(self, endpoints: list[Endpoint], all_seeds: list[Seeds], arriving: bool) -> None:
        self.first, self.seeds = IntVector(), Vector(cython.sizeof(MeasuredSeed))
        self.first.push(0)
        for number in range(len(endpoints)):
            seeds = cython.cast(Seeds, all_seeds[number], typecheck=True)
            for i in range(seeds.count()):
                seed = seeds.at(i)
                self.add(seed, _length_cm(seeds.network, endpoints[number], seed.arc, arriving))
            self.end_endpoint()

    def add(self, seed: Seed, length_cm: float) -> int:
        added = cython.cast("MeasuredSeed*", self.seeds.append())
        added.seed, added.length_cm = seed, length_cm
        return 0

    def end_endpoint(self) -> int:
        """The seeds that were added since the last call are the next endpoint's."""
        return self.first.push(self.seeds.size)

    def copy_to(self, seeds: Seeds, endpoint: int) -> int:
        """In place of its arc, each copy has its position here, which a search's parents keep."""
        check_index(endpoint, self.count())
        seeds.seeds.size = 0
        for position in range(self.first.items[endpoint], self.first.items[endpoint + 1]):
            seed = self.at(position)
            seeds.add(seed.node, seed.time_ms, seed.level, position)
        return 0


def _length_cm(network: Network, endpoint: Endpoint, arc: int, arriving: bool) -> int:
    if arc == NONE:
        return 0
    dart = network.dart_of(arc)
    whole_cm = network.edge_length_cm[dart >> 1]
    before_cm = part_before(cython.address(endpoint.spot), dart, whole_cm)
    return max(before_cm if arriving else whole_cm - before_cm, 0)
