"""A GPS trace, checked and ready for the matcher."""

import math
from array import array
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from convroute.errors import UsageError
from convroute.limits import MAX_FIXES
from convroute.places.parsing import check_point


class Trace(NamedTuple):
    """Columns, since a trace may have a million fixes."""

    lats: "array[float]"
    lons: "array[float]"
    times_s: "array[float]"  # never falling; empty if the fixes have no times

    def position(self, fix: int) -> tuple[float, float]:
        return self.lats[fix], self.lons[fix]


def trace_of(points: Iterable[Sequence[float]], times: Iterable[Any] | None = None) -> Trace:
    """From (lat, lon) pairs, and times as seconds or datetimes. Raises UsageError."""
    lats, lons = array("d"), array("d")
    try:
        for point in points:
            if isinstance(point, str):
                raise TypeError
            lat, lon = point
            lat, lon = check_point(lat, lon)
            lats.append(lat)
            lons.append(lon)
            check_fix_count(len(lats))
    except UsageError as error:
        raise UsageError(f"Fix {len(lats)}: {error}") from None
    except (TypeError, ValueError):
        raise UsageError(
            f"Fix {len(lats)} is not a point. Give a list of (lat, lon) pairs."
        ) from None
    return Trace(lats, lons, array("d") if times is None else _times_s(times, len(lats)))


def check_fix_count(count: int) -> None:
    if count > MAX_FIXES:
        raise UsageError(f"A trace takes at most {MAX_FIXES:,} fixes. Split it up.")


def _times_s(times: Iterable[Any], count: int) -> "array[float]":
    try:
        times_s = array("d", [_seconds(time) for time in times])
    except (TypeError, ValueError, OverflowError):
        raise UsageError("The times cannot be read. Give seconds, or datetimes.") from None
    if len(times_s) != count:
        raise UsageError(f"There are {len(times_s):,} times for {count:,} fixes. Give one each.")
    if not all(map(math.isfinite, times_s)):
        raise UsageError("A time is not a finite number. Leave that fix out.")
    for number, (before_s, time_s) in enumerate(pairwise(times_s), 1):
        if time_s < before_s:
            raise UsageError(f"Fix {number} is earlier than the one before. Sort them by time.")
    return times_s


def _seconds(time: Any) -> float:
    if hasattr(time, "timestamp"):
        return float(time.timestamp())
    if hasattr(time, "dtype") and time.dtype.kind in "Mm":  # numpy counts in a unit of its own
        return float(time.astype(f"{time.dtype.kind}8[us]").astype("int64") / 1e6)
    return float(time)
