"""Clues: the words around a name that say where it is, and how well a site fits them."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice, product

from convroute.graph import gazetteer_layout as layout
from convroute.graph.catalogue import Site
from convroute.graph.gazetteer_layout import REACH_M, REGIONS, TOWNS
from convroute.places.gazetteer import costs
from convroute.places.gazetteer.keys import postcode_key
from convroute.places.gazetteer.phrase import Phrase, Span
from convroute.places.gazetteer.roadside import nearest_road
from convroute.places.gazetteer.vocabulary import KINDS_OF_WORD, UNITS
from convroute.sphere import Position, distance_m

Fit = tuple[float, str]  # a cost, and the doubt that it stands for or ""

BY_DISTANCE = "by distance"  # in place of a doubt: it fits, but the map does not state it
_FITS: Fit = 0, ""
_MAX_CLUES = 7  # to either side of the name
_MAX_COVERS = 24
_MAX_NAMESAKES = 200
_BESIDE_M = 400
_POSTCODE_NEAR_M, _POSTCODE_REACH_M = 2000, 15_000
_UNKNOWN_REACH_M = 7000


class Subject:
    """What is tried against the clues."""

    __slots__ = ("fits", "has_number", "kind", "site")

    def __init__(self, kind: str, site: Site, has_number: bool = False) -> None:
        self.kind = kind  # one of FEATURE_KINDS, "address" or "crossing"
        self.site = site
        self.has_number = has_number  # whether a house number was typed, found or not
        self.fits: dict[tuple[Span, bool], Fit | None] = {}  # of the clues tried so far

    @property
    def is_area(self) -> bool:
        return self.kind in layout.AREA_KINDS


class Clue:
    """One span, and all that it may mean."""

    def __init__(self, phrase: Phrase, span: Span) -> None:
        self.span, self._catalogue = span, phrase.catalogue
        words = phrase.words[span[0] : span[1]]
        names = [name for name in phrase.names.get(span, ()) if not name.lacks]
        features = [feature for name in names for feature in name.features]
        self.text = names[0].text if names else " ".join(words).upper()
        self.areas = [feature for feature in features if feature < phrase.catalogue.area_count]
        self._neighbours = [] if self.areas else features  # a town is not its station
        self._centres: dict[int, list[Site]] = {}
        self._kinds = KINDS_OF_WORD.get(words[0], ()) if len(words) == 1 else ()
        self._is_unit = _is_unit(words)
        self._is_odd_postcode = not self.areas and _is_like_a_postcode(words)
        self.part = phrase.parts.get(span)  # the text, if it is all that stands between two commas
        self.means_something = bool(
            features or self._kinds or self._is_unit or self._is_odd_postcode
        )

    def may_fit(self, kind: str) -> bool:
        """A quick test, which spares reading the sites of features that `fit` would turn down."""
        if self.areas or self._is_odd_postcode or kind in self._kinds:
            return True
        return kind not in layout.AREA_KINDS and (
            self._is_unit or (bool(self._neighbours) and kind != "street")
        )

    def fit(self, subject: Subject, is_first: bool) -> Fit | None:
        """None if it says nothing of such a subject. `is_first` if it follows the name at once."""
        if (self.span, is_first) not in subject.fits:
            subject.fits[self.span, is_first] = self._fit(subject, is_first)
        return subject.fits[self.span, is_first]

    def _fit(self, subject: Subject, is_first: bool) -> Fit | None:
        if subject.kind in self._kinds:
            return _FITS
        fits = [self._area_fit(area, subject, is_first) for area in self.areas[:_MAX_NAMESAKES]]
        if self._is_unit and (subject.has_number or subject.kind in layout.LANDMARK_KINDS):
            fits.append((costs.NEAR, ""))
        if self._is_odd_postcode:
            fits.append((costs.NO_SUCH_POSTCODE, f"the map has no postcode {self.text}"))
        if self._neighbours and (
            subject.kind == "address" or subject.kind in layout.LANDMARK_KINDS
        ):
            fits.append(self._neighbour_fit(subject))
        return min(filter(None, fits), default=None)

    def _area_fit(self, area: int, subject: Subject, is_first: bool) -> Fit | None:
        catalogue = self._catalogue
        kind, extent = catalogue.kind(area), catalogue.extent(area)
        if subject.kind in REGIONS and kind not in REGIONS:
            return None
        members = catalogue.members(subject.site.locality)
        elsewhere = costs.ELSEWHERE, f"it is not in {self.text}"
        if kind in REGIONS:
            if is_first and members.get(area) and self._is_outside_namesake(members, subject):
                return costs.OTHER_TOWN, f"it is in the {kind} of {self.text}, but not in the town"
            is_rivalled = any(self._is_outlined(other, kind) for other in members)
            is_in = area in members or (extent == layout.CLIPPED and not is_rivalled)
            return _FITS if is_in else elsewhere
        if members.get(area):
            return _FITS
        if area not in self._centres:
            self._centres[area] = catalogue.sites(area, 1)
        if not (centres := self._centres[area]):
            return elsewhere
        apart_m = distance_m(centres[0].position, subject.site.position)
        if kind == "postcode":
            return self._postcode_fit(members, apart_m, subject) or elsewhere
        if apart_m > REACH_M.get(kind, _UNKNOWN_REACH_M):
            return elsewhere
        if extent == layout.CENTRE_ONLY:
            return self._fit_by_distance(area, centres[0], members, apart_m, subject)
        # Addresses often name the town that sorts their post, or the nearest that people know.
        if subject.kind == "street" or subject.is_area:
            return elsewhere
        cost = costs.OTHER_TOWN if kind in TOWNS else costs.OTHER_DISTRICT
        return cost, f"it lies outside the boundary of {self.text}"

    def _fit_by_distance(
        self, area: int, centre: Site, members: dict[int, int], apart_m: float, subject: Subject
    ) -> Fit:
        catalogue = self._catalogue
        kind = catalogue.kind(area)
        is_central = apart_m <= REACH_M.get(kind, 0) / 3
        doubt = f"the map does not say that it is in {self.text}, {apart_m / 1000:.1f} km away"
        if kind not in TOWNS:
            return (
                (0, BY_DISTANCE) if is_central or area in members else (costs.OTHER_DISTRICT, doubt)
            )
        town, is_stated = next(iter(members.items()), (area, 0))
        if town == area or (subject.is_area and area in members):
            is_sound = area in members
        elif is_stated and catalogue.kind(town) in TOWNS:  # a village may lie in a municipality
            is_sound = area in members and town in catalogue.members(centre.locality)
        else:
            is_sound = area in members and is_central
        return (0, BY_DISTANCE) if is_sound else (costs.OTHER_TOWN, doubt)

    def _postcode_fit(
        self, members: dict[int, int], apart_m: float, subject: Subject
    ) -> Fit | None:
        if apart_m > _POSTCODE_REACH_M:
            return None
        if any(self._catalogue.kind(area) == "postcode" for area in members):
            return costs.OTHER_POSTCODE, f"its postcode is not {self.text}"
        if apart_m > _POSTCODE_NEAR_M:
            return costs.OTHER_POSTCODE, f"the map does not say that its postcode is {self.text}"
        return costs.NEAR, ""

    def _neighbour_fit(self, subject: Subject) -> Fit | None:
        """A landmark may be given with its street, and an address with what stands there."""
        site, (edges, doors) = subject.site, self._surroundings
        if subject.kind == "address":
            is_beside = any(distance_m(door, site.position) < _BESIDE_M for door in doors)
            return (costs.NEAR, "") if is_beside else None
        if site.edge in edges:
            return _FITS
        roads = self._catalogue.roads
        road = nearest_road(roads, site.position) if edges else None
        ends = (roads.tail(2 * road.edge + end) for end in (0, 1)) if road else ()
        meets = any(dart >> 1 in edges for end in ends for dart in roads.exits(end))
        meets = meets or (road is not None and road.edge in edges)
        is_beside = any(distance_m(door, site.position) < _BESIDE_M / 2 for door in doors)
        return (0, BY_DISTANCE) if meets or is_beside else None

    @cached_property
    def _surroundings(self) -> tuple[set[int], list[Position]]:
        """The edges of the streets that it names, and where the other things are."""
        catalogue, features = self._catalogue, self._neighbours[:_MAX_NAMESAKES]
        others = [feature for feature in features if feature < catalogue.first_street]
        edges = {edge for feature in features for edge in catalogue.edges(feature)}
        return edges, [site.position for other in others for site in catalogue.sites(other)]

    def _is_outlined(self, area: int, kind: str) -> bool:
        return (
            self._catalogue.kind(area) == kind and self._catalogue.extent(area) == layout.OUTLINED
        )

    def _is_outside_namesake(self, members: dict[int, int], subject: Subject) -> bool:
        """A province often has the name of its capital."""
        towns = [area for area in self.areas if self._catalogue.kind(area) in TOWNS]
        is_outlined = any(self._catalogue.extent(town) == layout.OUTLINED for town in towns)
        return is_outlined and not subject.is_area and not any(map(members.get, towns))


class Clues:
    """The ways in which the words outside a name can all be read as clues."""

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


def _is_unit(words: list[str]) -> bool:
    """`Apt 4`, `# 12 b`, `2nd floor`."""
    if len(words) < 2 or not all(len(word) <= 5 for word in words[1:]):
        return False
    if words[0] in UNITS or words[0] == "#":
        return (len(words[1]) == 1 or not words[1].isalpha()) and len("".join(words[2:])) <= 1
    return len(words) == 2 and words[0][0].isdigit() and words[1] in UNITS


def _is_like_a_postcode(words: list[str]) -> bool:
    """`9490`, `1012 AB`, `NP20 4AX`, `4760-176`; and `100`, as Taiwan and Iceland have it."""
    key = postcode_key(words)
    digits = sum(map(str.isdigit, key))
    if len(words) > 2 or not key.isascii() or not 3 <= len(key) <= 9 or words[0].isalpha():
        return False
    is_letters_ok = all(len(word) <= 2 if word.isalpha() else len(word) <= 7 for word in words)
    return is_letters_ok and (digits >= 3 or (digits >= 2 and key[0].isalpha()))
