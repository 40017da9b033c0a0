"""Where a route may not turn back: in mid-road, and on a motorway or a trunk road that goes on.

Only a route that has passed a copy can gain by turning back. So only such places that follow a
copy are copied too, once for each dart that arrives, and without the arc back.
"""

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, Mask
from convroute.build.digraph import Digraph
from convroute.build.roads import Roads
from convroute.build.turns.hairpins import fast_edges
from convroute.model import CLOSED, OPEN


class TurningBack:
    def __init__(self, roads: Roads) -> None:
        self._roads = roads
        self._is_awake = (roads.access != CLOSED) & ~roads.dormant
        self._is_through = roads.access == OPEN
        # A driveway makes no junction for through traffic to turn at.
        is_mid_road = roads.through_degree[roads.head] == 2
        self._no_place_to_turn = np.where(
            self._is_through,
            is_mid_road | np.repeat(fast_edges(roads), 2),
            roads.degree[roads.head] == 2,
        )

    def is_forbidden(self, dart: int, onward: list[int]) -> bool:
        """Whether one may not turn back after the dart, given the other ways on."""
        counts = self._roads.is_open if self._is_through[dart] else self._is_awake
        return bool(self._no_place_to_turn[dart]) and any(counts[other] for other in onward)

    def forbidden_after(self) -> Mask:
        """By dart: `is_forbidden`, where no turn rule takes away any of the other ways on."""
        roads, (arriving, leaving) = self._roads, self._turns_onward()
        counts = np.where(
            self._is_through[arriving], roads.is_open[leaving], self._is_awake[leaving]
        )
        is_forbidden = np.zeros(len(roads.head), bool)
        is_forbidden[arriving[counts]] = True
        return is_forbidden

    def _turns_onward(self) -> tuple[Ints, Ints]:
        """The turns that go on from each dart after which one might not turn back."""
        roads = self._roads
        darts = roads.darts[self._no_place_to_turn[roads.darts]]
        darts = darts[roads.access[darts ^ 1] != CLOSED]
        number, leaving = roads.darts_from_each(roads.head[darts])
        goes_on = leaving != darts[number] ^ 1
        return darts[number[goes_on]], leaving[goes_on]

    def forbid(self, arcs: Arcs) -> Arcs:
        """`arcs` begins with those that leave the junctions' own nodes, one for each dart."""
        roads = self._roads
        dart_count, own_count = len(roads.head), len(roads.darts)
        (arriving, leaving), is_forbidden = self._turns_onward(), self.forbidden_after()

        own_arc = np.zeros(dart_count, np.int32)
        own_arc[roads.darts] = np.arange(own_count)
        needs_copy = is_forbidden[arcs.dart] & (arcs.head < roads.junction_count)
        chained = needs_copy[own_arc[leaving]]
        could_gain = (arcs.tail >= roads.junction_count) | (arcs.time_ms > roads.time_ms[arcs.dart])
        first = needs_copy & could_gain
        is_copied = np.zeros(dart_count, bool)
        Digraph(dart_count, arriving[chained], leaving[chained]).reach(arcs.dart[first], is_copied)
        copy = arcs.node_count + np.cumsum(is_copied, dtype=np.int32) - 1  # by dart

        kept = is_copied[arriving]
        added = arcs.pick(own_arc[leaving[kept]])
        added.tail = copy[arriving[kept]]
        added.head = np.where(chained[kept], copy[added.dart], added.head)
        arcs.head = np.where(first, copy[arcs.dart], arcs.head)
        return Arcs.joined(np.append(arcs.node_junction, roads.head[is_copied]), [arcs, added])
