"""Grow a country-sized file, with all its buildings, from a small extract that has everything.

Each copy has ids of its own and lies a whole number of degrees east of the last, so the copies
are not joined by any road. The result is synthetic: say so beside any figure.
"""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

import osmium

_ID = re.compile(rb"(?m)(^| [NM]|,)([nwr])(\d+)(?=[ ,@\n])")
_DEGREES_EAST = re.compile(rb" x(-?\d+)")
_COPY = b"\0"  # stands for the number of the copy, which leads each id
_ID_DIGITS = 7


def write_copies(source: Path, count: int, output: Path) -> None:
    with osmium.SimpleWriter(output, overwrite=True) as writer:
        for text in _renumbered(source):
            degrees = {int(found) for found in _DEGREES_EAST.findall(text)}
            for copy in range(count):
                moved = text.replace(_COPY, b"%d" % (copy + 1)).replace(b" x", b" X")
                for old in degrees:
                    new = (old + copy * len(degrees) + 180) % 360 - 180
                    moved = moved.replace(b" X%d." % old, b" x%d." % new)
                buffer = osmium.io.FileBuffer(moved.replace(b" X", b" x"), "opl")
                osmium.apply(osmium.io.Reader(buffer), writer)


def _renumbered(source: Path) -> list[bytes]:
    """The nodes, the ways and the relations as OPL. Ids keep their order, and have gaps."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "map.opl"
        with osmium.SimpleWriter(osmium.io.File(path, "opl,add_metadata=false")) as writer:
            osmium.apply(osmium.io.Reader(source), writer)
        text = path.read_bytes()
    ids = sorted({int(match[3]) for match in _ID.finditer(text)})
    spacing = 10**_ID_DIGITS // len(ids)
    number = {old: b"%0*d" % (_ID_DIGITS, i * spacing) for i, old in enumerate(ids)}
    text = _ID.sub(lambda match: match[1] + match[2] + _COPY + number[int(match[3])], text)
    lines = text.splitlines(keepends=True)
    return [b"".join(line for line in lines if line[0] == kind) for kind in b"nwr"]
