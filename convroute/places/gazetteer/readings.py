"""Reading a text as one name, perhaps with a house number, and clues to where it is."""

from bisect import bisect_left
from collections.abc import Iterator

from convroute.graph.catalogue import Site
from convroute.graph.gazetteer_layout import AREA_KINDS, LANDMARK_KINDS, REGIONS
from convroute.places.gazetteer import costs
from convroute.places.gazetteer.clues import BY_DISTANCE, UNPROVEN, Clue, Subject
from convroute.places.gazetteer.covers import Clues
from convroute.places.gazetteer.keys import is_ideograph, number_key, split_words
from convroute.places.gazetteer.numbers import Number, numbers_beside
from convroute.places.gazetteer.phrase import Name, Phrase, Span
from convroute.sphere import distance_m

_MANY_NAMESAKES = 64
_MAX_SITES = 1000
_TOWN_DEGREES = 0.4  # no part of a feature in a town is further from the town's middle


class Hit:
    """One thing that a text may mean."""

    def __init__(self, subject: Subject, name: Name, span: Span) -> None:
        self.kind, self.site = subject.kind, subject.site
        self.feature = subject.feature
        self.name, self.span = name, span
        self.number = ""  # of an address, as the map writes it
        self.other_street: int | None = None  # of a crossing
        self.cost = 0.0
        self.doubts: list[str] = []  # the guesses among that cost
        self.unmet = ""  # a town that was typed, but that it is not in
        self.is_astray = False  # whether it may be in another town than was typed
        self.is_fringe = False  # whether its middle lies outside the town that was typed
        self.weak_points = 0  # which tell between hits of one cost, though not for certain
        self.weakness: tuple[int, ...] = ()  # those and the like, as `ranking` weighs them

    def guess(self, cost: float, doubt: str) -> None:
        self.cost += cost
        self.doubts.append(doubt)


