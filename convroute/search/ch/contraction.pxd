cimport cython

from convroute.primitives.containers cimport Labels, Vector
from convroute.primitives.types cimport i64, u32
from convroute.search.ch.overlay cimport ArcList, Overlay, OverlayArc

cdef i64 NONE, TIE_SCALE, RATING_LIMIT, CONTRACTING_LIMIT, PAIRS_PER_LOSS

cdef struct Target:
    i64 state  # a neighbour that the contracted state leads to
    i64 cost  # of the way through the contracted state, which a witness must match
    i64 real_count  # real arcs on that way

cdef struct Shortcut:
    u32 tail, head  # states
    u32 real_count  # real arcs that it stands for
    i64 time_ms  # of those arcs

cdef struct Plan:
    i64 state  # to be contracted
    i64 shortcut_stop  # one past its last shortcut; its first follows those of the plan before

@cython.final
cdef class Plans:
    cdef Vector plans  # of Plan
    cdef Vector shortcuts  # of Shortcut

@cython.final
cdef class WitnessSearch:
    cdef Overlay overlay  # only read, but for the ratings
    cdef Labels labels  # by state; a cost is TIE_SCALE × milliseconds + chosen states passed
    cdef Vector targets  # of Target: those that still lack a witness
    cpdef rate(self, const u32[::1] states)
    @cython.locals(planned=Plans)
    cpdef Plans plan(self, const u32[::1] states)
    @cython.locals(added=i64, added_real=i64, removed=i64, removed_real=i64)
    cdef int _simulate(self, i64 state, i64 limit, Vector shortcuts) except -1 nogil
    @cython.locals(bound=i64, left=i64)
    cdef int _search(self, i64 state, OverlayArc source, i64 limit) except -1 nogil
    @cython.locals(bound=i64, kept=i64)
    cdef i64 _drop_witnessed(self) noexcept nogil

@cython.locals(due=u32[::1], count=i64, pairs=i64)
cpdef stale_states(Overlay overlay, const u32[::1] states)

@cython.locals(due=u32[::1], count=i64)
cpdef choose(Overlay overlay, const u32[::1] states)

@cython.locals(first=i64)
cpdef contract(Overlay overlay, Plans planned, bint regardless=*)
