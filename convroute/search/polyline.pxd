cimport cython

from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64

cdef i64 UNITS_PER_DEGREE, CHUNK_BITS, CHUNK_MASK, MORE_CHUNKS, FIRST_CHARACTER
cdef double EXTENT_PER_TOLERANCE, LEAST_TOLERANCE

cdef struct Flat:
    double east, north  # from the line's first point, in units of 1e-7 degree of latitude

@cython.final
cdef class Polyline:
    cdef Vector points  # of Coordinate; no two in a row are the same
    @cython.locals(before=i64)
    cpdef i64 extend(self, Vector points) except -1
    cdef int _add(self, Coordinate point) except -1
    cdef Coordinate _at(self, i64 number) noexcept
    @cython.locals(text=Vector, divisor=i64, lat=i64, lon=i64, last_lat=i64, last_lon=i64)
    cpdef str encoded(self, i64 digits)
    @cython.locals(pairs=list)
    cpdef list coordinates(self)
    @cython.locals(lengths_m=list)
    cpdef list lengths_m(self)
    @cython.locals(flat=Vector, kept=Polyline, ends=IntVector, start=i64, end=i64, furthest=i64)
    cpdef Polyline simplified(self)
    @cython.locals(flat=Vector, east=i64)
    cdef Vector _flattened(self)

cdef i64 _rounded(i64 units, i64 divisor) noexcept
@cython.locals(zigzag=i64)
cdef int _write(Vector text, i64 step) except -1
@cython.locals(least=Flat, most=Flat)
cdef double _extent(const Flat* points, i64 count) noexcept
@cython.locals(furthest=i64, most=double, share=double, per_square=double)
cdef i64 _furthest(const Flat* points, i64 start, i64 end, double tolerance) noexcept
