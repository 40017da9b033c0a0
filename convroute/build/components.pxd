cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t i64
ctypedef unsigned int u32
ctypedef unsigned char u8

cdef i64 NONE

@cython.locals(
    component=u32[::1], order=u32[::1], low=u32[::1], cursor=u32[::1], path=u32[::1], waiting=u32[::1],
    count=i64, visited=i64, found=i64, depth=i64, height=i64, root=i64, node=i64, other=i64,
)
cpdef strong_components(const u32[::1] first, const u32[::1] head)

@cython.locals(i=i64)
cpdef spread_least(u8[::1] rank, const u32[::1] source, const u32[::1] target)
