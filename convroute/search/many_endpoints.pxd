cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i64, u8
from convroute.search.phase_table cimport PhaseRules
from convroute.search.planner cimport Planner
from convroute.search.query cimport Closures, Query
from convroute.search.seeds cimport Seeds, Terminals
from convroute.search.trip cimport Endpoint, Spot

cdef i64 NEVER, NONE, NO_PHASE, NO_COMPONENT

@cython.locals(addresses=Vector)
cpdef snap_all(Planner planner, list endpoints, Query query, const u8[:] ranks)
cdef int _snap(Planner planner, Endpoint endpoint, Query query, const u8[:] ranks) except -1 nogil
@cython.locals(edge=i64)
cdef bint _has_other_component_near(
    Planner planner, Endpoint endpoint, Query query, const u8[:] ranks
) except -1 nogil
@cython.locals(seeds=Seeds, worst=i64)
cpdef list worst_ranks(list all_seeds, bint arriving)
@cython.locals(twin=Endpoint)
cpdef Endpoint twin_of(Endpoint endpoint)

@cython.locals(terminals=Terminals, origin=Endpoint, destination=Endpoint, row=i64, column=i64)
cpdef fill_direct(
    Network network,
    list origins,
    list destinations,
    PhaseRules rules,
    Closures closures,
    double[:, ::1] table_ms,
    double[:, ::1] table_cm,
)
cdef i64 _direct_cm(Network network, Endpoint origin, Endpoint destination, i64 arc) except -1

@cython.locals(origin=Endpoint, destination=Endpoint, row=i64, column=i64)
cpdef move_endpoints(
    list origins,
    list destinations,
    const i64[::1] first_extra_row,
    const i64[::1] first_extra_column,
    const u8[:, ::1] is_connected,
    double[:, ::1] table,
)
