# Protocol Buffers, the encoding of PBF. No read passes the end of its span: the file is refused.

from libc.stdint cimport int64_t, uint8_t, uint64_t

cdef struct Span:
    const uint8_t* at  # the next byte to read
    const uint8_t* end  # just past the last

cdef struct Field:
    int64_t number  # which field of its message this is
    int64_t value  # if it holds a number; else 0
    Span body  # if it holds a string, a message or packed numbers; else empty

cdef inline int refuse(str cause) except -1:
    from convroute.osm.refusals import damaged
    raise damaged(cause)

cdef inline Span span_of(bytes data) noexcept:
    cdef const uint8_t* start = data
    return Span(start, start + len(data))

cdef inline Span empty_span() noexcept:
    return Span(NULL, NULL)

cdef inline int64_t varint(Span* span) except? -1:
    """Seven bits to a byte, the lowest first. A byte with its top bit clear is the last."""
    cdef uint64_t value = 0
    cdef int shift = 0
    cdef const uint8_t* at = span.at
    while at < span.end and shift < 64:
        value |= <uint64_t> (at[0] & 127) << shift
        if at[0] < 128:
            span.at = at + 1
            return value
        at, shift = at + 1, shift + 7
    return refuse("a number runs past its PBF field")

cdef inline int64_t unzigzag(uint64_t value) noexcept:
    """Signed numbers are stored as 0, -1, 1, -2, …"""
    return (value >> 1) ^ -(value & 1)

cdef inline int64_t signed_varint(Span* span) except? -1:
    return unzigzag(varint(span))

cdef inline bint next_field(Span* message, Field* field) except -1:
    """Read one field, or return False at the end of the message."""
    if message.at >= message.end:
        return False
    cdef uint64_t key = varint(message), size_bytes = 0
    cdef int wire_type = key & 7
    field.number, field.value = key >> 3, 0
    if wire_type == 0:
        field.value = varint(message)
    elif wire_type == 2:
        size_bytes = varint(message)
    elif wire_type == 1 or wire_type == 5:
        size_bytes = 8 if wire_type == 1 else 4
    else:
        refuse("a PBF field is of no known type")
    if size_bytes > <uint64_t> (message.end - message.at):
        refuse("a PBF field runs past its message")
    field.body = Span(message.at, message.at + size_bytes)
    message.at += size_bytes
    return True

cdef inline Field field_of(Span message, int64_t number) except *:
    """The first field with this number, or one that is 0 and empty."""
    cdef Field field
    while next_field(&message, &field):
        if field.number == number:
            return field
    return Field(0, 0, empty_span())
