"""Conditional tags, and the times and dates in them."""

from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from convroute.model import CLOSED, ENDS_ONLY, OPEN
from convroute.profile.conditions import Passage
from convroute.profile.hours import read_hours
from convroute.profile.restrictions import restriction_rule
from convroute.profile.schedules import local_time
from convroute.profile.tags import ROAD_KEYS, road_rule

MONDAY_8, MONDAY_23, SUNDAY_8 = (datetime(2026, 12, *at) for at in ((21, 8), (21, 23), (20, 8)))
MOMENTS = MONDAY_8, MONDAY_23, SUNDAY_8


def forward(text):
    """Tags are apart by `|`."""
    tags = {"highway": "primary"} | dict(tag.split("=", 1) for tag in text.split("|"))
    assert tags.keys() <= ROAD_KEYS
    rule = road_rule(tags)
    return (
        Passage(CLOSED) if isinstance(rule, str) else Passage(rule.forward, rule.forward_schedule)
    )


@pytest.mark.parametrize(
    ("text", "accesses"),
    [
        ("access:conditional=no @ (Mo-Fr 07:00-09:00)", (CLOSED, OPEN, OPEN)),
        ("access:conditional=no @ 22:00-06:00; destination @ Su", (OPEN, CLOSED, ENDS_ONLY)),
        ("access:conditional=no @ (Mo 07:00-09:00; Su)", (CLOSED, OPEN, CLOSED)),
        ("access:conditional=no @ Mo; yes @ (07:00-09:00)", (OPEN, CLOSED, OPEN)),
        ("access:conditional=bus;taxi @ Su", (OPEN, OPEN, CLOSED)),
        ("access:conditional=no @ (Mo AND 22:00-24:00)", (OPEN, CLOSED, OPEN)),
        ("access:conditional=no @ (Su AND weight>1.5)", (OPEN, OPEN, CLOSED)),
        ("access=no|motorcar:conditional=yes @ Su", (CLOSED, CLOSED, OPEN)),
        ("access:conditional=no @ Mo|motorcar:conditional=yes @ 07:00-09:00", (OPEN, CLOSED, OPEN)),
        ("vehicle:forward:conditional=no @ Su", (OPEN, OPEN, CLOSED)),
        ("motor_vehicle=conditional=no @ Su", (OPEN, OPEN, CLOSED)),
        (
            "oneway:conditional=-1 @ Su|access:conditional=no @ Mo 22:00-24:00",
            (OPEN, CLOSED, CLOSED),
        ),
        ("oneway=reversible|oneway:conditional=yes @ Mo; -1 @ Su", (OPEN, OPEN, CLOSED)),
        ("hov:conditional=designated @ Su", (OPEN, OPEN, ENDS_ONLY)),
        ("maxweight:conditional=1.5 @ Su", (OPEN, OPEN, CLOSED)),
        ("service=alley|access:conditional=no @ Su", (ENDS_ONLY, ENDS_ONLY, CLOSED)),
    ],
)
def test_what_holds_at_a_moment(text, accesses):
    schedule = forward(text).schedule
    assert (tuple(map(schedule.at, MOMENTS)), schedule.is_certain) == (accesses, True)


@pytest.mark.parametrize(
    ("text", "access"),
    [
        ("access:conditional=no @ (weight>7.5)", OPEN),
        ("access:conditional=no @ (7:30-19:00 AND length > 12 m)", OPEN),
        ("access:conditional=no @ (weight>=2)", CLOSED),
        ("access=no|access:conditional=yes @ (height<2)", OPEN),
        ("access:conditional=no @ (hazmat:E AND Su)", OPEN),
        ("access:conditional=no @ Su|motorcar=yes", OPEN),
        ("access:backward:conditional=no @ Su", OPEN),
        ("oneway:conditional=yes @ Su", OPEN),
        ("maxweight:conditional=7.5 @ snow", OPEN),
        ("maxweight=1.5|maxweight:conditional=none @ destination", ENDS_ONLY),
        ("access=no|access:conditional=yes @ summer", CLOSED),
    ],
)
def test_conditions_that_the_build_settles(text, access):
    assert forward(text) == Passage(access)


