cimport cython

from convroute.guidance.kernels.junctions cimport Junction, Kind, WayOut
from convroute.primitives.types cimport i64

cdef i64 NONE, TURN, FORK, EXIT_RAMP, U_TURN, STRAIGHT, SLIGHT, PLAIN, SHARP
cdef double _AHEAD_DEGREES, _FORK_DEGREES, _NARROW_DEGREES, _STRAIGHT_DEGREES
cdef double _PLAIN_DEGREES, _SHARP_DEGREES, _STRETCH_DEGREES, _THROUGH_DEGREES

@cython.locals(i=i64, found=i64)
cdef i64 obvious_way(Junction junction) except -2
@cython.locals(j=i64, is_lesser=bint, is_bend=bint)
cdef bint _is_obvious(Junction junction, i64 i) except -1
@cython.locals(turns=bint)
cdef bint _is_through_road(Junction junction, WayOut* way, WayOut* other) except -1
@cython.locals(by_size=i64, by_name=i64)
cdef bint _outshines(Kind before, WayOut* way, WayOut* other) noexcept
cdef i64 _size_lead(Kind before, Kind kind, Kind other) noexcept

@cython.locals(i=i64, side=i64)
cdef void name_ways(Junction junction, i64 obvious) noexcept
@cython.locals(i=i64, side=i64, found=bint)
cdef bint _name_exit_ramps(Junction junction, i64 obvious) noexcept
@cython.locals(i=i64, centre=i64, first=i64, last=i64)
cdef bint _name_fork(Junction junction, i64 obvious) noexcept
@cython.locals(i=i64, end=i64, is_even=bint)
cdef i64 _fork_end(Junction junction, i64 centre, i64 step, i64 obvious) noexcept
@cython.locals(i=i64, grades=i64, best=i64, cost=double, least=double)
cdef void _name_turns(Junction junction, i64 side, i64 gentlest) noexcept
@cython.locals(i=i64, grade=i64, cost=double, stretch=double, least=double, most=double)
cdef double _fit(Junction junction, i64 side, i64 grades, bint keeps) noexcept
@cython.locals(i=i64, j=i64, larger=i64)
cdef void _number_equals(Junction junction) noexcept
cdef bint _comes_first(Junction junction, i64 i, i64 j) noexcept
cdef bint _is_unnamed(WayOut* way, i64 side) noexcept
cdef i64 modifier_of(double degrees) noexcept
cdef i64 _grade(double degrees) noexcept
