"""From the contracted layers and core to the arrays of the graph file."""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.search.ch.hierarchy import (
    IndexArc,
    WideRankArcs,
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
    node_of, phase_of = np.empty(rank_count, np.uint32), np.empty(rank_count, np.uint8)
    for node in range(core.network.node_count):
        for phase in range(phase_count):
            rank = core.rank_of(node, phase)
            if rank != NONE:
                node_of[rank], phase_of[rank] = node, phase
    firsts, arcs = Vector(cython.sizeof(WideRankArcs)), Vector(cython.sizeof(IndexArc))
    up, down = Vector(cython.sizeof(OverlayArc)), Vector(cython.sizeof(OverlayArc))
    for rank in range(rank_count):
        PyErr_CheckSignals()
        outgoing = core.ranked_arcs(node_of[rank], phase_of[rank], False, up)
        incoming = core.ranked_arcs(node_of[rank], phase_of[rank], True, down)
        first = cython.cast("WideRankArcs*", firsts.append())
        first.first_up = arcs.size
        _append(core.network, outgoing, incoming, False, False, arcs)
        first.first_both = arcs.size
        _append(core.network, outgoing, incoming, False, True, arcs)
        first.first_down = arcs.size
        _append(core.network, incoming, outgoing, True, False, arcs)
    if arcs.size >= NONE:
        raise OverflowError
    # The structs of hierarchy.pxd, for numpy.
    wide_type = np.dtype([("first_up", "u4"), ("first_both", "u4"), ("first_down", "u4")])
    arc_type = np.dtype([("higher", "u4"), ("time_ms", "u4"), ("skipped", "u4")])
    return np.frombuffer(firsts.to_bytes(), wide_type), np.frombuffer(arcs.to_bytes(), arc_type)


def _append(
    network: Network, own: ArcList, opposite: ArcList, downward: bool, two_way: bool, arcs: Vector
) -> int:
    """Append a rank's arcs of one direction that have a reverse, or that have none."""
    for i in range(own.size):
        arc = own.items[i]
        if _has_reverse(network, arc, opposite) == two_way:
            stored = cython.cast("IndexArc*", arcs.append())
            stored.higher, stored.time_ms = arc.other, arc.time_ms
            stored.skipped = reversed_if(arc.skipped, downward)
    return 0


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
