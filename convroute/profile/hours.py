"""Times and dates as mappers write them, respelt for the `opening_hours` library."""

import re
from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple

from convroute.profile.schedules import normal_spelling, recurs_weekly

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_SHORT_MONTHS = [month[:3] for month in _MONTHS]
_SHORT = {
    **{name.lower(): month[:3] for month in _MONTHS for name in (month, month[:3])},
    **{name.lower(): day[:2] for day in _DAYS for name in (day, day[:3])},
    "sept": "Sep",
}

_MONTH = f"({'|'.join(_SHORT_MONTHS)})"
_ISO_DATE = re.compile(r"\b(\d{4})-(0[1-9]|1[0-2])(?:-([0-3]\d))?(?![\d:])")
_DAY_FIRST = re.compile(rf"(?<![\d:])([0-3]?\d)\.? {_MONTH}\b(?! \d\d?\b)")
_YEAR_LAST = re.compile(rf"\b{_MONTH} ([0-3]?\d),? (\d{{4}})\b")
_DATE = rf"(\d{{4}}) {_MONTH}(?: ([0-3]?\d))?(?: ([0-2]?\d:\d\d))?"
_PERIOD = re.compile(rf"{_DATE}(?:-{_DATE}|(\+))")
_MAX_LENGTH = 255  # of any OSM value


class Hours(NamedTuple):
    expression: str
    is_by_dates: bool


def read_hours(text: str) -> Hours | None:
    """None if the text is not about time, or cannot be read."""
    if len(text) > _MAX_LENGTH:
        return None
    text = re.sub(r"[A-Za-z]+", lambda word: _SHORT.get(word[0].lower(), word[0]), text)
    text = re.sub(r" ?[-–] ?(?!\d+ day)", "-", " ".join(text.split()))
    for spelling in (text, _with_dates_in_order(text)):
        period = _PERIOD.fullmatch(spelling)
        if expression := normal_spelling(_spell_period(period) if period else spelling):
            return Hours(expression, bool(period) or not recurs_weekly(expression))
    return None


def _with_dates_in_order(text: str) -> str:
    """`2023-09-01`, `1 Sep 2023` and `Sep 1 2023` all become `2023 Sep 1`."""

    def from_iso(found: re.Match[str]) -> str:
        year, month, day = found.groups("")
        return f"{year} {_SHORT_MONTHS[int(month) - 1]} {day}".strip()

    return _YEAR_LAST.sub(r"\3 \1 \2", _DAY_FIRST.sub(r"\2 \1", _ISO_DATE.sub(from_iso, text)))


def _spell_period(period: re.Match[str]) -> str:
    """The library wants a day at both ends, and has no range from one date and hour to another."""
    year, month, day, start, last_year, last_month, last_day, end, is_endless = period.groups()
    try:
        first = date(int(year), _SHORT_MONTHS.index(month) + 1, int(day or 1))
        last = date.max
        if not is_endless:
            year_and_month = int(last_year), _SHORT_MONTHS.index(last_month) + 1
            last = date(*year_and_month, int(last_day or monthrange(*year_and_month)[1]))
        if first == last:
            return f"{_spell(first)} {start or '00:00'}-{end or '24:00'}"
        parts = []
        if start:
            parts.append(f"{_spell(first)} {start}-24:00")
            first += timedelta(1)
        if end:
            parts += [f"{_spell(last)} 00:00-{end}"] * (end.zfill(5) != "00:00")
            last -= timedelta(1)
    except (ValueError, OverflowError):  # no such day
        return ""
    return "; ".join(parts + [f"{_spell(first)}-{_spell(last)}"] * (first <= last))


def _spell(day: date) -> str:
    return f"{day.year} {_SHORT_MONTHS[day.month - 1]} {day.day:02}"
