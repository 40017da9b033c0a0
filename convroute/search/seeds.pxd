cimport cython

from convroute.graph.network cimport DartArc, Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64
from convroute.search.query cimport Closures
from convroute.search.trip cimport Endpoint, Spot, Trip

cdef i64 NEVER, NONE, HIGH, AT_JUNCTION

cdef struct Seed:
    i64 node  # where the search begins
    i64 time_ms  # between the spot and that node
    i64 level  # of the road between them, or AT_JUNCTION if there is none
    i64 arc  # the arc that is partly driven, or NONE

@cython.final
cdef class Seeds:
    cdef Network network  # the graph that they are on
    cdef Vector seeds  # of Seed
    cdef Vector dart_arcs  # of DartArc; scratch
    cpdef int fill(self, Endpoint endpoint, bint arriving, Closures closures) except -1 nogil
    cdef int fill_at(self, const Spot* spot, bint arriving) except -1 nogil
    cdef int add(self, i64 node, i64 time_ms, i64 level, i64 arc) except -1 nogil
    @cython.locals(dart=i64)
    cdef int _add_both_ways(self, const Spot* spot, bint arriving) except -1 nogil
    cdef int _add_dart(self, const Spot* spot, i64 dart, bint arriving) except -1 nogil
    cdef bint _resume_at_junction(self, Endpoint endpoint) except -1 nogil
    @cython.locals(is_closed=bint)
    cdef bint _may_use(self, Seed seed, Endpoint endpoint, bint arriving, Closures closures) except -1 nogil

    cdef inline i64 count(self) noexcept nogil:
        return self.seeds.size

    cdef inline Seed at(self, i64 number) noexcept nogil:
        return (<Seed*> self.seeds.items)[number]

cdef bint continues(Network network, Endpoint origin, i64 arc) except -1 nogil

@cython.final
cdef class Terminals:
    cdef Network network  # the graph that they are on
    cdef Seeds sources  # of the search from the origin
    cdef Seeds targets  # of the search from the destination
    cdef Seed direct  # the way that passes no junction; its time is NEVER if there is none
    cdef double chord_m  # the straight line between the two spots
    cdef Vector dart_arcs  # of DartArc; scratch
    cdef int prepare(self, Trip trip, Closures closures) except -1 nogil
    @cython.locals(dart=i64)
    cdef int find_direct(self, Endpoint origin, Endpoint destination, Closures closures) except -1 nogil
    cdef int trace_direct(self, IntVector arcs) except -1 nogil
