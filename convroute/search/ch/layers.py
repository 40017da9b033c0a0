"""The part of contraction that both hierarchies share, and the part that is each one's own.

The three-phase graph is the low roads, the high roads and the low roads again, joined at the
gateways. The plain graph is the same two *layers*, joined at the same gateways. So each layer is
contracted just once, with its gateways pinned. A witness that stays in the layer is good in any
phase, and so the result holds wherever the layer occurs. The few nodes that are left are the
*core*, and only that is contracted for each hierarchy.

Ranks run: the low layer, the high layer, the low layer again if there is a phase 2, the core.
The low layer begins with its *sources*, the nodes at which no arc arrives, such as the junctions'
own nodes in an edge-based graph. A route can only start there, so phase 2 leaves them out.
"""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.graph.network import arc_in_slot
from cython.cimports.convroute.search.ch.hierarchy import is_real, marked_real
from cython.cimports.convroute.search.ch.overlay import ArcList, OverlayArc
from cython.cimports.cpython.exc import PyErr_CheckSignals

from convroute.graph.network import Network
from convroute.model import DORMANT, HIGH, LOW, NO_PHASE, NONE
from convroute.primitives.containers import Vector
from convroute.search.ch.overlay import Overlay
from convroute.search.phase_table import PhaseRules

AFTER_EXIT = 2  # the phase in which the low layer occurs again


