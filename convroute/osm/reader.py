"""The child process that turns the OSM file on its stdin into OPL on its stdout.

Usage: python -P reader.py FORMAT KEY...

It runs as a script and imports nothing of convroute, so that it starts quickly. No Python code
runs for each object, which would be the slowest step of a build.
"""

import contextlib
import os
import signal
import sys

import osmium

OUTPUT_FORMAT = "opl,add_metadata=version,locations_on_ways=true"
WRITER_BUFFER_BYTES = 1 << 19

# Exit statuses, which `child.py` explains to the user.
BAD_DATA, HISTORY = 3, 4


def convert(file_format: str, relation_keys: list[str], writer: osmium.SimpleWriter) -> None:
    """Roads go first, so that the parent need keep only the nodes that lie on them."""
    ways, relations = osmium.osm.WAY, osmium.osm.RELATION
    roads = osmium.filter.KeyFilter("highway", "route")
    roads.enable_for(ways)
    restrictions = osmium.filter.KeyFilter(*relation_keys)
    restrictions.enable_for(relations)
    _copy(file_format, ways | relations, roads, restrictions, writer)
    _copy(file_format, osmium.osm.NODE, writer)
    writer.close()


def _copy(
    file_format: str, kinds: osmium.osm.osm_entity_bits, *handlers: osmium.BaseHandler
) -> None:
    if file_format == "o5m":
        # Each object is coded relative to earlier ones, so none may be left undecoded.
        handlers = (osmium.filter.EntityFilter(kinds), *handlers)
        kinds = osmium.osm.OBJECT
    os.lseek(0, 0, os.SEEK_SET)
    spare_stdin = os.dup(0)  # libosmium closes what it has read
    reader = osmium.io.Reader(osmium.io.File("-", file_format), kinds)
    if reader.header().has_multiple_object_versions:
        os._exit(HISTORY)
    osmium.apply(reader, *handlers)
    reader.close()
    os.dup2(spare_stdin, 0)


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
    writer = osmium.SimpleWriter(osmium.io.File("-", OUTPUT_FORMAT), WRITER_BUFFER_BYTES)
    try:
        convert(sys.argv[1], sys.argv[2:], writer)
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        os.write(2, str(error).encode(errors="replace"))
        os._exit(BAD_DATA)  # a writer that has failed aborts the process in its destructor


if __name__ == "__main__":
    main()
