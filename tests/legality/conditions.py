"""The `*:conditional` tags that hold on a trip with no time of departure."""

import calendar
import operator
import re

from tests.legality.access import CAR, LOCAL_ONLY, amount

MONTHS = {name.lower(): number for number, name in enumerate(calendar.month_abbr) if name}
CLAUSE = re.compile(r"([^@;]+)@\s*(?:\(([^)]*)\)|([^;]*))")
DATE = re.compile(r"(?:(\d{4}) )?(?:(\d\d?) )?([a-z]{3})[a-z]*(?: (\d\d?))?")
ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
COMPARISON = re.compile(r"(?:max)?(height|width|length|weight) ?([<>]=?) ?(.+)")
COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def settled(tags, map_date):
    """The tags, with each plain one replaced by its conditional form where that holds."""
    changes = {}
    for key, text in tags.items():
        if not key.endswith(":conditional"):
            continue
        plain = key.removesuffix(":conditional")
        for value, bracketed, bare in CLAUSE.findall(text):
            condition = (bracketed or bare).strip().lower()
            if condition in LOCAL_ONLY and value.strip() in {"yes", "none"}:
                # A limit that is lifted for a purpose leaves no tag to say so: be lenient.
                changes[plain] = "none" if plain.startswith("max") else condition
            elif all(_holds(part, map_date) for part in condition.split(" and ")):
                changes[plain] = value.strip()
    return tags | changes if changes else tags


def _holds(condition, map_date):
    if match := COMPARISON.fullmatch(condition):
        limit = amount(match[1], match[3])
        return limit is not None and COMPARE[match[2]](CAR[match[1]], limit)
    condition = ISO_DATE.sub(lambda m: f"{m[1]} {calendar.month_abbr[int(m[2])]} {m[3]}", condition)
    spans = [_span(text) for text in re.split("[;,]", condition.lower())]
    return bool(map_date) and all(spans) and any(_covers(*span, map_date) for span in spans)


def _span(text):
    """The first and last (year or 0, month, day) of a range of dates, or None if it is not one."""
    ends = [DATE.fullmatch(part.strip()) for part in text.split("-")]
    if len(ends) > 2 or not all(end and end[3] in MONTHS for end in ends):
        return None
    return tuple(
        (int(end[1] or ends[0][1] or 0), MONTHS[end[3]], int(end[2] or end[4] or default_day))
        for end, default_day in ((ends[0], 1), (ends[-1], 31))
    )


def _covers(first, last, date):
    if first[0]:
        return first <= (date.year, date.month, date.day) <= last
    day = 0, date.month, date.day
    return first <= day <= last if first <= last else not last < day < first
