cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector
from convroute.primitives.types cimport i64
from convroute.search.dijkstra cimport Dijkstra
from convroute.search.gateways cimport Gateways, GatewaySearch, Refusal
from convroute.search.path cimport Path
from convroute.search.query cimport Query
from convroute.search.seeds cimport Terminals

cdef i64 NEVER, NONE
cdef double CHORD_MARGIN, ROUNDING_MS

@cython.final
cdef class Convpath:
    cdef Network network  # the graph to search
    cdef GatewaySearch gateways  # the searches on low roads, and the best route that they give
    cdef Dijkstra from_entries, from_exits  # the two completion searches

    @cython.locals(rule=i64, backward=bint, met=bint, bound_ms=i64, rho_ms=i64)
    cdef i64 run(
        self, Terminals terminals, Query query, i64 floor_ms, IntVector arcs, Path path
    ) except -1 nogil
    cdef i64 _best_ms(self, Query query, i64 scp_ms, i64 proven_ms) except -1 nogil
    cdef i64 run_all(self, Terminals terminals, Query query, IntVector arcs, Path path) except -1 nogil
    cdef inline i64 _unseen_low_ms(self, i64 levels) noexcept nogil
    cdef i64 _complete(self, Terminals terminals, Query query, i64 best_ms, IntVector arcs) except -1 nogil
    cdef i64 _complete_from(
        self, Dijkstra near, Gateways found, Dijkstra far, Query query, i64 best_ms, IntVector arcs
    ) except -1 nogil
    cdef i64 settled_count(self) noexcept nogil
