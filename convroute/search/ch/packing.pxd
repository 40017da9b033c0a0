cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i64, u32
from convroute.search.ch.hierarchy cimport IndexArc, WideRankArcs
from convroute.search.ch.overlay cimport ArcList, Overlay, OverlayArc, State

cdef i64 NONE, REAL_ARC

@cython.locals(state_of=u32[::1], firsts=Vector, arcs=Vector)
cpdef tuple packed(Overlay overlay, Network network)
cdef int _append(
    Overlay overlay, Network network, State* state, bint downward, bint two_way, Vector arcs
) except -1
cdef bint _has_reverse(Network network, OverlayArc arc, ArcList opposite) except -1
