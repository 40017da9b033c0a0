cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64
from convroute.search.nearest_edges cimport NearestEdges
from convroute.search.query cimport Closures
from convroute.search.snapping cimport direction_at

@cython.final
cdef class NearbySpots:
    cdef Network network  # the graph to look in
    cdef Closures closures  # what is left out
    cdef NearestEdges nearest  # the walk through the spatial index
    cdef Vector dart_arcs  # of DartArc; scratch
    @cython.locals(edge=i64)
    cpdef object next_spot(self)
    cdef bint _is_open(self, i64 dart) except -1
