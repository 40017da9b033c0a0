"""Words beside a name that are no name themselves, and are known by their form."""

from convroute.places.gazetteer.keys import postcode_key
from convroute.places.gazetteer.phrase import Phrase, Span
from convroute.places.gazetteer.vocabulary import KINDS_OF_WORD, LINK_WORDS, PARTICLES, UNITS


def kinds_of(words: list[str]) -> set[str]:
    """`station`, and `Estação de` before a name."""
    is_one = len(words) == 1 or (len(words) == 2 and words[1] in PARTICLES)
    return KINDS_OF_WORD.get(words[0], set()) if is_one else set()


def is_link(phrase: Phrase, span: Span) -> bool:
    """`in` or `on` between two names. Before a comma or a postcode it is rather a state."""
    first, stop = span
    if stop != first + 1 or not first or stop == len(phrase.words):
        return False
    is_before_a_name = not (phrase.crosses_comma((first, stop + 1)) or phrase.words[stop].isdigit())
    return phrase.words[first] in LINK_WORDS and is_before_a_name


def is_unit(words: list[str]) -> bool:
    """`Apt 4`, `# 12 b`, `2nd floor`."""
    if len(words) < 2 or not all(len(word) <= 5 for word in words[1:]):
        return False
    if words[0] in UNITS or words[0] == "#":
        return (len(words[1]) == 1 or not words[1].isalpha()) and len("".join(words[2:])) <= 1
    return len(words) == 2 and words[0][0].isdigit() and words[1] in UNITS


def is_like_a_postcode(words: list[str]) -> bool:
    """`9490`, `1012 AB`, `NP20 4AX`, `4760-176`; and `100`, as Taiwan and Iceland have it."""
    key = postcode_key(words)
    digits = sum(map(str.isdigit, key))
    if len(words) > 2 or not key.isascii() or not 3 <= len(key) <= 9 or words[0].isalpha():
        return False
    is_letters_ok = all(len(word) <= 2 if word.isalpha() else len(word) <= 7 for word in words)
    return is_letters_ok and (digits >= 3 or (digits >= 2 and key[0].isalpha()))
