"""From the contracted layers and core to the arrays of the graph file."""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.graph.network import address_of
from cython.cimports.convroute.search.ch.hierarchy import (
    IndexArc,
    is_real,
    real_arc,
    reversed_if,
)
from cython.cimports.convroute.search.ch.overlay import ArcList, OverlayArc
from cython.cimports.cpython.exc import PyErr_CheckSignals

from convroute.graph.network import Network
from convroute.model import NONE
from convroute.primitives.containers import Vector
from convroute.search.ch.layers import Core


def packed(core: Core) -> tuple[Any, Any]:
    """The WideRankArcs of each rank, and the IndexArcs, once the core is contracted."""
    phase_count, rank_count = core.table.phase_count, core.overlay.rank_count
    up, down = Vector(cython.sizeof(OverlayArc)), Vector(cython.sizeof(OverlayArc))
    node_of, phase_of = np.empty(rank_count, np.uint32), np.empty(rank_count, np.uint8)
    most_arcs = 0
    for node in range(core.network.node_count):
        PyErr_CheckSignals()
        for phase in range(phase_count):
            rank = core.rank_of(node, phase)
            if rank != NONE:
                node_of[rank], phase_of[rank] = node, phase
                most_arcs += core.ranked_arcs(node, phase, False, up).size
                most_arcs += core.ranked_arcs(node, phase, True, down).size
    if most_arcs >= NONE:
        raise OverflowError
    # The structs of hierarchy.pxd. Room that stays unused is never touched, so it costs nothing.
    wide = np.empty(rank_count, [("first_up", "u4"), ("first_both", "u4"), ("first_down", "u4")])
    links = np.empty(most_arcs, [("higher", "u4"), ("time_ms", "u4"), ("skipped", "u4")])
    firsts = cython.cast("WideRankArcs*", address_of(wide.view(np.uint8)))
    arcs, count = cython.cast("IndexArc*", address_of(links.view(np.uint8))), 0
    for rank in range(rank_count):
        PyErr_CheckSignals()
        outgoing = core.ranked_arcs(node_of[rank], phase_of[rank], False, up)
        incoming = core.ranked_arcs(node_of[rank], phase_of[rank], True, down)
        firsts[rank].first_up = count
        count += _write(core.network, outgoing, incoming, False, False, arcs + count)
        firsts[rank].first_both = count
        count += _write(core.network, outgoing, incoming, False, True, arcs + count)
        firsts[rank].first_down = count
        count += _write(core.network, incoming, outgoing, True, False, arcs + count)
    return wide, links[:count]


def _write(
    network: Network, own: ArcList, opposite: ArcList, downward: bool, two_way: bool, arcs: Any
) -> int:
    """Write a rank's arcs of one direction that have a reverse, or that have none. Count them."""
    count = 0
    for i in range(own.size):
        arc = own.items[i]
        if _has_reverse(network, arc, opposite) == two_way:
            skipped = reversed_if(arc.skipped, downward)
            arcs[count] = IndexArc(higher=arc.other, time_ms=arc.time_ms, skipped=skipped)
            count += 1
    return count


def _has_reverse(network: Network, arc: OverlayArc, opposite: ArcList) -> bool:
    """Whether the same way is there in the other direction, so that one record can serve."""
    for i in range(opposite.size):
        twin = opposite.items[i]
        if twin.other != arc.other or twin.time_ms != arc.time_ms:
            continue
        if not (is_real(arc.skipped) and is_real(twin.skipped)):
            return arc.skipped == twin.skipped
        real, real_twin = real_arc(arc.skipped), real_arc(twin.skipped)
        if network.level_of(real) == network.level_of(real_twin):
            return network.dart_of(real) == network.dart_of(real_twin ^ 1)
    return False
