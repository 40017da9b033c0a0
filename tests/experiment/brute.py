"""The paper's definitions by brute force, on small directed graphs. Shares no code with convroute.

Times are whole numbers: a unit of length takes 3 on a high arc and 5 on a low one, which is
100 km/h against 60.
"""

import math
import random
from fractions import Fraction
from itertools import groupby, permutations
from typing import NamedTuple

HIGH_PACE, LOW_PACE = 3, 5


class Arc(NamedTuple):
    tail: object
    head: object
    time: int
    high: bool


class Path(tuple):
    """Arcs, in order."""

    @property
    def time(self):
        return sum(arc.time for arc in self)

    @property
    def alpha(self):
        return sum(arc.time for arc in self if arc.high)

    @property
    def beta(self):
        return self.time - self.alpha

    @property
    def segments(self):
        return [Path(run) for _, run in groupby(self, lambda arc: arc.high)]

    @property
    def convenient(self):
        return sum(segment[0].high for segment in self.segments) <= 1


def fastest(paths):
    return min(paths, key=lambda path: path.time, default=None)


class Graph:
    def __init__(self, arcs, position=None):
        self.arcs, self.position = arcs, position
        self.nodes = sorted({node for arc in arcs for node in arc[:2]})
        self._paths = {ends: [] for ends in permutations(self.nodes, 2)}
        for node in self.nodes:
            self._extend((), [node])

    def _extend(self, path, visited):
        for arc in self.arcs:
            if arc.tail == visited[-1] and arc.head not in visited:
                self._paths[visited[0], arc.head].append(Path((*path, arc)))
                self._extend((*path, arc), [*visited, arc.head])

    def trips(self):
        """Every (origin, destination) that a convenient path joins."""
        return [ends for ends in self._paths if self.scp(*ends)]

    def sp(self, origin, destination):
        return fastest(self._paths[origin, destination])

    def scp(self, origin, destination):
        return fastest(path for path in self._paths[origin, destination] if path.convenient)

    def on_one_level(self, origin, destination, high):
        paths = self._paths[origin, destination]
        return fastest(path for path in paths if all(arc.high == high for arc in path))

    def minimal_convenient(self, origin, destination):
        """Definition 2: each segment is the fastest on its level."""
        return [
            path
            for path in self._paths[origin, destination]
            if path.convenient
            and all(
                part.time == self.on_one_level(part[0].tail, part[-1].head, part[0].high).time
                for part in path.segments
            )
        ]

    def high_excesses(self):
        """The left side of inequality (5) for each pair of high nodes that any path joins."""
        high_nodes = {node for arc in self.arcs if arc.high for node in arc[:2]}
        for ends in permutations(high_nodes, 2):
            sp, high_only = self.sp(*ends), self.on_one_level(*ends, True)
            if sp:
                yield Fraction(high_only.time, sp.time) - 1 if high_only else math.inf

    def rho(self, origin, destination, low_time):
        """Formula (9), with any time on low roads in the place of β(q*)."""
        chord = math.dist(self.position[origin], self.position[destination])
        return chord * HIGH_PACE + low_time * (1 - HIGH_PACE / LOW_PACE)


def low(tail, head, time):
    return Arc(tail, head, time, False)


def high(tail, head, time):
    return Arc(tail, head, time, True)


def random_graph(seed, high_ring=False):
    """No arc is shorter than its chord. A one-way ring joins every high node to every other."""
    generator = random.Random(seed)
    count = generator.randint(4, 7)
    position = [divmod(cell, 12) for cell in generator.sample(range(144), count)]
    ring = generator.sample(range(count), generator.randint(2, count)) if high_ring else []
    is_high = dict.fromkeys(zip(ring, ring[1:] + ring[:1], strict=True), True)
    for ends in permutations(range(count), 2):
        if generator.random() < 0.4:
            may_be_high = not high_ring or set(ends) <= set(ring)
            is_high.setdefault(ends, may_be_high and generator.random() < 0.4)
    arcs = []
    for (tail, head), level in is_high.items():
        length = math.ceil(math.dist(position[tail], position[head]))
        length += generator.choice((0, 0, 1, 10))
        arcs.append(Arc(tail, head, length * (HIGH_PACE if level else LOW_PACE), level))
    return Graph(arcs, position)
