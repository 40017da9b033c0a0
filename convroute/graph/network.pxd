cimport cython

from convroute.primitives.containers cimport IntVector, Vector
from convroute.primitives.ellipsoid cimport Coordinate
from convroute.primitives.types cimport check_index, i32, i64, u8, u32

cdef i64 NONE, LOW, HIGH, SIDE, DORMANT, IS_HIGH, SIGNAGE_SHIFT

cdef extern from *:
    """
    typedef struct {
        uint32_t neighbour, time_ms;
        uint32_t leaves : 1, arrives : 1, level : 2, dart : 28;
    } convroute_slot;
    """
    # A node's record of an arc that leaves it, one that arrives, or both. Cython cannot declare
    # bit fields, so C does.
    ctypedef struct Slot "convroute_slot":
        u32 neighbour  # the node at the other end
        u32 time_ms  # to drive the arc, with any delay before it
        bint leaves  # an arc runs from this node to the neighbour
        bint arrives  # an arc runs from the neighbour to this node
        u32 level  # LOW, HIGH, SIDE or DORMANT; read it through `Network.level_in`
        u32 dart  # the dart that leads to the neighbour

cdef struct Span:
    i64 first  # the position of the first item
    i64 stop  # one past the last

cdef struct Box:
    i32 least_x_m, least_y_m, least_z_m  # one corner, in Earth-centred metres
    i32 most_x_m, most_y_m, most_z_m  # the opposite corner

cdef struct ComponentRanks:
    u8 leads_to  # of the largest strong component that the node reaches; 0 is the main one
    u8 comes_from  # of the largest that reaches the node

cdef struct DartArc:
    i64 tail  # the node that the arc leaves
    i64 arc  # its number

cdef struct ArcRow:
    u32 tail, head  # nodes
    u32 dart  # what is driven between them
    u32 level  # LOW, HIGH, SIDE or DORMANT
    u32 time_ms  # with any delay

cdef inline i64 arc_in_slot(i64 slot_number, bint arriving) noexcept nogil:
    """Arcs are numbered like darts: 2s leaves by slot s, and 2s + 1 arrives by it."""
    return 2 * slot_number + arriving

cdef const void* address_of(const u8[::1] section) except? NULL

@cython.final
cdef class Network:
    cdef object sections  # keeps alive the memory that the pointers below lead into
    # Arrays of structs. A pointer has no bounds check of its own, so the accessors do it.
    cdef const Slot* slots  # by slot number
    cdef const Coordinate* junction_coordinates  # by junction
    cdef const Box* boxes  # the spatial index, the leaves first
    cdef const ComponentRanks* outlier_ranks  # for each of `outlier_nodes`
    # Arrays of numbers, which Cython checks.
    cdef const u32[::1] first_slot  # by node
    cdef const u32[::1] copy_junction  # by copy, ascending
    cdef const u32[::1] outlier_nodes  # the nodes outside the main component, ascending
    cdef const u32[::1] dart_tail  # by dart: the junction that it leaves
    cdef const u32[::1] edge_first_byte  # by edge: where its inner points begin in `edge_shape`
    cdef const u8[::1] edge_shape  # zigzag varints: the step in lat, then in lon, to each point
    cdef const u32[::1] edge_length_cm  # by edge
    cdef const u8[::1] edge_flags  # by edge: TOLL, FERRY and the like
    cdef const u32[::1] edge_way  # by edge
    cdef const u32[::1] way_signage  # by way: its signage above SIGNAGE_SHIFT bits of road class
    cdef readonly i64 node_count, junction_count, edge_count, slot_count, box_count  # how many
    cdef i64 outlier_count  # how many `outlier_ranks` there are
    cdef double top_m_per_ms, top_low_m_per_ms  # the speeds of the fastest arc, and low arc
    cdef i64 side_classes  # bit c is set if road class c is a side street
    cdef readonly bint has_delays  # whether arcs pay for the turn before them
    cdef readonly bint is_awake  # whether dormant arcs may be driven

    cdef inline i64 slot_stop(self, i64 node) except -1 nogil:
        """One past the node's last slot. It is checked, so a loop up to it may read `slots`."""
        cdef i64 stop = self.first_slot[node + 1]
        check_index(stop, self.slot_count + 1)
        return stop

    cdef inline const Slot* slot_of(self, i64 arc) except NULL nogil:
        check_index(arc >> 1, self.slot_count)
        return self.slots + (arc >> 1)

    cdef inline i64 level_in(self, const Slot* slot) except -1 nogil:
        return slot.level if not self.is_awake else self.awake_level(slot)

    cdef inline const Coordinate* coordinate_of(self, i64 junction) except NULL nogil:
        check_index(junction, self.junction_count)
        return self.junction_coordinates + junction

    cdef i64 awake_level(self, const Slot* slot) except -1 nogil
    cpdef i64 dart_of(self, i64 arc) except -1 nogil
    cpdef i64 head_of(self, i64 leaving_arc) except -1 nogil
    cdef i64 level_of(self, i64 arc) except -1 nogil
    cpdef i64 road_class_of(self, i64 edge) except -1 nogil
    cdef bint is_side_street(self, i64 edge) except -1 nogil
    cpdef i64 junction_of(self, i64 node) except -1 nogil
    cdef Span copies_of(self, i64 junction) noexcept nogil
    cdef i64 component_rank(self, i64 node, bint arriving) except -1 nogil
    @cython.locals(least_ms=i64)
    cdef i64 find_arcs(self, i64 dart, Vector found) except -1 nogil
    @cython.locals(least_ms=i64)
    cdef i64 _find_arcs_from(self, i64 node, i64 dart, Vector found) except -1 nogil
    @cython.locals(at=i64, stop=i64)
    cdef int read_shape(self, i64 edge, Vector points) except -1 nogil
    @cython.locals(zigzag=i64, shift=i64, byte=i64)
    cdef inline i64 _read_varint(self, i64* at, i64 stop) except? -1 nogil
    @cython.locals(points=Vector)
    cpdef list dart_points(self, i64 dart)
    @cython.locals(points=Vector, joined=Vector, edge=i64)
    cpdef tuple shapes(self, list edges)
    @cython.locals(rows=Vector)
    cpdef bytes arc_rows(self)
    @cython.locals(found=Vector)
    cpdef list arcs_of(self, i64 dart)
    cpdef list darts_at(self, i64 junction, bint leaving_only)
    cpdef list edges_with_signage(self, i64 first, i64 stop)
