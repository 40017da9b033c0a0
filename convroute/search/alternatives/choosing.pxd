cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.containers cimport IntVector, Labels, Vector
from convroute.primitives.types cimport i64
from convroute.search.alternatives.vias cimport NodePhase, Vias
from convroute.search.path cimport Path, Traversal
from convroute.search.seeds cimport Terminals
from convroute.search.trip cimport Trip

cdef i64 NEVER, NONE, NO_PHASE
cdef double MAX_SHARED, MAX_SLOWER, STRETCH_SHARE

@cython.final
cdef class Chooser:
    cdef Network network  # the graph to search
    cdef Terminals terminals  # the seeds of the current trip
    cdef Labels tried  # by junction: the time in ms of the last route tried through it; 0 for the best
    cdef Labels passed  # for the route in hand: by edge the cm driven, then by junction 0
    cdef Labels repeated  # numbered likewise: 0 for what the best route passes twice
    cdef IntVector arcs  # of the route in hand
    cdef i64 before_count  # how many of those come before its via
    cdef i64 tries  # vias searched through for the current trip
    cdef Vector dart_arcs  # of DartArc; scratch
    @cython.locals(path=Path, other=Path, best=Path, longest_ms=i64, stretch_ms=i64, is_good=bint)
    cpdef choose(self, Vias vias, Trip trip, list chosen, i64 count)
    cdef bint _next_route(self, Vias vias, Trip trip, i64 longest_ms, Path path) except -1 nogil
    cdef int _note_tried(self, Path path, i64 time_ms) except -1 nogil
    @cython.locals(has_loop=bint)
    cdef bint _note_passed(self, Path path, bint is_best) except -1 nogil
    cdef bint _is_new_repeat(self, i64 part, i64 length_cm, bint is_best) except -1 nogil
    @cython.locals(shared_cm=i64)
    cdef bint _shares_too_much(self, Path path, Path other) except -1 nogil
    @cython.locals(first=i64, last=i64, before_ms=i64, after_ms=i64, last_whole=i64)
    cdef bint _has_detour(self, Vias vias, Trip trip, i64 stretch_ms) except -1 nogil
    @cython.locals(phase=i64)
    cdef i64 _phase_after(self, Vias vias, i64 arc_count) except -1 nogil
