"""Writing a graph file. The same sections and facts always give the same bytes."""

import json
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from convroute.atomic import check_writable, replacing
from convroute.errors import InputError, OutputError
from convroute.graph import layout

_CODES = layout.KNOWN_SECTIONS


def stored(sections: dict[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    """The sections in the file's types. It empties `sections` as it goes, to save memory."""
    narrowed = {}
    for name in list(sections):
        values, kind = sections.pop(name), np.dtype("<" + _CODES[name])
        if len(values) and values.max() > np.iinfo(kind).max:
            raise InputError("The map is too large for a graph file. Take a part, with --clip.")
        narrowed[name] = np.ascontiguousarray(values, kind)
    return narrowed


def check_replaceable(path: Path) -> None:
    """Refuse, before any work is done, a target that is not a graph or cannot be written."""
    try:
        if path.exists() and not (path.is_file() and _begins_as_graph(path)):
            raise OutputError(f"{path} exists and is not a convroute graph. Give another with -o.")
    except OSError as error:
        raise OutputError(
            f"Cannot replace {path}: {error.strerror}. Give another with -o."
        ) from None
    check_writable(path)


def _begins_as_graph(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(layout.MAGIC)) in (layout.MAGIC, b"")  # empty, as mktemp makes it


def write_graph(path: Path, sections: Mapping[str, NDArray[Any]], facts: Mapping[str, Any]) -> None:
    """`sections` are as `stored` returns them."""
    text = np.frombuffer(json.dumps(facts, separators=(",", ":")).encode(), np.uint8)
    arrays = {layout.FACTS: text, **sections}
    ordered = {name: arrays[name] for name in _CODES if name in arrays}
    table, offset = b"", layout.HEADER.size + len(ordered) * layout.ENTRY.size
    for name, values in ordered.items():
        checksum = zlib.crc32(values.data)
        table += layout.ENTRY.pack(
            name.encode(), _CODES[name].encode(), checksum, offset, values.nbytes
        )
        offset += values.nbytes + -values.nbytes % layout.ALIGNMENT
    rest = layout.HEADER.pack(b"", 0, 0, offset, len(ordered))[layout.CHECKSUM_END :] + table
    header = layout.HEADER.pack(
        layout.MAGIC, layout.VERSION, zlib.crc32(rest), offset, len(ordered)
    )
    with replacing(path) as file:
        file.write(header + table)
        for values in ordered.values():
            file.write(values.data)
            file.write(bytes(-values.nbytes % layout.ALIGNMENT))
