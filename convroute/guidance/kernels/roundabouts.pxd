cimport cython

from convroute.guidance.kernels.arms cimport Arms, Surveyor
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64
from convroute.search.path cimport Traversal

cdef i64 NONE, ROUNDABOUT, _MOST_RING_DARTS
cdef double _INWARD_DEGREES

cdef struct Ring:
    i64 exit_count  # on the way round, without those at the junction where the way began
    double length_m  # all the way round
    bint is_clockwise  # the flow of its traffic

cdef struct Passage:
    i64 leaving  # the traversal that leaves the ring; their count if the route ends on it; or the last before the island
    i64 exit  # its number, from 1; or 0 if the route takes no exit
    double ring_m  # the length of the whole ring

@cython.locals(number=i64, onward=i64, after=double, until=double, zero=double, is_entering=bint)
cdef Passage pass_roundabout(
    Surveyor surveyor, Traversal* traversals, i64 count, i64 at, bint keeps_left
) except *
@cython.locals(zero=double, until=double)
cdef i64 mini_roundabout_exit(Arms* arms, i64 arriving, i64 leaving, bint keeps_left) noexcept
@cython.locals(is_two_way=bint)
cdef bint is_against_flow(Surveyor surveyor, Arms* arms, i64 dart, bint keeps_left) except -1
@cython.locals(i=i64)
cdef bint touches_ring(Arms* arms) noexcept
@cython.locals(_=i64, i=i64, onward=i64, area=double, start=i64)
cdef Ring _go_round(Surveyor surveyor, i64 dart, bint keeps_left) except *
@cython.locals(i=i64, area=double)
cdef double _swept_area(Surveyor surveyor, i64 dart, i64 junction) except? -1
@cython.locals(i=i64, count=i64)
cdef i64 _ring_arm_count(Arms* arms) noexcept
@cython.locals(i=i64, found=i64, back=i64, turn=double, least=double)
cdef i64 _onward(Arms* arms, i64 arriving) noexcept
@cython.locals(i=i64)
cdef i64 _way_round(Surveyor surveyor, Arms* arms, i64 onward, bint keeps_left) except -1
@cython.locals(i=i64, count=i64)
cdef i64 _exits(Arms* arms, i64 onward, double zero, bint clockwise, double after, double until) noexcept
@cython.locals(is_ring=bint, is_closed_drive=bint)
cdef bint _is_exit(Arms* arms, i64 i, i64 onward) noexcept
@cython.locals(j=i64, zero=double, behind=double)
cdef bint _is_inward(Arms* arms, i64 i, i64 onward, bint clockwise) noexcept
@cython.locals(degrees=double)
cdef double _position(Arms* arms, i64 i, double zero, bint clockwise) noexcept
