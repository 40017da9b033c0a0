cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport Vector
from convroute.primitives.types cimport i64, u32
from convroute.search.ch.overlay cimport ArcList, Overlay, OverlayArc
from convroute.search.phase_table cimport PhaseRules, PhaseTable

cdef i64 AFTER_EXIT, DORMANT, HIGH, LOW, NONE, NO_PHASE

@cython.final
cdef class Layers:
    cdef Network network  # whose arcs they hold
    cdef readonly Overlay low, high  # side streets count as low
    cdef readonly object is_gateway  # a mask by node: whether it is in both
    cdef readonly i64 source_count  # the first so many ranks are the low layer's sources
    @cython.locals(gateway=i64)
    cdef int _load(self, Network network) except -1
    @cython.locals(node=i64)
    cdef int _remove_sources(self) except -1
    cdef Overlay of_level(self, i64 level)

@cython.final
cdef class Core:
    cdef Layers layers  # contracted, but for the core's nodes
    cdef Network network  # that of the layers
    cdef PhaseRules rules  # keeps `table` alive
    cdef PhaseTable table  # the phases of the hierarchy
    cdef readonly u32[::1] layer_rank  # by node: its rank in its layer, or NONE
    cdef readonly u32[::1] nodes  # those in the core, ascending
    cdef u32[::1] number  # by node: its position in `nodes`, or NONE
    cdef readonly Overlay overlay  # a state is number × phases + phase

    cdef bint _can_be_in(self, i64 node, i64 phase) except -1
    cdef int _add_state(self, i64 node, i64 phase, i64 level) except -1
    cdef i64 _after(self, i64 phase, i64 level) noexcept
    cdef i64 _state(self, i64 node, i64 phase) except -1
    cdef i64 _in_phase(self, i64 rank, i64 phase) noexcept
    cdef i64 _level_of(self, i64 node) except -1
    cdef i64 rank_of(self, i64 node, i64 phase) except -1
    cdef ArcList ranked_arcs(self, i64 node, i64 phase, bint downward, Vector found) except *

cdef int _add(Vector found, OverlayArc arc, i64 other) except -1
