"""The child process that turns the OSM file on its stdin into OPL on its stdout.

Usage: python -P reader.py FORMAT WANTED

WANTED is a JSON object of lists: the `way_keys` and `relation_keys` of which an object must have
one, and the values of `route` for which a relation is passed on with all its member ways.

It runs as a script and imports nothing of convroute, so that it starts quickly. No Python code
runs for each node or way, which would be the slowest step of a build.
"""

import contextlib
import json
import os
import signal
import sys
from typing import Any

import osmium

WAY_FORMAT = "opl,add_metadata=version+timestamp,locations_on_ways=true"
NODE_FORMAT = "opl,add_metadata=version"
WRITER_BUFFER_BYTES = 1 << 19

# Exit statuses, which `child.py` explains to the user.
BAD_DATA, HISTORY = 3, 4


class RelationChooser:
    """A filter that drops the relations that are not wanted, and notes the ways that are."""

    def __init__(self, wanted: dict[str, list[str]]) -> None:
        self._keys, self._routes = wanted["relation_keys"], wanted["routes"]
        self.member_ways: set[int] = set()

    def relation(self, relation: osmium.osm.Relation) -> bool:
        if relation.tags.get("route") in self._routes:
            self.member_ways.update(m.ref for m in relation.members if m.type == "w" and m.ref > 0)
            return False
        return not any(key in relation.tags for key in self._keys)


def convert(file_format: str, wanted: dict[str, list[str]], writers: list[Any]) -> None:
    """Roads go first, so that the parent need keep only the nodes that lie on them."""
    ways, relations = osmium.osm.WAY, osmium.osm.RELATION
    roads = osmium.filter.KeyFilter(*wanted["way_keys"])
    roads.enable_for(ways)
    likely = osmium.filter.KeyFilter("route", *wanted["relation_keys"])
    likely.enable_for(relations)
    chooser = RelationChooser(wanted)
    writer = _writer(WAY_FORMAT, writers)
    header_time = _copy(file_format, ways | relations, roads, likely, chooser, writer)
    if chooser.member_ways:
        _copy(file_format, ways, osmium.filter.IdFilter(chooser.member_ways), writer)
    writer.close()
    if header_time:
        os.write(1, f"#{''.join(header_time.split())}\n".encode())
    writer = _writer(NODE_FORMAT, writers)
    _copy(file_format, osmium.osm.NODE, writer)
    writer.close()


def _writer(output_format: str, writers: list[Any]) -> osmium.SimpleWriter:
    """`writers` keeps it alive, as a writer that has failed aborts the process when it is freed."""
    writers.append(
        writer := osmium.SimpleWriter(osmium.io.File("-", output_format), WRITER_BUFFER_BYTES)
    )
    return writer


def _copy(file_format: str, kinds: osmium.osm.osm_entity_bits, *handlers: Any) -> str:
    """One pass over the file. Returns the time of the map, if its header has it."""
    if file_format == "o5m":
        # Each object is coded relative to earlier ones, so none may be left undecoded.
        handlers = (osmium.filter.EntityFilter(kinds), *handlers)
        kinds = osmium.osm.OBJECT
    os.lseek(0, 0, os.SEEK_SET)
    spare_stdin = os.dup(0)  # libosmium closes what it has read
    reader = osmium.io.Reader(osmium.io.File("-", file_format), kinds)
    header = reader.header()
    if header.has_multiple_object_versions:
        os._exit(HISTORY)
    osmium.apply(reader, *handlers)
    reader.close()
    os.dup2(spare_stdin, 0)
    return header.get("osmosis_replication_timestamp")


def _end_with_parent() -> None:
    """A write to a dead parent fails on any system, but a long search may write nothing.

    osmium holds the GIL meanwhile, so no thread can keep watch. Instead the system is asked to
    send SIGIO when the far end of stderr closes; where that signal is not fatal, it is ignored.
    """
    if sys.platform != "win32":
        import fcntl

        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        with contextlib.suppress(OSError):
            fcntl.fcntl(2, fcntl.F_SETOWN, os.getpid())
            fcntl.fcntl(2, fcntl.F_SETFL, os.O_ASYNC)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    _end_with_parent()
    writers: list[Any] = []
    try:
        convert(sys.argv[1], json.loads(sys.argv[2]), writers)
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        os.write(2, str(error).encode(errors="replace"))
        os._exit(BAD_DATA)


if __name__ == "__main__":
    main()
