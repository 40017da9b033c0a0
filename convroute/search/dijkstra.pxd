cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Labels
from convroute.primitives.types cimport i64
from convroute.search.phase_table cimport PhaseTable
from convroute.search.query cimport Closures
from convroute.search.seeds cimport Seeds, Terminals

cdef i64 NEVER, NONE, NO_PHASE

cdef enum:
    USUAL_DEGREE = 3  # slots of a node

cdef struct Meeting:
    i64 cost  # of the whole route through it, or NEVER if the searches have not met
    i64 state  # in the search that noticed it
    i64 opposite_state  # in the other search

@cython.final
cdef class Dijkstra:
    cdef Network network  # the graph to search
    cdef bint backward  # whether it follows arcs against their direction, from a destination
    cdef PhaseTable table  # the phases; state = node * phase_count + phase
    cdef Labels labels  # by state
    cdef Dijkstra prefix  # a search of the first phases that this one carries on from, or None
    cdef Meeting meeting  # its best with the opposite search
    cdef i64 greatest_cost  # of any label that it has given
    cdef i64 floor  # a cost that no route beats; 0 unless a caller knows better
    cdef i64 settled_phase  # of the last state settled
    cdef i64 refused_levels  # bit l is set if the table forbade an arc of level l from that state
    cdef int reset(self, PhaseTable table) except -1 nogil
    cdef int start(self, Seeds seeds, Dijkstra opposite) except -1 nogil
    @cython.locals(tail=i64)
    cdef i64 settle_next(self, Dijkstra opposite, Closures closures) except -1 nogil
    @cython.locals(first_slot=i64, neighbour=i64)
    cdef inline int _prefetch_neighbours(self, i64 state, Dijkstra opposite) except -1 nogil
    cdef inline int _relax(
        self, i64 node, i64 phase, i64 cost, i64 parent, i64 arc, Dijkstra opposite
    ) except -1 nogil
    cdef inline void _note_meetings(self, i64 node, i64 phase, i64 cost, Dijkstra opposite) noexcept nogil
    cdef i64 best_state(self, i64 node) except -1 nogil
    cdef int trace_meeting(self, Dijkstra opposite, IntVector arcs) except -1 nogil

    cdef inline bint is_dominated(self, i64 node, i64 phase, i64 cost) noexcept nogil:
        """Whether the node has as good a label already, in this phase or in an earlier one."""
        cdef i64 rival, first_state = node * self.table.phase_count
        cdef i64 least = self.labels.unchecked_cost(first_state + phase)
        if self.table.earlier_dominates:
            for rival in range(phase):
                least = min(least, self.labels.unchecked_cost(first_state + rival))
        return least <= cost

@cython.final
cdef class BidirectionalDijkstra:
    cdef Dijkstra forward  # from the origin
    cdef Dijkstra backward  # from the destination
    cdef i64 run(
        self, Terminals terminals, PhaseTable table, Closures closures, IntVector arcs
    ) except -1 nogil
    cdef int start(self, Terminals terminals, PhaseTable table) except -1 nogil
    cdef i64 meeting_cost(self) noexcept nogil
    cdef int trace(self, IntVector arcs) except -1 nogil
    cdef i64 settled_count(self) noexcept nogil
