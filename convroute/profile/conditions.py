"""Conditional tags, such as `motor_vehicle:conditional=no @ (Mo-Fr 07:00-09:00)`.

What concerns the vehicle is settled here, and what concerns time becomes a Schedule.
"""

import operator
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cache
from typing import NamedTuple

from convroute.model import CLOSED, ENDS_ONLY
from convroute.profile.hours import Hours, read_hours
from convroute.profile.schedules import Clause, Rule, Schedule
from convroute.profile.values import Tags
from convroute.profile.vehicle import Vehicle

Meaning = Callable[[str], int | None]  # the access that a value gives, or None if it is unknown

_NEXT_STATEMENT = re.compile(r";(?=[^;@()]*@)")
_AND = re.compile(r"\s+and\s+", re.IGNORECASE)
_COMPARISON = re.compile(r"(?:max)?(height|width|length|weight)(?:rating)? *([<>]=?|=) *(.+)")
_OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_OTHER_TRAFFIC = re.compile(r"hazmat(?::\w+)?|hgv|trailer|caravan|bus|psv|taxi|axles *> *[2-9]")
_LOCAL_PURPOSES = frozenset({"destination", "delivery", "customers", "residents", "permit"})


class Reading(NamedTuple):
    """What one family of keys, such as those for access or for one-ways, allows."""

    rule: Rule
    texts: tuple[str, ...] = ()  # the conditional tags that bear on it
    doubts: tuple[int, ...] = ()  # the access under each condition that cannot be judged


class Passage(NamedTuple):
    """Who may pass a road, a node or a turn."""

    usual: int  # when no condition holds
    schedule: Schedule | None = None

    @property
    def best(self) -> int:
        return self.schedule.best if self.schedule else self.usual

    def by_default(self, map_date: date | None) -> int:
        return self.schedule.by_default(map_date) if self.schedule else self.usual


class _Condition(NamedTuple):
    hours: list[Hours]
    is_local: bool  # it holds for those with business there
    is_unknown: bool


def with_conditional(keys: Iterable[str]) -> tuple[str, ...]:
    """Each key, after its conditional form, which outranks it."""
    return tuple(variant for key in keys for variant in (f"{key}:conditional", key))


_ranked = cache(with_conditional)


@cache
def always(access: int) -> Reading:
    return Reading(Rule((), access))


def read(
    tags: Tags, keys: tuple[str, ...], meaning: Meaning, default: int, vehicle: Vehicle
) -> Reading:
    """The keys outrank each other in order. `default` holds if none has a known value."""
    present = [key for key in _ranked(keys) if key in tags]
    if not present:
        return always(default)
    clauses, texts, doubts, floor, otherwise = [], [], [], CLOSED, default
    for text, value, condition in _statements(tags, present, meaning, vehicle):
        access = min(value, ENDS_ONLY) if condition.is_local else value
        if condition.is_unknown:
            doubts.append(access)
        elif condition.hours:
            expressions, are_by_dates = zip(*condition.hours, strict=True)
            clauses.append(Clause(access, expressions, all(are_by_dates)))
        elif condition.is_local:
            floor = max(floor, access)
            continue
        else:
            otherwise = access
            break
        texts.append(text)
    return Reading(Rule(tuple(clauses), max(otherwise, floor)), tuple(texts), tuple(doubts))


def combine(readings: list[Reading]) -> Passage:
    """The least that any reading allows, with a schedule only if that can change."""
    usual = min(reading.rule.otherwise for reading in readings)
    if not any(reading.texts for reading in readings):
        return Passage(usual)
    best = min(max(reading.rule.outcomes) for reading in readings)
    binding = [r for r in readings if min(*r.rule.outcomes, *r.doubts, best) < best]
    if not binding:
        return Passage(usual)
    rules = (*(reading.rule for reading in binding), Rule((), best))
    text = "; ".join(dict.fromkeys(text for reading in binding for text in reading.texts))
    is_certain = all(doubt >= best for reading in binding for doubt in reading.doubts)
    return Passage(usual, Schedule(rules, text, is_certain))


def _statements(
    tags: Tags, keys: list[str], meaning: Meaning, vehicle: Vehicle
) -> Iterator[tuple[str, int, _Condition]]:
    """(tag, access, condition) for each statement that can bear on the vehicle, by rank."""
    for key in keys:
        text = f"{key}={tags[key]}"
        if "@" in tags[key]:  # mappers write these under the plain key too
            for statement in reversed(_split(tags[key].removeprefix("conditional="))):
                value, _, condition = statement.partition("@")
                access = meaning(value)
                if access is not None and (judged := _judge(condition, vehicle)):
                    yield text, access, judged
        elif key.endswith(":conditional"):
            yield text, CLOSED, _Condition([], is_local=False, is_unknown=True)
        elif (access := meaning(tags[key])) is not None:
            yield text, access, _Condition([], is_local=False, is_unknown=False)


def _split(value: str) -> list[str]:
    """A semicolon ends a statement only if another follows: opening hours have them too."""
    first, *others = _NEXT_STATEMENT.split(value)
    if "@" not in first:  # the semicolon was within the first value, as in `bus;taxi @ Su`
        return [f"{first};{others[0]}", *others[1:]] if others else [first]
    return [first, *others]


def _judge(condition: str, vehicle: Vehicle) -> _Condition | None:
    """None if the condition never holds for this vehicle."""
    hours, is_local, is_unknown = [], False, False
    for part in _AND.split(condition.replace("(", " ").replace(")", " ").strip(" ;")):
        word = part.strip().lower()
        comparison = _COMPARISON.fullmatch(word)
        excess = vehicle.excess(comparison[1], comparison[3]) if comparison else None
        if comparison and excess is not None:
            if not _OPERATORS[comparison[2]](excess, 0):
                return None
        elif _OTHER_TRAFFIC.fullmatch(word):
            return None
        elif word in _LOCAL_PURPOSES:
            is_local = True
        elif found := read_hours(part):
            hours.append(found)
        else:
            is_unknown = True
    return _Condition(hours, is_local, is_unknown)
