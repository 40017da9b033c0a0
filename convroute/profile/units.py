"""Lengths and weights, in the units that signs use."""

import re

from convroute.profile.values import table

_M_PER_INCH = 0.0254
_T_PER_POUND = 0.00045359237
_M_PER_UNIT = {"": 1.0} | table(
    {
        1.0: "m meter meters metre metres",
        0.01: "cm",
        0.001: "mm",
        12 * _M_PER_INCH: "' ft feet foot",
        _M_PER_INCH: "\" '' in inch inches",
    }
)
_T_PER_UNIT = {"": 1.0} | table(
    {
        1.0: "t to ton tons tonne tonnes",
        0.001: "kg",
        _T_PER_POUND: "lb lbs",
        112 * _T_PER_POUND: "cwt",
        2000 * _T_PER_POUND: "st",
        2240 * _T_PER_POUND: "lt",
    }
)

_PLAIN_QUOTES = str.maketrans("′’´″”", "'''\"\"")
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3} *(?:lb|kg))")
_AMOUNT = re.compile(r"(\d{1,9}(?:[.,]\d{1,9})?) *([a-z'\"]*)\.?")
_FEET_AND_INCHES = re.compile(r"(\d{1,3}) *(?:'|ft|feet)[ -]*(\d{1,2}(?:\.\d+)?) *(?:\"|'+|in\w*)?")


def parse_length_m(value: str) -> float | None:
    value = value.strip().lower().translate(_PLAIN_QUOTES)
    if match := _FEET_AND_INCHES.fullmatch(value):
        return (12 * int(match[1]) + float(match[2])) * _M_PER_INCH
    return _amount(value, _M_PER_UNIT)


def parse_weight_t(value: str) -> float | None:
    return _amount(_THOUSANDS.sub("", value.strip().lower()), _T_PER_UNIT)


def _amount(value: str, per_unit: dict[str, float]) -> float | None:
    match = _AMOUNT.fullmatch(value)
    if match is None or match[2] not in per_unit:
        return None
    return float(match[1].replace(",", ".")) * per_unit[match[2]]
