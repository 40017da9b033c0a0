"""Names that a text nearly has: with words left out, or with a slip of the keyboard."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from convroute.graph.catalogue import Catalogue
from convroute.places.gazetteer import vocabulary
from convroute.places.gazetteer.keys import (
    agree,
    distinctive_words,
    is_generic,
    is_ideograph,
    long_form,
    spellings,
    split_suffix,
)
from convroute.places.gazetteer.phrase import Name, Phrase, Span
from convroute.places.gazetteer.vocabulary import (
    CODES,
    CROSSING_WORDS,
    DIRECTIONS,
    KINDS_OF_WORD,
    LINK_WORDS,
    PARTICLES,
)

_MAX_NAMES = 40  # that are read for one span
_MAX_SPAN_WORDS = 5
_MAX_COMPLETIONS = 8
_NEIGHBOURS = 12  # words to either side in the alphabet, which catch slips after the first letters
_LEADING_LETTERS = 3  # in which every slip is tried
_DIRECTION_CODES = frozenset(DIRECTIONS.values())


def add_longer_names(phrase: Phrase, completes: bool) -> bool:
    """Add, for each span, the names that have all its words and more. False if there are none.

    With `completes`, the last word of the text may also be the start of one.
    """
    catalogue, words = phrase.catalogue, phrase.words
    before = sum(map(len, phrase.names.values()))
    for number, part in enumerate(list(phrase.parts)[:2]):
        if number and part in phrase.names:
            continue  # it is the town, and not what is looked for
        bearing = {
            at: _names_with(catalogue, words[at], completes and at == len(words) - 1)
            for at in range(*part)
            if distinctive_words([words[at]])
        }
        telling = {at for at in bearing if _tells_apart(words[at])}
        name_ends = {stop for first, stop in phrase.names if first == part[0]}
        for first in range(*part):
            # A name starts the part, or follows another name, a number, "&" or "on".
            if (
                first > part[0]
                and words[first - 1].isalpha()
                and first - 1 in telling
                and first not in name_ends
                and words[first - 1] not in CROSSING_WORDS | LINK_WORDS
            ):
                continue
            for stop in range(first + 1, min(first + _MAX_SPAN_WORDS, part[1]) + 1):
                sets = [bearing[at] for at in range(first, stop) if at in bearing]
                if not telling.isdisjoint(range(first, stop)) and (
                    common := set.intersection(*sets)
                ):
                    _add(phrase, first, stop, sorted(common)[:_MAX_NAMES])
    return sum(map(len, phrase.names.values())) > before


def add_names_around(phrase: Phrase, span: Span) -> None:
    """The same for one span alone."""
    words = phrase.words[span[0] : span[1]]
    if any(map(_tells_apart, words)):
        sets = [_names_with(phrase.catalogue, w, False) for w in words if distinctive_words([w])]
        _add(phrase, *span, sorted(set.intersection(*sets))[:_MAX_NAMES])


def streets_named_for(catalogue: Catalogue, word: str) -> list[str]:
    """Such as `Airport Road`."""
    numbers = sorted(_names_with(catalogue, word, False))[:_MAX_NAMES]
    streets = (n for n in numbers if catalogue.kind(catalogue.bearers(n)[-1]) == "street")
    return sorted(map(catalogue.name, streets), key=len)


def _add(phrase: Phrase, first: int, stop: int, numbers: list[int]) -> None:
    typed, catalogue = phrase.words[first:stop], phrase.catalogue
    known = phrase.names.get((first, stop), [])
    for number in numbers:
        text = catalogue.name(number)
        if all(name.text != text for name in known):
            lacks = [what for form in spellings(text) if (what := _lacking(typed, form))]
            if lacks:
                known.append(Name(text, catalogue.bearers(number), False, min(lacks)))
                phrase.names[first, stop] = known


def _lacking(typed: list[str], name: list[str]) -> str | None:
    """What the typed words leave out of a name; None if they have a type that it has not."""
    our_stems, our_types = _stems_and_types(tuple(typed))
    stems, types = _stems_and_types(tuple(name))
    if our_types - types:
        return None
    if our_stems != stems or (our_types and not agree(_undirected(typed), _undirected(name))):
        return "words"
    return "direction" if types - our_types <= _DIRECTION_CODES else "type"


@lru_cache(256)
def _stems_and_types(words: tuple[str, ...]) -> tuple[list[str], set[str]]:
    stems: list[str] = []
    types: set[str] = set()
    for word in words:
        stem, suffix = split_suffix(word)
        if suffix or _tells_apart(word) or is_ideograph(word):
            stems.append(stem if suffix else long_form(word))
            types.update([CODES[suffix]] if suffix else ())
        elif word not in PARTICLES:
            types.add(CODES.get(word, word))
    return sorted(stems), types


def _undirected(words: list[str]) -> list[str]:
    return [word for word in words if word not in DIRECTIONS]


def _tells_apart(word: str) -> bool:
    return bool(distinctive_words([word])) and word not in KINDS_OF_WORD


def _names_with(catalogue: Catalogue, word: str, is_start: bool) -> set[int]:
    stem, suffix = split_suffix(word)
    forms = {long_form(word), stem, *(stem + full for full in vocabulary.SUFFIXES.values())}
    numbers = [number for form in forms if (number := _number_of(catalogue, form)) is not None]
    if is_start and len(word) >= 3 and not suffix:
        first = catalogue.first_word_from(word)
        numbers += range(first, catalogue.first_word_from(word + "\uffff"))[:_MAX_COMPLETIONS]
    return {name for number in numbers for name in catalogue.names_with_word(number)}


def _number_of(catalogue: Catalogue, word: str) -> int | None:
    number = catalogue.first_word_from(word)
    return number if number < catalogue.word_count and catalogue.word(number) == word else None


def corrections(phrase: Phrase) -> Iterator[dict[int, str]]:
    """Words that may have been meant, by where they stand. Only the least known are replaced."""
    catalogue = phrase.catalogue
    named = {at for first, stop in phrase.names for at in range(first, stop)}
    suspects = [
        (at in named, _number_of(catalogue, long_form(word)) is not None, at)
        for at, word in enumerate(phrase.words)
        if len(word) >= 3 and word.isalpha() and not is_generic(word) and word not in KINDS_OF_WORD
    ]
    similar = {
        at: list(islice(_similar_words(catalogue, long_form(phrase.words[at])), 3))
        for *_, at in [each for each in suspects if each[:2] == min(suspects)[:2]][:2]
    }
    yield from ({at: word} for at, words in similar.items() for word in words)
    if len(similar) > 1 and all(similar.values()):
        yield {at: words[0] for at, words in similar.items()}


def _similar_words(catalogue: Catalogue, word: str) -> Iterator[str]:
    """The nearest first. Two slips are allowed in a long word."""
    numbers: set[int] = set()
    for start in (word, *_early_slips(word)):
        at, reach = catalogue.first_word_from(start), _NEIGHBOURS if start == word else 0
        numbers.update(range(max(at - reach, 0), min(at + reach + 1, catalogue.word_count)))
    allowed = 1 if len(word) < 7 else 2
    others = {catalogue.word(number) for number in numbers} | vocabulary.FULL_WORDS
    near = (o for o in others if abs(len(o) - len(word)) <= allowed and o.isalpha() and o != word)
    alike = (other for other in near if len(set(word) ^ set(other)) <= 2 * allowed)
    ranked = sorted((_slips(word, other), other) for other in alike)
    return (other for slips, other in ranked if slips <= allowed)


def _early_slips(word: str) -> Iterator[str]:
    letters = "abcdefghijklmnopqrstuvwxyz" if word.isascii() else sorted(set(word))
    for at in range(min(_LEADING_LETTERS, len(word))):
        head, tail = word[:at], word[at:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[0] + tail[2:]
        for letter in letters:
            yield head + letter + tail
            yield head + letter + tail[1:]


def _slips(typed: str, meant: str) -> int:
    """Letters added, dropped, changed or swapped: the optimal string alignment distance."""
    before, last = [0], list(range(len(meant) + 1))
    for i, letter in enumerate(typed, 1):
        row = [i]
        for j, other in enumerate(meant, 1):
            row.append(min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (letter != other)))
            if i > 1 and j > 1 and letter == meant[j - 2] and typed[i - 2] == other:
                row[j] = min(row[j], before[j - 2] + 1)
        before, last = last, row
    return last[-1]
