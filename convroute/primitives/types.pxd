# The C types and one-line helpers that every kernel uses.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t

ctypedef int64_t i64
ctypedef int32_t i32
ctypedef uint32_t u32
ctypedef uint8_t u8

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define convroute_prefetch(address) __builtin_prefetch(address)
    #else
    #define convroute_prefetch(address) ((void) 0)
    #endif
    """
    # Asks for memory that will be read soon. Any address will do: it never faults.
    void prefetch "convroute_prefetch" (const void* address) noexcept nogil

cdef inline int out_of_range() except -1 nogil:
    """Raise what a failed bounds check raises. The caller's guard reports it as damage."""
    with gil:
        raise IndexError

cdef inline int check_index(i64 index, i64 count) except -1 nogil:
    """The bounds check for an array that is read through a pointer."""
    return 0 if 0 <= index < count else out_of_range()
