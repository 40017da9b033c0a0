# The one binary search. It is inlined into each kernel that imports it, for either type of item.

from libc.stdint cimport int64_t, uint32_t

ctypedef fused Ordered:
    uint32_t
    int64_t

cdef inline int64_t first_at_least(const Ordered* items, int64_t count, int64_t wanted) noexcept nogil:
    """The position of the first of `count` ascending items that is not below `wanted`."""
    cdef int64_t low = 0, high = count, middle
    while low < high:
        middle = (low + high) // 2
        if items[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low
