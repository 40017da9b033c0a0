cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.types cimport i64
from convroute.search.matching.course cimport Course
from convroute.search.matching.lattice cimport Lattice
from convroute.search.matching.observations cimport Observations, reach_m
from convroute.search.matching.placing cimport Placer
from convroute.search.matching.roads cimport NearbyRoads

cdef i64 PAUSE, JUMP, OFF_ROAD, NO_ROUTE

@cython.final
cdef class Matcher:
    cdef NearbyRoads roads  # kept from trace to trace
    cdef Observations observations  # of the current trace
    cdef Lattice lattice  # of its current part
    cdef Placer placer  # reads the lattice

    @cython.locals(course=Course, courses=list, first=i64, last=i64)
    cpdef list match(
        self,
        const double[::1] lats,
        const double[::1] lons,
        const double[::1] times_s,
        const double[::1] errors_m,
    )
    cdef i64 _cause(self, i64 earlier, i64 later) except -1
