cimport cython

from convroute.graph.network cimport Network, u8
from convroute.primitives.containers cimport Vector, i64

cdef i64 NEVER, NONE, LOW, AT_JUNCTION

@cython.final
cdef class Point:
    cdef readonly double lat, lon
    cdef readonly bint departs, arrives
    cdef readonly bint pinned
    cdef readonly i64 edge, junction, segment, spot_lat, spot_lon, network
    cdef readonly double fraction, snap_m
    cdef double x_m, y_m, z_m
    cdef public i64 arrived_by
    cdef public bint start_blocked, end_blocked
    cdef readonly Vector choices
    cdef Vector seeds
    @cython.locals(part=i64)
    cdef i64 along(self, i64 dart, i64 whole) noexcept nogil
    @cython.locals(dart=i64, whole_ms=i64, follows_stop=bint)
    cpdef int sow(self, Network network, bint arriving, Vector scratch) except -1 nogil
    cdef int _sow_after_stop(self, Network network, Vector scratch) except -1 nogil

@cython.final
cdef class Avoidance:
    cdef readonly i64 flags
    cdef readonly bint active, by_edge
    cdef const u8[::1] edge_blocked
    cdef bint blocks(self, Network network, i64 dart) except -1 nogil

@cython.final
cdef class Direct:
    cdef i64 time_ms, arc, level
    cdef Vector scratch
    @cython.locals(dart=i64)
    cdef int find(self, Network network, Point origin, Point destination) except -1 nogil
    cdef int trace(self, Vector arcs) except -1 nogil

@cython.final
cdef class Query:
    cdef readonly i64 algorithm, max_entries
    cdef readonly double delta, max_snap_m
    cdef readonly bint use_lower_bound
    cdef readonly Avoidance avoidance

@cython.final
cdef class Trip:
    cdef readonly Point origin, destination
    cdef readonly Query query
    cdef public bint direct_blocked
    cdef public i64 outcome
    cdef readonly Vector pieces
    cdef readonly i64 duration_ms, high_ms, length_cm, entries
    cdef readonly i64 pairs, stop_rule, lower_bound_ms, settled
    cdef readonly bint completion_helped, measured
    cdef readonly i64 scp_ms, sp_ms
