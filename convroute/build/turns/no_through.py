"""Roads closed to through traffic ("restricted"), settled by copying their nodes.

A route drives restricted roads, then open ones, then restricted ones again. Where its origin or
its destination lies in an enclave (see only_way.py), it may also pass the restricted roads that
are the way out or in. So a route goes through these stages, and a node has a copy for each stage
in which it can be reached and that makes a difference there:

    LEAVING_ENCLAVE <-> SETTING_OUT -> THROUGH -> ARRIVING <-> IN_ENCLAVE

A ferry whose pier lies behind a terminal's lanes is boarded as if the trip ended there, and left
as if a new one began.
"""

from enum import IntEnum

import numpy as np

from convroute.build.arcs import Arcs
from convroute.build.arrays import Ints, Mask, narrow
from convroute.build.digraph import Digraph
from convroute.build.roads import Roads
from convroute.build.turns.only_way import find_enclaves, ways_through
from convroute.build.turns.piers import moored_at_gates
from convroute.model import ENDS_ONLY


class _Stage(IntEnum):
    SETTING_OUT = 0  # on restricted roads
    LEAVING_ENCLAVE = 1  # on open roads, which only restricted ones lead out of
    THROUGH = 2  # on open roads
    ARRIVING = 3  # on restricted roads
    IN_ENCLAVE = 4  # on open roads, which only restricted ones lead into


def close_to_through_traffic(roads: Roads, arcs: Arcs) -> Arcs:
    restricted = roads.access[arcs.dart] == ENDS_ONLY
    if not restricted.any():
        return arcs
    moored = moored_at_gates(roads, arcs, restricted)
    restricted = ways_through(moored, restricted)
    if not restricted.any():
        return arcs
    stages = _Stages(roads, arcs, moored, restricted)
    count = arcs.node_count
    # A state is a node in a stage. Each node's own number goes to the state in which trips start.
    arc, tail, head = (np.concatenate(column) for column in zip(*stages.moves(), strict=True))
    own = stages.state(stages.at_start, np.arange(count))
    is_copy = np.zeros(len(_Stage) * count, bool)
    Digraph(len(is_copy), tail, head).reach(own, is_copy)
    kept = is_copy[tail]
    is_copy[own] = False
    number = count + np.cumsum(is_copy, dtype=np.int32) - 1
    number[own] = np.arange(count)
    copied = arcs.pick(arc[kept])
    copied.tail, copied.head = number[tail[kept]], number[head[kept]]
    copies = np.flatnonzero(is_copy) % count
    copied.node_junction = np.append(arcs.node_junction, arcs.node_junction[copies])
    return copied


class _Stages:
    """Which arcs may be driven in each stage, and the stage that each then leads to."""

    def __init__(self, roads: Roads, arcs: Arcs, moored: Arcs, restricted: Mask) -> None:
        self.arcs, self.restricted = arcs, restricted
        self.boards, self.lands = moored.tail != arcs.tail, moored.head != arcs.head
        is_main, self.outward, self.inward = find_enclaves(roads, moored, restricted)
        is_alley = roads.is_alley[arcs.dart >> 1]
        # Alleys line up across a whole city, so each street that they cross ends them.
        # A copy that remembers a turn rule from an alley is no main node, but may lead to one.
        on_street = is_main.copy()
        on_street[arcs.tail[~restricted & is_main[arcs.head]]] = True
        self.is_crossing = on_street & arcs.touched(restricted & is_alley)
        self.at_start = np.full(arcs.node_count, _Stage.THROUGH, np.int8)
        self.at_start[arcs.tail[self.outward.arcs & ~restricted]] = _Stage.LEAVING_ENCLAVE
        self.at_start[arcs.tail[restricted]] = _Stage.SETTING_OUT

    def state(self, stage: Ints | _Stage, node: Ints) -> Ints:
        return np.asarray(np.asarray(stage, np.int64) * self.arcs.node_count + node, np.uint32)

    def moves(self) -> list[tuple[Ints, Ints, Ints]]:
        """For each stage: the arcs, the states that they leave and the states that they reach."""
        tail, restricted = self.arcs.tail, self.restricted
        allowed = {
            _Stage.SETTING_OUT: self.at_start[tail] == _Stage.SETTING_OUT,
            _Stage.LEAVING_ENCLAVE: self.outward.is_inside[tail]
            | (self.at_start[tail] == _Stage.LEAVING_ENCLAVE),
            _Stage.THROUGH: np.ones(len(tail), bool),
            _Stage.ARRIVING: restricted & ~self.is_crossing[tail] | self.boards,
            _Stage.IN_ENCLAVE: (restricted | self.inward.arcs | self.boards)
            & (self.inward.is_inside[tail] | self.boards),
        }
        moves: list[tuple[Ints, Ints, Ints]] = []
        for stage, mask in allowed.items():
            arc = narrow(np.flatnonzero(mask))
            reached = self.state(self._after(stage, arc), self.arcs.head[arc])
            moves.append((arc, self.state(stage, tail[arc]), reached))
        return moves

    def _after(self, stage: _Stage, arc: Ints) -> Ints:
        """Where two stages allow the same at a node, they are given as one, to save a copy."""
        head, is_restricted = self.arcs.head[arc], self.restricted[arc]
        after = np.full(len(arc), _Stage.THROUGH, np.int8)
        starts_afresh = self.lands[arc]
        if stage in (_Stage.SETTING_OUT, _Stage.LEAVING_ENCLAVE):
            in_enclave = self.outward.arcs[arc] & ~is_restricted
            after[in_enclave] = _Stage.LEAVING_ENCLAVE
            may_go_on = self.outward.is_gate[head] | (self.at_start[head] != _Stage.SETTING_OUT)
            starts_afresh = starts_afresh | in_enclave & may_go_on
        if stage == _Stage.SETTING_OUT:
            starts_afresh |= is_restricted & ~self.is_crossing[head]
        else:
            after[is_restricted] = _Stage.ARRIVING
            after[is_restricted & self.inward.is_gate[head]] = _Stage.IN_ENCLAVE
        if stage == _Stage.IN_ENCLAVE:
            after[~is_restricted & ~self.boards[arc]] = _Stage.IN_ENCLAVE
        return np.where(starts_afresh, self.at_start[head], after)