class Layers:
    """An overlay of the low arcs and one of the high arcs. In both, a state is a node."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.low, self.high = Overlay(network.node_count), Overlay(network.node_count)
        self._load(network)
        self._remove_sources()

    def _load(self, network: Network) -> int:
        for tail in range(network.node_count):
            PyErr_CheckSignals()
            for number in range(network.first_slot[tail], network.slot_stop(tail)):
                slot = network.slots + number
                if slot.leaves and slot.level != DORMANT:
                    layer, real = self.of_level(slot.level), arc_in_slot(number, False)
                    layer.exists[tail] = layer.exists[slot.neighbour] = True
                    layer.add_arc(tail, slot.neighbour, slot.time_ms, marked_real(real), 1)
        self.is_gateway = np.logical_and(self.low.exists, self.high.exists)
        for gateway in np.flatnonzero(self.is_gateway).tolist():
            self.low.states[gateway].is_pinned = self.high.states[gateway].is_pinned = True
        return 0

    def _remove_sources(self) -> int:
        """No way leads through them, so they need no shortcuts."""
        low = self.low
        sources = [
            node
            for node in range(low.state_count)
            if low.exists[node] and not (low.states[node].incoming.size or self.high.exists[node])
        ]
        for node in sources:
            low.remove(node)
        self.source_count = len(sources)
        return 0

    def of_level(self, level: int) -> Overlay:
        return self.high if level == HIGH else self.low


class Core:
    """An overlay of the nodes that the layers have left, with a state for each phase."""

    def __init__(self, layers: Layers, rules: PhaseRules) -> None:
        self.layers, self.rules = layers, rules
        self.network, self.table = self.layers.network, self.rules.table
        self.layer_rank = np.minimum(layers.low.rank, layers.high.rank)
        is_left = np.logical_or(layers.low.exists, layers.high.exists)
        is_left &= np.equal(self.layer_rank, NONE)
        self.nodes = np.flatnonzero(is_left).astype(np.uint32)
        self.number = np.full(len(is_left), NONE, np.uint32)
        for number in range(len(self.nodes)):
            self.number[self.nodes[number]] = number
        self.overlay = Overlay(len(self.nodes) * self.table.phase_count)
        self.overlay.rank_count = self.layers.high.rank_count
        if self.table.phase_count > AFTER_EXIT:
            self.overlay.rank_count = self._in_phase(self.layers.low.rank_count, AFTER_EXIT)
        for number in range(len(self.nodes)):
            PyErr_CheckSignals()
            for phase in range(self.table.phase_count):
                if self._can_be_in(self.nodes[number], phase):
                    self._add_state(self.nodes[number], phase, LOW)
                    self._add_state(self.nodes[number], phase, HIGH)

    def _can_be_in(self, node: int, phase: int) -> bool:
        """Whether a route can start at the node in this phase, or some arc can bring it there."""
        if not self.layers.low.exists[node]:  # a route that starts amid high roads enters at once
            return self._after(phase, HIGH) == phase
        for number in range(self.network.first_slot[node], self.network.slot_stop(node)):
            slot = self.network.slots + number
            if slot.arrives and self._after(phase, slot.level) == phase:
                return True
        return phase == 0

    def _add_state(self, node: int, phase: int, level: int) -> int:
        """Give the state the depth that it has in a layer, and the arcs that its phase allows."""
        state, after = self._state(node, phase), self._after(phase, level)
        layer = self.layers.of_level(level)
        in_layer = layer.states + node
        self.overlay.exists[state] = True
        self.overlay.states[state].depth = max(self.overlay.states[state].depth, in_layer.depth)
        for i in range(in_layer.outgoing.size if after != NO_PHASE else 0):
            arc = in_layer.outgoing.items[i]
            head, skipped = self._state(arc.other, after), self._in_phase(arc.skipped, after)
            self.overlay.add_arc(state, head, arc.time_ms, skipped, arc.real_count)
        return 0

    def _after(self, phase: int, level: int) -> int:
        return self.table.phases[phase].after[level].phase

    def _state(self, node: int, phase: int) -> int:
        return self.number[node] * self.table.phase_count + phase

    def _in_phase(self, rank: int, phase: int) -> int:
        """The hierarchy's rank for a layer's. A real arc is the same in every phase."""
        if phase != AFTER_EXIT or is_real(rank):
            return rank
        return self.layers.high.rank_count + rank - self.layers.source_count

    def _level_of(self, node: int) -> int:
        """For a node outside the core, which is in one layer only."""
        return LOW if self.layers.low.exists[node] else HIGH

    # The rest is for when the overlay has been contracted.

    def rank_of(self, node: int, phase: int) -> int:
        """The state's place in the whole hierarchy, or NONE if there is no such state."""
        if self.number[node] != NONE:
            return self.overlay.rank[self._state(node, phase)]
        rank = self.layer_rank[node]
        if rank == NONE or self._after(phase, self._level_of(node)) != phase:
            return NONE
        if phase == AFTER_EXIT and rank < self.layers.source_count:
            return NONE
        return self._in_phase(rank, phase)

    def own_ranks(self) -> Any:
        """By core node and phase. Amid high roads, phase 1 stands in for phase 0."""
        ranks = np.array(self.overlay.rank).reshape(-1, self.table.phase_count)
        ranks[:, 0] = np.where(ranks[:, 0] == NONE, ranks[:, self._after(0, HIGH)], ranks[:, 0])
        return ranks

    def ranked_arcs(self, node: int, phase: int, downward: bool, found: Vector) -> ArcList:
        """The arcs up from a state, or down to it, with a rank for `other`. They lie in `found`."""
        found.size = 0
        if self.number[node] != NONE:
            state = self.overlay.states + self._state(node, phase)
            arcs = state.incoming if downward else state.outgoing
            for i in range(arcs.size):
                _add(found, arcs.items[i], self.overlay.rank[arcs.items[i].other])
        else:
            level = self._level_of(node)
            layer = self.layers.of_level(level)
            state = layer.states + node
            arcs = state.incoming if downward else state.outgoing
            for i in range(arcs.size):
                arc = arcs.items[i]
                arc.skipped = self._in_phase(arc.skipped, phase)
                # An arc down from a gateway may also begin in the phase before.
                for other_phase in range(0 if downward else phase, phase + 1):
                    rank = self.rank_of(arc.other, other_phase)
                    if rank != NONE and self._after(other_phase, level) == phase:
                        _add(found, arc, rank)
        items = cython.cast("OverlayArc*", found.items)
        return ArcList(items=items, size=found.size, capacity=found.capacity)


def _add(found: Vector, arc: OverlayArc, other: int) -> int:
    arc.other = other
    cython.cast("OverlayArc*", found.append())[0] = arc
    return 0
