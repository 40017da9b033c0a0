cimport cython

from convroute.primitives.containers cimport resized
from convroute.primitives.types cimport i64, u8, u32

cdef i64 NONE, DEPTH_WEIGHT, LAST

cdef struct OverlayArc:
    u32 other  # the state at its other end
    u32 time_ms  # of the real arcs that it stands for
    u32 skipped  # the rank that a shortcut skips, or a marked real arc: see hierarchy.pxd
    u32 real_count  # how many real arcs it stands for

cdef struct ArcList:
    OverlayArc* items  # in no order
    u32 size  # arcs in use
    u32 capacity  # arcs allocated

cdef struct State:
    ArcList outgoing, incoming  # once it is contracted, both lead only to higher ranks
    u32 rating  # in thousandths: what its shortcuts would add, for what they replace
    u32 depth  # the longest chain of contracted states that leads up to it
    u8 lost_arcs  # since it was last rated
    u8 is_chosen  # for contraction in this round
    u8 is_pinned  # never due: it is left for a later overlay

@cython.final
cdef class Overlay:
    cdef State* states  # by state
    cdef readonly i64 state_count  # how many there are
    cdef public i64 rank_count  # the rank of the next state to be contracted
    cdef readonly u32[::1] rank  # by state: its place in the order of contraction, or NONE
    cdef readonly u8[::1] exists  # by state: whether a route can be in it

    cdef int add_arc(self, i64 tail, i64 head, i64 time_ms, i64 skipped, i64 real_count) except -1 nogil
    cdef i64 _priority(self, i64 state) noexcept nogil
    cdef bint is_due(self, i64 state) noexcept nogil
    cdef bint _is_before(self, i64 priority, ArcList arcs) noexcept nogil
    cdef int remove(self, i64 state) except -1 nogil
    cdef void _note_loss(self, State* neighbour, State* removed) noexcept nogil

@cython.locals(at=i64)
cdef int _put(ArcList* arcs, OverlayArc arc) except -1 nogil
cdef void _drop(ArcList* arcs, i64 other) noexcept nogil
