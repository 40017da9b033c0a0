"""A kind of place in place of a name: `airport`, `hospital Newport`."""

from convroute.graph.catalogue import Catalogue
from convroute.places.gazetteer.keys import key_hash, kind_key
from convroute.places.gazetteer.phrase import Name, Phrase, Span
from convroute.places.gazetteer.vocabulary import PARTICLES, SOUGHT_KINDS

_MAX_TRIED = 64
_MAX_AREAS = 16


def add_kinds(phrase: Phrase) -> bool:
    """Let the words for a kind stand for each landmark of that kind. False if there is none."""
    if not (sought := sought_kind(phrase)):
        return False
    catalogue, (span, kind) = phrase.catalogue, sought
    features = landmarks(catalogue, kind)
    if len(features) > _MAX_TRIED:
        named = (f for names in phrase.names.values() for n in names for f in n.features)
        areas = sorted({f for f in named if f < catalogue.area_count})[:_MAX_AREAS]
        lists = [landmarks(catalogue, kind, area) for area in areas]
        features = sorted({f for some in lists if len(some) <= _MAX_TRIED for f in some})
    for feature in features:
        name = Name(catalogue.own_name(feature), [feature], False, "name")
        phrase.names.setdefault(span, []).append(name)
    return bool(features)


def sought_kind(phrase: Phrase) -> tuple[Span, str] | None:
    """The kind that the text starts or ends with, and the words that say so."""
    words, count = phrase.words, len(phrase.words)
    start = int(words[:1] == ["the"])
    for size in (2, 1):
        if kind := SOUGHT_KINDS.get(" ".join(words[start : start + size])):
            stop = min(start + size, count)
            is_of = stop + 1 < count and words[stop] in PARTICLES  # unless it is as in `El Centro`
            names = (n for span, some in phrase.names.items() if span[0] == stop for n in some)
            return (0, stop + (is_of and all(name.lacks for name in names))), kind
        if count > size and (kind := SOUGHT_KINDS.get(" ".join(words[-size:]))):
            return (count - size, count), kind
    return None


def landmarks(catalogue: Catalogue, kind: str, area: int | None = None) -> list[int]:
    """Those of a kind in an area, or in the whole map."""
    key = kind_key(kind, area)
    names = catalogue.names_with_hash(key_hash(key))
    return next((catalogue.bearers(name) for name in names if catalogue.name(name) == key), [])
