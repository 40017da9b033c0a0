cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i64, u32
from convroute.search.dijkstra cimport Dijkstra
from convroute.search.phase_table cimport PhaseRules
from convroute.search.query cimport Closures
from convroute.search.seeds cimport Seeds

cdef i64 NEVER, NONE, NO_PHASE

cdef struct Spread:
    i64 start_ms  # when the search sets out along the dart, or NEVER; below 0 if it begins mid-way
    i64 whole_ms  # from one end of the dart to the other

cdef struct ReachedEdge:
    i64 edge  # its number
    Spread spreads[2]  # along the edge, then against it

@cython.final
cdef class Reach:
    cdef Network network  # the graph to search
    cdef Dijkstra search  # from the place, or backward to it
    cdef Vector edges  # of ReachedEdge; the place's own edge may have several
    cdef u32[::1] position_of  # by edge: 1 + where it is in `edges`, or 0
    cdef Vector dart_arcs  # of DartArc; scratch
    @cython.locals(seeds=Seeds)
    cpdef run(self, list all_seeds, bint arriving, PhaseRules rules, Closures closures, i64 limit_ms)
    cdef int _add_own_edge(self, Seeds seeds) except -1 nogil
    @cython.locals(dart=i64, driven=i64, tail=i64, start_ms=i64)
    cdef int _spread_from(self, i64 node, i64 phase, i64 time_ms, Closures closures) except -1 nogil
    cdef ReachedEdge* _append(self, i64 edge) except NULL nogil

cdef inline double time_at_ms(const ReachedEdge* reached, double share) noexcept nogil:
    """When the search comes to the spot that has this share of the edge before it."""
    cdef double along_ms = reached.spreads[0].start_ms + share * reached.spreads[0].whole_ms
    cdef double against_ms = reached.spreads[1].start_ms + (1 - share) * reached.spreads[1].whole_ms
    # A time below 0 is behind the place, on its own edge.
    return min(along_ms if along_ms >= -1 else 1e18, against_ms if against_ms >= -1 else 1e18)
