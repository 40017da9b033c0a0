cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i64, u8, u32
from convroute.search.ch.hierarchy cimport IndexArc, WideRankArcs
from convroute.search.ch.layers cimport Core
from convroute.search.ch.overlay cimport ArcList, OverlayArc

cdef i64 NONE

@cython.locals(node_of=u32[::1], phase_of=u8[::1], up=Vector, down=Vector, most_arcs=i64, count=i64)
cpdef tuple packed(Core core)
@cython.locals(count=i64)
cdef i64 _write(
    Network network, ArcList own, ArcList opposite, bint downward, bint two_way, IndexArc* arcs
) except -1
cdef bint _has_reverse(Network network, OverlayArc arc, ArcList opposite) except -1