class Reader:
    """With `may_ignore`, a part between commas may be left unexplained, at a cost."""

    def __init__(self, phrase: Phrase, may_ignore: bool = False) -> None:
        self.phrase, self._catalogue = phrase, phrase.catalogue
        self.clues, self._may_ignore = Clues(phrase, may_ignore), may_ignore

    def hits(self, only_partial: bool = False) -> Iterator[Hit]:
        for span, every in self.phrase.names.items():
            names = [name for name in every if name.lacks] if only_partial else every
            yield from self._by_name(names, span)
            if any(self._catalogue.kind(f) == "street" for n in names for f in n.features[:99]):
                for number in numbers_beside(self.phrase, span):
                    whole = min(span[0], number.span[0]), max(span[1], number.span[1])
                    if covers := list(self.clues.around(whole)):
                        for hit in self._at_number(names, number, whole, covers):
                            yield self._with_name(hit, span)

    def partial_hits(self, span: Span) -> Iterator[Hit]:
        """Only those by the names of which the span has a part."""
        return self._by_name([name for name in self.phrase.names[span] if name.lacks], span)

    def _by_name(self, names: list[Name], span: Span) -> Iterator[Hit]:
        if names and (covers := list(self.clues.around(span))):
            for name in names:
                for feature in self.within_reach(name.features, covers):
                    if hit := self._at_feature(feature, name, span, covers):
                        yield self._with_name(hit, span)

    def within_reach(self, features: list[int], covers: list[list[Clue]]) -> list[int]:
        """A country has thousands of High Streets. Only those at a town's latitude are tried."""
        if len(features) <= _MANY_NAMESAKES:
            return features
        catalogue = self._catalogue

        def lat_of(feature: int) -> float:
            return next((site.position[0] for site in catalogue.sites(feature, 1)), 0.0)

        areas = {area for cover in covers for clue in cover for area in clue.areas}
        lats = [lat_of(area) for area in areas if catalogue.kind(area) not in REGIONS]
        near: set[int] = set()
        for lat in lats:
            first = bisect_left(features, lat - _TOWN_DEGREES, key=lat_of)
            near.update(features[first : bisect_left(features, lat + _TOWN_DEGREES, key=lat_of)])
        return sorted(near.union(features[:_MANY_NAMESAKES])) if lats else features

    def judged(
        self, subject: Subject, name: Name, span: Span, covers: list[list[Clue]]
    ) -> Hit | None:
        """The hit by the cover that fits best, if any says something of such a subject."""
        hits = (self._by_cover(Hit(subject, name, span), subject, span, c) for c in covers)
        return min(filter(None, hits), key=lambda hit: hit.cost, default=None)

    def _by_cover(self, hit: Hit, subject: Subject, span: Span, cover: list[Clue]) -> Hit | None:
        fits = [clue.fit(subject, is_first=clue.span[0] == span[1]) for clue in cover]
        is_vouched_for = not subject.is_area and any(
            fit
            and fit[0] <= costs.CLUE
            and fit[1] != UNPROVEN
            and clue.areas
            and self._catalogue.kind(clue.areas[0]) not in REGIONS
            for clue, fit in zip(cover, fits, strict=True)
        )
        for clue, fit in zip(cover, fits, strict=True):
            is_before = clue.span[0] < span[0]
            if is_before and not is_ideograph(self.phrase.words[clue.span[0]]):
                hit.cost += costs.OUT_OF_ORDER
            hit.cost += costs.CLUE
            # What stands before an address is mostly who lives there.
            is_spare = subject.kind == "address" if is_before else is_vouched_for
            if (
                (not fit or fit[0] > costs.PART_IGNORED)
                and self._may_ignore
                and clue.part
                and is_spare
            ):
                hit.guess(costs.PART_IGNORED, f"{clue.part!r} was left out")
                hit.is_astray |= fit is not None
            elif fit is None:
                return None
            elif fit[1] == BY_DISTANCE:
                hit.weak_points += 1 + bool(fit[0])
            elif fit[1] == UNPROVEN:
                if not (is_vouched_for or subject.is_area):
                    hit.guess(costs.OTHER_TOWN, f"the map does not say that it is in {clue.text}")
                    hit.is_astray = True
            elif fit[1]:
                hit.guess(*fit)
                hit.is_astray |= fit[0] >= costs.OTHER_TOWN
                hit.unmet = clue.text if fit[0] == costs.ELSEWHERE else hit.unmet
            else:
                hit.cost += fit[0]
        return hit

    def _at_feature(
        self,
        feature: int,
        name: Name,
        span: Span,
        covers: list[list[Clue]],
        has_number: bool = False,
    ) -> Hit | None:
        """At the most central of its sites that fit best."""
        kind = self._catalogue.kind(feature)
        may_ignore = self._may_ignore and kind not in AREA_KINDS
        covers = [
            cover
            for cover in covers
            if all(c.may_fit(kind) or (may_ignore and c.part and c.span > span) for c in cover)
        ]
        if name.lacks == "name":  # or `Hotel Angel` would be any hotel near an Angel
            covers = [cover for cover in covers if all(c.areas or c.is_link for c in cover)]
        elif name.lacks == "words":  # too weak a match to try against each branch of a chain
            covers = [cover for cover in covers if not any(c.is_only_landmarks for c in cover)]
        if not covers:
            return None
        if kind == "postcode":  # `NP20` has a site for each of its hundreds of postcodes
            for site in self._catalogue.sites(feature, 1):
                hit = self.judged(Subject(kind, feature, site), name, span, covers)
                if hit and not hit.doubts:
                    return hit
        sites = self._catalogue.sites(feature, _MAX_SITES if any(covers) else 1)
        subjects = (Subject(kind, feature, site, has_number) for site in sites)
        hits = list(filter(None, (self.judged(s, name, span, covers) for s in subjects)))
        if not hits:
            return None
        least = min((hit.cost, hit.weak_points) for hit in hits)
        best = [hit for hit in hits if (hit.cost, hit.weak_points) == least]
        if len(best) == len(sites):
            return best[0]
        hit = best[most_central([each.site for each in best])]
        hit.is_fringe = best[0].site is not sites[0]
        return hit

    def _at_number(
        self, names: list[Name], number: Number, span: Span, covers: list[list[Clue]]
    ) -> Iterator[Hit]:
        catalogue, key = self._catalogue, number.key
        similar = [catalogue.numbers(other) for other in number.similar_keys()]
        for name in names:
            for street in self.within_reach(name.features, covers):
                if catalogue.kind(street) != "street":
                    continue
                found = list(self._addresses(street, name, number.written, key, span, covers))
                yield from found
                if any(not hit.is_astray for hit in found) or not number.is_like_a_number:
                    continue
                lacks = f"the map has no number {key} there"
                if not catalogue.has_addresses:
                    lacks = "this graph has no house numbers (it was built with --no-addresses)"
                # Of two readings that both lack their number, the shorter number is likelier.
                length = costs.CLUE * (number.span[1] - number.span[0])
                for rank, written in enumerate(similar):
                    for hit in self._addresses(street, name, written, key, span, covers):
                        hit.guess(costs.SIMILAR_NUMBER + length + costs.CLUE * rank, lacks)
                        yield hit
                if fallback := self._at_feature(street, name, span, covers, has_number=True):
                    fallback.guess(costs.NO_SUCH_NUMBER + length, lacks)
                    yield fallback

    def _addresses(
        self,
        street: int,
        name: Name,
        written: range,
        key: str,
        span: Span,
        covers: list[list[Clue]],
    ) -> Iterator[Hit]:
        for address in self._catalogue.addresses(street, written)[:_MANY_NAMESAKES]:
            _, number, site = self._catalogue.address(address)
            if hit := self.judged(Subject("address", street, site, True), name, span, covers):
                hit.number = number
                hit.weak_points += number_key(split_words(number)) != key  # as 14 is in 12-16
                yield hit

    def _with_name(self, hit: Hit, span: Span) -> Hit:
        """Add the cost of how the name was typed."""
        name = hit.name
        if self.phrase.crosses_comma(span) and "," not in name.text:
            hit.cost += costs.ACROSS_A_COMMA
        if hit.kind == "postal town" and not name.lacks:
            doubt = "the map has only addresses that name it, so its centre may be far from there"
            hit.guess(costs.POSTAL_TOWN, doubt)
        if name.lacks == "name":
            hit.guess(costs.KIND_ONLY, "the text gives only its kind")
            if hit.is_astray and hit.kind != "airport":  # which serves the towns around it
                hit.cost += costs.SUGGESTION
        elif name.lacks == "end":
            hit.guess(costs.NO_SUCH_NUMBER, f"of that postcode, the map has only {name.text}")
        elif name.lacks:
            is_borne_out = hit.kind == "address" or hit.kind in LANDMARK_KINDS
            if name.lacks == "direction" or (name.lacks == "type" and is_borne_out):
                hit.guess(costs.SHORT_NAME, f"its full name is {name.text!r}")
            else:
                hit.guess(costs.PART_OF_A_NAME, "the text is only a part of its name")
        return hit


def most_central(sites: list[Site]) -> int:
    lats, lons = (sorted(axis) for axis in zip(*(site.position for site in sites), strict=True))
    middle = lats[len(lats) // 2], lons[len(lons) // 2]
    return min(range(len(sites)), key=lambda i: distance_m(sites[i].position, middle))
