cimport cython

from convroute.search.ch.hierarchy cimport Climb
from convroute.graph.network cimport Network, first_at_least
from convroute.search.phases cimport Frontier, Goal
from convroute.primitives.containers cimport Vector, i64, u32
from convroute.search.trip cimport Avoidance, Direct, Point

cdef i64 NEVER, NONE, LOW, AT_JUNCTION, FIRST_CHECK

@cython.final
cdef class Ends:
    cdef Vector first, seeds

@cython.final
cdef class Buckets:
    cdef const u32[::1] ranks
    cdef const i64[::1] first
    cdef const int[::1] column
    cdef const double[::1] time_ms
    @cython.locals(pairs=i64[::1], ends=i64[::1], at=i64)
    cpdef fill(self, list spaces, double[:, ::1] rows_ms)
    cdef int _pour(self, i64 rank, double up_ms, double* row_ms) except -1 nogil

@cython.final
cdef class Climber:
    cdef Climb climb
    @cython.locals(found=Vector)
    cpdef bytes space(self, Point point)

@cython.final
cdef class Sweep:
    cdef Network network
    cdef Goal goal
    cdef Frontier frontier
    cdef Avoidance nothing_avoided
    @cython.locals(steps=i64, check_at=i64)
    cpdef fill(self, Point point, Ends ends, double[:] line_ms)
    @cython.locals(onward=Point)
    cpdef Point first_exits(self, Point point)
    cdef bint _meets_low_road(self, i64 node) except -1 nogil
    @cython.locals(best=i64, at=i64)
    cdef i64 _cost(self, Ends ends, i64 end) except -1 nogil
    cdef bint _all_final(self, Ends ends, i64 radius) except -1 nogil

@cython.locals(origin=Point, destination=Point, direct=Direct, row=i64, column=i64)
cpdef fill_direct(Network network, list origins, list destinations, double[:, ::1] table_ms)
