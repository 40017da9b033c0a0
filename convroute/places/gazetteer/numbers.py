"""House numbers, which stand just before the name of their street or just after it."""

from collections.abc import Iterator

from convroute.places.gazetteer.keys import number_key
from convroute.places.gazetteer.phrase import Phrase, Span
from convroute.places.gazetteer.vocabulary import NUMBER_SUFFIXES, NUMBER_WORDS

_MAX_WORDS = 12  # a building may have a list of numbers
_MAX_PLAIN_WORDS = 2  # as in `Unit 3` or `5th Floor`


class Number:
    def __init__(self, phrase: Phrase, span: Span) -> None:
        self.span = span
        self._words = [w for w in phrase.words[span[0] : span[1]] if w not in NUMBER_WORDS | {"#"}]
        self.key = number_key(self._words)
        self.written = phrase.catalogue.numbers(self.key) if self.key else range(0)

    @property
    def is_like_a_number(self) -> bool:
        """`12`, `12a`, `12 bis`, `12-14` and `N12`; but not `5th`."""
        if not self._words or len(self._words) > 3 or self._words[0].isalpha():
            return False
        return all(
            word in NUMBER_SUFFIXES or (len(word) <= 6 and sum(map(str.isalpha, word)) <= 1)
            for word in self._words
        )

    def similar_keys(self) -> list[str]:
        """`12` for `12a`; and each half of `4-120`, which may be a flat and a house."""
        digits = "".join(sign if sign.isdigit() else " " for sign in self.key).split()
        return [key for key in sorted(digits, key=len, reverse=True) if key != self.key]


def numbers_beside(phrase: Phrase, name: Span) -> Iterator[Number]:
    first, stop = name
    spans = [(first - size, first) for size in range(1, min(_MAX_WORDS, first) + 1)]
    spans += [(stop, end + 1) for end in range(stop, min(stop + _MAX_WORDS, len(phrase.words)))]
    for span in spans:
        words = phrase.words[span[0] : span[1]]
        plain = sum(map(str.isalpha, words))
        if plain <= _MAX_PLAIN_WORDS and (
            plain < len(words) or "".join(words) == "sn"
        ):  # sin número
            number = Number(phrase, span)
            if number.written or (number.is_like_a_number and not phrase.crosses_comma(span)):
                yield number
