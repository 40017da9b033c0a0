cimport cython

from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i32, i64, u32
from convroute.search.ch.lengths cimport ArcLengths
from convroute.search.ch.query cimport UpwardSearch
from convroute.search.seed_table cimport SeedTable
from convroute.search.seeds cimport Seeds

cdef i64 NEVER, NONE, DENSE_SHARE

cdef struct Settled:
    i64 rank  # that an upward search settled
    double time_ms  # from the search's endpoint
    double length_cm  # likewise; 0 unless lengths were asked for

cdef struct Bucket:
    i64 first  # where its entries begin
    i64 size  # how many it has
    bint is_dense  # whether it has one for every column, in order; inf where none was left

@cython.final
cdef class SpaceSearch:
    cdef UpwardSearch search  # reused from endpoint to endpoint
    cdef Seeds seeds  # scratch
    cdef ArcLengths arc_lengths  # or None, for times alone
    cdef double[::1] lengths_cm  # by rank: of the way to it, once it is settled
    @cython.locals(spaces=list, addresses=Vector, first=i64)
    cpdef list search_spaces(self, SeedTable table, endpoints)
    cdef int _search(self, SeedTable table, i64 endpoint, Vector space) except -1 nogil
    cdef double _measure(self, i64 rank, SeedTable table) except -1 nogil

@cython.final
cdef class Buckets:
    cdef u32[::1] bucket_of  # by rank: its position in `buckets`, where 0 is an empty one
    cdef Vector buckets  # of Bucket
    cdef i32[::1] columns  # by entry: the destination that left it
    cdef double[::1] times_ms  # by entry: from the bucket's rank to that destination
    cdef double[::1] lengths_cm  # by entry, likewise
    cdef i64 column_count  # destinations
    @cython.locals(space=Vector, entry_count=i64)
    cdef i64 _lay_out(self, list spaces) except -1
    @cython.locals(at=i64)
    cdef int _enter(self, Vector space, i64 column) except -1
    @cython.locals(addresses=Vector)
    cpdef fill_rows(self, list spaces, double[:, ::1] rows_ms, double[:, ::1] rows_cm=*)
    cdef int _fill_row(self, Vector space, double* cells_ms) except -1 nogil
    cdef int _measure_row(self, Vector space, double* cells_ms, double* cells_cm) except -1 nogil
    @cython.locals(agrees=bint)
    cdef int _note_length(self, double* cell_cm, double up_cm, i64 entry) except -1 nogil
    cdef Bucket* _bucket_at(self, i64 rank) except NULL nogil

@cython.locals(i=i64)
cdef void _lower(double* row_ms, double up_ms, const double* times_ms, i64 count) noexcept nogil
