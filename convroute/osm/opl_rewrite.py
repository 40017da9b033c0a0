"""Checks an OPL file, and rewrites the forms of it that osmium refuses."""

import re
from collections.abc import Iterator
from typing import IO

from convroute.osm.formats import marked_encoding
from convroute.osm.refusals import HISTORY, RefusedError
from convroute.osm.temporary import decoded_blocks

# OPL escapes the spaces within tags, so this can only be the field that marks a deletion.
_DELETED_FIELD = " dD"

_WITH_METADATA = re.compile(r"[nwr]-?[0-9]+ v[0-9]+ d[VD] ")
_INDENT = re.compile(r"\n[ \t]+")
_NODE_LIST = re.compile(r" N\S+")
# osmium writes this for a way's node without a location, but cannot read it back.
_NO_LOCATION = "xy"


def is_ordinary_opl(file: IO[bytes], head: bytes) -> bool:
    """Whether osmium reads the file as it is. History and files cut short are refused."""
    is_ordinary = marked_encoding(head) is None
    for lines in _whole_lines(file, head):
        if _DELETED_FIELD in lines:
            raise RefusedError(HISTORY)
        # Programs, known by the metadata they write, end every line. People often do not.
        if not lines.endswith("\n") and _WITH_METADATA.match(lines):
            raise RefusedError(
                "stops within its last line, so it seems to be cut short. "
                "Download it again or, if it is whole, end it with a line break."
            )
        is_ordinary = is_ordinary and _cleaned(lines) == lines
    return is_ordinary


def rewritten_opl_blocks(file: IO[bytes], head: bytes) -> Iterator[bytes]:
    return (_cleaned(lines).encode() for lines in _whole_lines(file, head))


def _whole_lines(file: IO[bytes], head: bytes) -> Iterator[str]:
    """Blocks of whole lines, then whatever follows the last line break."""
    unfinished: list[str] = []
    for text in decoded_blocks(file, marked_encoding(head) or "utf-8"):
        lines, line_break, rest = text.replace("\r", "\n").rpartition("\n")
        if line_break:
            yield "".join([*unfinished, lines, line_break])
            unfinished.clear()
        unfinished.append(rest)
    yield "".join(unfinished)


def _cleaned(lines: str) -> str:
    lines = _INDENT.sub("\n", lines.lstrip(" \t"))
    return _NODE_LIST.sub(lambda nodes: nodes[0].replace(_NO_LOCATION, ""), lines)
