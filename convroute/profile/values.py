"""Reading tag values: lists, yes and no, and keys that outrank one another."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TypeVar

Tags = Mapping[str, str]
Meaning = TypeVar("Meaning")

DIRECTIONS = ("forward", "backward")  # along the order of a way's nodes, and against it


def table(words_by_meaning: Mapping[Meaning, str]) -> dict[str, Meaning]:
    """From each of the words, which spaces separate, to its meaning."""
    return {
        word: meaning for meaning, listed in words_by_meaning.items() for word in listed.split()
    }


YES_OR_NO = table({True: "yes true 1", False: "no false 0"})


def first_known(tags: Tags, keys: Iterable[str], meanings: Mapping[str, Meaning]) -> Meaning | None:
    """The meaning of the first of these keys that has a value in the table."""
    for key in keys:
        if key in tags and (value := tags[key].strip().lower()) in meanings:
            return meanings[value]
    return None


def is_yes(tags: Tags, *keys: str) -> bool:
    return bool(first_known(tags, keys, YES_OR_NO))


def directed(keys: Iterable[str], direction: str) -> tuple[str, ...]:
    """Each key, after its form for this direction, which outranks it."""
    return _directed(tuple(keys), direction)


@cache
def _directed(keys: tuple[str, ...], direction: str) -> tuple[str, ...]:
    return tuple(variant for key in keys for variant in (f"{key}:{direction}", key))


def in_any_direction(keys: Iterable[str]) -> list[str]:
    return [key + suffix for key in keys for suffix in ("", ":forward", ":backward")]


def words(value: str) -> set[str]:
    """The members of a list. Commas are a common slip for semicolons."""
    return {word.strip() for word in value.lower().replace(",", ";").split(";")}