@pytest.mark.parametrize("value", ["no @ wet", "no @ (Su AND snow)", 'no @ "events"', "sometimes"])
def test_a_condition_that_cannot_be_judged_closes_nothing(value):
    schedule = forward(f"access:conditional={value}").schedule
    assert {schedule.at(moment) for moment in MOMENTS} == {OPEN}
    assert (schedule.is_certain, schedule.text) == (False, f"access:conditional={value}")


@pytest.mark.parametrize(
    ("dates", "first", "last"),
    [
        ("2026 Dec 01-2027 Jan 15", "2026-12-01T00:00", "2027-01-15T23:59"),
        ("2026 December 1 - 2027 January 15", "2026-12-01T00:00", "2027-01-15T23:59"),
        ("2026-12-01-2027-01-15", "2026-12-01T00:00", "2027-01-15T23:59"),
        ("1 Dec 2026 - 15 Jan 2027", "2026-12-01T00:00", "2027-01-15T23:59"),
        ("Dec 01 2026-Jan 15 2027", "2026-12-01T00:00", "2027-01-15T23:59"),
        ("2026 Nov-2027 Feb", "2026-11-01T00:00", "2027-02-28T23:59"),
        ("2026 Dec 18 22:00-2026 Dec 21 05:00", "2026-12-18T22:00", "2026-12-21T04:59"),
        ("Nov 15-Apr 30", "2026-11-15T00:00", "2027-04-30T23:59"),
        ("15 Nov-30 Apr", "2026-11-15T00:00", "2027-04-30T23:59"),
    ],
)
def test_closures_by_dates(dates, first, last):
    passage = forward(f"access:conditional=no @ ({dates})")
    first, last = datetime.fromisoformat(first), datetime.fromisoformat(last)
    minute = datetime.min.replace(minute=1) - datetime.min
    moments = first - minute, first, last, last + minute
    assert [passage.schedule.at(moment) for moment in moments] == [OPEN, CLOSED, CLOSED, OPEN]
    by_map_date = [passage.by_default(day) for day in (date(2026, 12, 20), date(2026, 7, 1), None)]
    assert by_map_date == [CLOSED, OPEN, OPEN]


@pytest.mark.parametrize(
    "hours", ["Su", "Sunday", "Dec 10:00-14:00", "sat - sun", "sunrise-sunset"]
)
def test_what_recurs_each_week_does_not_hold_by_default(hours):
    passage = forward(f"access:conditional=no @ ({hours})")
    assert passage.schedule.at(SUNDAY_8.replace(hour=12)) == CLOSED
    assert passage.by_default(SUNDAY_8.date()) == OPEN


def test_holidays_and_clocks_are_those_of_the_place():
    schedule = forward("access:conditional=no @ PH").schedule
    bastille_day, paris, berlin = datetime(2026, 7, 14, 12), (48.86, 2.35), (52.52, 13.4)
    assert (schedule.at(bastille_day, paris), schedule.at(bastille_day, berlin)) == (CLOSED, OPEN)
    assert local_time(bastille_day.replace(tzinfo=UTC), paris) == bastille_day.replace(hour=14)


@pytest.mark.parametrize(
    "older",
    [
        {"day_on": "Monday", "day_off": "Friday", "hour_on": "7:30", "hour_off": "9"},
        {"day_on": "Mo", "hour_on": "07:00;16:00", "hour_off": "09:00;18:00"},
        {"opening_hours": "Mo-Sa 07:00-22:00"},
    ],
)
def test_the_older_keys_of_timed_restrictions(older):
    rule = restriction_rule({"type": "restriction", "restriction": "no_left_turn", **older})
    assert tuple(map(rule["no"].schedule.at, MOMENTS)) == (CLOSED, OPEN, OPEN)


WORDS = (
    "no yes @ ; ( ) AND Mo Feb 2026 0000 9999 30 31 - + 24:00 99:99 00:00 weight> 2026-02-31 , PH"
)


@given(st.lists(st.sampled_from([*WORDS.split(), " "]), max_size=12), st.sampled_from(["", " "]))
def test_no_value_is_an_error(words, gap):
    text = gap.join(words)
    assert read_hours(text) is None or read_hours(text).expression
    for value in (text, f"no @ {text}"):
        assert forward(f"access:conditional={value}").by_default(date(2026, 2, 1)) in (CLOSED, OPEN)
