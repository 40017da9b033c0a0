cimport cython

from convroute.guidance.kernels.arms cimport Arms, Surveyor
from convroute.guidance.kernels.junctions cimport Junction
from convroute.primitives.types cimport i64
from convroute.search.path cimport Traversal

cdef i64 FERRY, ROUNDABOUT, MINI_ROUNDABOUT, OFF_RING, THROUGH_RING, TURN, U_TURN
cdef object Decision

@cython.final
cdef class Walk:
    cdef bytes memory  # keeps `traversals` alive
    cdef Traversal* traversals  # the leg's, in driving order
    cdef readonly i64 count  # of traversals
    cdef bint keeps_left  # the driving side
    cdef Surveyor surveyor  # reads the junctions
    cdef Junction junction  # the one in hand
    cdef list found  # the Decisions so far

    @cython.locals(at=i64)
    cpdef list decisions(self)
    @cython.locals(arriving=i64, leaving=i64, number=i64, is_choice=bint)
    cdef i64 _decide(self, i64 at) except -1
    @cython.locals(onto=i64, taken=i64, obvious=i64, others=i64, i=i64)
    cdef i64 _choose(self, i64 at, Arms* arms, bint may_be_silent) except -1
    @cython.locals(i=i64, found=i64)
    cdef i64 _way_by(self, i64 inner_dart, i64 obvious) noexcept
    @cython.locals(i=i64, is_ahead=bint)
    cdef bint _may_wait(self, i64 taken) noexcept
    @cython.locals(i=i64, has_opposite=bint)
    cdef bint _is_road_end(self, i64 taken) noexcept
    cdef int _add(self, i64 at, i64 onto, i64 move, i64 nth, bint is_obvious, double ring_m) except -1
    @cython.locals(before=i64, edge=i64, i=i64)
    cdef bint _is_news(self, i64 at, i64 onto) except -1
    cdef bint _must_tell(self, i64 at) except -1
    @cython.locals(at=i64)
    cpdef list changes(self)
    @cython.locals(at=i64, found=list, is_alike=bint, is_same_way=bint)
    cpdef list roads(self)
    cpdef i64 dart(self, i64 at) except -1
    cpdef i64 level(self, i64 at) except -1
    @cython.locals(at=i64, length_cm=i64)
    cpdef double length_m(self, i64 start, i64 stop) except -1
    @cython.locals(at=i64, time_ms=i64, way=i64, last=i64, ids=list)
    cpdef tuple totals(self, i64 start, i64 stop)
    cpdef tuple pose(self, i64 start, i64 first, i64 onto)
    @cython.locals(i=i64)
    cpdef i64 merging_side(self, i64 at) except -2
    cdef double _heading(self, i64 at) except? -1
