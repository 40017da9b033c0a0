"""Rewrites the XML of editors, Overpass and scripts as the plain UTF-8 XML that osmium reads."""

import codecs
import re
from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from convroute.osm.formats import marked_encoding
from convroute.osm.refusals import CHANGES, CUT_SHORT, HISTORY, WANTED, RefusedError, damaged
from convroute.osm.temporary import decoded_blocks

_CHILDREN = {
    "osm": {"node", "way", "relation"},
    "node": {"tag"},
    "way": {"tag", "nd"},
    "relation": {"tag", "member"},
}
_REQUIRED_ATTRIBUTES = {
    "node": ("id",),
    "way": ("id",),
    "relation": ("id",),
    "nd": ("ref",),
    "member": ("type", "ref"),
    "tag": (),
}
_KEPT_ATTRIBUTES = frozenset({"id", "version", "lat", "lon", "ref", "type", "role", "k", "v"})
_NUMBERS = frozenset({"id", "version", "lat", "lon", "ref"})
# Left out with all that they hold: headers, Overpass's extras and JOSM's changeset tags.
_SKIPPED = frozenset(
    {"bounds", "bound", "bbox", "note", "meta", "remark", "center", "area", "count", "changeset"}
)
_MAX_TAG_BYTES = 1_024  # libosmium's limit, four times the length that OSM allows

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([-\w.:]+)["']""")
_ESCAPES = str.maketrans({character: f"&#{ord(character)};" for character in '&<"\t\r\n'})
_TIMESTAMP = re.compile(
    r"20\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])T[0-2]\d:[0-5]\d:[0-5]\dZ"
)
_NEEDS_CARE = re.compile(r'[&<"\s]').search
_CUT_SHORT_ERRORS = {
    expat.errors.codes[expat.errors.XML_ERROR_NO_ELEMENTS],
    expat.errors.codes[expat.errors.XML_ERROR_UNCLOSED_TOKEN],
}


def rewritten_xml_blocks(file: IO[bytes], head: bytes) -> Iterator[bytes]:
    rewriter = _Rewriter()
    yield b'<osm version="0.6">\n'
    for text in decoded_blocks(file, _encoding(head)):
        yield rewriter.feed(text)
    yield rewriter.feed("", is_last=True) + b"</osm>\n"


def _encoding(head: bytes) -> str:
    """An editor that re-encodes a file leaves its declaration, so the bytes have the last word."""
    if marked := marked_encoding(head):
        return marked
    declared = _DECLARED_ENCODING.match(head)
    name = declared[1].decode() if declared else "utf-8"
    try:
        is_like_ascii = b"<?xml ".decode(name, "replace") == "<?xml "
    except (LookupError, UnicodeError):
        raise RefusedError(f"declares the unknown encoding {name}. Save it as UTF-8.") from None
    return codecs.lookup(name).name if is_like_ascii else "utf-8"


