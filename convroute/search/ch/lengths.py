"""The lengths of a hierarchy's arcs. The file holds only times, so each is summed at first use."""

import numpy as np
from cython.cimports.convroute.primitives.types import out_of_range
from cython.cimports.convroute.search.ch.hierarchy import is_real, real_arc

from convroute.graph.network import Network
from convroute.search.ch.hierarchy import Hierarchy

MAX_DEPTH = 1000  # of shortcuts within shortcuts; only damage leads past it


class ArcLengths:
    """Threads may share it: two that sum the same arc store the same number."""

    def __init__(self, network: Network, hierarchy: Hierarchy) -> None:
        self.network, self.hierarchy = network, hierarchy
        self.known_cm = np.zeros((hierarchy.arc_count, 2), np.uint32)

    def between(self, tail: int, head: int, depth: int) -> int:
        """The centimetres of the arc from one rank to another. Callers pass a depth of 0."""
        downward, lower = head < tail, min(tail, head)
        stop = self.hierarchy.arc_stop(lower, downward)
        for at in range(self.hierarchy.first_arc(lower, downward), stop):
            if self.hierarchy.arcs[at].higher != max(tail, head):
                continue
            if self.known_cm[at, downward] == 0:
                skipped = self.hierarchy.arcs[at].skipped
                if is_real(skipped):
                    edge = self.network.dart_of(real_arc(skipped)) >> 1
                    length_cm = self.network.edge_length_cm[edge]
                elif skipped < lower and depth < MAX_DEPTH:
                    length_cm = self.between(tail, skipped, depth + 1)
                    length_cm += self.between(skipped, head, depth + 1)
                else:
                    break
                self.known_cm[at, downward] = length_cm
            return self.known_cm[at, downward]
        return out_of_range()
