cimport cython

from convroute.search.ch.overlay cimport Link, Links, Overlay
from convroute.primitives.containers cimport Labels, Vector, i64, u32

cdef i64 NEVER, NONE, TIE_BITS, RATING_LIMIT, CONTRACTING_LIMIT, PAIRS_PER_LOSS

@cython.final
cdef class Witness:
    cdef Overlay overlay
    cdef Labels labels
    cdef Vector waiting
    cpdef rate(self, const u32[::1] states)
    @cython.locals(found=Vector)
    cpdef Vector shortcuts(self, const u32[::1] states)
    @cython.locals(added=i64, added_arcs=i64, removed=i64, removed_arcs=i64, time_ms=i64, arc_count=i64)
    cdef int _simulate(self, i64 state, i64 limit, Vector found) except -1 nogil
    @cython.locals(bound=i64, link_key=i64, limit_left=i64)
    cdef int _search(self, i64 state, Link source, i64 limit) except -1 nogil
    @cython.locals(bound=i64, kept=i64)
    cdef i64 _bound(self) except -2 nogil

@cython.locals(due=u32[::1], count=i64, state=i64, pairs=i64)
cpdef stale_states(Overlay overlay, const u32[::1] states)

@cython.locals(due=u32[::1], count=i64)
cpdef choose(Overlay overlay, const u32[::1] states)

@cython.locals(at=i64, end=i64)
cpdef contract(Overlay overlay, Vector shortcuts)
