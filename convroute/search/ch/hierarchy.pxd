cimport cython
from libc.stdint cimport uint16_t

from convroute.graph.network cimport Network, address_of
from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.types cimport check_index, i64, prefetch, u8, u32
from convroute.search.phase_table cimport PhaseRules

cdef i64 NONE, LOOK_AHEAD, NO_NEXT

cdef enum:
    REAL_BIT = 31  # of `skipped`; ranks and real arcs both fit below it
    BLOCK_BITS = 6  # ranks are in blocks of 64, so that a position within one fits 16 bits

cdef struct IndexArc:
    u32 higher  # the rank at its other end
    u32 time_ms  # of the real arcs that it stands for
    u32 skipped  # the rank that a shortcut skips; see below for a real arc

# A real arc skips nothing, so its `skipped` holds a mark and its own number, as driven upward.
cdef inline i64 marked_real(i64 arc) noexcept nogil:
    return (<i64> 1 << REAL_BIT) + arc

cdef inline bint is_real(i64 skipped) noexcept nogil:
    return skipped >> REAL_BIT != 0

cdef inline i64 real_arc(i64 skipped) noexcept nogil:
    return skipped - marked_real(0)

cdef inline i64 reversed_if(i64 skipped, bint downward) noexcept nogil:
    """Arcs 2s and 2s + 1 are each other's reverse. A shortcut skips the same rank either way."""
    return skipped ^ 1 if downward and is_real(skipped) else skipped

# A rank's arcs lie in three runs: those that only go up from it, those that go both ways, and those
# that only come down to it. They end where the next rank's begin.
cdef struct RankArcs:
    uint16_t first  # the position of its first arc, counted from the first of its block
    u8 up_only, down_only  # how many the first run has, and the last

# The same in thrice the bytes: for a hierarchy with a longer run, and in version 1 of the format.
cdef struct WideRankArcs:
    u32 first_up  # of the arcs that only go up from the rank
    u32 first_both  # of those that go both ways
    u32 first_down  # of those that only come down to it

cdef struct Hop:
    i64 tail, head  # ranks
    i64 skipped  # as in an IndexArc, but a real arc is as the route drives it
    i64 next  # the position of the route's next hop, or NO_NEXT

@cython.final
cdef class Hierarchy:
    cdef object sections  # keeps alive the memory that the pointers below lead into
    cdef const u32[::1] stored_rank  # by state, or the plain graph's if ranks are derived; see `rank_of`
    cdef bint derives_ranks  # from those of the plain graph, with the fields below
    cdef i64 source_stop, low_stop, high_stop  # one past the ranks of the sources, and of each layer
    cdef const u32[::1] core_rank  # by a core node's plain rank, less `high_stop`, and by phase
    cdef const RankArcs* rank_arcs  # by rank, and one more; NULL if they are wide
    cdef const u32* block_first  # by block of `rank_arcs`: the position of its first arc
    cdef const WideRankArcs* wide_rank_arcs  # in their place
    cdef const IndexArc* arcs  # grouped by their lower rank
    cdef readonly i64 rank_count, arc_count  # how many there are
    cdef i64 max_hops  # more than any route has; only damage leads past it
    cdef readonly PhaseRules rules  # the phases of its states

    cdef inline i64 _first(self, i64 rank) noexcept nogil:
        return <i64> self.block_first[rank >> BLOCK_BITS] + self.rank_arcs[rank].first

    # The arcs up from a rank, or down to it. Both ends are checked, so a loop may read `arcs`.
    cdef inline i64 first_arc(self, i64 rank, bint downward) except -1 nogil:
        check_index(rank, self.rank_count)
        if self.rank_arcs == NULL:
            return self.wide_rank_arcs[rank].first_both if downward else self.wide_rank_arcs[rank].first_up
        return self._first(rank) + (self.rank_arcs[rank].up_only if downward else 0)

    cdef inline i64 arc_stop(self, i64 rank, bint downward) except -1 nogil:
        check_index(rank, self.rank_count)
        cdef i64 stop
        if self.rank_arcs == NULL:
            stop = self.wide_rank_arcs[rank + 1].first_up if downward else self.wide_rank_arcs[rank].first_down
        else:
            stop = self._first(rank + 1) - (0 if downward else self.rank_arcs[rank].down_only)
        check_index(stop, self.arc_count + 1)
        return stop

    cdef inline void prefetch_arcs(self, i64 rank) noexcept nogil:
        if 0 <= rank < self.rank_count:
            prefetch(self.arcs + (self._first(rank) if self.rank_arcs else self.wide_rank_arcs[rank].first_up))

    @cython.locals(rank=i64)
    cdef i64 rank_of(self, i64 node, i64 phase) except -1 nogil
    @cython.locals(skipped=i64, downward=bint)
    cdef i64 add_hop(self, Vector hops, i64 tail, i64 head, i64 next_hop) except -1 nogil
    @cython.locals(at=i64)
    cdef int unpack(self, Vector hops, i64 first_hop, IntVector arcs) except -1 nogil
