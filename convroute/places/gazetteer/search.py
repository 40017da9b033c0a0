"""Looking a text up in the gazetteer of a graph that has one. docs/places.md has the rules."""

from collections.abc import Sequence

from convroute.errors import UsageError
from convroute.graph.catalogue import Catalogue
from convroute.graph.gazetteer_layout import LANDMARK_KINDS
from convroute.graph.roads import RoadAttributes
from convroute.places.gazetteer import costs
from convroute.places.gazetteer.candidate import Candidate
from convroute.places.gazetteer.phrase import Phrase
from convroute.places.gazetteer.ranking import ranked, standing
from convroute.places.gazetteer.readings import Hit, Reader
from convroute.places.gazetteer.roadside import nearest_road
from convroute.places.gazetteer.titles import Titles
from convroute.places.gazetteer.vocabulary import CROSSING_WORDS
from convroute.sphere import distance_m, spell

_FAR_FROM_ROADS_M = 400
_GROUNDS_M = 400
_MANY_RIVALS = 8  # which fill a refusal


class Search:
    """It tries the plain readings first, and the guesses only if those are poor."""

    def __init__(self, roads: RoadAttributes) -> None:
        self.catalogue, self._roads = Catalogue(roads), roads
        self.titles = Titles(self.catalogue, roads)

    def locate(self, text: str) -> Candidate:
        phrase = Phrase(self.catalogue, text)
        hits = self._hits(phrase)
        if not hits or hits[0].cost >= costs.SUGGESTION:
            raise self._unknown(phrase, hits)
        best = hits[0]
        rivals = [hit for hit in hits if standing(hit) == standing(best)]
        equals = [hit for hit in rivals[1:] if hit.weakness == best.weakness]
        is_ambiguous = not all(_share_grounds(hit, best) for hit in equals)
        if best.kind in LANDMARK_KINDS and not best.name.lacks and len(rivals) < _MANY_RIVALS:
            from convroute.places.gazetteer.namesakes import also_meant

            rivals += also_meant(phrase, rivals)
        if is_ambiguous:
            from convroute.places.gazetteer.refusals import ambiguity

            raise UsageError(ambiguity(phrase, rivals, self.titles))
        if len(rivals) > 1:
            more = f" and {len(rivals) - 2} more" if len(rivals) > 2 else ""
            other = self.titles.distinct(rivals, 2)[1]
            where = spell(self.titles.position(rivals[1].site))
            best.doubts.append(f"it also fits {other} (at {where}){more}")
        # The user may have meant a town of that name, which the map lacks.
        is_bare_street = best.kind == "street" and not best.cost
        return self._candidate(text, best, self.titles.spelt_out(best) if is_bare_street else "")

    def find(self, text: str, limit: int) -> list[Candidate]:
        phrase = Phrase(self.catalogue, text)
        hits = self._hits(phrase, wanted=limit)
        if not hits or hits[0].cost >= costs.SUGGESTION:
            slips = [hit for _, found in self._corrected(phrase) for hit in found]
            hits = ranked(phrase, hits + slips)
        titles = self.titles.distinct(hits, limit)
        return [self._candidate(text, *pair) for pair in zip(hits, titles, strict=False)]

    def _hits(self, phrase: Phrase, wanted: int = 0) -> list[Hit]:
        """With `wanted`, a list shorter than that is filled with names that begin like the text."""
        hits = self._read(phrase, may_ignore=False)
        if (not hits or hits[0].is_astray) and len(phrase.parts) > 1:
            hits = self._read(phrase, may_ignore=True)
        if _are_poor(hits) or len(hits) < wanted:
            if houses := self._by_postcode(phrase):
                return houses
            if _add_partial_names(phrase, completes=wanted > 0):
                is_settled = bool(hits) and not hits[0].is_astray and hits[0].kind == "street"
                hits = self._read(phrase, may_ignore=True, kept=hits if is_settled else ())
        return hits

    def _by_postcode(self, phrase: Phrase) -> list[Hit]:
        from convroute.places.gazetteer.postcodes import with_streets

        texts = (Phrase(self.catalogue, text) for text in with_streets(phrase))
        hits = (hit for text in texts for hit in self._read(text, may_ignore=False))
        houses = [hit for hit in hits if hit.kind == "address" and hit.cost < costs.NEAR]
        for house in houses:
            house.guess(costs.SHORT_NAME, "the text gives no street")
        return houses

    def _read(self, phrase: Phrase, may_ignore: bool, kept: Sequence[Hit] = ()) -> list[Hit]:
        """`kept` stands for the hits by whole names: a long street is slow to read twice."""
        reader = Reader(phrase, may_ignore)
        hits = [*kept, *reader.hits(only_partial=bool(kept))]
        if not CROSSING_WORDS.isdisjoint(phrase.words[1:-1]):
            from convroute.places.gazetteer.crossings import crossings

            hits += crossings(reader, self._roads)
        return ranked(phrase, hits)

    def _corrected(self, phrase: Phrase) -> list[tuple[str, list[Hit]]]:
        """For each slip whose correction makes sense of the text: the name meant, and the hits."""
        from convroute.places.gazetteer.near_misses import add_longer_names, corrections

        found: list[tuple[str, list[Hit]]] = []
        for changes in corrections(phrase):
            words = [changes.get(at, word) for at, word in enumerate(phrase.words)]
            meant = Phrase(self.catalogue, ",".join(" ".join(words[i:j]) for i, j in phrase.parts))
            spans = [span for span in meant.names if span[0] <= min(changes) < span[1]]
            if not spans and len(words) == 1:
                add_longer_names(meant, completes=False)
                spans = list(meant.names)
            if spans and (hits := self._read(meant, may_ignore=False)):
                names = meant.names[max(spans, key=lambda span: span[1] - span[0])]
                name = (hits[0].name if hits[0].name in names else names[0]).text
                for hit in hits:
                    hit.guess(costs.SLIP + costs.CLUE * len(found), f"{name!r} may be meant")
                found.append((name, hits))
        return sorted(found, key=lambda pair: pair[1][0].cost)

    def _candidate(self, text: str, hit: Hit, title: str = "") -> Candidate:
        title = title or self.titles.title(hit)
        warnings: tuple[str, ...] = ()
        if hit.site.edge is None and (hit.kind == "address" or hit.kind in LANDMARK_KINDS):
            road = nearest_road(self._roads, hit.site.position)
            if road is None or road.snap_m > _FAR_FROM_ROADS_M:
                gap = f"{road.snap_m:.0f} m" if road else "over 1 km"
                hit.doubts.append(f"the nearest road for cars is {gap} from it")
        if hit.doubts:
            verb = "was taken for" if hit.cost < costs.SUGGESTION else "may be"
            warnings = (f"{text.strip()!r} {verb} {title}: {'; '.join(hit.doubts)}.",)
        position = self.titles.position(hit.site)
        return Candidate.at(position, title, hit.kind, hit.site.edge, warnings)

    def _unknown(self, phrase: Phrase, hits: list[Hit]) -> UsageError:
        from convroute.places.gazetteer.refusals import refusal

        return UsageError(refusal(phrase, hits, self._corrected, self.titles))


def _add_partial_names(phrase: Phrase, completes: bool) -> bool:
    """False if the phrase has none."""
    from convroute.places.gazetteer.kinds import add_kinds
    from convroute.places.gazetteer.near_misses import add_longer_names
    from convroute.places.gazetteer.postcodes import add_postcode_starts

    return add_postcode_starts(phrase) | add_longer_names(phrase, completes) | add_kinds(phrase)


def _share_grounds(hit: Hit, other: Hit) -> bool:
    """A school or a works may have one address on several of its buildings."""
    is_near = distance_m(hit.site.position, other.site.position) < _GROUNDS_M
    return hit.kind == "address" and hit.feature == other.feature and is_near


def _are_poor(hits: list[Hit]) -> bool:
    if hits and hits[0].kind == "address" and not hits[0].is_astray:
        return False
    return not hits or hits[0].cost >= costs.NO_SUCH_NUMBER
