from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Heap, IntVector
from convroute.primitives.types cimport i64, u32
from convroute.search.phase_table cimport PhaseRules
from convroute.search.query cimport Closures
from convroute.search.seeds cimport Terminals

cdef struct NodePhase:
    i64 node  # of the network
    i64 phase  # counted from the origin

cdef class Vias:
    cdef Network network  # the graph to search
    cdef PhaseRules rules  # the routes that count
    cdef Closures closures  # what may not be driven
    cdef Heap queue  # (about the time of the route through it in ms, a via)
    cdef i64 max_tries  # how many vias are worth the time that a search for their route takes
    cdef int propose(self, Terminals terminals, i64 longest_ms, i64 stretch_ms) except -1 nogil
    cdef i64 node_of(self, i64 via) except -1 nogil
    cdef i64 search_through(self, i64 via, i64 node) except -1 nogil
    cdef i64 trace(self, IntVector arcs) except -1 nogil
    cdef bint has_faster(self, NodePhase start, NodePhase end, i64 time_ms) except -1 nogil

cdef i64 head_node(Network network, i64 arc) except -1 nogil
