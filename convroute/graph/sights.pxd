cimport cython

from convroute.graph.network cimport Network, Span
from convroute.primitives.types cimport i32, i64, u8, u32

cdef i64 FERRY, ROUNDABOUT, FAST_CLASSES, LINK_CLASSES, SIGNAGE_SHIFT, _SEPARATOR, _SLASH

cdef enum:
    MAX_REFS = 4

cdef struct RoadKeys:
    u32 name  # a hash, or 0 for none
    u32 refs[MAX_REFS]  # likewise

@cython.final
cdef class SeenRoad:
    cdef readonly str name, ref, exit_number  # "" where the map has none
    cdef readonly str destination  # likewise; for this direction
    cdef readonly bint has_title  # a name or a ref
    cdef readonly bint is_link  # a ramp or a slip road
    cdef readonly bint is_fast  # a motorway or a trunk road, or a link of one
    cdef readonly bint is_ferry, is_ring  # the second is a roundabout's
    cdef RoadKeys keys  # of the name and the refs
    cpdef bint is_same_as(self, SeenRoad other) noexcept

@cython.final
cdef class Sights:
    cdef Network network  # the roads that may be driven
    cdef const u32[::1] closed_junction  # by closed arm, ascending
    cdef const u8[::1] closed_bearing  # by closed arm, in DEGREES_PER_BEARING
    cdef const u8[::1] closed_class  # by closed arm: a position in ROAD_CLASSES
    cdef const u32[::1] closed_ring_edge  # ascending: once for each closed exit along the edge
    cdef const u32[::1] mini_junction  # the mini-roundabouts, ascending
    cdef const u32[::1] sign_dart  # by sign, ascending
    cdef const u32[::1] signage_first_byte  # by signage: where it begins in `signage_text`
    cdef const u8[::1] signage_text  # UTF-8
    cdef const u32[::1] osm_way_low  # by way: the low half of its id
    cdef const i32[::1] osm_way_high  # the distinct high halves
    cdef const u32[::1] osm_way_run  # for each of those, the first way that has it

    cdef Span closed_arms(self, i64 junction) noexcept
    cdef i64 closed_exits(self, i64 ring_edge) noexcept
    cdef bint is_mini_roundabout(self, i64 junction) noexcept
    cpdef bint has_sign(self, i64 dart) noexcept
    @cython.locals(run=i64, high=i64)
    cdef i64 osm_way_id(self, i64 way) except? -1
    cdef i64 signage_of(self, i64 edge) except -1
    cdef bint has_title(self, i64 edge) except -1
    cdef bint is_same_road(self, i64 edge, i64 other_edge) except -1
    @cython.locals(road=SeenRoad, fields=list, first=i64, stop=i64)
    cdef SeenRoad road(self, i64 dart)
    @cython.locals(first=i64, stop=i64, at=i64, byte=u32, part=i64, key=cython.p_uint)
    cdef int _read_keys(self, i64 signage, RoadKeys* keys) except -1

@cython.locals(i=i64, j=i64)
cdef bint _share_a_key(RoadKeys* one, RoadKeys* other) noexcept
@cython.locals(first=i64, stop=i64)
cdef Span _span_of(const u32* items, i64 count, i64 wanted) noexcept
