"""Opens a file of traces, telling its format by its content."""

import codecs
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import NamedTuple, Unpack

from convroute.errors import InputError, UsageError
from convroute.inputs.decoding import Warn, check_encoding, detect_encoding
from convroute.inputs.tables import ListOptions, Stream, open_stream, open_table
from convroute.inputs.traces.drafts import NamedTrace
from convroute.inputs.traces.geojson import traces_in_geojson
from convroute.inputs.traces.gpx import traces_in_gpx
from convroute.inputs.traces.json_stream import features_in
from convroute.inputs.traces.layout import TRACES
from convroute.inputs.traces.rows import traces_in_table
from convroute.places.parsing import check_crs

_GZIP = b"\x1f\x8b"
_BLOCK_BYTES = 1 << 16
_LEAST_HEAD_BYTES, _XML_HEAD_BYTES = 8, 4096
_JSON = re.compile(r'[\s\ufeff\x1e\[]*\{\s*(?:"|$)')
_XML = re.compile(r"[\s\ufeff]*<")
_GPX = re.compile(r"<(?:\w+:)?gpx\b")
_DECLARED_ENCODING = re.compile(r"""<\?xml[^>]*encoding=["']([\w.-]+)""")


class TraceFile(NamedTuple):
    traces: Iterator[NamedTrace]  # at least one; by default its id is its position, from 1
    may_wait: bool  # whether asking for the next can wait on another program


@contextmanager
def open_traces(source: str, **options: Unpack[ListOptions]) -> Iterator[TraceFile]:
    """`-` is standard input. A fault in one trace is its `error`; any other is an InputError."""
    with ExitStack() as resources:
        stream = open_stream(source, resources)
        head, stream = _peeked(stream, _LEAST_HEAD_BYTES)
        if head.startswith(_GZIP):
            head, stream = _peeked(stream._replace(blocks=_unzipped(stream)), _LEAST_HEAD_BYTES)
        named, warn = options.get("encoding"), options.get("warn") or (lambda _message: None)
        encoding = detect_encoding(head, named and check_encoding(named))
        if _XML.match(head.decode(encoding or "utf-8", "replace")):
            head, stream = _peeked(stream, _XML_HEAD_BYTES)
        text = head.decode(encoding or "utf-8", "replace")
        if _XML.match(text) and _GPX.search(text):
            pieces = _decoded(stream, encoding or _declared_encoding(text), warn)
            traces = traces_in_gpx(pieces, stream.name)
        elif _JSON.match(text):
            if crs := options.get("crs"):
                check_crs(crs)
            features = features_in(_decoded(stream, encoding, warn), stream.name)
            traces = traces_in_geojson(features, crs, options.get("columns") or {}, warn)
        elif _XML.match(text) and "kml" not in text:
            raise InputError(f"{stream.name} is XML, but not GPX. Save it as GPX, GeoJSON or CSV.")
        else:
            traces = traces_in_table(open_table(source, TRACES, resources, stream, **options))
        yield TraceFile(_numbered(traces, stream.name), stream.may_wait)


def _numbered(traces: Iterator[NamedTrace], name: str) -> Iterator[NamedTrace]:
    number = 0
    for number, trace in enumerate(traces, 1):
        yield trace if trace.id else trace._replace(id=str(number))
    if not number:
        raise InputError(f"{name} holds no trace. Give a track, a line, or a row for each fix.")


def _peeked(stream: Stream, least_bytes: int) -> tuple[bytes, Stream]:
    head = b""
    while len(head) < least_bytes and (block := next(stream.blocks, b"")):
        head += block
    return head, stream._replace(blocks=chain([head] if head else [], stream.blocks))


def _unzipped(stream: Stream) -> Iterator[bytes]:
    """In blocks of a bounded size, however well it is packed."""
    unpacker = zlib.decompressobj(wbits=31)
    try:
        for block in stream.blocks:
            rest = block
            while rest and not (unpacker.eof and not rest.strip(b"\0")):
                if unpacker.eof:  # files that were joined
                    unpacker = zlib.decompressobj(wbits=31)
                if unpacked := unpacker.decompress(rest, _BLOCK_BYTES):
                    yield unpacked
                rest = unpacker.unused_data if unpacker.eof else unpacker.unconsumed_tail
        if unpacked := unpacker.flush():
            yield unpacked
    except zlib.error:
        pass
    if not unpacker.eof:
        raise InputError(f"{stream.name} is a damaged or unfinished gzip file. Copy it again.")


def _declared_encoding(text: str) -> str | None:
    declared = _DECLARED_ENCODING.search(text)
    try:
        encoding = check_encoding(declared[1]) if declared else None
    except UsageError:
        return None
    # Had the file been in a wide encoding, the declaration would not have been readable.
    return None if encoding is None or encoding.startswith("utf") else encoding


def _decoded(stream: Stream, encoding: str | None, warn: Warn) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")()
    for block in stream.blocks:
        try:
            yield decoder.decode(block)
        except UnicodeError:
            warn(
                f"{stream.name} is not valid {encoding or 'UTF-8'}. For its names, give --encoding."
            )
            decoder = codecs.getincrementaldecoder(encoding or "cp1252")("replace")
            yield decoder.decode(block)
