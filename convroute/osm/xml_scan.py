"""Decides, far faster than parsing would, whether osmium reads an XML file rightly as it is.

A false alarm costs only time: the file is then rewritten by a real parser.
"""

import re
from typing import IO

from convroute.osm.temporary import BLOCK_BYTES
from convroute.osm.truncation import has_xml_ending

_ORDINARY_START = re.compile(
    rb"""(?:\xef\xbb\xbf)?
    (?:<\?xml \s+ version=.1\.0. (?:\s+ encoding=.(?i:utf-8).)? (?:\s+ standalone=\S+?)? \s* \?>)?
    \s* (?:<!--(?:[^-]|-[^-])*--> \s*)*
    <osm \s (?:[^>]*\s)? version=.0\.6["'] [^>]*>""",
    re.VERBOSE,
)

# Each starts with a fixed string, which lets the search skip ahead, so they are not joined.
_HAZARDS = (
    re.compile(
        rb"""<(?!
          /
        | nd\sref=
        | (?:node|way|relation)\s (?:id=|[^>]*\sid=)
        # libosmium drops children that alternate with tags, and refuses very long tags
        | tag\s[^<]{0,1000}+ (?:\Z | <(?!nd|member|/tag|!--))
        # Overpass puts geometry inside members
        | member\s[^<]*+ (?:\Z | <(?!nd|!--))
        | bounds\s | note> | meta\s | !--
        )""",
        re.VERBOSE,
    ),
    re.compile(rb"""action\s*=\s*["']delete"""),
    re.compile(rb"""visible\s*=\s*["'](?!true)"""),
    re.compile(rb"""timestamp=["'](?![-0-9]{10}T[:0-9]{8}Z)"""),
)


def is_ordinary_xml(file: IO[bytes], head: bytes) -> bool:
    """Whether the file is whole, in UTF-8, and free of all that osmium refuses or misreads."""
    start = _ORDINARY_START.match(head)
    if not start or not has_xml_ending(file):
        return False
    file.seek(start.end())
    overlap = b""
    while block := file.read(BLOCK_BYTES):
        text = overlap + block
        whole_elements = text[: max(text.rfind(b"<"), 0)]
        # Some hazards span two elements, so the last whole one is searched again with the next.
        overlap = text[max(whole_elements.rfind(b"<"), 0) :]
        if len(overlap) > BLOCK_BYTES or _has_hazard(whole_elements):
            return False
    return True


def _has_hazard(text: bytes) -> bool:
    try:
        text.decode()
    except UnicodeDecodeError:
        return True
    return any(hazard.search(text) for hazard in _HAZARDS)
