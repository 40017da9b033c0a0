"""Temporary copies of a map, made when the original cannot be read as it is."""

import bz2
import codecs
import contextlib
import gzip
import lzma
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from io import BufferedIOBase
from typing import IO

from convroute.osm.refusals import CUT_SHORT, RefusedError, damaged

BLOCK_BYTES = 1 << 20

Decompressor = Callable[[IO[bytes]], BufferedIOBase]
_DECOMPRESSORS: dict[bytes, Decompressor] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


def temporary_copy(content: Iterable[bytes]) -> IO[bytes]:
    """A file without a name, so that it vanishes even if the process is killed."""
    with _temporary_folder_errors():
        copy = tempfile.TemporaryFile()  # noqa: SIM115 - the caller closes it
    try:
        for block in content:
            with _temporary_folder_errors():
                copy.write(block)
                copy.flush()
    except BaseException:
        with contextlib.suppress(OSError):  # closing repeats a write that failed
            copy.close()
        raise
    return copy


def blocks(file: IO[bytes] | BufferedIOBase) -> Iterator[bytes]:
    """The rest of a file."""
    while block := file.read(BLOCK_BYTES):
        yield block


def decompressor(head: bytes) -> Decompressor | None:
    """What opens the compressed file that starts with these bytes, if it is one."""
    return next((opens for magic, opens in _DECOMPRESSORS.items() if head.startswith(magic)), None)


def decompressed_blocks(file: IO[bytes], opens: Decompressor) -> Iterator[bytes]:
    file.seek(0)
    try:
        with opens(file) as content:
            yield from blocks(content)
    except EOFError:
        raise RefusedError(CUT_SHORT) from None
    except (OSError, zlib.error, lzma.LZMAError) as error:
        raise damaged(f"it cannot be decompressed: {error}") from None


def decoded_blocks(file: IO[bytes], encoding: str) -> Iterator[str]:
    """The whole of a text file. Bytes outside the encoding are refused, never guessed at."""
    file.seek(0)
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for block in blocks(file):
            text = decoder.decode(block)
            line += text.count("\n")
            yield text
    except UnicodeDecodeError as error:
        line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
        raise RefusedError(
            f"has bytes on line {line} that are not {encoding.upper().removesuffix('-SIG')} text. "
            "Save it as UTF-8."
        ) from None
    if decoder.getstate()[0]:
        raise RefusedError(CUT_SHORT)


@contextlib.contextmanager
def _temporary_folder_errors() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        folder = tempfile.tempdir or "the temporary folder"
        raise RefusedError(
            f"needs a temporary copy, which cannot be written to {folder}: {error.strerror}. "
            "Free some space there, or set TMPDIR to a folder with more."
        ) from None
