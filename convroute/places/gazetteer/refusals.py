"""Saying why a text was not found, and what to type instead."""

from collections.abc import Callable

from convroute.graph.gazetteer_layout import AREA_KINDS
from convroute.places.gazetteer.covers import Clues
from convroute.places.gazetteer.crossings import crossing_spans
from convroute.places.gazetteer.kinds import landmarks, sought_kind
from convroute.places.gazetteer.near_misses import streets_named_for
from convroute.places.gazetteer.phrase import Phrase
from convroute.places.gazetteer.readings import Hit, Reader
from convroute.places.gazetteer.titles import Titles

Corrector = Callable[[Phrase], list[tuple[str, list[Hit]]]]

_ABSENT = "unmapped, or outside the extract"
_MAX_SUGGESTED = 3
_MAX_COMPARED = 32


def refusal(phrase: Phrase, hits: list[Hit], correct: Corrector, titles: Titles) -> str:
    """`hits` are those that may only be suggested, the best first."""
    if elsewhere := [hit for hit in hits if hit.unmet and not hit.name.lacks]:
        name, town = elsewhere[0].name.text, elsewhere[0].unmet
        return (
            f"No {name!r} lies near {town}. Paste one of these, or check the town:\n"
            + titles.listing([hit for hit in elsewhere if hit.name.text == name])
        )
    for left, right in crossing_spans(phrase):
        names = [phrase.names[span][0] for span in (left, right)]
        if (left[0], right[1]) == next(iter(phrase.parts)) and not any(n.lacks for n in names):
            return f"{names[0].text!r} and {names[1].text!r} do not meet. Give one, or LAT,LON."

    if cause := _beyond_the_edge(phrase) or _no_such_kind(phrase, hits, titles):
        return cause
    return _unknown_name(phrase, hits, correct)


def ambiguity(phrase: Phrase, rivals: list[Hit], titles: Titles) -> str:
    has_towns = len({titles.town(hit.site) for hit in rivals[:_MAX_COMPARED]}) > 1
    is_bare = len(phrase.parts) == 1 and rivals[0].span == (0, len(phrase.words))
    remedy = "Add the town after a comma, or paste" if has_towns and is_bare else "Paste"
    astray = ", none known to be in that town" * rivals[0].is_astray
    cause = f"{phrase.text!r} fits {len(rivals)} places{astray}"
    return f"{cause}. {remedy} one:\n{titles.listing(rivals)}"


def _beyond_the_edge(phrase: Phrase) -> str:
    """A county or a country may be known by a piece of its border alone."""
    catalogue = phrase.catalogue
    for name in phrase.names.get(next(iter(phrase.parts), (0, 0)), ()):
        if not name.lacks and not any(catalogue.sites(feature, 1) for feature in name.features):
            return (
                f"This map has only a part of {name.text!r}, or just its border. "
                "Give a place within the map, or build a graph from a larger extract."
            )
    return ""


def _no_such_kind(phrase: Phrase, hits: list[Hit], titles: Titles) -> str:
    """For a text that is a kind of place and at most a town."""
    if not (sought := sought_kind(phrase)) or not phrase.catalogue.has_addresses:
        return ""
    (span, kind), catalogue = sought, phrase.catalogue
    covers = Clues(phrase, may_ignore=False).around(span)
    if not any(all(clue.areas or clue.is_link for clue in cover) for cover in covers):
        return ""
    word = "place of worship" if kind == "worship" else "fuel station" if kind == "fuel" else kind
    if others := [hit for hit in hits if hit.name.lacks == "name"]:
        return (
            f"This map names no {word} there. Paste one from elsewhere:\n{titles.listing(others)}"
        )
    if count := len(landmarks(catalogue, kind)):
        return (
            f"{phrase.text.strip()!r} singles out none of the {count} of that kind in this map. "
            "Give the name of one, or a town or district that has a few."
        )
    streets = streets_named_for(catalogue, phrase.words[span[0]])[:_MAX_SUGGESTED]
    such_as = f", such as {_either(streets)}" if streets else ""
    return f"This graph lists no {word}. Give LAT,LON, or a street{such_as}."


def _either(names: list[str]) -> str:
    return " or ".join(map(repr, names))


def _unknown_name(phrase: Phrase, hits: list[Hit], correct: Corrector) -> str:
    parts = list(phrase.parts.values())
    unknown = [part for part in parts if not _is_known(phrase, part)] if len(parts) > 1 else []
    message = (
        f"No place or street in this map is called {(unknown or [phrase.text.strip()])[0]!r:.200}."
    )
    is_later = bool(unknown) and unknown[0] != parts[0]
    # What follows a known place is its town or county, and no part of the name of a shop.
    hits = [hit for hit in hits if hit.kind in AREA_KINDS or not (is_later and hit.span[0])]
    meant = _suggestions(phrase, hits, correct) or _shorter_text(phrase)
    if meant:
        message += f" Did you mean {_either(meant)}? If not, it may be {_ABSENT}."
    else:
        message += f" It may be {_ABSENT}. Give LAT,LON."
    if is_later:
        rest = ", ".join(part for part in parts if part not in unknown)
        message += f"\nOr leave it out, and give just {rest!r}."
    elif not phrase.catalogue.has_addresses:
        message += "\nFor addresses and landmarks, rebuild the graph without --no-addresses."
    return message


def _suggestions(phrase: Phrase, hits: list[Hit], correct: Corrector) -> list[str]:
    """The likeliest first, and each place once, by its own name if that will do."""
    options = [(hit, hit.name.text) for hit in hits] + [(h[0], n) for n, h in correct(phrase)]
    options.sort(key=lambda option: option[0].cost)
    names: dict[int, str] = {}
    for hit, name in options[:_MAX_COMPARED]:
        if hit.feature not in names or name == phrase.catalogue.own_name(hit.feature):
            names[hit.feature] = name
    return list(dict.fromkeys(names.values()))[:_MAX_SUGGESTED]


def _shorter_text(phrase: Phrase) -> list[str]:
    """A text without commas may end in a county that the map lacks, or hold a name and more."""
    if len(phrase.parts) != 1:
        return []
    tokens = phrase.text.split()
    for stop in range(len(tokens) - 1, max(len(tokens) - 3, 1), -1):
        text = " ".join(tokens[:stop])
        if any(not hit.doubts for hit in Reader(Phrase(phrase.catalogue, text)).hits()):
            return [text]
    whole = [(span, n.text) for span, names in phrase.names.items() for n in names if not n.lacks]
    longest = max(whole, key=lambda pair: pair[0][1] - pair[0][0], default=None)
    return [longest[1]] if longest and longest[0][1] - longest[0][0] > 1 else []


def _is_known(phrase: Phrase, part: str) -> bool:
    alone = Phrase(phrase.catalogue, part)
    is_number = not any(word.isalpha() and len(word) > 2 for word in alone.words)
    is_name = (0, len(alone.words)) in alone.names
    is_kind = (sought := sought_kind(alone)) is not None and sought[0] == (0, len(alone.words))
    return is_name or is_number or is_kind or any(Reader(alone).hits())
