"""A sampled estimate of θ, the constant of the paper's Lemma 1.

θ is the most by which keeping to high roads slows a trip between two high nodes, as a share of
its SP. It is a maximum, so a sample can only fall short of it. A pair that high roads do not
join makes it infinite: such pairs are counted, and the other figures are for the joined pairs.
"""

import math
from collections import defaultdict
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

import numpy as np

from convroute.experiment.sampling import Junctions, shuffled
from convroute.experiment.survey import Report
from convroute.graph.tables import arc_table
from convroute.model import HIGH
from convroute.routing.engine import Engine
from convroute.routing.finder import RouteFinder
from convroute.routing.matrix import Matrix

ORIGIN_COUNT, DESTINATION_COUNT = 20, 100  # an origin costs a search; a destination is nearly free

_HighArcs = dict[int, list[tuple[int, int]]]  # (head, time_ms) by tail


class Theta(NamedTuple):
    """The last three are of (high-only time - SP) / SP, and None if no pair is joined."""

    pairs: int
    unjoined_pairs: int
    median: float | None
    percentile_95: float | None
    largest: float | None


def estimate_theta(fastest: RouteFinder, junctions: Junctions, seed: int, report: Report) -> Theta:
    report("Estimating θ", 0)
    arcs = _high_arcs(fastest.engine)
    nodes = {*arcs, *(head for leaving in arcs.values() for head, _ in leaving)}
    nodes_of: defaultdict[int, list[int]] = defaultdict(list)
    for node in nodes:
        nodes_of[int(junctions.of_node[node])].append(node)
    high = junctions.main[np.isin(junctions.main, list(nodes_of))]
    destinations = [int(high[i]) for i in islice(shuffled(len(high), seed), DESTINATION_COUNT)]
    origins = destinations[:ORIGIN_COUNT]
    if len(destinations) < 2:
        return Theta(0, 0, None, None, None)
    locations = [junctions.location(junction) for junction in destinations]
    matrix = Matrix(fastest, locations[:ORIGIN_COUNT], locations, jobs=1)
    excesses = []
    for done, (origin, row_s) in enumerate(zip(origins, matrix.seconds(), strict=True), 1):
        reached_ms = _high_times_ms(arcs, origin)
        for destination, sp_s in zip(destinations, row_s.tolist(), strict=True):
            if sp_s:
                high_ms = min(reached_ms.get(node, math.inf) for node in nodes_of[destination])
                excesses.append(high_ms / round(sp_s * 1000, 0) - 1)
        report("Estimating θ", done / len(origins))
    joined = [excess for excess in excesses if math.isfinite(excess)]
    figures = np.percentile(joined, (50, 95, 100)).tolist() if joined else [None] * 3
    return Theta(len(excesses), len(excesses) - len(joined), *figures)


def _high_arcs(engine: Engine) -> _HighArcs:
    table = arc_table(engine.roads)
    arcs: _HighArcs = {}
    for tail, head, time_ms in table[table["level"] == HIGH][["tail", "head", "time_ms"]].tolist():
        arcs.setdefault(tail, []).append((head, time_ms))
    return arcs


def _high_times_ms(arcs: _HighArcs, origin: int) -> dict[int, int]:
    """Dijkstra's algorithm. High roads are so few that plain Python will do."""
    reached_ms: dict[int, int] = {}
    queue = [(0, origin)]
    while queue:
        time_ms, node = heappop(queue)
        if node not in reached_ms:
            reached_ms[node] = time_ms
            for head, arc_ms in arcs.get(node, ()):
                if head not in reached_ms:
                    heappush(queue, (time_ms + arc_ms, head))
    return reached_ms
