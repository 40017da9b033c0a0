cimport cython
from libc.stdint cimport UINT32_MAX

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64, u8
from convroute.search.dijkstra cimport Dijkstra
from convroute.search.phase_table cimport PhaseRules
from convroute.search.query cimport Closures
from convroute.search.seeds cimport Seed, Seeds
from convroute.search.trip cimport Endpoint, part_before

cdef i64 NEVER, NONE, NO_PHASE, HIGH, AT_JUNCTION, PENALTY, FIRST_CHECK

cdef inline i64 seed_length_cm(Network network, Endpoint endpoint, i64 arc, bint arriving) except -1 nogil:
    """Between an endpoint and its seed on this arc, which is NONE at a junction."""
    if arc == UINT32_MAX:  # NONE, as a C constant
        return 0
    cdef i64 dart = network.dart_of(arc)
    cdef i64 whole_cm = network.edge_length_cm[dart >> 1]
    cdef i64 before_cm = part_before(&endpoint.spot, dart, whole_cm)
    return before_cm if arriving else whole_cm - before_cm

@cython.final
cdef class SeedTable:
    cdef IntVector first  # by endpoint: where its seeds begin
    cdef Vector seeds  # of Seed
    cdef IntVector lengths_cm  # by seed: between it and its endpoint

    cdef inline Seed at(self, i64 number) noexcept nogil:
        return (<Seed*> self.seeds.items)[number]

@cython.final
cdef class OneToMany:
    cdef Dijkstra search  # reused from source to source
    cdef PhaseRules rules  # the routes that count
    cdef Closures closures  # what may not be driven
    cdef SeedTable sources, targets  # the endpoints of the lines, and of their cells
    cdef i64 source  # the one that the current search began at
    cdef Seeds seeds  # scratch: its seeds
    cdef double[::1] lengths_cm  # by state, once it is settled; empty for times alone
    @cython.locals(settled=i64, check_at=i64, measures=bint)
    cpdef fill(self, i64 source, const u8[:] wanted, double[:] line_ms, double[:] line_cm)
    @cython.locals(exits=Seeds, is_high=bint)
    cpdef Seeds first_exits(self, i64 source)
    cdef int _start(self, i64 source) except -1 nogil
    cdef bint _meets_low_road(self, i64 node) except -1 nogil
    @cython.locals(best=i64)
    cdef i64 _cost(self, i64 target) except -1 nogil
    cdef i64 _cost_by(self, Seed seed, i64 phase) except -1 nogil
    cdef bint _all_final(self, const u8[:] wanted) except -1 nogil
    @cython.locals(length_cm=double)
    cdef double _target_cm(self, i64 target, i64 cost) except -1 nogil
    @cython.locals(length_cm=double, state=i64)
    cdef double _node_cm(self, i64 node, i64 cost) except -1 nogil

cdef double _agreed(double known_cm, double length_cm) noexcept nogil
