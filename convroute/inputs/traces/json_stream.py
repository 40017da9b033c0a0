"""The features of GeoJSON one by one, so that a collection need never be in memory."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from convroute.errors import InputError

_GAP = re.compile(r"[\s,\ufeff\x1a\x1e]*")


class Feature(NamedTuple):
    number: int  # in the file, from 1
    geometry: Any  # unchecked
    properties: dict[str, Any]
    id: object
    crs: object  # the `crs` member of its collection, if that came first


class _Text:
    """JSON text that arrives in pieces."""

    def __init__(self, pieces: Iterator[str], name: str) -> None:
        self._pieces, self._name = pieces, name
        self._text, self._at, self._decoder = "", 0, json.JSONDecoder()

    def peek(self) -> str:
        """The next character that is no space or comma, or nothing at the end."""
        while True:
            gap = _GAP.match(self._text, self._at)
            self._at = gap.end() if gap else self._at
            if self._at < len(self._text) or not self._read(1):
                return self._text[self._at : self._at + 1]

    def take(self, mark: str) -> bool:
        is_there = self.peek() == mark
        self._at += is_there
        return is_there

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = self._decoder.raw_decode(self._text, self._at)
            except (ValueError, RecursionError) as error:
                # Doubling keeps the parsing of a long value linear.
                if not self._read(len(self._text) - self._at):
                    raise self.invalid(getattr(error, "msg", "it is nested too deeply")) from None
                continue
            is_cut = isinstance(value, int | float) and not self._text[end:].strip(".eE+-")
            if not (is_cut and self._read(1)):
                self._at = end
                return value

    def invalid(self, cause: str) -> InputError:
        return InputError(
            f"{self._name} is not valid GeoJSON ({cause}). Give lines or points, GPX or CSV."
        )

    def _read(self, least: int) -> bool:
        pieces, size = [self._text[self._at :]], 0
        while size < max(least, 1) and (piece := next(self._pieces, None)) is not None:
            pieces.append(piece)
            size += len(piece)
        if size:
            self._text, self._at = "".join(pieces), 0
        return size > 0


def features_in(pieces: Iterator[str], name: str) -> Iterator[Feature]:
    """From collections, features or bare geometries: one, one after another, or in a list."""
    text = _Text(pieces, name)
    for number, (item, crs) in enumerate(_items(text), 1):
        if not isinstance(item, dict) or "type" not in item:
            raise text.invalid(f"item {number} has no type")
        properties = item.get("properties")
        geometry = item.get("geometry") if item["type"] == "Feature" else item
        properties = properties if isinstance(properties, dict) else {}
        yield Feature(number, geometry, properties, item.get("id"), crs)


def _items(text: _Text) -> Iterator[tuple[Any, object]]:
    while text.peek():
        if text.take("[") or text.take("]"):
            continue
        if not text.take("{"):
            raise text.invalid("an object is expected")
        members: dict[str, Any] = {}
        while not text.take("}"):
            key = text.value()
            if not isinstance(key, str) or not text.take(":"):
                raise text.invalid("a key is expected")
            if key == "features" and text.take("["):
                members[key] = None
                while not text.take("]"):
                    yield text.value(), members.get("crs")
            else:
                members[key] = text.value()
        if "features" not in members:
            yield members, members.get("crs")
