cimport cython

from convroute.graph.network cimport Network
from convroute.graph.sights cimport Sights
from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i64

cdef i64 DORMANT, NONE, DEGREES_PER_BEARING
cdef double NEAR_M, _METRES_PER_UNIT

cdef enum:
    MAX_ARMS = 40

cdef struct Arm:
    i64 dart  # that leads away along it, or NONE for a road that is closed to cars
    i64 road_class  # a position in ROAD_CLASSES
    i64 flags  # of its edge
    double bearing  # in degrees clockwise from north, once `measure` has run
    bint leaves  # whether any traffic drives away along it
    bint arrives  # whether any traffic comes along it
    bint is_allowed  # whether we may take it, once `allow` has run

cdef struct Arms:
    i64 junction  # where they meet
    i64 count  # of `item` in use
    Arm item[MAX_ARMS]  # in no order

cdef struct Offset:
    double east_m, north_m  # from a junction

cdef inline double signed_degrees(double degrees) noexcept:
    """The same angle, from -180 to 180. It must lie within a few turns of that."""
    while degrees > 180:
        degrees -= 360
    while degrees < -180:
        degrees += 360
    return degrees

@cython.final
cdef class Surveyor:
    cdef Network network  # the roads that may be driven
    cdef Sights sights  # all else
    cdef Vector shape  # scratch: Coordinates
    cdef Vector dart_arcs  # scratch: DartArcs

    @cython.locals(copy=i64, closed=i64)
    cdef int read(self, i64 junction, Arms* arms) except -1
    @cython.locals(number=i64, at=i64)
    cdef int _read_node(self, i64 node, Arms* arms) except -1
    @cython.locals(i=i64)
    cdef int measure(self, Arms* arms) except -1
    @cython.locals(i=i64, node=i64, number=i64, at=i64)
    cdef int allow(self, i64 arriving, Arms* arms) except -1
    cdef i64 sequel(self, i64 dart) except -1
    cdef double bearing(self, i64 dart, double reach_m) except? -1
    @cython.locals(left_m=double, pieces=i64)
    cdef Offset offset(self, i64 dart, double reach_m) except *
    @cython.locals(_=i64, step=i64, east_m=double, north_m=double, step_m=double, share=double, east=double)
    cdef double _advance(self, i64 dart, double left_m, Offset* offset) except? -1
    cdef double length_m(self, i64 dart) except? -1

@cython.locals(i=i64)
cdef i64 find_arm(const Arms* arms, i64 dart) noexcept
cdef double bearing_of(Offset offset) noexcept
