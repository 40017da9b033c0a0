cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.ellipsoid cimport Cartesian, Coordinate
from convroute.primitives.types cimport i64
from convroute.search.nearest_edges cimport NearestEdges, Projection
from convroute.search.query cimport Closures, Query
from convroute.search.seeds cimport Seeds
from convroute.search.trip cimport Endpoint, Spot, Waypoint

cdef i64 NO_COMPONENT, MAX_CANDIDATES
cdef double JUNCTION_REACH_M, HEADING_REACH_M

cdef Cartesian direction_at(double lat, double lon, double heading) noexcept nogil

@cython.final
cdef class Snapper:
    cdef Network network  # the graph to snap to
    cdef readonly NearestEdges nearest  # the walk through the spatial index
    cdef Seeds seeds  # scratch, for finding a spot's component

    cpdef bint snap(self, Endpoint endpoint, Query query) except -1 nogil
    cdef bint _snap(self, Waypoint waypoint, Query query, Spot* spot) except -1 nogil
    @cython.locals(is_new=bint)
    cpdef int list_candidates(self, Endpoint endpoint, Query query) except -1 nogil
    @cython.locals(dart=i64)
    cdef int _turn_to_heading(self, Spot* spot, Waypoint waypoint, Query query) except -1 nogil
    @cython.locals(is_forward=bint)
    cdef i64 _dart_towards(self, i64 edge, Waypoint waypoint) except -2 nogil
    cdef int _put_on(self, Spot* spot, i64 edge, i64 dart, Waypoint waypoint) except -1 nogil
    @cython.locals(leads_to=i64, comes_from=i64)
    cdef int _describe(self, Spot* spot, Waypoint waypoint) except -1 nogil
    @cython.locals(rank=i64)
    cdef i64 _component_rank(self, const Spot* spot, bint arriving) except -1 nogil
