"""A private, checked copy of the graph file, which follows the file as it is rebuilt.

The workers map the copy. Had they mapped the file itself, a `cp` over it would change it under
their searches, and a damaged replacement could not be kept out.
"""

import shutil
from pathlib import Path

from convroute.errors import GraphError, OutputError
from convroute.graph.reading import GraphFile
from convroute.routing.engine import Engine

Stamp = tuple[int, int, int, int]


def stamp_of(path: Path) -> Stamp | None:
    """What changes when a file is replaced or written to; None if it is missing."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


class Snapshot:
    """`path` is only ever replaced whole. Raises GraphError or OutputError."""

    def __init__(self, source: str, folder: Path) -> None:
        self.source, self.path = Path(source), folder / "served"
        self._taken = self._seen = stamp_of(self.source)
        self._take()

    def refresh(self) -> bool:
        """Take the source anew if it has changed, and then stayed so since the last call.

        Returns whether it did. It raises once for each faulty version, and keeps the copy it has.
        """
        before, self._seen = self._seen, stamp_of(self.source)
        if self._seen != before or self._seen == self._taken:
            return False
        self._taken = self._seen
        self._take()
        return True

    def _take(self) -> None:
        if not self.source.is_file():
            GraphFile(str(self.source))  # to raise what every command would
        incoming = self.path.with_name("incoming")
        try:
            shutil.copyfile(self.source, incoming)
            Engine(str(incoming)).file.check()
            incoming.replace(self.path)
        except OSError as error:
            raise OutputError(
                f"Cannot copy {self.source} to {incoming.parent}: {error.strerror}. "
                "Check its rights, or set TMPDIR to a folder with room for it."
            ) from None
        except GraphError as error:
            raise GraphError(str(error).replace(str(incoming), str(self.source))) from None
        finally:
            incoming.unlink(missing_ok=True)
