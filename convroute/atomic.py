"""Files that are written whole or not at all."""

import glob
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from convroute.errors import OutputError

_PARTIAL = ".partial"


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, then rename. Readers of the old file keep the old file."""
    with _explained(path):
        if _is_stream(path):
            with path.open("ab") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))  # a symbolic link stays one
        with _partial(target) as (partial, file):
            yield file
            file.flush()
            os.fsync(file.fileno())
            if target.exists():
                partial.chmod(target.stat().st_mode & 0o777)
            if sys.platform == "win32":
                file.close()
            partial.replace(target)


def check_writable(path: Path) -> None:
    """Fail now rather than after long work, and clear what killed writers left."""
    with _explained(path):
        if path.is_dir():
            raise OutputError(f"{path} is a folder. Give the name of a file.")
        if not _is_stream(path):
            with _partial(Path(os.path.realpath(path))):
                pass


def _is_stream(path: Path) -> bool:
    """A pipe or a device, such as /dev/stdout, cannot be replaced and is simply written to."""
    is_descriptor = str(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))  # even if a file's
    return is_descriptor or (path.exists() and not path.is_file())


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(
            f"Cannot write {path}: {error.strerror}. Check the folder, its rights and free space."
        ) from None


@contextmanager
def _partial(target: Path) -> Iterator[tuple[Path, BinaryIO]]:
    stem = f".{target.name[:50]}."
    for litter in target.parent.glob(f"{glob.escape(stem)}{'[0-9a-f]' * 8}{_PARTIAL}"):
        with suppress(OSError):
            with litter.open("rb") as old:
                _lock(old)
            litter.unlink()
    partial = target.with_name(f"{stem}{os.urandom(4).hex()}{_PARTIAL}")
    try:
        with partial.open("xb") as file:
            with suppress(OSError):  # some network file systems have no locks
                _lock(file)
            yield partial, file
    finally:
        with suppress(OSError):
            partial.unlink()


def _lock(file: BinaryIO) -> None:
    """Raise OSError if a live writer holds the file. On Windows, being open is lock enough."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
