"""Access that changes with the clock or the calendar, and what it is at a given moment.

conditions.py makes schedules from tags. A graph file stores them, and `--depart` evaluates them.
"""

import re
from collections.abc import Callable
from datetime import date, datetime, time
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from convroute.model import OPEN

if TYPE_CHECKING:
    from opening_hours import OpeningHours

_BY_PLACE = re.compile(r"PH|SH|sun(?:rise|set)|dawn|dusk")
_WITHIN_A_WEEK = re.compile(rf"\d:\d\d|\b(?:Mo|Tu|We|Th|Fr|Sa|Su)\b|{_BY_PLACE.pattern}")
_NOON = time(12)


class Clause(NamedTuple):
    access: int  # CLOSED, ENDS_ONLY or OPEN
    hours: tuple[str, ...]  # `opening_hours` expressions, which must all hold
    is_by_dates: bool  # road works or a season, rather than something that recurs each week


class Rule(NamedTuple):
    """The first clause that holds decides."""

    clauses: tuple[Clause, ...]
    otherwise: int

    @property
    def outcomes(self) -> list[int]:
        return [self.otherwise, *(clause.access for clause in self.clauses)]


class Schedule(NamedTuple):
    """Who may pass: the least that any of the rules allows."""

    rules: tuple[Rule, ...]
    text: str  # the tags that it comes from, for a notice
    is_certain: bool  # False if a condition that we cannot judge may close the road too

    @property
    def best(self) -> int:
        return min(max(rule.outcomes) for rule in self.rules)

    @property
    def depends_on_place(self) -> bool:
        """Holidays and the sun do."""
        clauses = (clause for rule in self.rules for clause in rule.clauses)
        return any(_BY_PLACE.search(hours) for clause in clauses for hours in clause.hours)

    def at(self, moment: datetime, position: tuple[float, float] | None = None) -> int:
        return self._access(lambda clause: _holds(clause, moment, position))

    def by_default(self, map_date: date | None) -> int:
        """Without a time of departure, only what is in force on the map's own date counts."""
        if map_date is None:
            return self._access(lambda clause: False)
        noon = datetime.combine(map_date, _NOON)
        return self._access(lambda clause: clause.is_by_dates and _holds(clause, noon, None))

    def _access(self, holds: Callable[[Clause], bool]) -> int:
        accesses = (
            next((clause.access for clause in rule.clauses if holds(clause)), rule.otherwise)
            for rule in self.rules
        )
        return min(accesses, default=OPEN)


def recurs_weekly(hours: str) -> bool:
    """Whether the expression, in its normal spelling, names more than dates."""
    return bool(_WITHIN_A_WEEK.search(hours))


def normal_spelling(hours: str) -> str | None:
    """None if the library cannot read the expression, or it is only a comment."""
    parsed = None if '"' in hours else _parse(hours, None)
    return None if parsed is None else str(parsed)


def local_time(moment: datetime, position: tuple[float, float]) -> datetime:
    """What the clocks at a position show at a moment that has a time zone."""
    always = _parse("24/7", position)
    if always is None or moment.tzinfo is None:
        return moment.replace(tzinfo=None)
    zone = next(iter(always.intervals()))[0].tzinfo  # the library knows it from the position
    return moment.astimezone(zone).replace(tzinfo=None)


def _holds(clause: Clause, moment: datetime, position: tuple[float, float] | None) -> bool:
    parsed = (_parse(hours, position) for hours in clause.hours)
    return all(hours is not None and hours.is_open(moment) for hours in parsed)


@lru_cache(4096)
def _parse(hours: str, position: tuple[float, float] | None) -> "OpeningHours | None":
    import opening_hours

    try:
        return opening_hours.OpeningHours(hours, coords=position)
    except (opening_hours.ParserError, opening_hours.InvalidCoordinatesError, ValueError):  # type: ignore[attr-defined]
        return None
