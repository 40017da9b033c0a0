cimport cython

from convroute.guidance.kernels.arms cimport Arm, Arms, Surveyor
from convroute.primitives.types cimport i64

cdef i64 NONE, FERRY, ROUNDABOUT
cdef i64 _MINOR_CLASSES, _STREET
cdef double _TINY_M, _UNSEEN_M, _MEDIAN_M, _SLIP_M, _BEND_DEGREES

cdef enum:
    MAX_WAYS = 64
    MAX_INNER = 24

cdef struct Kind:
    i64 size  # 0 for a motorway, and one more for each smaller class; a link has its road's
    bint is_link  # a ramp or a slip road
    bint is_minor  # a yard, a driveway or a track: no driver takes it for the way on
    bint is_fast  # a motorway or a trunk road, or a link of one

cdef struct WayOut:
    i64 dart  # by which it leaves the junction, or NONE for a road that is closed to cars
    i64 via  # bit i is set if `Junction.inner[i]` leads to it
    i64 depth  # how many inner darts come before `dart`
    i64 turn_depth  # how many come before it begins to turn
    double degrees  # to the right of straight on; a U-turn may go beyond 180
    Kind kind  # of its road
    bint leaves  # false for a one-way that only comes in
    bint is_allowed  # whether we may take it
    bint is_same  # whether it goes on with the name or the ref of the arrival
    bint is_u_turn  # onto the other carriageway
    i64 move  # TURN, FORK or EXIT_RAMP, once moves.py has named it
    i64 modifier  # a position in MODIFIERS, likewise
    i64 nth, among  # where several have one move and modifier: which, from 1, and of how many

cdef struct Approach:
    i64 dart  # the last that was driven: the arrival, or an inner piece
    i64 via  # bit i is set if `Junction.inner[i]` has been driven
    i64 depth  # how many inner darts have been driven
    i64 turn_depth  # how many came before the first that turned, or -1
    double degrees  # turned so far, to the right
    double heading  # in degrees clockwise from north
    bint is_tiny  # whether the inner pieces are too short for a driver to notice

@cython.final
cdef class Junction:
    cdef Surveyor surveyor  # reads the arms
    cdef i64 arriving  # the dart by which the driver comes
    cdef Kind before  # of its road
    cdef bint is_one_way  # whether that is
    cdef bint is_whole  # whether inner pieces are looked through
    cdef WayOut ways[MAX_WAYS]  # from left to right; turning back is not one
    cdef i64 count  # of `ways` in use
    cdef i64 inner[MAX_INNER]  # the darts that lie within the junction
    cdef i64 inner_count  # of `inner` in use

    cdef int survey(self, i64 arriving, Arms* arms, bint is_whole) except -1
    @cython.locals(i=i64)
    cdef int _add_ways(self, Approach approach, Arms* arms) except -1
    cdef int _add_way(self, Approach approach, Arm* arm) except -1
    @cython.locals(last=i64, following=i64)
    cdef double _slip_degrees(self, WayOut* way, double heading) except? -1
    @cython.locals(count=i64, inner_count=i64, i=i64, last=i64, via=i64, is_long=bint, length_m=double, chord=double)
    cdef bint _look_through(self, Approach approach, Arms* arms, Arm* arm) except -1
    @cython.locals(i=i64)
    cdef double _longest_piece_m(self, Arms* arms, Arm* arm) except -1
    @cython.locals(i=i64)
    cdef bint _can_be_inner(self, Arms* far) except -1
    @cython.locals(i=i64, j=i64, across=double)
    cdef bint _crosses_median(
        self, Arms* near, Arms* far, Arm* arm, i64 last, double chord, double length_m
    ) except -1
    @cython.locals(i=i64, undone=double, leads_on=bint)
    cdef bint _keeps_turning(self, Approach approach, i64 first) except -1
    @cython.locals(i=i64, left=bint, right=bint)
    cdef bint _all_turn(self, i64 first) noexcept
    cdef bint _is_twin(self, i64 dart, i64 other) except -1
    @cython.locals(i=i64, j=i64)
    cdef int _sort(self) except -1
    cdef bint _is_left_of(self, WayOut* way, WayOut* other) except -1
    @cython.locals(i=i64)
    cdef i64 find(self, i64 dart) noexcept
    @cython.locals(i=i64)
    cdef i64 inner_bit(self, i64 dart) noexcept

cdef Kind kind_of(i64 road_class) noexcept
cdef Approach _advanced(Approach approach, double chord, double length_m) noexcept
cdef bint _is_carriageway(Arm* arm) noexcept
cdef double _flow(Arm* arm) noexcept
