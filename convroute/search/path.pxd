cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport i64, u32
from convroute.search.trip cimport Trip

cdef i64 NONE, LOW, HIGH, CONNECTOR

cdef struct Traversal:
    u32 dart  # driven whole, unless the trip starts or ends on it
    u32 level  # LOW or HIGH; a side street is LOW
    u32 time_ms  # with the delay of the turn onto it
    u32 length_cm  # of the part that is driven

@cython.final
cdef class Path:
    cdef readonly i64 outcome  # ROUTED, or why there is no route
    cdef Vector traversals  # of Traversal, in driving order
    cdef readonly i64 last_arc  # the arc that it ends on, or NONE
    cdef readonly i64 duration_ms, high_ms, length_cm, entries  # totals over the traversals
    cdef readonly bint is_fallback  # whether no route kept to the query's limits
    cdef readonly i64 pairs  # entries × exits searched, or -1
    cdef readonly i64 stop_rule  # that stopped CONVPATH, or 0
    cdef readonly i64 lower_bound_ms  # on the SCP, as CONVPATH proved it; or -1
    cdef readonly bint completion_helped  # whether rule 3's completion found a faster route
    cdef readonly i64 settled_count  # states settled by all the searches for it
    cdef readonly i64 scp_ms, sp_ms  # -1 until they are measured; NEVER if there is no such route

    @cython.locals(previous=i64, starts=bint, ends=bint)
    cdef int record(
        self, Network network, Trip trip, IntVector arcs, bint keep_levels, Vector dart_arcs
    ) except -1 nogil
    @cython.locals(whole_ms=i64, whole_cm=i64, time_ms=i64, length_cm=i64)
    cdef int _traverse(
        self, Network network, Trip trip, i64 arc, bint starts, bint ends, Vector dart_arcs
    ) except -1 nogil
    @cython.locals(run_start=i64, before=i64, level=i64)
    cdef int _level_connectors(self, Network network) except -1 nogil
    cpdef list darts(self)
    @cython.locals(length_cm=i64, i=i64)
    cpdef i64 length_cm_of(self, i64 start, i64 stop) noexcept
    @cython.locals(start=i64, time_ms=i64)
    cpdef list level_runs(self)
    @cython.locals(count=i64, length_cm=i64, run_count=i64, run_cm=i64, after_larger=bint)
    cpdef tuple shortcuts(self, Network network)
