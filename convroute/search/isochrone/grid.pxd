cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64, u8
from convroute.search.isochrone.reach cimport Reach, ReachedEdge
from convroute.search.query cimport Closures
from convroute.search.seeds cimport Seeds

cdef i64 FERRY, NEVER, NO_ROAD, FAR, SIDE_STEP, DIAGONAL_STEP
cdef double LEAST_CM_PER_DEGREE

cdef struct Point:
    double x, y  # east and north of the grid's corner, in cells

@cython.final
cdef class Grid:
    cdef Network network  # whose roads are drawn
    cdef readonly object bands  # numpy's view of `cells`
    cdef u8[:, ::1] cells  # by row from the south, then by column: a band, or NO_ROAD
    cdef const double[::1] limits_ms  # by band, ascending; one more band is for the unreached
    cdef double middle_lat, middle_lon  # of the grid, in degrees
    cdef double cells_per_lat, cells_per_lon  # to a degree
    cdef Vector shape  # of Coordinate; scratch
    cdef Vector points  # of Point; scratch
    cpdef draw_reached(self, Reach reach)
    @cython.locals(seeds=Seeds, arriving=bint, edge=i64, is_joined=bint)
    cpdef draw_unreached(self, Reach reach, const i64[::1] edges, i64 component, Closures closures)
    cdef bint _is_off_grid(self, i64 edge) except -1 nogil
    @cython.locals(total=double, before=double, length=double, steps=i64, share=double)
    cdef int _draw(self, const ReachedEdge* reached) except -1 nogil
    cdef Point _project(self, double lat, double lon) noexcept nogil
    @cython.locals(band=i64)
    cdef int _mark(self, double x, double y, double time_ms) except -1 nogil
    cpdef mark_place(self, double lat, double lon)
    @cython.locals(gaps=u8[:, ::1], depths=u8[:, ::1], step=i64)
    cpdef fill(self, double gap_cells, double margin_cells)

@cython.locals(shape=Vector, west=double, south=double, east=double, north=double, is_inside=bint)
cpdef tuple extent(Reach reach, double lat, double lon)
cdef double _east_of(double lon, double other_lon) noexcept nogil
@cython.locals(at=i64, first=i64, stop=i64, least=i64, nearest=i64, before=i64, side=i64, diagonal=i64, own=i64)
cdef void _sweep(u8* distances, u8* bands, i64 width, i64 height, i64 step) noexcept nogil
