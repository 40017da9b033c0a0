cimport cython

from convroute.primitives.containers cimport Vector, i64, prefetch, u32

ctypedef unsigned char u8

cdef i64 NONE, LOW, HIGH, LEAVES, LEVEL_SHIFT, DART_SHIFT, LABEL_SHIFT, UNITS_PER_DEGREE

@cython.locals(low=i64, high=i64)
cdef i64 first_at_least(const u32[::1] ordered, i64 wanted) except -1 nogil

@cython.final
cdef class Network:
    cdef const u32[::1] first_slot, slot
    cdef const u32[::1] copy_junction, dart_tail, edge_first_byte, edge_length_cm
    cdef const u32[::1] edge_way, way_label, stray_node
    cdef const u8[::1] edge_flags, edge_shape, stray_networks
    cdef const int[::1] junction_position, box
    cdef readonly i64 node_count, junction_count, edge_count, slot_count
    cdef double top_m_per_ms, top_low_m_per_ms

    @cython.locals(points=Vector)
    cpdef list dart_points(self, i64 dart)
    cpdef tuple shapes(self, list edges)
    cpdef list edges_labelled(self, i64 first, i64 stop)
    cdef int prefetch_edge(self, i64 edge) except -1 nogil
    cdef int prefetch_shape(self, i64 edge) except -1 nogil
    cdef i64 dart_of(self, i64 arc) except -1 nogil
    cdef i64 time_of(self, i64 arc) except -1 nogil
    cdef i64 level_of(self, i64 arc) except -1 nogil
    cdef i64 junction_of(self, i64 node) except -1 nogil
    @cython.locals(is_stray=bint)
    cdef i64 network_of(self, i64 node, bint arriving) except -1 nogil
    cdef i64 first_copy(self, i64 junction) except -1 nogil
    @cython.locals(node=i64)
    cdef int nodes_of(self, i64 junction, Vector nodes) except -1 nogil
    @cython.locals(node=i64, least_ms=i64)
    cdef i64 dart_time_ms(self, i64 dart, Vector found) except -1 nogil
    @cython.locals(slot=i64)
    cdef int _arcs_from(self, i64 node, i64 dart, Vector found) except -1 nogil
    @cython.locals(start=i64, end=i64, at=i64, value=i64, shift=i64, byte=i64)
    cdef int shape(self, i64 edge, Vector points) except -1 nogil
