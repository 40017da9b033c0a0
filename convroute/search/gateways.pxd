cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Labels, Vector
from convroute.primitives.types cimport i64
from convroute.search.dijkstra cimport BidirectionalDijkstra, Dijkstra
from convroute.search.query cimport Closures, Query
from convroute.search.seeds cimport Terminals

cdef i64 NEVER, NONE, HIGH, SIDE

cdef struct Refusal:
    i64 node  # settled by a low search, which had to refuse one of its arcs
    i64 phase  # in which it was settled
    i64 time_ms  # from that search's end

@cython.final
cdef class Gateways:
    cdef Vector refusals  # of Refusal: the gateways, and with three levels the side turnings too
    cdef Labels junctions  # used as a set of the junctions counted, since its copies count once
    cdef i64 count  # of junctions
    cdef i64 nearest_ms  # the time to the nearest, or NEVER
    cdef int reset(self, Network network) except -1 nogil

@cython.final
cdef class GatewaySearch:
    cdef Network network  # the graph to search
    cdef BidirectionalDijkstra low  # the two searches on low roads
    cdef Gateways entries, exits  # what they have found
    cdef Labels high  # by node: the time from the origin, by low roads and then high ones
    cdef Labels from_exit  # by node: an exit's time to the destination
    cdef bint notes_meetings  # False spares the work where the best route is known already
    cdef i64 direct_ms  # of the way that passes no junction, or NEVER
    cdef i64 paired_ms  # of the best route by an entry and an exit, or NEVER
    cdef i64 paired_exit  # the node at which that route leaves the high roads

    cdef int start(self, Terminals terminals, Query query) except -1 nogil
    cdef bint grow(self, bint backward, Closures closures) except -1 nogil
    cdef bint _grow(self, Dijkstra own, Dijkstra opposite, Gateways found, Closures closures) except -1 nogil
    cdef int _add_exit(self, i64 node, i64 time_ms, i64 arc) except -1 nogil
    cdef int _pair(self, i64 node) except -1 nogil
    cdef int spread(self, Closures closures) except -1 nogil
    cdef i64 best_ms(self) noexcept nogil
    cdef i64 trace(self, Terminals terminals, IntVector arcs) except -1 nogil
