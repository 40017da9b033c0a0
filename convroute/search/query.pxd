cimport cython

from convroute.graph.network cimport Network
from convroute.primitives.types cimport i64, u8, u32
from convroute.search.phase_table cimport PhaseRules

cdef i64 DART_OPEN, DART_CLOSED, DART_CLOSED_AFTER_TURN

@cython.final
cdef class Closures:
    cdef readonly bint active  # whether anything is closed at all
    cdef readonly i64 flags  # an edge with any of these is closed
    cdef readonly i64 classes  # bit c is set if road class c is closed
    cdef readonly bint wakes_dormant  # whether dormant darts may be driven, unless closed here
    cdef bint by_dart  # whether `dart_states` is given
    cdef const u8[::1] dart_states  # by dart: DART_OPEN, or how it is closed
    cdef const u32[::1] turn_nodes  # with `turn_darts`, the closed turns; ascending
    cdef const u32[::1] turn_darts  # the dart that may not be taken from each of those nodes
    cdef bint closes_edge(self, Network network, i64 edge) except -1 nogil
    cdef bint closes_dart(self, Network network, i64 dart) except -1 nogil
    cdef bint closes_arc(self, Network network, i64 tail, i64 dart) except -1 nogil
    cdef bint may_close(self, Network network, i64 dart) except -1 nogil
    cdef bint closes_turn(self, i64 tail, i64 dart) except -1 nogil

@cython.final
cdef class Query:
    cdef readonly i64 algorithm  # a position in `model.ALGORITHMS`
    cdef readonly double delta  # CONVPATH's tolerance
    cdef readonly bint use_lower_bound  # whether CONVPATH may stop by rule 2
    cdef readonly i64 levels  # 2, or 3 to tell side streets from main roads
    cdef readonly i64 max_entries  # 1 unless the algorithm is `exact`
    cdef readonly double max_snap_m  # how far from a road a waypoint may lie
    cdef readonly Closures closures  # what may not be driven
    cdef PhaseRules any_route  # the tables of `phase_rules`, for these levels
    cdef PhaseRules convenient, within_limit, least_low, before_entry, fallback  # likewise
