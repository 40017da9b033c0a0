"""Putting hits in order, with each place once."""

from collections.abc import Iterable
from unicodedata import normalize

from convroute.graph.catalogue import Catalogue
from convroute.graph.gazetteer_layout import AREA_KINDS, FEATURE_KINDS, LANDMARK_KINDS, REGIONS
from convroute.places.gazetteer.phrase import Phrase
from convroute.places.gazetteer.readings import Hit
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
_MAX_COMPARED = 32


def standing(hit: Hit) -> tuple[float, int]:
    """Hits of equal standing are rivals."""
    return round(hit.cost, 3), _RANK[hit.kind]


def ranked(phrase: Phrase, hits: Iterable[Hit]) -> list[Hit]:
    catalogue, typed = phrase.catalogue, normalize("NFC", phrase.text).casefold()
    ordered = list(hits)
    for hit in ordered:
        is_area = hit.kind in AREA_KINDS
        hit.weakness = (
            is_area and hit.name.text != catalogue.own_name(hit.feature),
            hit.weak_points,
            not hit.name.is_literal,
            hit.name.text.casefold() not in typed and not (typed + hit.name.text).isascii(),
            hit.kind == "street" and hit.feature < catalogue.first_street,  # it has no road
        )
    ordered.sort(key=lambda m: (standing(m), m.weakness, _ORDER.get(m.kind, 0)))
    kept: list[Hit] = []
    seen = set()
    for hit in ordered:
        thing = hit.feature if hit.kind not in ("address", "crossing") else hit.site.position
        if thing not in seen and not any(_is_same(catalogue, hit, k) for k in kept[:_MAX_COMPARED]):
            kept.append(hit)
        seen.add(thing)
    return kept


def _is_same(catalogue: Catalogue, hit: Hit, other: Hit) -> bool:
    if _RANK[hit.kind] != _RANK[other.kind] or hit.kind == "street":
        return False
    if hit.name.lacks and hit.name.text != other.name.text:
        return False
    apart_m = distance_m(hit.site.position, other.site.position)
    if hit.kind in _CHAINS and hit.kind == other.kind:
        return apart_m < _SAME_BRANCH_M
    if hit.kind == "address":
        return other.kind == "address" and apart_m < _SAME_HOUSE_M
    if hit.kind not in AREA_KINDS:
        return apart_m < _SAME_PREMISES_M and (hit.kind != "crossing" or apart_m < 1)
    pairs = (hit, other), (other, hit)
    is_within = any(catalogue.members(a.site.locality).get(b.feature) for a, b in pairs)
    return is_within or apart_m < _SAME_AREA_M
