cimport cython

from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i32, i64, u8

cdef struct Corner:
    double x, y  # east and north of the grid's corner, in cells

cdef struct Side:
    i64 column, row  # of a cell that is inside
    i64 east, north  # the step to its neighbour that is outside

@cython.final
cdef class Contours:
    cdef const u8[:, ::1] cells  # by row, then by column: a band
    cdef i64 band  # a cell is inside if its band is no greater
    cdef double outset  # in cells: how far from the middle of a cell that is inside a ring passes
    cdef i32[:, ::1] west_polygon  # by cell: 1 + the polygon whose ring has passed its west side
    cdef u8[:, ::1] east_passed  # by cell: whether a ring has passed its east side
    cdef readonly Vector corners  # of Corner, ring after ring
    cdef readonly IntVector ring_sizes  # by ring: how many corners it has
    cdef readonly IntVector ring_polygons  # by ring: its polygon, whose first ring is the shell
    @cython.locals(polygon_count=i64, polygon=i64, was_inside=bint, is_inside=bint)
    cdef int _scan(self) except -1 nogil
    @cython.locals(side=Side, on_east=i64, on_north=i64, is_same_cell=bint)
    cdef int _trace(self, Side start, i64 polygon) except -1 nogil
    cdef int _add_corner(self, Side side, i64 first) except -1 nogil
