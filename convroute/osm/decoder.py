"""Decodes one block of a PBF file. Compiled, since a large map has objects by the hundred million.

Python is called once for each distinct set of the tags that matter, not for each object. The field
numbers are those of the format's `osmformat.proto`. Bad data raises RefusedError.
"""

# mypy: disable-error-code="name-defined, no-any-return"
# ruff: noqa: F821 (the structs are declared in the .pxd)

from typing import Any

import cython
from cython.cimports.convroute.osm.wire import (
    empty_span,
    field_of,
    next_field,
    signed_varint,
    span_of,
    unzigzag,
    varint,
)
from cython.cimports.convroute.primitives.bisection import first_at_least

from convroute.model import NOWHERE
from convroute.osm import refusals
from convroute.osm.objects import NODE, RELATION, WAY
from convroute.osm.refusals import RefusedError, damaged

MAX_STRING_BYTES = 1024  # four times what OSM allows; a longer tag is left out
MAX_TAGS_BYTES = 1 << 20


def fields(data: bytes) -> list[tuple[int, int, bytes]]:
    """The number of each field of a message, and what it holds as a number and as bytes."""
    message, found = span_of(data), []
    while next_field(cython.address(message), cython.address(field)):
        found.append((field.number, field.value, field.body.at[: field.body.end - field.body.at]))
    return found


def kind_in_field(number: int) -> int:
    """What a field of a group holds, or -1 if it is of no use here."""
    return NODE if number in (1, 2) else WAY if number == 3 else RELATION if number == 4 else -1


class Records:
    """A growing array of structs."""

    def __init__(self) -> None:
        self.memory, self.used_bytes = bytearray(4096), 0

    def append(self, size_bytes: int) -> Any:
        while self.used_bytes + size_bytes > len(self.memory):
            self.memory.extend(bytes(len(self.memory)))
        self.used_bytes += size_bytes
        return cython.cast(cython.p_char, self.memory) + self.used_bytes - size_bytes


