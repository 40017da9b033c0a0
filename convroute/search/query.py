"""How to search: the request that the kernels get. Nothing here changes once it is made."""

from collections.abc import Iterable
from typing import Any

import cython
from cython.cimports.convroute.primitives.bisection import first_at_least

from convroute.graph.network import Network
from convroute.model import DART_CLOSED, DART_CLOSED_AFTER_TURN, DART_OPEN
from convroute.search import phase_rules


class Closures:
    """What a trip keeps off: edges by their flags or class, darts one by one, and single turns.

    `dart_states` has a byte for each dart; see `model.DART_OPEN`. A turn is a dart from a node.
    """

    def __init__(
        self,
        flags: int = 0,
        classes: Iterable[int] = (),
        dart_states: Any = None,
        turns: Iterable[tuple[int, int]] = (),
        wakes_dormant: bool = False,
    ) -> None:
        self.wakes_dormant = wakes_dormant
        self.flags, self.classes = flags, sum({1 << road_class for road_class in classes})
        self.by_dart = dart_states is not None
        self.active = self.by_dart or self.flags != 0 or self.classes != 0
        if self.by_dart:
            from array import array

            ordered = sorted(turns)
            self.dart_states = dart_states
            self.turn_nodes = array("I", [node for node, _ in ordered])
            self.turn_darts = array("I", [dart for _, dart in ordered])

    def closes_edge(self, network: Network, edge: int) -> bool:
        """Whether no part of the edge may be driven, in either direction."""
        return self.closes_dart(network, 2 * edge) and self.closes_dart(network, 2 * edge + 1)

    def closes_dart(self, network: Network, dart: int) -> bool:
        """Whether no part of the dart may be driven."""
        if self.flags and network.edge_flags[dart >> 1] & self.flags:
            return True
        if self.classes and self.classes >> network.road_class_of(dart >> 1) & 1:
            return True
        return self.by_dart and self.dart_states[dart] == DART_CLOSED

    def closes_arc(self, network: Network, tail: int, dart: int) -> bool:
        """Whether the dart may not be driven from end to end, from this node."""
        if self.by_dart and self.dart_states[dart] not in (DART_OPEN, DART_CLOSED_AFTER_TURN):
            return True
        return self.closes_dart(network, dart) or self.closes_turn(tail, dart)

    def may_close(self, network: Network, dart: int) -> bool:
        """Whether any part of the dart, or any turn onto it, is closed."""
        return (self.by_dart and self.dart_states[dart] != DART_OPEN) or self.closes_dart(
            network, dart
        )

    def closes_turn(self, tail: int, dart: int) -> bool:
        count = len(self.turn_nodes) if self.by_dart and self.dart_states[dart] else 0
        at = first_at_least(cython.address(self.turn_nodes[0]), count, tail) if count else 0
        while at < count and self.turn_nodes[at] == tail:
            if self.turn_darts[at] == dart:
                return True
            at += 1
        return False


class Query:
    """An algorithm and its settings, which `routing.options` has checked."""

    def __init__(
        self,
        *,
        algorithm: int,
        delta: float,
        use_lower_bound: bool,
        levels: int,
        max_entries: int,
        max_snap_m: float,
        closures: Closures,
    ) -> None:
        self.algorithm, self.delta, self.use_lower_bound = algorithm, delta, use_lower_bound
        self.levels, self.max_entries = levels, max_entries
        self.max_snap_m, self.closures = max_snap_m, closures
        self.any_route = phase_rules.fastest()
        self.convenient = phase_rules.within(levels, 1)
        self.within_limit = phase_rules.within(levels, max_entries)
        self.least_low = phase_rules.least_low(levels)
        self.before_entry = phase_rules.before_entry(levels)
        self.fallback = phase_rules.fallback(levels)
