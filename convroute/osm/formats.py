"""Tells what a file is from its first bytes, whatever its name."""

import codecs
import re
from typing import Literal

from convroute.osm.refusals import CHANGES, CUT_SHORT, WANTED, RefusedError

# The names are libosmium's.
Format = Literal["pbf", "xml", "opl", "o5m"]

HEAD_BYTES = 65_536

_PBF_START = b"\x0a\x09OSMHeader"  # after four bytes of length
_O5M_START = b"\xff\xe0\x04o5m2"
_OPL_START = re.compile(r"(?:#[^\r\n]*[\r\n]\s*)*[nwr]-?[0-9]+(?:[ \t]+[vdctiuTxyNM]|\s*[\r\n])")
_XML_START = re.compile(r"<[?!\w]")

_UNPACK = "Unpack it, and give the OSM file inside."
_FOREIGN_BYTES = {
    rb"\xff\xe0\x04o5c2": CHANGES,
    rb"CONVROUT": f"is a convroute graph, which is already built. {WANTED}",
    rb"PK(?:\x03\x04|\x05\x06)": f"is a zip archive. {_UNPACK}",
    rb"7z\xbc\xaf": f"is a 7z archive. {_UNPACK}",
    rb".{257}ustar(?:\0|  \0)": f"is a tar archive. {_UNPACK}",
    rb"\x28\xb5\x2f\xfd": "is compressed with zstd. Unpack it with `zstd -d`.",
    rb"\0\0\x27\x0a": f"is a shapefile. {WANTED}",
    rb"SQLite format 3": f"is a GeoPackage or another SQLite database. {WANTED}",
    rb"\0{16}": CUT_SHORT,  # some downloaders reserve the space first
}
_FOREIGN_TEXT = {
    r"\Z": "is empty. Download or export the map again.",
    r"(?:<[?!][^>]*>\s*)*<(?:!doctype html|html|head|body|title|h1)\b": (
        "is an HTML page, probably a server's error message. "
        "Open it in a browser to see what went wrong, then download the map again."
    ),
    r'\{.*"(?:osm3s|elements)"': (
        "is Overpass JSON, which cannot be read. Run the query again with [out:xml]."
    ),
    r'\{\s*"|\[\s*\{': f"is JSON or GeoJSON. {WANTED}",
    r"version https://git-lfs": "is a Git LFS pointer. Fetch the map itself with `git lfs pull`.",
}

# UTF-32 comes first because its little-endian marks start like those of UTF-16.
_UNICODE_MARKS = {
    rb"\xff\xfe\0\0|\0\0\xfe\xff": "utf-32",
    rb"\xff\xfe|\xfe\xff": "utf-16",
    re.escape(codecs.BOM_UTF8): "utf-8-sig",
    rb"(?:[^\0]\0\0\0){2}": "utf-32-le",
    rb"(?:\0\0\0[^\0]){2}": "utf-32-be",
    rb"(?:[^\0]\0){2}": "utf-16-le",
    rb"(?:\0[^\0]){2}": "utf-16-be",
}


def detect_format(head: bytes) -> Format:
    """The format of the uncompressed file that starts with these bytes."""
    if head[4:].startswith(_PBF_START):
        return "pbf"
    if head.startswith(_O5M_START):
        return "o5m"
    if _ends_within_signature(head):
        raise RefusedError(CUT_SHORT)
    for signature, refusal in _FOREIGN_BYTES.items():
        if re.match(signature, head, re.DOTALL):
            raise RefusedError(refusal)
    return _text_format(head.decode(marked_encoding(head) or "utf-8", "replace"))


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the pattern of zero bytes, gives away."""
    return next((name for mark, name in _UNICODE_MARKS.items() if re.match(mark, head)), None)


def _ends_within_signature(head: bytes) -> bool:
    is_pbf = head.startswith(b"\0") and not any(head[:3]) and _PBF_START.startswith(head[4:])
    return is_pbf or (head != b"" and _O5M_START.startswith(head))


def _text_format(text: str) -> Format:
    text = text.lstrip("\ufeff \t\r\n")
    for start, refusal in _FOREIGN_TEXT.items():
        if re.match(start, text, re.DOTALL | re.IGNORECASE):
            raise RefusedError(refusal)
    if _XML_START.match(text):
        return "xml"
    if _OPL_START.match(text):
        return "opl"
    first_words = text.splitlines()[0][:40]
    is_legible = first_words.isprintable() and "\ufffd" not in first_words
    quote = f": it starts with {first_words!r}" if is_legible else ""
    raise RefusedError(f"is not an OSM file{quote}. {WANTED}")
