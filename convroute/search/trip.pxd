cimport cython

from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport i64

cdef i64 NO_COMPONENT

@cython.final
cdef class Waypoint:
    cdef readonly double lat, lon  # in degrees
    cdef readonly bint departs, arrives  # whether routes must be able to leave it, and reach it
    cdef readonly i64 junction  # the junction that it is, or -1
    cdef readonly i64 edge  # the edge to put it on, or -1 for the nearest
    cdef readonly bint is_pinned  # whether it stays there even if no route comes of it
    cdef readonly double heading  # of the car, in degrees clockwise from north; or -1 for any
    cdef readonly double heading_tolerance  # in degrees to either side

cdef struct Spot:
    i64 edge  # the edge that it was snapped to, or -1
    i64 junction  # the junction that it is at, or -1 in mid-road
    i64 dart  # the direction that a heading chose, or -1 for either
    i64 points_before  # in mid-road: how many of the edge's points lie before it
    double fraction  # in mid-road: the share of the edge's length that lies before it
    Coordinate coordinate  # where it is
    double snap_m  # its distance from the waypoint
    i64 component  # the rank of the component that it is joined to, or NO_COMPONENT

cdef inline i64 part_before(const Spot* spot, i64 dart, i64 whole) noexcept nogil:
    """The part of a whole dart's time or length that lies before a spot in mid-road."""
    cdef i64 part = <i64> (spot.fraction * whole + 0.5)
    return whole - part if dart & 1 else part

@cython.final
cdef class Endpoint:
    cdef readonly Waypoint waypoint  # what was asked for
    cdef Spot spot  # where it was snapped to
    cdef readonly Vector candidates  # of Spot: its own, then the nearest on each other component
    cdef public bint closed_along  # in mid-road: its part of dart 2e may not be driven
    cdef public bint closed_against  # likewise for dart 2e + 1
    cdef IntVector arrival_arcs  # after a stop: the arcs that the car may be on. Else empty
    @cython.locals(moved=Endpoint)
    cpdef Endpoint moved_to(self, i64 candidate)

@cython.final
cdef class Trip:
    cdef readonly Endpoint origin, destination  # its two ends
    cdef public bint direct_closed  # the road between two spots on one edge may not be driven
    cdef public i64 outcome  # ROUTED once both ends are snapped, or else why they are not

cdef struct CandidatePair:
    i64 origin, destination  # positions in their `candidates`, or -1 if no component has both

@cython.locals(best_mm=i64)
cdef CandidatePair nearest_joined(Endpoint origin, Endpoint destination) noexcept nogil
