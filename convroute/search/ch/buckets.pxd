cimport cython

from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i32, i64, u32
from convroute.search.ch.query cimport UpwardSearch
from convroute.search.seeds cimport Seeds

cdef i64 NEVER

cdef struct Settled:
    i64 rank  # that an upward search settled
    i64 time_ms  # from the search's endpoint

@cython.final
cdef class SpaceSearch:
    cdef UpwardSearch search  # reused from endpoint to endpoint
    @cython.locals(space=Vector)
    cpdef Vector search_space(self, Seeds seeds)

@cython.final
cdef class Buckets:
    cdef const u32[::1] ranks  # those that have a bucket, ascending
    cdef const i64[::1] first  # by bucket: where its entries begin
    cdef const i32[::1] columns  # by entry: the destination that left it
    cdef const double[::1] times_ms  # by entry: from the bucket's rank to that destination
    cdef i64 column_count  # destinations
    cpdef fill_row(self, Vector space, double[::1] row_ms)
    cdef int _scan(self, Settled settled, double* row_ms) except -1 nogil
