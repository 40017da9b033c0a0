"""Bytes to lines of text, a block at a time, never reading ahead of what has arrived."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator

from convroute.errors import InputError, UsageError
from convroute.limits import MAX_LINE_CHARS

Warn = Callable[[str], None]

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Which of the first four bytes are zero when unmarked text begins with Latin letters.
_ZERO_PATTERNS: dict[tuple[bool, ...], str] = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_UNDECODED = re.compile("[\ud800-\udfff]")
_UNDECODED_AS_CP1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}
_MARK_UNDECODED = "convroute.mark"
codecs.register_error(_MARK_UNDECODED, lambda error: ("\udcff", getattr(error, "end", 0)))


def detect_encoding(head: bytes, named: str | None = None) -> str | None:
    """Return the encoding shown by a byte-order mark, else `named`, else that of wide text."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    wide = _ZERO_PATTERNS.get(tuple(byte == 0 for byte in head[:4]))
    if named in ("utf-16", "utf-32"):  # Python reads these only with a mark
        return wide or f"{named}-le"
    return named or wide


def check_encoding(encoding: str) -> str:
    """Return Python's name for a text encoding, or raise UsageError."""
    try:
        "a".encode(encoding).decode(encoding, _MARK_UNDECODED)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise UsageError(
            f"{encoding[:40]!r} is not a known encoding. "
            "Give --encoding a name such as utf-8, cp1252, cp1251 or shift_jis."
        ) from None


def read_lines(
    blocks: Iterable[bytes], name: str, encoding: str | None, warn: Warn
) -> Iterator[list[str]]:
    """Yield the lines that each block completes, without their ends.

    With no encoding, bytes that are not UTF-8 are read as Windows-1252, with one warning.
    """
    next_row = 1
    warned = False
    for lines in _split_lines(_decode(blocks, encoding)):
        whole = "".join(lines)
        suspect = len(whole) > MAX_LINE_CHARS or "\0" in whole
        if suspect or (not whole.isascii() and _UNDECODED.search(whole)):
            for index, line in enumerate(lines):
                if fault := _fault_in(line, encoding):
                    yield lines[:index]
                    raise InputError(f"{name}, row {next_row + index}: {fault}")
                if _UNDECODED.search(line):
                    lines[index] = line.translate(_UNDECODED_AS_CP1252)
                    if not warned:
                        warned = True
                        warn(
                            f"{name}, row {next_row + index} is not UTF-8, so it is read as "
                            "Windows-1252. If names look wrong, give the code page with --encoding."
                        )
        if "\ufeff" in whole or "\x1a" in whole:
            # Joined files keep each one's byte-order mark, and DOS ends a file with Ctrl-Z.
            lines[:] = [line.strip("\ufeff\x1a") for line in lines]
        next_row += len(lines)
        yield lines


def _fault_in(line: str, encoding: str | None) -> str | None:
    if len(line) > MAX_LINE_CHARS:
        return f"the line is longer than {MAX_LINE_CHARS:,} characters. Give one row to a line."
    if "\0" in line:
        return "this is not text. Save the list as CSV or .xlsx, or give its --encoding."
    if encoding is not None and _UNDECODED.search(line):
        return f"this is not valid {encoding}. Check --encoding, or save the list as UTF-8."
    return None


def _decode(blocks: Iterable[bytes], encoding: str | None) -> Iterator[str]:
    # Bad bytes are marked rather than raised, so that the message can name their row.
    errors = _MARK_UNDECODED if encoding else "surrogateescape"
    decoder = codecs.getincrementaldecoder(encoding or "utf-8")(errors)
    try:
        for block in blocks:
            yield decoder.decode(block)
        yield decoder.decode(b"", final=True)
    except UnicodeError:  # stateful codecs raise some faults past the handler
        yield "\udcff"


def _split_lines(texts: Iterable[str]) -> Iterator[list[str]]:
    unfinished = ""
    after_cr = False
    for text in filter(None, texts):
        # A CR ends its line at once: waiting to see whether LF follows would stall a pipe.
        rest = text.removeprefix("\n") if after_cr else text
        after_cr = text.endswith("\r")
        lines = (unfinished + rest.replace("\r\n", "\n").replace("\r", "\n")).split("\n")
        unfinished = "" if len(lines[-1]) > MAX_LINE_CHARS else lines.pop()
        if lines:
            yield lines
    if unfinished:
        yield [unfinished]