class _Rewriter:
    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.EntityDeclHandler = self._refuse_entity
        self._has_begun = False
        self._leading_lines = 0
        self._is_from_josm = False
        self._open: list[str] = []
        self._skipped_depth = 0
        self._remark: list[str] = []
        self._tags: list[str] = []  # held back, since libosmium needs them in one run
        self._output: list[str] = []

    def feed(self, text: str, is_last: bool = False) -> bytes:
        """Takes the next piece of the file, and gives the output that it completes."""
        if not self._has_begun:
            # XML forbids anything before its declaration.
            stripped = text.lstrip("\ufeff \t\r\n")
            self._leading_lines += text.count("\n") - stripped.count("\n")
            self._has_begun = bool(stripped)
            text = stripped
        try:
            self._parser.Parse(text, is_last)
        except expat.ExpatError as error:
            if error.code in _CUT_SHORT_ERRORS:
                raise RefusedError(CUT_SHORT) from None
            raise self._damaged(f"bad XML: {expat.ErrorString(error.code)}") from None
        output, self._output = self._output, []
        return "".join(output).encode()

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if self._skipped_depth:
            self._skipped_depth += 1
        elif not self._open:
            self._start_root(name, attributes)
        elif self._is_skipped(name, attributes):
            self._skipped_depth = 1
            if name == "remark":
                self._parser.CharacterDataHandler = self._remark.append
        else:
            self._check(name, attributes)
            self._open.append(name)
            if name != "tag":
                self._output.append(_start_tag(name, attributes))
            elif max(map(len, map(str.encode, attributes.values())), default=0) <= _MAX_TAG_BYTES:
                self._tags.append(_start_tag(name, attributes))

    def _end(self, name: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
            if name == "remark":
                self._end_remark()
        elif self._open.pop() in _CHILDREN["osm"]:
            self._output += [*self._tags, f"</{name}>\n"]
            self._tags.clear()

    def _start_root(self, name: str, attributes: dict[str, str]) -> None:
        if name in ("osmChange", "osmAugmentedDiff"):
            raise RefusedError(CHANGES)
        if name != "osm":
            raise RefusedError(f"is XML whose root element is <{name}>, not <osm>. {WANTED}")
        if (version := attributes.get("version")) != "0.6":
            found = f"version {version!r}" if version else "no version"
            raise RefusedError(f'has {found} on its <osm> element. Only version="0.6" can be read.')
        self._is_from_josm = attributes.get("generator", "").startswith("JOSM")
        self._open.append(name)

    def _is_skipped(self, name: str, attributes: dict[str, str]) -> bool:
        if name in _SKIPPED or self._open[-1] == "member" or attributes.get("action") == "delete":
            return True
        if attributes.get("visible", "").lower() != "false":
            return False
        # JOSM keeps what others have deleted on the server since, but never two versions.
        if not self._is_from_josm:
            raise RefusedError(HISTORY)
        return True

    def _check(self, name: str, attributes: dict[str, str]) -> None:
        parent = self._open[-1]
        if name not in _CHILDREN.get(parent, ()):
            if parent == "osm" and name in ("action", "create", "modify", "delete"):
                raise RefusedError(CHANGES)
            raise self._damaged(f"<{name}> does not belong in <{parent}>")
        if name == "nd" and "lat" in attributes and "ref" not in attributes:
            raise RefusedError(
                "has ways without node ids, so its roads cannot be joined. "
                "End the Overpass query with `out body geom;`."
            )
        for attribute in _REQUIRED_ATTRIBUTES[name]:
            if attribute not in attributes:
                raise self._damaged(f"<{name}> has no {attribute}")

    def _end_remark(self) -> None:
        self._parser.CharacterDataHandler = None
        remark = " ".join("".join(self._remark).split())
        self._remark.clear()
        if "error" in remark.lower():
            raise RefusedError(
                f"is incomplete, as Overpass stopped early ({remark[:200]}). "
                "Ask for a smaller area, or raise the query's [timeout:] or [maxsize:]."
            )

    def _refuse_entity(self, name: str, *_details: object) -> None:
        raise self._damaged(f"it defines the XML entity {name}")

    def _damaged(self, cause: str) -> RefusedError:
        return damaged(f"line {self._leading_lines + self._parser.CurrentLineNumber}: {cause}")


def _start_tag(name: str, attributes: dict[str, str]) -> str:
    text = "<" + name
    for key, value in attributes.items():
        if key in _KEPT_ATTRIBUTES:
            if _NEEDS_CARE(value):  # few values do, and escaping is slow
                kept = value.strip() if key in _NUMBERS else value
                text += f' {key}="{kept.translate(_ESCAPES)}"'
            else:
                text += f' {key}="{value}"'
        elif key == "timestamp" and name == "way" and _TIMESTAMP.fullmatch(value):
            text += f' {key}="{value}"'
    return text + (">" if name in _CHILDREN else "/>")
