cimport cython
from libc.stdint cimport int32_t, int64_t, uint16_t

from convroute.osm.wire cimport Field, Span

ctypedef int64_t i64

cdef i64 NODE, WAY, RELATION, NOWHERE, MAX_STRING_BYTES, MAX_TAGS_BYTES

cpdef enum:
    MAX_VIEWS = 12  # in one selection; a String has a bit for each

cdef struct Row:  # an object; selection.ROW is the same record for numpy
    i64 osm_id  # unique among the objects of its kind
    i64 edited_s  # of a way: seconds since 1970, or 0 if the file does not say
    int32_t version  # counts the object's edits
    int32_t size  # of a way or a relation: how many of the Refs are its own
    int32_t lat  # of a node, in stored units, or NOWHERE
    int32_t lon  # likewise
    int32_t meaning[MAX_VIEWS]  # by view: a position in its `meanings`, or -1

cdef struct Ref:  # a node of a way, or a member of a relation; selection.REF is the same
    i64 osm_id  # of the node or the member
    int32_t lat  # in stored units; NOWHERE unless the file has locations on its ways
    int32_t lon  # likewise
    int32_t kind  # of a member: NODE, WAY or RELATION
    int32_t role  # of a member: a position in the block's strings

cdef struct String:  # an item of the block's string table
    Span text  # UTF-8
    bint is_judged  # whether the next two are filled in
    uint16_t triggers  # as a key: a bit for each view that it makes look at an object
    uint16_t kept_by  # as a key: a bit for each view that is shown its tag

cdef struct Tags:  # positions in the string table, as packed numbers
    Span keys  # one for each tag
    Span values  # empty for a dense node, where each value follows its key

@cython.locals(message=Span, field=Field)
cpdef list fields(bytes data)

cdef int kind_in_field(i64 number) noexcept

@cython.final
cdef class Records:
    cdef bytearray memory  # the records, and spare room
    cdef i64 used_bytes  # by the records
    cdef void* append(self, i64 size_bytes) except NULL

@cython.final
cdef class Block:
    cdef bytes data  # what every Span points into
    cdef readonly set kinds  # of the objects in it
    cdef i64 step_nanodegrees  # the unit of its coordinates
    cdef i64 lat_offset, lon_offset  # in nanodegrees
    cdef i64 step_ms  # the unit of its times
    cdef Records strings  # of String
    cdef Records rows, refs  # what has been selected
    cdef Records text  # the tags that one view is shown of one object
    cdef object selection  # the Selection being made
    cdef list views  # its views
    cdef uint16_t views_of_listed  # a bit for each view that looks at every listed object
    cdef const i64[::1] listed  # its ids, ascending
    cdef i64 listed_at  # where the last id that was looked for belongs among them
    cdef int32_t[:, ::1] position  # by listed node: (lat, lon) in stored units
    cdef int32_t[::1] version  # by listed node: that of its position

    @cython.locals(message=Span, field=Field, inner=Field)
    cdef int _read_outline(self) except -1
    @cython.locals(message=Span, field=Field, inner=Field)
    cpdef tuple select(self, int kind, selection)
    cpdef bytes string(self, i64 number)
    @cython.locals(field=Field, ids=Span, lats=Span, lons=Span, versions=Span, visible=Span,
                   pairs=Span, tags=Tags, row=Row, lat=i64, lon=i64)
    cdef int _dense_nodes(self, Span message) except -1
    @cython.locals(field=Field, tags=Tags, row=Row, rest=Span, lat=i64, lon=i64, is_listed=bint)
    cdef int _object(self, int kind, Span message) except -1
    @cython.locals(ids=Span, lats=Span, lons=Span, osm_id=i64, lat=i64, lon=i64, ref="Ref*")
    cdef int _way_nodes(self, Span message, Row* row) except -1
    @cython.locals(roles=Span, ids=Span, kinds=Span, osm_id=i64, ref="Ref*")
    cdef int _members(self, Span message, Row* row) except -1
    @cython.locals(field=Field)
    cdef int _read_info(self, Span info, Row* row) except -1
    @cython.locals(at=i64, is_listed=bint, is_located=bint)
    cdef int _node(self, Row* row, Tags tags, i64 lat_steps, i64 lon_steps) except -1
    @cython.locals(at=i64, count=i64)
    cdef inline bint _is_listed(self, i64 osm_id) except -1
    @cython.locals(looking=uint16_t, pairs=Tags, key="String*", view=int, is_meant=bint)
    cdef bint _interpret(self, Row* row, Tags tags, bint is_listed) except -1
    @cython.locals(key="String*", value="String*", text=bytes)
    cdef int32_t _meaning(self, int view, Tags tags) except -2
    @cython.locals(key="String*")
    cdef inline String* _next_key(self, Tags* tags) except NULL
    cdef inline String* _next_value(self, Tags* tags) except NULL
    cdef inline String* _string(self, i64 number) except NULL
    @cython.locals(size_bytes=i64, copy=cython.p_uchar, i=i64)
    cdef int _write(self, Span text) except -1
    @cython.locals(units=i64)
    cdef int32_t _units(self, i64 steps, i64 offset, i64 limit_degrees) noexcept
