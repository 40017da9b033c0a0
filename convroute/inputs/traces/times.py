"""The times of a trace's fixes, however they are written. Only their differences matter."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from itertools import accumulate, pairwise

from convroute.errors import UsageError
from convroute.places.angles import plain_text

_DAY_S = 86_400
_CLOCK = r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)?"
_DATED = re.compile(rf"(\d+)[-/.] ?(\d+)[-/.] ?(\d+)[ t,]+{_CLOCK}", re.IGNORECASE)
_UNDATED = re.compile(_CLOCK, re.IGNORECASE)
_NAMED_MONTH = re.compile(r"^(?:(\d\d?)[ -])?([A-Za-z]{3})[a-z]*[ -](?:(\d\d?),? )?(\d{4})")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_PACKED = re.compile(r"((?:19|20)\d{6})(\d{6})")
_SHEET_DAYS = 20_000, 80_000  # the years 1954 to 2119, as a spreadsheet counts them


def seconds_of(texts: Sequence[str], unit_s: float | None = None) -> list[float]:
    """`unit_s` is that of plain numbers, where the column's name gives it. Raises UsageError."""
    with suppress(ValueError):
        return _from_numbers(texts, unit_s)
    with suppress(ValueError):
        return [_iso(text) for text in texts]
    texts = [plain_text(text).strip("'\"=") for text in texts]
    with suppress(ValueError):
        return _from_numbers([text.replace(",", ".") for text in texts], unit_s)
    if all(clocks := [_UNDATED.fullmatch(text) for text in texts]):
        return _past_midnight([_clock_s(*clock.groups()) for clock in clocks if clock])
    # Day first or month first: a trip is short, so the reading that makes it so is right.
    readings, unread = [], ""
    for is_day_first in (True, False):
        times_s = [_dated_s(text, is_day_first) for text in texts]
        if None in times_s:
            unread = texts[times_s.index(None)]
        else:
            readings.append([time_s for time_s in times_s if time_s is not None])
    if not readings:
        raise UsageError(
            f"The time {unread[:40]!r} cannot be read. Give all as seconds, or all as dates and "
            "times such as 2026-12-21T08:00:15Z."
        )
    return min(readings, key=lambda times_s: max(times_s) - min(times_s))


def _from_numbers(texts: Sequence[str], unit_s: float | None) -> list[float]:
    if _PACKED.fullmatch(texts[0]):
        return [_iso(_PACKED.sub(r"\1T\2", text)) for text in texts]
    numbers = list(map(float, texts))
    if not all(map(math.isfinite, numbers)):
        raise ValueError
    least, most = min(numbers), max(numbers)
    if unit_s is None:
        unit_s = 1.0
        while 1e11 < most * unit_s < 1e20:  # milli-, micro- or nanoseconds since 1970
            unit_s /= 1000
        if _SHEET_DAYS[0] < least < most < min(_SHEET_DAYS[1], least + 0.01 * len(numbers)):
            unit_s = _DAY_S  # no receiver gives a hundred fixes a second
    return [number * unit_s for number in numbers]


def _iso(text: str) -> float:
    moment = datetime.fromisoformat(text.removesuffix(" UTC"))
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def _dated_s(text: str, is_day_first: bool) -> float | None:
    with suppress(ValueError):
        return _iso(text)
    text = _NAMED_MONTH.sub(_numbered_month, text)
    if not (found := _DATED.fullmatch(text)):
        return None
    first, second, third = map(int, found.groups()[:3])
    if len(found[1]) == 4:
        date = first, second, third
    else:
        year = third + 2000 * (third < 100)
        date = (year, second, first) if is_day_first else (year, first, second)
    try:
        return datetime(*date, tzinfo=UTC).timestamp() + _clock_s(*found.groups()[3:])
    except (ValueError, OverflowError):
        return None


def _numbered_month(found: re.Match[str]) -> str:
    """1 Jul 2013 and July 1, 2013 become 2013-7-1."""
    day, name = found[1] or found[3], found[2].lower()
    return f"{found[4]}-{_MONTHS.index(name) + 1}-{day}" if day and name in _MONTHS else found[0]


def _clock_s(hours: str, minutes: str, seconds: str | None, half: str | None) -> float:
    hour = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
    return 3600 * hour + 60 * int(minutes) + float((seconds or "0").replace(",", "."))


def _past_midnight(clocks_s: list[float]) -> list[float]:
    steps_s = (math.remainder(later - earlier, _DAY_S) for earlier, later in pairwise(clocks_s))
    return list(accumulate(steps_s, initial=clocks_s[0]))
