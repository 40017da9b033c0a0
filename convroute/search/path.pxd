cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector, i64
from convroute.search.trip cimport Trip

cdef i64 LOW, HIGH, CONNECTOR, NEAREST, UNITS_PER_DEGREE

@cython.final
cdef class Recorder:
    cdef Network network
    cdef Vector scratch
    @cython.locals(dart=i64, whole_ms=i64, whole_cm=i64, before=i64, starts=bint, ends=bint)
    cdef int record(self, Trip trip, Vector arcs) except -1 nogil
    @cython.locals(run_start=i64, before=i64, level=i64)
    cdef int _level_connectors(self, Vector pieces) except -1 nogil

cdef int add_point(Vector line, i64 lat, i64 lon) except -1 nogil

@cython.locals(first=i64, last=i64, step=i64, at=i64)
cdef int draw(Network network, Trip trip, i64 start, i64 stop, Vector points, Vector line) except -1 nogil

cpdef list coordinates(Network network, Trip trip, i64 start, i64 stop, bint lon_first)
