cimport cython

from convroute.search.hierarchy cimport Climb
from convroute.search.network cimport Network
from convroute.search.phases cimport Frontier, Goal
from convroute.search.queues cimport Vector, i64
from convroute.search.trip cimport Avoidance, Direct, Point

cdef i64 NEVER, FIRST_CHECK

@cython.final
cdef class Ends:
    cdef Vector first, seeds

@cython.final
cdef class Buckets:
    cdef const i64[::1] ranks, first
    cdef const int[::1] column
    cdef const double[::1] time_ms
    @cython.locals(low=i64, high=i64)
    cdef int pour(self, i64 rank, double up_ms, double* row_ms) except -1 nogil

@cython.final
cdef class IndexTable:
    cdef Climb forward, backward
    @cython.locals(found=Vector)
    cpdef bytes descents(self, Point destination)
    cpdef fill(self, Point origin, Buckets buckets, double[::1] row_ms)

@cython.final
cdef class Sweep:
    cdef Goal goal
    cdef Frontier frontier
    cdef Avoidance nothing_avoided
    @cython.locals(steps=i64, check_at=i64)
    cpdef fill(self, Point point, Ends ends, double[:] line_ms)
    @cython.locals(best=i64, at=i64)
    cdef i64 _cost(self, Ends ends, i64 end) except -1 nogil
    cdef bint _all_final(self, Ends ends, i64 radius) except -1 nogil

@cython.locals(origin=Point, destination=Point, direct=Direct, row=i64, column=i64)
cpdef fill_direct(Network network, list origins, list destinations, double[:, ::1] table_ms)
