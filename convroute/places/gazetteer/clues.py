"""Clues: the words around a name that say where it is, and how well a site fits them."""

from functools import cached_property

from convroute.graph import gazetteer_layout as layout
from convroute.graph.catalogue import Site
from convroute.graph.gazetteer_layout import REACH_M, REGIONS, TOWNS
from convroute.places.gazetteer import asides, costs
from convroute.places.gazetteer.phrase import Phrase, Span
from convroute.places.gazetteer.roadside import edges_meeting, is_within, nearest_road
from convroute.places.gazetteer.vocabulary import CENTRE_WORDS, SIDE_WORD
from convroute.sphere import Position, distance_m

Fit = tuple[float, str]  # a cost, and the doubt that it stands for or ""

BY_DISTANCE = "by distance"  # in place of a doubt: it fits, unstated; with a cost, only loosely
UNPROVEN = "unproven"  # likewise: it may fit, for the map has only a piece of that boundary
_FITS: Fit = 0, ""
_MAX_NAMESAKES = 200
_BESIDE_M = 400
_POSTCODE_NEAR_M, _POSTCODE_REACH_M = 2000, 15_000
_UNKNOWN_REACH_M = 7000


class Subject:
    """What is tried against the clues."""

    __slots__ = ("feature", "fits", "has_number", "kind", "site")

    def __init__(self, kind: str, feature: int, site: Site, has_number: bool = False) -> None:
        self.feature = feature  # for an address or a crossing, the street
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
        # As in `Starbucks on Main`. Only a name that says which town it is must be whole.
        shortened = (n for n in phrase.names.get(span, ()) if n.lacks in ("direction", "type"))
        streets = [f for n in shortened for f in n.features if f >= phrase.catalogue.first_street]
        self.text = names[0].text if names else " ".join(words).upper()
        self.areas = [feature for feature in features if feature < phrase.catalogue.area_count]
        self._neighbours = [] if self.areas else features or streets  # a town is not its station
        self._centres: dict[int, list[Site]] = {}
        self._kinds = asides.kinds_of(words)
        self._is_unit = asides.is_unit(words)
        self._is_odd_postcode = not self.areas and asides.is_like_a_postcode(words)
        self._is_centre = " ".join(words) in CENTRE_WORDS
        self.is_link = asides.is_link(phrase, span)
        self._is_side_road = span[0] > 0 and phrase.words[span[0] - 1] == SIDE_WORD
        self._is_short = bool(streets) and not features
        self.is_only_landmarks = (
            bool(features)
            and not (self.areas or self._kinds)
            and max(features) < phrase.catalogue.first_street
        )
        self._typed = " ".join(words)
        self.part = phrase.parts.get(span)  # the text, if it is all that stands between two commas
        self.means_something = bool(
            features or streets or self._kinds or self._is_unit or self._is_odd_postcode
        ) or (self._is_centre or self.is_link)

    def may_fit(self, kind: str) -> bool:
        """A quick test, which spares reading the sites of features that `fit` would turn down."""
        if self.areas or self._is_odd_postcode or kind in self._kinds:
            return True
        if kind in layout.AREA_KINDS:
            return self._is_centre
        has_neighbour = bool(self._neighbours) and (kind != "street" or self._is_side_road)
        return self._is_unit or self.is_link or has_neighbour

    def fit(self, subject: Subject, is_first: bool) -> Fit | None:
        """None if it says nothing of such a subject. `is_first` if it follows the name at once."""
        if (self.span, is_first) not in subject.fits:
            subject.fits[self.span, is_first] = self._fit(subject, is_first)
        return subject.fits[self.span, is_first]

    def _fit(self, subject: Subject, is_first: bool) -> Fit | None:
        if subject.kind in self._kinds or (self.is_link and not subject.is_area):
            return _FITS
        if self._is_centre and subject.kind in TOWNS:
            return _FITS
        fits = [self._area_fit(area, subject, is_first) for area in self.areas[:_MAX_NAMESAKES]]
        if self._is_unit and (subject.has_number or subject.kind in layout.LANDMARK_KINDS):
            fits.append((costs.NEAR, ""))
        if self._is_odd_postcode:
            fits.append((costs.NO_SUCH_POSTCODE, f"the map has no postcode {self.text}"))
        if self._neighbours and (
            subject.kind in layout.LANDMARK_KINDS
            or (subject.kind == "address" and not self._is_short)
            or (subject.kind == "street" and self._is_side_road)
        ):
            fit = self._neighbour_fit(subject)
            if fit and self._is_short:  # `Tesco Chepstow` may be in a town that the map lacks
                fit = costs.SHORT_NAME + fit[0], f"{self._typed!r} was read as a street, not a town"
            fits.append(fit)
        return min(filter(None, fits), default=None)

    def _area_fit(self, area: int, subject: Subject, is_first: bool) -> Fit | None:
        catalogue = self._catalogue
        kind, extent = catalogue.kind(area), catalogue.extent(area)
        if subject.kind in REGIONS and kind not in REGIONS:
            return None
        members = catalogue.members(subject.site.locality)
        elsewhere = costs.ELSEWHERE, f"it is not in {self.text}"
        if kind in REGIONS:
            return self._region_fit(area, members, subject, is_first) or elsewhere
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

    def _region_fit(
        self, area: int, members: dict[int, int], subject: Subject, is_first: bool
    ) -> Fit | None:
        catalogue, kind = self._catalogue, self._catalogue.kind(area)
        if is_first and members.get(area) and self._is_outside_namesake(members, subject):
            return costs.OTHER_TOWN, f"it is in the {kind} of {self.text}, but not in the town"
        if area in members:
            return _FITS
        is_rivalled = any(self._is_outlined(other, kind) for other in members)
        if catalogue.extent(area) != layout.CLIPPED or is_rivalled:
            return None
        has_town = any(catalogue.kind(other) in TOWNS for other in self.areas)
        return None if has_town and is_first else (0, UNPROVEN)  # a town of its name decides

    def _fit_by_distance(
        self, area: int, centre: Site, members: dict[int, int], apart_m: float, subject: Subject
    ) -> Fit:
        catalogue = self._catalogue
        kind = catalogue.kind(area)
        is_central = apart_m <= REACH_M.get(kind, 0) / 3
        doubt = f"the map does not say that it is in {self.text}, {apart_m / 1000:.1f} km away"
        if kind not in TOWNS:
            if area in members:
                return 0, BY_DISTANCE
            return (costs.CLUE, BY_DISTANCE) if is_central else (costs.OTHER_DISTRICT, doubt)
        town, is_stated = next(iter(members.items()), (area, 0))
        if town == area or (subject.is_area and area in members):
            is_sound = area in members
        elif is_stated and catalogue.kind(town) in TOWNS:  # a village may lie in a municipality
            is_sound = area in members and town in catalogue.members(centre.locality)
        else:
            is_sound = area in members and is_central
        if not is_sound:
            return costs.OTHER_TOWN, doubt
        # Which branch of a chain has its town in its address is mere chance.
        return _FITS if subject.kind in layout.LANDMARK_KINDS else (0, BY_DISTANCE)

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
            is_beside = any(is_within(door, site.position, _BESIDE_M) for door in doors)
            return (costs.NEAR, "") if is_beside else None
        roads = self._catalogue.roads
        if subject.kind == "street":
            own = set(self._catalogue.edges(subject.feature))
            return _FITS if not (edges - own).isdisjoint(edges_meeting(roads, own)) else None
        if site.edge in edges:
            return _FITS
        road = nearest_road(roads, site.position) if edges else None
        if road and road.edge in edges:
            return 0, BY_DISTANCE
        meets = road is not None and not edges.isdisjoint(edges_meeting(roads, [road.edge]))
        is_beside = any(is_within(door, site.position, _BESIDE_M / 2) for door in doors)
        return (costs.CLUE, BY_DISTANCE) if meets or is_beside else None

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
