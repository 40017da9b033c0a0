"""From a contracted overlay to the arrays of the graph file."""

from typing import Any

import cython
import numpy as np
from cython.cimports.convroute.search.ch.hierarchy import IndexArc, WideRankArcs
from cython.cimports.convroute.search.ch.overlay import ArcList, OverlayArc, State
from cython.cimports.cpython.exc import PyErr_CheckSignals

from convroute.graph.network import Network
from convroute.model import NONE, REAL_ARC
from convroute.primitives.containers import Vector
from convroute.search.ch.overlay import Overlay


def packed(overlay: Overlay, network: Network) -> tuple[Any, Any, Any]:
    """The rank of each state, the WideRankArcs of each rank, and the IndexArcs."""
    state_of = np.empty(overlay.rank_count, np.uint32)
    for number in range(overlay.state_count):
        if overlay.exists[number]:
            state_of[overlay.rank[number]] = number
    firsts, arcs = Vector(cython.sizeof(WideRankArcs)), Vector(cython.sizeof(IndexArc))
    for rank in range(overlay.rank_count):
        PyErr_CheckSignals()
        state, first = (
            overlay.states + state_of[rank],
            cython.cast("WideRankArcs*", firsts.append()),
        )
        first.first_up = arcs.size
        _append(overlay, network, state, False, False, arcs)
        first.first_both = arcs.size
        _append(overlay, network, state, False, True, arcs)
        first.first_down = arcs.size
        _append(overlay, network, state, True, False, arcs)
    if arcs.size >= NONE:
        raise OverflowError
    overlay.rank_stand_ins(network)
    rank_arcs = np.append(np.frombuffer(firsts.to_bytes(), np.uint32), np.uint32(arcs.size))
    return np.asarray(overlay.rank), rank_arcs, np.frombuffer(arcs.to_bytes(), np.uint32)


def _append(
    overlay: Overlay, network: Network, state: State, downward: bool, two_way: bool, arcs: Vector
) -> int:
    """Append the state's arcs of one direction that have a reverse, or that have none."""
    own = state.incoming if downward else state.outgoing
    opposite = state.outgoing if downward else state.incoming
    for i in range(own.size):
        arc = own.items[i]
        if _has_reverse(network, arc, opposite) == two_way:
            stored = cython.cast("IndexArc*", arcs.append())
            stored.higher, stored.time_ms = overlay.rank[arc.other], arc.time_ms
            stored.via = arc.via ^ downward if arc.via >= REAL_ARC else arc.via
    return 0


def _has_reverse(network: Network, arc: OverlayArc, opposite: ArcList) -> bool:
    """Whether the same way is there in the other direction, so that one record can serve."""
    for i in range(opposite.size):
        twin = opposite.items[i]
        if twin.other != arc.other or twin.time_ms != arc.time_ms:
            continue
        if min(arc.via, twin.via) < REAL_ARC:
            return arc.via == twin.via
        real, real_twin = arc.via - REAL_ARC, twin.via - REAL_ARC
        if network.level_of(real) == network.level_of(real_twin):
            return network.dart_of(real) == network.dart_of(real_twin ^ 1)
    return False
