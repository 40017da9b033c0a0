cimport cython

from convroute.primitives.types cimport i64

cdef i64 NEVER, NO_PHASE

cdef struct Transition:
    i64 phase  # after the arc, or NO_PHASE if the arc is forbidden
    i64 penalty  # added to the cost
    i64 scale  # the cost of one millisecond on the arc

cdef struct Phase:
    Transition after[4]  # by the level of the next arc
    i64* join_costs  # by the phase of the opposite search; NEVER if the two do not join

cdef struct PhaseTable:
    i64 phase_count  # a search has this many states for each node
    Phase* phases  # by phase
    bint earlier_dominates  # whether a phase can do all that any later one can

cdef inline Transition at_seed(PhaseTable table, i64 phase, i64 level) noexcept nogil:
    """The transition for a seed. One at a junction has driven nothing, and has no level."""
    if level < 0:
        return Transition(phase=phase, penalty=0, scale=1)
    return table.phases[phase].after[level]

@cython.final
cdef class PhaseRules:
    cdef PhaseTable table  # valid for as long as this object lives
