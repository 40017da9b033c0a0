cimport cython
from libc.stdint cimport int64_t

from convroute.primitives.bisection cimport first_at_least

ctypedef int64_t i64

cdef i64 NOWHERE  # as in model.py

@cython.final
cdef class Cursor:
    cdef const unsigned char[::1] text  # whole lines of OPL
    cdef i64 at  # the next byte to read; it may be past the end
    cdef i64 size  # of the text, in bytes
    cdef int peek(self) except -1
    cdef int skip_past(self, int wanted) except -1
    @cython.locals(value=cython.ulonglong, negative=bint)
    cdef i64 integer(self) except? -1
    @cython.locals(value=i64, scale=i64, negative=bint)
    cdef i64 degrees(self, i64 limit) except? -1

@cython.locals(ids=i64[::1], positions=cython.int[:, ::1], count=i64, i=i64)
cpdef tuple parse_refs(bytes text)

@cython.locals(at=i64)
cdef i64 find(const i64[::1] ids, i64 wanted) except -2

@cython.locals(at=i64, tags_start=i64, tags_end=i64)
cpdef list scan_nodes(bytes text, const i64[::1] ids, int[:, ::1] positions, int[::1] versions)
