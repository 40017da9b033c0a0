"""Reading a text as two streets that meet: `Walnut St & 3rd St`, `corner of Walnut and 3rd`."""

from collections import defaultdict
from collections.abc import Iterator

from convroute.graph.catalogue import Site
from convroute.graph.roads import RoadAttributes
from convroute.places.gazetteer import costs
from convroute.places.gazetteer.clues import Clue, Subject
from convroute.places.gazetteer.phrase import Name, Phrase, Span
from convroute.places.gazetteer.readings import Hit, Reader, most_central
from convroute.places.gazetteer.vocabulary import CORNER_WORDS, CROSSING_WORDS
from convroute.sphere import Position, distance_m

_ONE_CROSSING_M = 150  # two dual carriageways meet at four junctions
_CLOSE_M = 150
_ROWS_PER_DEGREE = 700
_MAX_STREETS = 100


def crossing_spans(phrase: Phrase) -> Iterator[tuple[Span, Span]]:
    for left in phrase.names:
        if left[1] < len(phrase.words) and phrase.words[left[1]] in CROSSING_WORDS:
            yield from ((left, right) for right in phrase.names if right[0] == left[1] + 1)


def crossings(reader: Reader, roads: RoadAttributes) -> Iterator[Hit]:
    phrase = reader.phrase
    for left, right in crossing_spans(phrase):
        first = left[0]
        while first and phrase.words[first - 1] in CORNER_WORDS:
            first -= 1
        if covers := list(reader.clues.around((first, right[1]))):
            ours, theirs = (_junctions(reader, roads, span, covers) for span in (left, right))
            for (street, name), (other, other_name), position, meet in _meetings(
                ours, theirs, roads
            ):
                sites = phrase.catalogue.sites(street) or [Site(0, position, None, False)]
                near = min(sites, key=lambda site: distance_m(site.position, position))
                subject = Subject("crossing", street, Site(near.locality, position, None, False))
                if hit := reader.judged(subject, name, (first, right[1]), covers):
                    hit.other_street = other
                    hit.cost += costs.CLUE
                    hit.weak_points += not other_name.is_literal
                    for short in (each for each in (name, other_name) if each.lacks):
                        cost = costs.PART_OF_A_NAME if short.lacks == "words" else costs.SHORT_NAME
                        hit.guess(cost, f"the full name of one street is {short.text!r}")
                    if not meet:
                        hit.guess(costs.SIMILAR_NUMBER, "the streets come close, but do not meet")
                    yield hit


Street = tuple[int, Name]  # a feature, and the name that it was found by


def _junctions(
    reader: Reader, roads: RoadAttributes, span: Span, covers: list[list[Clue]]
) -> dict[int, Street]:
    catalogue = reader.phrase.catalogue
    return {
        roads.tail(2 * edge + end): (street, name)
        for name in reversed(reader.phrase.names[span])  # so that a full name beats a part of one
        for street in reader.within_reach(name.features, covers)[:_MAX_STREETS]
        for edge in catalogue.edges(street)
        for end in (0, 1)
    }


def _meetings(
    ours: dict[int, Street], theirs: dict[int, Street], roads: RoadAttributes
) -> Iterator[tuple[Street, Street, Position, bool]]:
    """Each crossing, and whether the streets share a junction there."""
    pairs = [(j, j) for j in sorted(ours.keys() & theirs.keys()) if ours[j][0] != theirs[j][0]]
    groups: list[list[tuple[int, int]]] = []
    for pair in pairs or _close_pairs(ours, theirs, roads):
        here = roads.position(pair[0])
        near = (g for g in groups if distance_m(roads.position(g[0][0]), here) < _ONE_CROSSING_M)
        if group := next(near, None):
            group.append(pair)
        else:
            groups.append([pair])
    for group in groups:
        sites = [Site(0, roads.position(junction), None, False) for junction, _ in group]
        our, their = group[central := most_central(sites)]
        yield ours[our], theirs[their], sites[central].position, bool(pairs)


def _close_pairs(
    ours: dict[int, Street], theirs: dict[int, Street], roads: RoadAttributes
) -> list[tuple[int, int]]:
    """The closest junctions of each two streets that only come close.

    They may end at a roundabout, or one may change its name just before the other.
    """
    rows = defaultdict(list)  # by latitude, in steps of about _CLOSE_M
    for junction in theirs:
        position = roads.position(junction)
        rows[round(position[0] * _ROWS_PER_DEGREE)].append((junction, position))
    closest: dict[tuple[int, int], tuple[float, int, int]] = {}
    for junction, (street, _) in ours.items():
        here = roads.position(junction)
        row = round(here[0] * _ROWS_PER_DEGREE)
        for other, there in (each for step in (-1, 0, 1) for each in rows.get(row + step, ())):
            streets, gap = (street, theirs[other][0]), (distance_m(here, there), junction, other)
            if streets[0] != streets[1] and gap < closest.get(streets, (_CLOSE_M,)):
                closest[streets] = gap
    return [(junction, other) for _, junction, other in closest.values()]
