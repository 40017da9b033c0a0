"""Runs `converter.py`. In a process of its own, osmium can be stopped, and may crash."""

import os
import subprocess
import sys
from collections.abc import Generator
from pathlib import Path
from typing import IO

from convroute.osm.formats import Format
from convroute.osm.refusals import HISTORY, RefusedError, damaged

CHUNK_BYTES = 1 << 20

_CONVERTER = Path(__file__).with_name("converter.py")
# The converter's exit statuses. Importing them would bring osmium into this process.
_BAD_DATA, _HISTORY = 3, 4

# By default libosmium reads far ahead, which takes several times the memory and is no faster.
_OSMIUM_SETTINGS = {
    "OSMIUM_POOL_THREADS": "2",
    "OSMIUM_MAX_INPUT_QUEUE_SIZE": "4",
    "OSMIUM_MAX_OSMDATA_QUEUE_SIZE": "4",
    "OSMIUM_MAX_OUTPUT_QUEUE_SIZE": "8",
    "OSMIUM_MAX_WORK_QUEUE_SIZE": "4",
}
# These would fill the pipe for the converter's errors, which is emptied only at the end.
_NOISY_VARIABLES = ("PYTHONVERBOSE", "PYTHONPROFILEIMPORTTIME")


def convert_in_child(file: IO[bytes], file_format: Format) -> Generator[bytes, None, None]:
    """A seekable file as uncompressed PBF, in chunks."""
    with _start(file, file_format) as child:
        assert child.stdout is not None
        assert child.stderr is not None
        try:
            while chunk := child.stdout.read(CHUNK_BYTES):
                yield chunk
            _check_exit(child, child.stderr)
        finally:
            child.kill()
            child.wait()


def _start(file: IO[bytes], file_format: Format) -> subprocess.Popen[bytes]:
    # -P keeps the script's own folder off the module path.
    command = [sys.executable, "-P", str(_CONVERTER), file_format]
    file.flush()  # drops what was read ahead, as the child is about to move the shared position
    os.lseek(file.fileno(), 0, os.SEEK_SET)
    try:
        return subprocess.Popen(
            command, stdin=file, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=_environment()
        )
    except OSError as error:
        raise _stopped(f"it did not start: {error.strerror}") from None


def _environment() -> dict[str, str]:
    environment = _OSMIUM_SETTINGS | {
        name: value for name, value in os.environ.items() if name not in _NOISY_VARIABLES
    }
    # An empty or relative entry would let a file in the current folder pose as a module.
    folders = environment.get("PYTHONPATH", "").split(os.pathsep)
    environment["PYTHONPATH"] = os.pathsep.join(f for f in folders if Path(f).is_absolute())
    return environment


def _check_exit(child: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    status = child.wait()  # first, since a read would signal a converter that still lives
    message = errors.read().decode(errors="replace").strip()
    if status == _HISTORY:
        raise RefusedError(HISTORY)
    if status == _BAD_DATA:
        raise damaged(" ".join(message.split())[:200].rstrip("."))
    if status:
        ending = f"signal {-status}" if status < 0 else f"exit status {status}"
        raise _stopped(message.splitlines()[-1].strip() if message else ending)


def _stopped(cause: str) -> RefusedError:
    return RefusedError(
        f"could not be read, as the process that runs osmium failed ({cause}). "
        "Check that enough memory is free, and that `osmium fileinfo -e` can read the file."
    )
