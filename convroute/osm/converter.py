"""The child process that turns the OSM file on its stdin into plain PBF on its stdout.

Usage: python -P converter.py FORMAT

It runs as a script and imports nothing of convroute, so that it starts quickly.
"""

import contextlib
import os
import signal
import sys

import osmium

# With `history`, deleted objects keep their mark, so that the decoder can refuse them.
OUTPUT_FORMAT = (
    "pbf,pbf_compression=none,add_metadata=version+timestamp,locations_on_ways=true,history=true"
)
WRITER_BUFFER_BYTES = 1 << 19

# Exit statuses, which `child.py` explains to the user.
BAD_DATA, HISTORY = 3, 4


def _end_with_parent() -> None:
    """A write to a dead parent fails on any system, but a long read may write nothing.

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
    try:
        reader = osmium.io.Reader(osmium.io.File("-", sys.argv[1]))
        header = reader.header()
        if header.has_multiple_object_versions:
            os._exit(HISTORY)
        output = osmium.io.File("-", OUTPUT_FORMAT)
        writer = osmium.SimpleWriter(output, WRITER_BUFFER_BYTES, header)
        osmium.apply(reader, writer)
        writer.close()
    except (RuntimeError, ValueError, IndexError, osmium.InvalidLocationError) as error:
        os.write(2, str(error).encode(errors="replace"))
        os._exit(BAD_DATA)  # a writer that has failed aborts the process in its destructor


if __name__ == "__main__":
    main()
