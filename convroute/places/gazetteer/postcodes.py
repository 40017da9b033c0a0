"""Postcodes of which the map has only the start, and those that stand in for a street."""

import re
from collections.abc import Iterator

from convroute.places.gazetteer.keys import postcode_key
from convroute.places.gazetteer.numbers import numbers_beside
from convroute.places.gazetteer.phrase import Name, Phrase

# A British or Canadian postcode, whole or cut short; or an American or Portuguese one.
_START = re.compile(
    r"([a-z]{1,2}\d[a-z\d]?)(?: \d[a-z\d]{0,2}|\d[a-z][a-z\d])|(\d{4})-? ?\d{3}|(\d{5})-? ?\d{4}"
)
_MAX_SITES = 8  # a postcode in more localities is too wide to stand for a street


def add_postcode_starts(phrase: Phrase) -> bool:
    """Let `NP20 9ZZ` and `NP20 9` stand for `NP20`. False if there is no such postcode."""
    is_added = False
    for first in range(len(phrase.words)):
        for stop in range(first + 1, min(first + 2, len(phrase.words)) + 1):
            match = _START.fullmatch(" ".join(phrase.words[first:stop]))
            if match and (first, stop) not in phrase.names:
                start = Phrase(phrase.catalogue, match[match.lastindex or 0])
                for name in start.names.get((0, 1), ()):
                    if postcodes := _postcodes(phrase, name):
                        phrase.names[first, stop] = [Name(name.text, postcodes, False, "end")]
                        is_added = True
    return is_added


def with_streets(phrase: Phrase) -> Iterator[str]:
    """For a house number and a postcode alone, the address in each street of that postcode."""
    catalogue, words = phrase.catalogue, phrase.words
    for span, names in phrase.names.items():
        if postcode_key(words[span[0] : span[1]]).isdigit():
            continue  # those cover whole towns
        for postcode in (each for name in names for each in _postcodes(phrase, name)):
            sites = catalogue.sites(postcode, _MAX_SITES + 1)
            for number in numbers_beside(phrase, span) if len(sites) <= _MAX_SITES else ():
                if number.span[1] - number.span[0] + span[1] - span[0] == len(words):
                    edges = (site.edge for site in sites if site.edge is not None)
                    for street in sorted({catalogue.roads.road(2 * edge).name for edge in edges}):
                        yield f"{number.key} {street}, {catalogue.own_name(postcode)}"


def _postcodes(phrase: Phrase, name: Name) -> list[int]:
    catalogue = phrase.catalogue
    areas = (feature for feature in name.features if feature < catalogue.area_count)
    return [area for area in areas if catalogue.kind(area) == "postcode"]