class Block:
    def __init__(self, data: bytes) -> None:
        self.data, self.kinds = data, set[int]()
        self.step_nanodegrees, self.step_ms, self.lat_offset, self.lon_offset = 100, 1000, 0, 0
        self.strings, self.text = Records(), Records()
        self._read_outline()

    def _read_outline(self) -> int:
        message = span_of(self.data)
        while next_field(cython.address(message), cython.address(field)):
            if field.number == 1:
                while next_field(cython.address(field.body), cython.address(inner)):
                    string = cython.cast("String*", self.strings.append(cython.sizeof(String)))
                    string[0] = String(inner.body, False, 0, 0)
            elif field.number == 2:  # a group, whose objects are all of one kind
                if next_field(cython.address(field.body), cython.address(inner)):
                    self.kinds |= {kind_in_field(inner.number)} - {-1}
            elif field.number == 17:
                self.step_nanodegrees = field.value
            elif field.number == 18:
                self.step_ms = field.value
            elif field.number == 19:
                self.lat_offset = field.value
            elif field.number == 20:
                self.lon_offset = field.value
        return 0

    def select(self, kind: int, selection: Any) -> tuple[bytearray, bytearray]:
        """The Rows and Refs of the objects of one kind that a Selection wants. Call it once."""
        self.selection, self.views, self.listed = selection, selection.views, selection.listed
        self.views_of_listed, self.listed_at = selection.views_of_listed, 0
        self.position, self.version = selection.position, selection.version
        self.rows, self.refs = Records(), Records()
        message = span_of(self.data)
        while next_field(cython.address(message), cython.address(field)):
            if field.number != 2:
                continue
            while next_field(cython.address(field.body), cython.address(inner)):
                if inner.number == 2 and kind == NODE:
                    self._dense_nodes(inner.body)
                elif kind_in_field(inner.number) == kind:
                    self._object(kind, inner.body)
        return self.rows.memory[: self.rows.used_bytes], self.refs.memory[: self.refs.used_bytes]

    def string(self, number: int) -> bytes:
        text = self._string(number).text
        return text.at[: text.end - text.at]

    def _dense_nodes(self, message: Any) -> int:
        """Nodes stored column by column, each number as a step from the one before."""
        ids, pairs = field_of(message, 1).body, field_of(message, 10).body
        lats, lons = field_of(message, 8).body, field_of(message, 9).body
        field = field_of(message, 5)
        versions, visible = field_of(field.body, 1).body, field_of(field.body, 6).body
        row.osm_id = row.edited_s = row.size = lat = lon = 0
        while ids.at < ids.end:
            row.osm_id += signed_varint(cython.address(ids))
            lat += signed_varint(cython.address(lats))
            lon += signed_varint(cython.address(lons))
            row.version = varint(cython.address(versions)) if versions.at < versions.end else 0
            if visible.at < visible.end and not varint(cython.address(visible)):
                raise RefusedError(refusals.HISTORY)
            tags = Tags(Span(pairs.at, pairs.at), empty_span())
            while pairs.at < pairs.end and varint(cython.address(pairs)):  # a key of 0 ends them
                varint(cython.address(pairs))
                tags.keys.end = pairs.at
            if self._is_listed(row.osm_id) or tags.keys.at < tags.keys.end:
                self._node(cython.address(row), tags, lat, lon)
        return 0

    def _object(self, kind: int, message: Any) -> int:
        """A node that is not dense, a way or a relation."""
        row.osm_id = row.edited_s = row.version = row.size = 0
        tags, rest = Tags(empty_span(), empty_span()), message
        while next_field(cython.address(rest), cython.address(field)):
            if field.number == 1:
                row.osm_id = unzigzag(field.value) if kind == NODE else field.value
            elif field.number == 2:
                tags.keys = field.body
            elif field.number == 3:
                tags.values = field.body
            elif field.number == 4:
                self._read_info(field.body, cython.address(row))
        if kind == NODE:
            lat, lon = unzigzag(field_of(message, 8).value), unzigzag(field_of(message, 9).value)
            return self._node(cython.address(row), tags, lat, lon)
        is_listed = self._is_listed(row.osm_id)
        if self._interpret(cython.address(row), tags, is_listed) or is_listed:
            if kind == WAY:
                self._way_nodes(message, cython.address(row))
            else:
                self._members(message, cython.address(row))
            cython.cast("Row*", self.rows.append(cython.sizeof(Row)))[0] = row
        return 0

    def _way_nodes(self, message: Any, row: Any) -> int:
        ids = field_of(message, 8).body
        lats, lons = field_of(message, 9).body, field_of(message, 10).body
        osm_id = lat = lon = 0
        while ids.at < ids.end:
            osm_id += signed_varint(cython.address(ids))
            ref = cython.cast("Ref*", self.refs.append(cython.sizeof(Ref)))
            ref[0] = Ref(osm_id, NOWHERE, NOWHERE, 0, 0)
            row.size += 1
            if lats.at < lats.end:
                lat += signed_varint(cython.address(lats))
                lon += signed_varint(cython.address(lons))
                ref.lat = self._units(lat, self.lat_offset, 90)
                ref.lon = self._units(lon, self.lon_offset, 180)
        return 0

    def _members(self, message: Any, row: Any) -> int:
        roles, ids = field_of(message, 8).body, field_of(message, 9).body
        kinds, osm_id = field_of(message, 10).body, 0
        while ids.at < ids.end:
            osm_id += signed_varint(cython.address(ids))
            ref = cython.cast("Ref*", self.refs.append(cython.sizeof(Ref)))
            ref.osm_id, ref.lat, ref.lon = osm_id, NOWHERE, NOWHERE
            ref.kind, ref.role = varint(cython.address(kinds)), varint(cython.address(roles))
            row.size += 1
            if not NODE <= ref.kind <= RELATION:
                raise damaged("a member is of no known kind")
        return 0

    def _read_info(self, info: Any, row: Any) -> int:
        while next_field(cython.address(info), cython.address(field)):
            if field.number == 1:
                row.version = field.value
            elif field.number == 2:
                row.edited_s = field.value * self.step_ms // 1000
            elif field.number == 6 and not field.value:
                raise RefusedError(refusals.HISTORY)
        return 0

    def _node(self, row: Any, tags: Any, lat_steps: int, lon_steps: int) -> int:
        row.lat = self._units(lat_steps, self.lat_offset, 90)
        row.lon = self._units(lon_steps, self.lon_offset, 180)
        is_listed = self._is_listed(row.osm_id)
        at = self.listed_at
        is_located = row.lat != NOWHERE and row.lon != NOWHERE
        if is_listed and is_located and row.version >= self.version[at]:
            self.position[at, 0], self.position[at, 1] = row.lat, row.lon
            self.version[at] = row.version
        if tags.keys.at < tags.keys.end and self._interpret(row, tags, is_listed):
            cython.cast("Row*", self.rows.append(cython.sizeof(Row)))[0] = row[0]
        return 0

    def _is_listed(self, osm_id: int) -> bool:
        """It moves `listed_at`, which in a sorted file is by one place at most."""
        at, count = self.listed_at, len(self.listed)
        if at < count and self.listed[at] < osm_id:
            at += 1
        if (at < count and self.listed[at] < osm_id) or (at and self.listed[at - 1] >= osm_id):
            at = first_at_least(cython.address(self.listed[0]), count, osm_id)
        self.listed_at = at
        return at < count and self.listed[at] == osm_id

    def _interpret(self, row: Any, tags: Any, is_listed: bool) -> bool:
        """Fill in what the tags mean to each view, and tell whether they mean anything."""
        looking, pairs = self.views_of_listed if is_listed else 0, tags
        while pairs.keys.at < pairs.keys.end:
            key = self._next_key(cython.address(pairs))
            looking |= key.triggers
            self._next_value(cython.address(pairs))
        is_meant = False
        for view in range(len(self.views)):
            row.meaning[view] = self._meaning(view, tags) if looking >> view & 1 else -1
            is_meant |= row.meaning[view] >= 0
        return is_meant

    def _meaning(self, view: int, tags: Any) -> int:
        self.text.used_bytes = 0
        while tags.keys.at < tags.keys.end and self.text.used_bytes < MAX_TAGS_BYTES:
            key = self._next_key(cython.address(tags))
            value = self._next_value(cython.address(tags))
            if key.kept_by >> view & 1 and value.text.end - value.text.at <= MAX_STRING_BYTES:
                self._write(key.text)
                self._write(value.text)
        text = cython.cast(cython.p_char, self.text.memory)[: self.text.used_bytes]
        return self.views[view][text]

    def _next_key(self, tags: Any) -> Any:
        key = self._string(varint(cython.address(tags.keys)))
        if not key.is_judged and key.text.end - key.text.at <= MAX_STRING_BYTES:
            key.is_judged = True
            key.triggers, key.kept_by = self.selection[key.text.at[: key.text.end - key.text.at]]
        return key

    def _next_value(self, tags: Any) -> Any:
        if tags.values.at:
            return self._string(varint(cython.address(tags.values)))
        return self._string(varint(cython.address(tags.keys)))

    def _string(self, number: int) -> Any:
        if not 0 <= number < self.strings.used_bytes // cython.sizeof(String):
            raise damaged("a string is missing from its block's table")
        return cython.cast("String*", cython.cast(cython.p_char, self.strings.memory)) + number

    def _write(self, text: Any) -> int:
        """Add a string to `text`, with a zero byte that ends it and occurs nowhere in it."""
        size_bytes = text.end - text.at
        copy = cython.cast(cython.p_uchar, self.text.append(size_bytes + 1))
        for i in range(size_bytes):
            copy[i] = text.at[i] or ord(" ")
        copy[size_bytes] = 0
        return 0

    def _units(self, steps: int, offset: int, limit_degrees: int) -> int:
        """A coordinate in stored units, or NOWHERE if it is past the limit."""
        units = (offset + steps * self.step_nanodegrees) // 100
        return units if abs(units) <= limit_degrees * 10_000_000 else NOWHERE
