cimport cython

from convroute.graph.network cimport Box, Network, Span
from convroute.primitives.containers cimport Heap, IntVector, Vector
from convroute.primitives.ellipsoid cimport Cartesian, Coordinate
from convroute.primitives.types cimport i64
from convroute.search.query cimport Closures

cdef i64 BOX_FANOUT, FERRY, TUNNEL
cdef i64 MOTORWAY, MOTORWAY_LINK
cdef double LEAST_M_PER_DEGREE, FLAT_REACH_M, FLAT_LATITUDE, SMALL_RADIANS
cdef double TUNNEL_HANDICAP_M, MOTORWAY_HANDICAP_M, ON_MOTORWAY_M

cdef struct Projection:
    Cartesian point  # the edge's nearest to the target
    double gap_m  # from the target to that point
    double before_m  # along the edge, up to that point
    double length_m  # of the whole edge
    i64 points_before  # how many of the edge's own points lie before it

cdef struct Angle:
    double degrees  # its size
    double sine, cosine  # of it

cdef Angle angle_of(double degrees) noexcept nogil
cdef Angle angle_near(Angle known, double degrees) noexcept nogil

@cython.final
cdef class NearestEdges:
    cdef Network network  # the graph to search
    cdef IntVector tier_first  # the first box of each tier, from the leaves up; then the box count
    cdef Heap queue  # by millimetres from the target; see `next_edge` for the items
    cdef IntVector gathered  # the edges that `gather` found
    cdef i64 projected_edge  # that the target was last projected on, or -1
    cdef Vector shape  # of Coordinate: that edge's
    cdef Projection projection  # of the target on that edge
    cdef Cartesian target  # the point that distances are from
    cdef Angle lat, lon  # of the same
    cdef double east_m_per_degree  # at the target; 0 near a pole, where no flat map will do
    cdef double reach_m  # what lies further off is left out

    cdef int start(self, double lat, double lon, double reach_m) except -1 nogil
    cdef i64 next_edge(self, Closures closures) except -2 nogil
    cdef int project(self, i64 edge) except -1 nogil
    cdef Cartesian _cartesian_of(self, Coordinate point) noexcept nogil
    cdef void _project_on_segment(self, Cartesian start, Cartesian end, i64 points_before) noexcept nogil
    cdef double _handicap_m(self, i64 edge, double gap_m) except -1 nogil
    @cython.locals(tier=i64)
    cdef Span _contents(self, i64 box) noexcept nogil
    cdef int _queue_box(self, i64 box) except -1 nogil
    cdef int _queue_estimate(self, i64 edge) except -1 nogil
    cdef double _least_distance_m(self, i64 junction) except -1 nogil
    cdef int _queue_edge(self, i64 edge, Closures closures) except -1 nogil
    cpdef list edges_around(self, double lat, double lon, double reach_m)
    cdef int gather(self, double lat, double lon, double reach_m) except -1 nogil
