"""The towns, districts and postcodes that addresses name, and their house numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from convroute.build.arrays import Ints
from convroute.build.gather.premises import Premises
from convroute.build.gazetteer.areas import Area
from convroute.build.gazetteer.streets import identity, words_of
from convroute.graph.gazetteer_layout import CENTRE_ONLY, FEATURE_KINDS, REGIONS
from convroute.model import UNITS_PER_DEGREE
from convroute.places.gazetteer.keys import number_key, postcode_key, split_words

_SAME_TOWN_UNITS = UNITS_PER_DEGREE // 2
# The first part of a British or Canadian postcode, or of an American or Portuguese one.
_POSTCODE_START = re.compile(r"[A-Z]{1,2}\d[A-Z\d]?(?= \d[A-Z])|\d{4,5}(?=-\d{3,4}$)")
_AFTER_THE_TOWN = re.compile(r" *[,(].*")  # as in "Vancouver, BC" and "Balzers (FL)"
_LIST_MARKS = re.compile(r"[;,&+]")
_RANGE = re.compile(r"(\d{1,9}) ?[-–/] ?(\d{1,9})")
_LONGEST_RANGE = 20


class Statements:
    """Turns the names in addresses into areas, and adds to `areas` those that the map lacks."""

    def __init__(self, areas: list[Area]) -> None:
        self._areas = areas
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._postcodes: dict[str, int] = {}
        self._first_seen: dict[int, tuple[int, int]] = {}  # of the added areas

    def _list_mapped(self) -> None:
        for number, area in enumerate(self._areas):
            if area.kind == "postcode":
                self._postcodes.setdefault(postcode_key(words_of(area.names[0])[0]), number)
            elif area.position:
                for key in {identity(name) for name in area.names}:
                    self._by_name[key].append(number)

    def of(self, premises: Premises) -> tuple[Ints, list[tuple[int, ...]]]:
        """For each of the premises, a position in a list of the areas that it names."""
        if len(premises.postal):
            self._list_mapped()
        used, first, which = np.unique(premises.postal, return_index=True, return_inverse=True)
        statements: dict[tuple[int, ...], int] = {(): 0}
        stated = np.zeros(len(used), np.int64)
        for at in np.argsort(first).tolist():
            if used[at] >= 0:
                _, town, districts, postcode = premises.postals[used[at]]
                lat, lon = premises.position[first[at]].tolist()
                named = [
                    (_AFTER_THE_TOWN.sub("", town), "postal town"),
                    *((d, "district") for d in districts),
                ]
                areas = [self._area(name, kind, lat, lon) for name, kind in named if identity(name)]
                areas += self._postcode_areas(postcode)
                stated[at] = statements.setdefault(tuple(areas), len(statements))
        return stated[which], list(statements)

    def _area(self, name: str, kind: str, lat: int, lon: int) -> int:
        namesakes, near = self._by_name[identity(name)], []
        for number in namesakes:
            area = self._areas[number]
            its_lat, its_lon = area.position or self._first_seen[number]
            if (apart := max(abs(its_lat - lat), abs(its_lon - lon))) < _SAME_TOWN_UNITS:
                near.append((area.kind in REGIONS, apart, FEATURE_KINDS.index(area.kind), number))
        if near:
            return min(near)[-1]
        namesakes.append(len(self._areas))
        self._first_seen[len(self._areas)] = lat, lon
        self._areas.append(Area((name,), kind, CENTRE_ONLY))
        return len(self._areas) - 1

    def _postcode_areas(self, postcode: str) -> Iterator[int]:
        start = _POSTCODE_START.match(postcode)
        for text in (postcode, start[0]) if start else (postcode,):
            key = postcode_key(words_of(text)[0])
            if len(key) > 2 and not key.isalpha():
                if self._postcodes.setdefault(key, len(self._areas)) == len(self._areas):
                    self._areas.append(Area((text,), "postcode", CENTRE_ONLY))
                yield self._postcodes[key]


def number_keys(number: str) -> list[str]:
    """The keys that find a house: `12-16;20` is found by that, and by 12, 14, 16 and 20."""
    if number.isascii() and number.isdigit():
        return [number.lstrip("0") or "0"]
    texts = [number]
    for part in map(str.strip, _LIST_MARKS.split(number)):
        texts.append(part)
        if ends := _RANGE.fullmatch(part):
            low, high = int(ends[1]), int(ends[2])
            if 0 < high - low <= _LONGEST_RANGE:
                texts += map(str, range(low, high + 1, 1 if (high - low) % 2 else 2))
            else:  # a flat and a house, of which the house is mostly the greater
                texts.append(str(max(low, high)))
    return sorted({number_key(split_words(text)) for text in texts} - {""})
