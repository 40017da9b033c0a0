import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from convroute.model import ROAD_CLASSES
from convroute.profile.profiles import PAPER
from convroute.profile.speeds import parse_duration_s, parse_maxspeed_kmh


def test_every_class_has_a_speed():
    assert tuple(PAPER.speeds.class_kmh) == ROAD_CLASSES


@pytest.mark.parametrize(
    ("value", "kmh"),
    [
        ("50", 50),
        (" 7,5 ", 7.5),
        ("50 km/h", 50),
        ("30 mph", 48.28),
        ("30MPH", 48.28),
        ("10 knots", 18.52),
        ("none", math.inf),
        ("walk", 6),
        ("DE:walk", 6),
        ("DE:urban", 50),
        ("RU:urban", 60),
        ("PT:rural", 90),
        ("DE:motorway", math.inf),
        ("DE:zone30", 30),
        ("DE:zone:20", 20),
        ("FR:30", 30),
        ("GB:zone20", 32.19),
        ("GB:nsl_single", 96.56),
        ("70; 50;signals", 50),
    ],
)
def test_maxspeed(value, kmh):
    assert parse_maxspeed_kmh(value) == pytest.approx(kmh, abs=0.01)


@pytest.mark.parametrize("value", ["", "0", "-30", "nan", "inf", "signals", "50 cats", "XX:odd"])
def test_maxspeed_that_sets_no_limit(value):
    assert parse_maxspeed_kmh(value) is None


@pytest.mark.parametrize(
    ("value", "duration_s"),
    [
        ("25", 1500),
        ("2.5", 150),
        ("20 min", 1200),
        ("0:25", 1500),
        ("36:00", 129_600),
        ("01:02:03", 3723),
        ("PT25M", 1500),
        ("PT1.5H", 5400),
        ("P1DT2H3M4S", 93_784),
        *((value, None) for value in ["", "0", "00:00", "P", "P1M", "-5", "nan", "999999", "1:"]),
    ],
)
def test_duration(value, duration_s):
    assert parse_duration_s(value) == duration_s


@given(st.text() | st.text("0123456789:.,; PTDHMSmph"))
def test_any_text_gives_a_positive_number_or_none(value):
    for number in (parse_maxspeed_kmh(value), parse_duration_s(value)):
        assert number is None or number > 0
