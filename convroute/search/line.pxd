cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64
from convroute.search.path cimport Path, Traversal
from convroute.search.trip cimport Trip

@cython.locals(line=Vector, shape=Vector, first=i64, last=i64, step=i64, at=i64)
cpdef Vector draw(Network network, Trip trip, Path path, i64 start, i64 stop)
cdef int _add_point(Vector line, Coordinate point) except -1 nogil
cdef int _prefetch_shape(Network network, i64 edge) except -1 nogil
