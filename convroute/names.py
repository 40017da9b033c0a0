"""Signage, which holds what the signs say of a road, and the folding by which names are found."""

import unicodedata
from typing import NamedTuple

SEPARATOR = "\x1f"

# Letters that Unicode does not split into a base and an accent, and marks that typists vary.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("-‐‑–—.,/()", " ")
    | dict.fromkeys("'’ʼ`", "")
)
# Accents of Latin, Greek and Cyrillic, and the optional vowel points of Hebrew and Arabic.
# In other scripts a combining mark makes another word.
_ACCENTS = dict.fromkeys([*range(0x300, 0x370), *range(0x591, 0x5BE), *range(0x64B, 0x660)])


class Signage(NamedTuple):
    name: str = ""
    ref: str = ""
    destination: str = ""
    destination_backward: str = ""
    exit_number: str = ""

    def encode(self) -> bytes:
        return SEPARATOR.join(self).rstrip(SEPARATOR).encode()

    @classmethod
    def decode(cls, stored: bytes) -> "Signage":
        return cls(*stored.decode(errors="replace").split(SEPARATOR)[: len(cls._fields)])


def fold(name: str) -> str:
    """The name without case, accents or punctuation. A graph file's signage is sorted by it."""
    if not name.isascii():
        name = unicodedata.normalize("NFKD", name).translate(_ACCENTS)
    return " ".join(name.casefold().translate(_PLAIN).split())
