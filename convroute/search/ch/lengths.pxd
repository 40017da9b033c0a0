cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.types cimport i64, u32
from convroute.search.ch.hierarchy cimport Hierarchy

cdef i64 MAX_DEPTH

@cython.final
cdef class ArcLengths:
    cdef Network network  # has the lengths of the real arcs
    cdef Hierarchy hierarchy  # whose arcs these are
    cdef u32[:, ::1] known_cm  # by index arc, upward then downward; 0 until it is asked for
    @cython.locals(downward=bint, skipped=i64, length_cm=i64)
    cdef i64 between(self, i64 tail, i64 head, i64 depth) except -1 nogil
