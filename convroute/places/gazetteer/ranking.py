"""Putting hits in order, with each place once."""

from collections.abc import Iterable
from unicodedata import normalize

from convroute.graph.catalogue import Catalogue
from convroute.graph.gazetteer_layout import AREA_KINDS, FEATURE_KINDS, LANDMARK_KINDS, REGIONS
from convroute.places.gazetteer import costs
from convroute.places.gazetteer.keys import split_words
from convroute.places.gazetteer.phrase import Phrase
from convroute.places.gazetteer.readings import Hit
from convroute.places.gazetteer.roadside import is_within
from convroute.sphere import distance_m

# Of things with one name, the first of these is meant: Newport is the city, not its station.
_RANKS = (
    AREA_KINDS - REGIONS - {"postcode", "postal town"},
    REGIONS,
    {"postcode", "address", "crossing"},
    {"street"},
    {"airport", "station"},
    LANDMARK_KINDS - {"airport", "station"},
    {"postal town"},
)
_RANK = {kind: rank for rank, kinds in enumerate(_RANKS) for kind in kinds}
_ORDER = {kind: number for number, kind in enumerate(FEATURE_KINDS)}
_SAME_AREA_M = 1500  # a town and its central parish often share a name
_SAME_PREMISES_M = 400  # a hospital is mapped as its grounds, its buildings and its door
_SAME_BRANCH_M = 80  # but a chain may have another just up the street
_SAME_HOUSE_M = 100
_CHAINS = frozenset({"shop", "restaurant", "fuel", "pharmacy", "amenity"})
_BY_SHORT_NAME = frozenset({"airport", "station", "hospital"})  # as people call them
ANNEXES = frozenset({"fuel", "pharmacy", "parking"})  # which bear the name of what they serve
_MAX_COMPARED = 32


def standing(hit: Hit) -> tuple[float, int]:
    """Hits of equal standing are rivals."""
    is_town = hit.kind == "postal town" and hit.name.lacks  # likelier than a part of a street
    return round(hit.cost, 3), 0 if is_town else _RANK[hit.kind]


def ranked(phrase: Phrase, hits: Iterable[Hit]) -> list[Hit]:
    catalogue, typed = phrase.catalogue, normalize("NFC", phrase.text).casefold()
    ordered = list(hits)
    for hit in ordered:
        is_area = hit.kind in AREA_KINDS
        hit.weakness = (
            is_area and hit.name.text != catalogue.own_name(hit.feature),
            hit.weak_points,
            hit.is_fringe and hit.kind == "street",
            not hit.name.is_literal,
            hit.name.text.casefold() not in typed
            and not (typed + hit.name.text).isascii()
            and not hit.name.lacks,
            hit.kind == "street" and hit.feature < catalogue.first_street,  # it has no road
        )
    _doubt_short_landmarks(ordered)
    ordered.sort(key=lambda m: (standing(m), m.weakness, _remoteness(phrase, m)))
    kept: list[Hit] = []
    seen = set()
    for hit in ordered:
        thing = hit.feature if hit.kind not in ("address", "crossing") else hit.site.position
        if thing not in seen and not any(_is_same(catalogue, hit, k) for k in kept[:_MAX_COMPARED]):
            kept.append(hit)
        seen.add(thing)
    return kept


def _remoteness(phrase: Phrase, hit: Hit) -> tuple[int, ...]:
    """Orders equals. Of one premises, `Asda` is the shop of that name, and not its `Asda Café`."""
    text, order = hit.name.text, _ORDER.get(hit.kind, 0) + len(_ORDER) * (hit.kind in ANNEXES)
    is_other_name = hit.kind != "address" and text != phrase.catalogue.own_name(hit.feature)
    if not hit.name.lacks:
        return is_other_name, order
    words = split_words(text)
    if hit.name.lacks == "name":
        return -len(set(words).intersection(phrase.words)), 0
    typed = phrase.words[hit.span[0] : hit.span[1]]
    return typed[-1] not in words, is_other_name, words[:1] != typed[:1], len(words), order


def _doubt_short_landmarks(hits: list[Hit]) -> None:
    """`Pill` is no more `Pill Pharmacy` than it is `Pill Library`: it may be the district."""
    partial = [hit for hit in hits if hit.name.lacks in ("type", "words") and not hit.is_astray]
    for hit in partial:
        if hit.cost < costs.SUGGESTION and hit.kind in LANDMARK_KINDS - _BY_SHORT_NAME:
            others = (o for o in partial if o.span == hit.span and o.name.text != hit.name.text)
            if any(
                o.kind == "street"
                or not is_within(hit.site.position, o.site.position, _SAME_BRANCH_M)
                for o in others
            ):
                hit.cost += costs.PART_OF_A_NAME - costs.SHORT_NAME


def _is_same(catalogue: Catalogue, hit: Hit, other: Hit) -> bool:
    if _RANK[hit.kind] != _RANK[other.kind] or hit.kind == "street":
        return False
    if hit.name.lacks and hit.name.text != other.name.text:
        return False
    if hit.kind not in AREA_KINDS and not is_within(
        hit.site.position, other.site.position, _SAME_PREMISES_M
    ):
        return False
    apart_m = distance_m(hit.site.position, other.site.position)
    if hit.kind in _CHAINS and hit.kind == other.kind:
        return apart_m < _SAME_BRANCH_M
    if hit.kind == "address":
        return other.kind == "address" and apart_m < _SAME_HOUSE_M
    if hit.kind not in AREA_KINDS:
        return hit.kind != "crossing" or apart_m < 1
    pairs = (hit, other), (other, hit)
    is_nested = any(catalogue.members(a.site.locality).get(b.feature) for a, b in pairs)
    return is_nested or apart_m < _SAME_AREA_M
