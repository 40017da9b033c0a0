"""Seeded random choices of junctions, and of trips between them."""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.graph.ids import SortedIds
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
    """The junctions of the main network: a route leads from each of them to every other."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        sections, count = engine.file.sections, engine.network.junction_count
        with engine.guard:
            self.of_node = np.append(np.arange(count), np.asarray(sections["copy_junction"]))
            ranks = np.zeros((len(self.of_node), 2), np.uint8)
            stray = np.asarray(sections["stray_node"])
            ranks[stray] = np.asarray(sections["stray_networks"]).reshape(-1, 2)
            # A trip leaves by a junction's own node, but may arrive by any of its copies.
            departs = np.flatnonzero(ranks[:count, 0] == 0)
            arrives = np.zeros(count, bool)
            arrives[self.of_node[ranks[:, 1] == 0]] = True
            self.main: NDArray[Any] = departs[arrives[departs]]
            self._id_position = np.zeros(count, np.uint32)
            self._id_position[np.asarray(sections["osm_node_junction"])] = np.arange(count)

    def pairs(self, seed: int) -> Iterator[tuple[int, int]]:
        """Every (origin, destination) once, in random order."""
        count = len(self.main)
        for number in shuffled(count * (count - 1), seed):
            origin, other = divmod(number, count - 1)
            yield int(self.main[origin]), int(self.main[other + (other >= origin)])

    def place(self, junction: int) -> str:
        """The junction as `route --from` takes it."""
        with self._engine.guard:
            ids = SortedIds(self._engine.file.sections, "osm_node")
            return f"node:{ids[int(self._id_position[junction])]}"
