"""Tags and relations, decoded from OPL."""

import re
from typing import NamedTuple

_ESCAPE = re.compile(r"%([0-9a-f]+)%")


class Member(NamedTuple):
    kind: str  # "n", "w" or "r"
    osm_id: int
    role: str


class Relation(NamedTuple):
    version: int
    tags: dict[str, str]
    members: list[Member]


def parse_tags(text: bytes) -> dict[str, str]:
    """The tags in `key=value,key=value`."""
    pairs = (tag.partition("=") for tag in text.decode(errors="replace").split(",") if tag)
    return {_unescape(key): _unescape(value) for key, _, value in pairs}


def parse_relation(line: bytes) -> tuple[int, Relation]:
    """The id and the relation in `r1 v2 dV Tkey=value Mw3@from,n4@via`."""
    name, version, *_, tags, members = line.split(b" ")
    parts = (part.partition("@") for part in members[1:].decode(errors="replace").split(","))
    listed = [Member(ref[0], int(ref[1:]), _unescape(role)) for ref, _, role in parts if ref]
    return int(name[1:]), Relation(int(version[1:]), parse_tags(tags[1:]), listed)


def _unescape(text: str) -> str:
    return _ESCAPE.sub(_character, text) if "%" in text else text


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return "\ufffd" if code > 0x10FFFF or 0xD800 <= code < 0xE000 else chr(code)
