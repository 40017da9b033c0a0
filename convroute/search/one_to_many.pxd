cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64
from convroute.search.dijkstra cimport Dijkstra
from convroute.search.phase_table cimport PhaseRules
from convroute.search.query cimport Closures
from convroute.search.seeds cimport Seed, Seeds, Terminals

cdef i64 NEVER, NONE, NO_PHASE, HIGH, AT_JUNCTION, PENALTY, FIRST_CHECK

@cython.final
cdef class Targets:
    cdef IntVector first  # by target: where its seeds begin
    cdef Vector seeds  # of Seed

@cython.final
cdef class OneToMany:
    cdef Dijkstra search  # reused from source to source
    cdef PhaseRules rules  # the routes that count
    cdef Closures closures  # what may not be driven
    @cython.locals(settled=i64, check_at=i64)
    cpdef fill(self, Seeds source, Targets targets, double[:] line_ms)
    @cython.locals(exits=Seeds, is_high=bint)
    cpdef Seeds first_exits(self, Seeds source)
    cdef bint _meets_low_road(self, i64 node) except -1 nogil
    @cython.locals(best=i64)
    cdef i64 _cost(self, Targets targets, i64 target) except -1 nogil
    cdef bint _all_final(self, Targets targets) except -1 nogil

@cython.locals(terminals=Terminals, row=i64, column=i64)
cpdef fill_direct(
    Network network, list origins, list destinations, Closures closures, double[:, ::1] table_ms
)
