"""From a name to the key by which it is found. The build and the look-up must agree on this."""

from collections.abc import Sequence
from functools import lru_cache
from unicodedata import normalize
from zlib import crc32

from convroute.names import SEPARATOR, fold
from convroute.places.gazetteer import vocabulary
from convroute.places.gazetteer.vocabulary import CODES, DIRECTIONS, FULL_WORDS, PARTICLES

Words = Sequence[str]

_MARKS = str.maketrans(
    dict.fromkeys('":;!?[]«»„“”°º、。·', " ") | {"&": " & ", "@": " @ ", "#": " # ", "臺": "台"}
)
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_SUFFIXES = tuple(vocabulary.SUFFIXES)
_SHORTEST_STEM = 3
_REMEMBERED_WORDS = 1 << 14


def spellings(text: str) -> list[list[str]]:
    """The words with `o` for `ö`; and then, if that differs, with `oe`. Both are equally many."""
    words: list[str] = []
    spelt_out: list[str] = []
    for plain, other in map(_spellings, text.split()):
        words += plain
        spelt_out += other
    return [words] if words == spelt_out else [words, spelt_out]


def split_words(text: str) -> list[str]:
    return spellings(text)[0]


@lru_cache(_REMEMBERED_WORDS)
def _spellings(token: str) -> tuple[Words, Words]:
    if token.isascii() and (token.isalpha() or token.isdigit()):
        return (token.lower(),), (token.lower(),)
    words = spelt_out = _split("&" if token == "/" else token)
    if not _SPELT_OUT.keys().isdisjoint(map(ord, lower := normalize("NFC", token).lower())):
        spelt_out = _split(lower.translate(_SPELT_OUT))
    return words, spelt_out if len(words) == len(spelt_out) else words


def _split(token: str) -> Words:
    words = fold(token.translate(_MARKS)).split()
    if all(word.isascii() and word.isalpha() for word in words):
        return words
    return [piece for word in words for piece in _pieces(word)]


def _pieces(word: str) -> list[str]:
    """Chinese and Japanese have no spaces, so each sign is a word. `Hauptstrasse12` is two."""
    pieces = [""]
    for sign, following in zip(word, word[1:] + " ", strict=True):
        if is_ideograph(sign):
            is_section = following in "段丁"
            pieces += [vocabulary.CHINESE_DIGITS.get(sign, sign) if is_section else sign, ""]
        elif sign.isdigit() and len(pieces[-1]) > 4 and pieces[-1].isalpha():
            pieces.append(sign)
        else:
            pieces[-1] += sign
    return [piece for piece in pieces if piece]


def is_ideograph(word: str) -> bool:
    return "\u3040" <= word[0] <= "\u9fff"


def name_key(words: Words) -> str:
    """The same for `N Front St` and `Front Street North`, and for `Landstr.` and `Land Strasse`."""
    return _joined(list(map(_code, _arranged(words))))


def postcode_key(words: Words) -> str:
    """Nothing in a postcode is a word, and its spaces come and go."""
    return "".join(words)


def number_key(words: Words) -> str:
    """Of a house number: the same for `12a`, `No. 12 A` and `#012a`."""
    kept = (word for word in words if word not in vocabulary.NUMBER_WORDS and word not in "#之")
    return _joined([word.lstrip("0") or "0" for word in kept])


def kind_key(kind: str, area: int | None) -> str:
    """Of the list of a kind's landmarks, in an area or in all. No text has such a key."""
    return f"{SEPARATOR}{kind}" if area is None else f"{SEPARATOR}{kind}{area}"


def key_hash(key: str) -> int:
    return crc32(key.encode(errors="replace"))


def agree(typed: Words, name: Words) -> bool:
    """Of two names with one key: `Park Pl` may be either, but `Park Plaza` is not `Park Place`."""
    pairs = zip(_generic_words(typed), _generic_words(name), strict=False)
    return not any(a != b and a in FULL_WORDS and b in FULL_WORDS for a, b in pairs)


def distinctive_words(words: Words) -> list[str]:
    """Those that tell this name from others, each in one form."""
    return list(filter(None, map(_distinctive, words)))


@lru_cache(_REMEMBERED_WORDS)
def _distinctive(word: str) -> str:
    return "" if is_generic(word) or is_ideograph(word) else long_form(word)


def is_generic(word: str) -> bool:
    return word in CODES or word in PARTICLES or word in vocabulary.PLAIN_TYPES


def long_form(word: str) -> str:
    stem, suffix = split_suffix(word)
    return stem + vocabulary.SUFFIXES[suffix] if suffix else _code(word)


def split_suffix(word: str) -> tuple[str, str]:
    """`land` and `strasse`, or else the word and nothing."""
    if word.endswith(_SUFFIXES) and word not in CODES:
        suffix = next(suffix for suffix in _SUFFIXES if word.endswith(suffix))
        if len(word) - len(suffix) >= _SHORTEST_STEM:
            return word.removesuffix(suffix), suffix
    return word, ""


@lru_cache(_REMEMBERED_WORDS)
def _code(word: str) -> str:
    if word in CODES:
        return CODES[word]
    if word.endswith(vocabulary.ORDINAL_ENDINGS) and word[:-2].isdigit():
        return word[:-2]
    stem, suffix = split_suffix(word)
    return stem + CODES[suffix] if suffix else vocabulary.ORDINALS.get(word, word)


def _arranged(words: Words) -> Words:
    """Without particles, and with a leading direction or section moved to the end."""
    if len(words) > 1 and words[0] == "the":
        words = words[1:]
    if len(words) > 2 and not PARTICLES.isdisjoint(words):
        words = [words[0], *[word for word in words[1:-1] if word not in PARTICLES], words[-1]]
    if len(words) > 2 and CODES.get(words[0]) == "SECTION" and words[1].isdigit():
        return [*words[2:], *words[:2]]
    return [*words[1:], words[0]] if words and words[0] in DIRECTIONS else words


def _generic_words(words: Words) -> list[str]:
    suffixes = (word if word in CODES else split_suffix(word)[1] for word in _arranged(words))
    return [word for word in suffixes if word]


def _joined(parts: list[str]) -> str:
    """Spaces come and go, but `12 5th Street` is not `125th Street`."""
    if (key := "".join(parts)).isalpha():
        return key
    key = ""
    for part in parts:
        key += f"-{part}" if part[0].isdigit() and key[-1:].isdigit() else part
    return key
