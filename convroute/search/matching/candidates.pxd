cimport cython

from convroute.graph.network cimport Box, Span
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Cartesian
from convroute.primitives.types cimport i64
from convroute.search.matching.roads cimport NearbyRoads, Shape, Vertex

cdef i64 BOX_FANOUT
cdef double JUNCTION_REACH_M

cdef struct Foot:
    double gap_m  # from a point to a line
    double along_m  # where on its edge the line is nearest

cdef struct Candidate:
    i64 shape  # of the edge
    Foot foot  # on it

cdef Foot foot_on(
    const Vertex* start, Cartesian target, double least_m, double most_m
) noexcept nogil

@cython.final
cdef class Candidates:
    cdef NearbyRoads roads  # the store that shapes are read from
    cdef IntVector tier_first  # the first box of each tier, from the leaves up; then the box count
    cdef Vector found  # of Candidate
    cdef Cartesian target  # the point that they are near
    cdef double reach_m  # what lies further off is left out

    cdef inline Candidate at(self, i64 number) noexcept nogil:
        return (<Candidate*> self.found.items)[number]

    cdef i64 find(self, Cartesian target, double reach_m) except -1 nogil
    cdef int _visit(self, i64 tier, i64 position) except -1 nogil
    @cython.locals(was_falling=bint, is_falling=bint)
    cdef int _try_edge(self, i64 edge) except -1 nogil
    cdef int _add(self, i64 shape, Foot foot) except -1 nogil
