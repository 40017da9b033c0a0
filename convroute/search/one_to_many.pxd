cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.types cimport i64, u8
from convroute.search.dijkstra cimport Dijkstra
from convroute.search.phase_table cimport PhaseRules
from convroute.search.query cimport Closures
from convroute.search.seed_table cimport SeedTable
from convroute.search.seeds cimport Seed, Seeds

cdef i64 NEVER, NONE, NO_PHASE, HIGH, AT_JUNCTION, PENALTY, FIRST_CHECK

@cython.final
cdef class OneToMany:
    cdef Dijkstra search  # reused from source to source
    cdef PhaseRules rules  # the routes that count
    cdef Closures closures  # what may not be driven
    cdef SeedTable sources, targets  # the endpoints of the lines, and of their cells
    cdef i64 source  # the one that the current search began at
    cdef Seeds seeds  # scratch: its seeds
    cdef double[::1] lengths_cm  # by state, once it is settled; empty for times alone
    @cython.locals(settled=i64, check_at=i64)
    cpdef fill(self, i64 source, const u8[:] wanted, double[:] line_ms, double[:] line_cm)
    @cython.locals(found=SeedTable, is_high=bint)
    cpdef SeedTable exits(self, i64 source)
    cdef i64 _settle_next(self) except -1 nogil
    cdef int _start(self, i64 source) except -1 nogil
    @cython.locals(is_dead_end=bint)
    cdef bint _has_low_road_on(self, i64 node) except -1 nogil
    @cython.locals(best=i64)
    cdef i64 _cost(self, i64 target) except -1 nogil
    cdef i64 _cost_by(self, Seed seed, i64 phase) except -1 nogil
    cdef bint _all_final(self, const u8[:] wanted) except -1 nogil
    @cython.locals(length_cm=double)
    cdef double _target_cm(self, i64 target, i64 cost) except -1 nogil
    @cython.locals(length_cm=double, state=i64)
    cdef double _node_cm(self, i64 node, i64 cost) except -1 nogil

cdef double _agreed(double known_cm, double length_cm) noexcept nogil
