"""What proposes alternatives.

The route through a *via* is the best way from the origin to it, then the best way on. A via is a
state, so that the two halves keep to the entry limit together.
"""

import cython
from cython.cimports.convroute.primitives.bisection import first_at_least
from cython.cimports.convroute.search.alternatives.vias import NodePhase

from convroute.graph.network import Network
from convroute.primitives.containers import Heap, IntVector
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures
from convroute.search.seeds import Terminals


class Vias:
    """One thread's searches. A subclass does them on the index, or on the network."""

    def __init__(self, network: Network, max_tries: int) -> None:
        self.network, self.max_tries, self.queue = network, max_tries, Heap()

    def use(self, rules: PhaseRules, closures: Closures) -> None:
        self.rules, self.closures = rules, closures

    def propose(self, terminals: Terminals, longest_ms: int, stretch_ms: int) -> int:
        """Fill the queue. The two times are the bounds that a route will be held to."""
        with cython.gil:
            raise NotImplementedError

    def node_of(self, via: int) -> int:
        with cython.gil:
            raise NotImplementedError

    def search_through(self, via: int, node: int) -> int:
        """The time of the route through the via, which is at this node; or NEVER."""
        with cython.gil:
            raise NotImplementedError

    def trace(self, arcs: IntVector) -> int:
        """Fill `arcs` with that route, and return how many of them come before the via."""
        with cython.gil:
            raise NotImplementedError

    def has_faster(self, start: NodePhase, end: NodePhase, time_ms: int) -> bool:
        """Whether a way from `start` comes to the end's node sooner, and in no later phase."""
        with cython.gil:
            raise NotImplementedError


def head_node(network: Network, arc: int) -> int:
    """An arc that arrives by a slot ends at the slot's own node, which the slot does not name."""
    if arc & 1 == 0:
        return network.head_of(arc)
    first_slots = cython.cast("u32*", cython.address(network.first_slot[0]))
    return max(first_at_least(first_slots, network.node_count, (arc >> 1) + 1) - 1, 0)
