"""A text as words, and every run of those words that is a name in the map."""

from convroute.graph.catalogue import Catalogue
from convroute.places.gazetteer.keys import agree, key_hash, name_key, postcode_key, spellings

Span = tuple[int, int]  # the first word, and the one after the last

MAX_WORDS = 48
_MAX_NAME_WORDS = 14
_COMMAS = str.maketrans(dict.fromkeys(";\n\t，、", ","))


class Name:
    """A name of the map, as a span of the text has it."""

    __slots__ = ("features", "is_literal", "lacks", "text")

    def __init__(self, text: str, features: list[int], is_literal: bool, lacks: str = "") -> None:
        self.text = text
        self.features = features  # that bear it, from south to north
        self.is_literal = is_literal  # typed word for word, apart from case and accents
        # What the text leaves out of it: "direction", "type", "words", the "end" of a postcode,
        # the whole "name" where it gives a kind, or "".
        self.lacks = lacks


class Phrase:
    def __init__(self, catalogue: Catalogue, text: str) -> None:
        self.catalogue, self.text = catalogue, text
        self.words: list[str] = []
        self.spelt_out: list[str] = []  # the same words with `oe` for `ö`
        self.parts: dict[Span, str] = {}  # what stands between commas
        for part in text.translate(_COMMAS).split(","):
            forms = spellings(part)
            if forms[0]:
                self.parts[len(self.words), len(self.words) + len(forms[0])] = part.strip()
                self.words += forms[0]
                self.spelt_out += forms[-1]
        if len(self.words) > MAX_WORDS:
            self.words, self.spelt_out, self.parts = [], [], {}
        self.names: dict[Span, list[Name]] = {}
        for first in range(len(self.words)):
            for stop in range(first + 1, min(first + _MAX_NAME_WORDS, len(self.words)) + 1):
                if names := self._look_up(first, stop):
                    self.names[first, stop] = names

    def crosses_comma(self, span: Span) -> bool:
        return any(span[0] < first < span[1] for first, _ in self.parts)

    def _look_up(self, first: int, stop: int) -> list[Name]:
        words, spelt_out = self.words[first:stop], self.spelt_out[first:stop]
        keys = {name_key(words)} if words == spelt_out else {name_key(words), name_key(spelt_out)}
        if len(words) <= 3:
            keys.add(postcode_key(words))
        numbers = {name for key in keys for name in self.catalogue.names_with_hash(key_hash(key))}
        names = []
        for number in sorted(numbers):
            text = self.catalogue.name(number)
            forms = spellings(text)
            is_same = postcode_key(words) == postcode_key(forms[0])
            if is_same or (keys.intersection(map(name_key, forms)) and agree(words, forms[0])):
                features = self.catalogue.bearers(number)
                # Keys drop the ending of `2nd` and `2rd`, but each makes another postcode.
                if is_same or not self._is_postcode(features):
                    names.append(Name(text, features, words in forms or spelt_out in forms))
        return names

    def _is_postcode(self, features: list[int]) -> bool:
        return all(self.catalogue.kind(feature) == "postcode" for feature in features)
