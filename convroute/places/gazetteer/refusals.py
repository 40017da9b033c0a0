"""Saying why a text was not found, and what to type instead."""

from collections.abc import Callable

from convroute.places.gazetteer.crossings import crossing_spans
from convroute.places.gazetteer.phrase import Phrase
from convroute.places.gazetteer.readings import Hit, Reader
from convroute.places.gazetteer.titles import Titles

Corrector = Callable[[Phrase], list[tuple[str, list[Hit]]]]

_MAX_SUGGESTED = 3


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

    parts = list(phrase.parts.values())
    unknown = [part for part in parts if not _is_known(phrase, part)] if len(parts) > 1 else []
    message = (
        f"No place or street in this map is called {(unknown or [phrase.text.strip()])[0]!r:.200}."
    )
    meant = [name for name, _ in correct(phrase)] + [hit.name.text for hit in hits]
    if not meant and len(parts) == 1 and phrase.names:  # it may hold a name, and more
        first, stop = span = max(phrase.names, key=lambda span: span[1] - span[0])
        meant = [phrase.names[span][0].text] * (stop - first > 1)
    if meant := list(dict.fromkeys(meant))[:_MAX_SUGGESTED]:
        message += f" Did you mean {' or '.join(map(repr, meant))}?"
    else:
        message += " Give LAT,LON."
    if unknown and unknown[0] != parts[0]:
        rest = ", ".join(part for part in parts if part not in unknown)
        message += f"\nOr leave it out, and give just {rest!r}."
    elif not phrase.catalogue.has_addresses:
        message += "\nFor addresses and landmarks, rebuild the graph without --no-addresses."
    return message


def _is_known(phrase: Phrase, part: str) -> bool:
    alone = Phrase(phrase.catalogue, part)
    is_number = not any(word.isalpha() and len(word) > 2 for word in alone.words)
    is_name = (0, len(alone.words)) in alone.names
    return is_name or is_number or any(Reader(alone).hits())
