cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Heap, Vector, i64
from convroute.search.trip cimport Point

cdef i64 BOX_FANOUT, FERRY, TUNNEL, NO_NETWORK, UNITS_PER_DEGREE, MAX_CHOICES
cdef double EQUATOR_M, ECCENTRICITY_SQUARED, RADIANS, TUNNEL_HANDICAP_M, JUNCTION_REACH_M

@cython.final
cdef class Position:
    cdef double x_m, y_m, z_m
    cdef void put(self, double lat, double lon) noexcept nogil
    cdef void put_units(self, i64 lat, i64 lon) noexcept nogil
    cdef double distance_m(self, Position other) noexcept nogil

@cython.final
cdef class Snapper:
    cdef Network network
    cdef Heap heap
    cdef Vector level_first, points, scratch
    cdef Position target, start, end, spot
    cdef double reach_m, gap_m, before_m, length_m
    cdef i64 skipped_flags, segment

    cpdef bint snap(self, Point point, double reach_m, i64 skipped_flags) except -1 nogil
    @cython.locals(seen=bint)
    cpdef int list_choices(self, Point point, double reach_m, i64 skipped_flags) except -1 nogil
    cpdef int choose(self, Point point, i64 choice) except -1 nogil
    cdef int move(self, Point point, i64 edge) except -1 nogil
    cpdef list edges_near(self, double lat, double lon, double reach_m)
    cdef int _begin(self, Point point, double reach_m, i64 skipped_flags) except -1 nogil
    @cython.locals(level=i64)
    cdef i64 _next_edge(self) except -2 nogil
    @cython.locals(child=i64, count=i64)
    cdef int _open(self, i64 level, i64 box) except -1 nogil
    @cython.locals(at=i64)
    cdef double _box_gap_m(self, i64 level, i64 box) except -1 nogil
    cdef int _project(self, i64 edge) except -1 nogil
    cdef int _project_on_segment(self, i64 segment) except -1 nogil
    cdef int _put_on_junction(self, Point point, i64 junction) except -1 nogil
    @cython.locals(leads_to=i64, comes_from=i64)
    cdef int _finish(self, Point point) except -1 nogil
    @cython.locals(rank=i64)
    cdef i64 _network_of(self, Point point, bint arriving) except -1 nogil
