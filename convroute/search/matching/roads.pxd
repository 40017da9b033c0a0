cimport cython

from convroute.graph.network cimport DartArc, Network, Span
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Cartesian, Coordinate
from convroute.primitives.types cimport i64, u32

cdef i64 DORMANT, FERRY, NO_THROUGH, TUNNEL, MAX_KEPT_EDGES
cdef double HEADING_REACH_M

cdef enum:
    MAX_ROAD_CLASSES = 32  # what a way's label has room for

cdef struct Weights:  # weights.py explains each
    double no_through_factor, right_angle_s, u_turn_s, dormant_s, nat_s, nat_s_per_s
    double outlier_s, outlier_s_per_s, speeding_s_per_m, beam_s

cdef struct Vertex:
    Cartesian point  # where it is
    double along_m  # from the start of its edge

cdef struct Shape:
    Cartesian centre  # of a ball that holds the edge
    double radius_m  # of that ball
    double length_m  # along its vertices
    i64 edge  # in the graph
    Span vertices  # positions in `NearbyRoads.vertices`
    Span approaches[2]  # along the edge and against it; `first` is -1 until they are made

cdef struct Label:
    i64 search  # the number of the search that the rest belongs to
    double cost_s  # up to the approach's head
    double open_m  # driven under the open sky since the source
    i64 source  # the pose that it set out from
    i64 before  # the approach before it, or -1 if the source is on this one
    i64 arc  # by which it was entered from that approach
    bint is_settled  # whether the cost is final

cdef struct Approach:
    Label label  # scratch for Transitions
    i64 wanted_in  # likewise: the last search that had a target on it
    i64 first_target  # likewise: the first of those targets
    double length_m  # of its edge
    double pace_s_per_m  # the cost of driving it
    bint is_covered  # whether no fix is to be expected on it: a tunnel, or a ferry's car deck
    Cartesian end  # where its head is
    Span turns  # positions in `NearbyRoads.turns`; `first` is -1 until they are made
    i64 shape, dart  # what is driven
    i64 head  # the node that it leads to
    i64 arc  # one of the arcs that it stands for

cdef struct Turn:
    u32 onto  # an approach
    u32 arc  # the arc that drives it from here
    double cost_s  # of the turn alone

@cython.final
cdef class NearbyRoads:
    cdef Network network  # with its dormant arcs awake
    cdef Weights weights  # of the model
    cdef double paces_s_per_m[MAX_ROAD_CLASSES]  # by road class
    cdef double least_pace_s_per_m  # of them all
    cdef u32* shape_after  # by edge: its position in `shapes` plus one, or 0
    cdef Vector shapes, vertices, approaches, turns  # of Shape, Vertex, Approach and Turn
    cdef Vector coordinates, dart_arcs  # of Coordinate and DartArc; scratch

    cdef inline Shape* shape(self, i64 number) noexcept nogil:
        return <Shape*> self.shapes.items + number

    cdef inline Vertex* vertex(self, i64 number) noexcept nogil:
        return <Vertex*> self.vertices.items + number

    cdef inline Approach* approach(self, i64 number) noexcept nogil:
        return <Approach*> self.approaches.items + number

    cdef inline Turn* turn(self, i64 number) noexcept nogil:
        return <Turn*> self.turns.items + number

    cdef void forget_if_full(self) noexcept nogil
    cdef i64 shape_of(self, i64 edge) except -1 nogil
    cdef int _read_shape(self, i64 edge) except -1 nogil
    cdef int make_approaches(self, i64 shape, i64 against) except -1 nogil
    cdef i64 _approach_to(self, Span approaches, i64 head) noexcept nogil
    cdef int _add_approach(self, i64 shape, i64 dart, i64 arc) except -1 nogil
    @cython.locals(choices=i64, dart=i64, cost_s=double)
    cdef int make_turns(self, i64 approach) except -1 nogil
    @cython.locals(at=i64, step=i64)
    cdef Cartesian _heading(self, i64 shape, i64 against) noexcept nogil
