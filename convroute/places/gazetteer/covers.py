"""Covers: the ways in which the words outside a name can all be read as clues."""

from collections.abc import Iterator
from itertools import islice, product

from convroute.places.gazetteer.clues import Clue
from convroute.places.gazetteer.phrase import Phrase, Span

_MAX_CLUES = 7  # to either side of the name
_MAX_COVERS = 24


class Clues:
    def __init__(self, phrase: Phrase, may_ignore: bool) -> None:
        self._from: list[list[Clue]] = [[] for _ in phrase.words]
        short = ((i, i + size) for i in range(len(phrase.words)) for size in (1, 2, 3))
        for span in sorted({*phrase.names, *phrase.parts, *short}, key=lambda s: (s[0], -s[1])):
            if span[1] <= len(phrase.words) and (
                span in phrase.names or not phrase.crosses_comma(span)
            ):
                clue = Clue(phrase, span)
                if clue.means_something or (may_ignore and clue.part):
                    self._from[span[0]].append(clue)
        self._covers: dict[Span, list[list[Clue]]] = {}

    def around(self, span: Span) -> Iterator[list[Clue]]:
        pairs = product(self._cover(0, span[0]), self._cover(span[1], len(self._from)))
        return (before + after for before, after in islice(pairs, _MAX_COVERS))

    def _cover(self, first: int, stop: int) -> list[list[Clue]]:
        if first >= stop:
            return [[]]
        if (first, stop) not in self._covers:
            clues = (clue for clue in self._from[first] if clue.span[1] <= stop)
            covers = [[clue, *rest] for clue in clues for rest in self._cover(clue.span[1], stop)]
            short = (cover for cover in covers if len(cover) <= _MAX_CLUES)
            self._covers[first, stop] = sorted(short, key=len)[:_MAX_COVERS]
        return self._covers[first, stop]
