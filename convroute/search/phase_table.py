"""A table of phases, in the form that the kernels read. `phase_rules` fills it in."""

from collections.abc import Mapping, Sequence

import cython
from cython.cimports.convroute.primitives.types import i64
from cython.cimports.convroute.search.phase_table import Phase, Transition
from cython.cimports.libc.stdlib import calloc, free

from convroute.model import NEVER, NO_PHASE


class PhaseRules:
    """Which routes a search may take, and what they cost. It never changes.

    `transitions[phase][level]` is (next phase, penalty, scale); a level that is left out is
    forbidden. `joins[phase][other]` is the cost of joining a search from the origin to one from
    the destination, or None. Both searches use the same transitions.
    """

    def __init__(
        self,
        transitions: Sequence[Mapping[int, tuple[int, int, int]]],
        joins: Sequence[Sequence[int | None]],
        earlier_dominates: bool,
    ) -> None:
        count = len(transitions)
        self.table.phases = cython.cast("Phase*", calloc(count, cython.sizeof(Phase)))
        if self.table.phases == cython.NULL:
            raise MemoryError
        self.table.phase_count, self.table.earlier_dominates = count, earlier_dominates
        for number in range(count):
            phase = self.table.phases + number
            for level in range(4):
                after, penalty, scale = transitions[number].get(level, (NO_PHASE, 0, 0))
                phase.after[level] = Transition(phase=after, penalty=penalty, scale=scale)
            phase.join_costs = cython.cast("i64*", calloc(count, cython.sizeof(i64)))
            if phase.join_costs == cython.NULL:
                raise MemoryError
            for other in range(count):
                cost = joins[number][other]
                phase.join_costs[other] = NEVER if cost is None else cost

    def __dealloc__(self) -> None:
        for number in range(self.table.phase_count):
            free(self.table.phases[number].join_costs)
        free(self.table.phases)

    @property
    def phase_count(self) -> int:
        return self.table.phase_count
