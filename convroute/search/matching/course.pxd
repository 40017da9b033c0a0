cimport cython

from convroute.graph.network cimport DartArc, Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Cartesian, Coordinate
from convroute.primitives.types cimport i64
from convroute.search.path cimport Path, Traversal
from convroute.search.trip cimport Endpoint, Spot, Trip, Waypoint

cdef i64 DORMANT, HIGH, LOW
cdef double SLIVER_M

cdef struct Stretch:
    i64 arc  # that is driven
    i64 dart  # the arc's
    double from_m, to_m  # the part that is driven, from the dart's tail
    double length_m  # of the whole dart
    double start_m  # along the course, where the stretch begins
    bint begins_run  # whether the car came to it by turning in mid-road, or across a hole

cdef struct Placement:
    i64 fix  # its number in the trace
    double along_m  # along the course
    double gap_m  # from the fix to the course

@cython.final
cdef class Course:
    cdef Vector stretches  # of Stretch, in driving order; at least one
    cdef Vector placements  # of Placement, for the fixes that it explains; in order
    cdef readonly double length_m  # of the whole
    cdef readonly list holes  # the first placement after each hole in the map that it crosses
    cdef readonly double cost_s  # by the model
    cdef readonly double confidence  # from 0 to 1
    cdef readonly double spread  # how far off the fixes lie, as a multiple of what their errors imply
    cdef readonly i64 split  # why it does not go on from the part before, in SPLITS

    cdef inline Stretch* stretch(self, i64 number) noexcept nogil:
        return <Stretch*> self.stretches.items + number

    cdef inline Placement* placement(self, i64 number) noexcept nogil:
        return <Placement*> self.placements.items + number

    @cython.locals(low=i64, high=i64)
    cdef i64 stretch_at(self, double along_m) noexcept nogil
    @cython.locals(count=i64)
    cpdef extend(self, Course other, double width_m)
    cpdef tuple placed(self, i64 number)
    cpdef bint drives_dormant(self, Network network) except -1
    @cython.locals(endpoint=Endpoint)
    cpdef Endpoint endpoint_at(self, Network network, double along_m, Waypoint waypoint)
    @cython.locals(first=i64, last=i64, start=i64, runs=list)
    cpdef list runs(
        self, Network network, double from_m, double to_m, Waypoint origin, Waypoint destination
    )
    @cython.locals(trip=Trip, path=Path, arcs=IntVector)
    cdef tuple _run(
        self, Network network, i64 first, i64 last, double from_m, double to_m,
        Waypoint origin, Waypoint destination,
    )
    cdef double _on_dart_m(self, i64 number, double along_m) noexcept
    @cython.locals(endpoint=Endpoint, points=Vector, before=i64)
    cdef Endpoint _endpoint(self, Network network, i64 number, double along_m, Waypoint waypoint)

@cython.locals(whole=Path, path=Path, previous=i64)
cpdef Path joined(list paths)
