"""What else the name of a landmark may be short for: `Victoria` is a café, and Victoria Drive."""

from convroute.graph.gazetteer_layout import AREA_KINDS
from convroute.places.gazetteer import costs
from convroute.places.gazetteer.keys import split_words
from convroute.places.gazetteer.kinds import add_kinds, sought_kind
from convroute.places.gazetteer.near_misses import add_names_around
from convroute.places.gazetteer.phrase import Phrase
from convroute.places.gazetteer.ranking import ANNEXES, ranked
from convroute.places.gazetteer.readings import Hit, Reader


def also_meant(phrase: Phrase, rivals: list[Hit]) -> list[Hit]:
    """The places with longer names that people would call by that of the best rival."""
    best, known = rivals[0], {hit.feature for hit in rivals}
    words = split_words(best.name.text)
    add_names_around(phrase, best.span)
    if (sought := sought_kind(phrase)) and sought[1] != best.kind and sought[0] == best.span:
        add_kinds(phrase)  # a car park may be called just `Church`

    def is_likely(hit: Hit) -> bool:
        if hit.is_astray or hit.feature in known or hit.cost >= costs.ELSEWHERE:
            return False
        if hit.name.lacks == "name":
            return True
        if hit.kind == "street":
            # Nobody calls Anchor Street `The Anchor`.
            return hit.name.lacks != "words" and phrase.words[best.span[0]] != "the"
        if hit.kind in AREA_KINDS:
            return True
        begins_alike = split_words(hit.name.text)[: len(words)] == words
        return begins_alike and best.kind in ANNEXES and hit.kind == "shop"

    return ranked(phrase, filter(is_likely, Reader(phrase).partial_hits(best.span)))
