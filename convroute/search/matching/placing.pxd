cimport cython

from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Cartesian
from convroute.primitives.types cimport i64
from convroute.search.matching.candidates cimport Foot, foot_on
from convroute.search.matching.course cimport Course, Placement, Stretch
from convroute.search.matching.lattice cimport Lattice
from convroute.search.matching.observations cimport Observations, reach_m
from convroute.search.matching.roads cimport NearbyRoads
from convroute.search.matching.transitions cimport Pose

cdef double USUAL_WINDING, MAX_COUNTED_ERRORS, MEAN_GAP_ERRORS

cdef struct Anchor:
    i64 observation  # that the match explains
    double along_m  # where on the course

cdef struct Pool:
    i64 first  # the first of a run of placements that share one spot
    double along_m  # their mean

@cython.final
cdef class Placer:
    cdef Lattice lattice  # that holds the match
    cdef NearbyRoads roads  # the lattice's
    cdef Observations observations  # likewise
    cdef IntVector chosen  # the poses of the match, in order
    cdef Vector anchors  # of Anchor, one for each of those
    cdef Vector pools  # of Pool; scratch

    cdef inline Anchor* anchor(self, i64 number) noexcept nogil:
        return <Anchor*> self.anchors.items + number

    cdef int fill(self, Course course) except -1 nogil
    cdef int _follow(self, Course course) except -1 nogil
    cdef int _enter(self, Course course, i64 arc, double from_m, bint begins_run) except -1 nogil
    cdef void _drive_to(self, Course course, double to_m) noexcept nogil
    @cython.locals(is_end=bint)
    cdef int _place_fixes(self, Course course) except -1 nogil
    cdef int _place(
        self, Course course, i64 fix, double from_m, double to_m, bint is_sure
    ) except -1 nogil
    cdef Foot _foot(
        self, const Stretch* stretch, i64 shape, Cartesian point, double from_m, double to_m
    ) noexcept nogil
    @cython.locals(stop=i64)
    cdef int _put_in_order(self, Course course) except -1 nogil
    cdef double _spread(self, Course course) noexcept nogil
    cdef double _confidence(self, Course course) noexcept nogil
