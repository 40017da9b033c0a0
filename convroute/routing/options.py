"""Checking a query's options, once for Python and the command line alike."""

import os
from collections.abc import Iterable
from operator import index

from convroute.errors import UsageError
from convroute.limits import MAX_DELTA, MAX_ENTRIES, MAX_JOBS
from convroute.model import ALGORITHMS, DEFAULT_MAX_SNAP_M, FERRY, TOLL
from convroute.search.trip import Avoidance, Query

AVOIDABLE = {"toll": TOLL, "ferry": FERRY}

_MAX_SNAP_M = 40_000_000
_NOTHING = Avoidance()


def make_query(
    algorithm: str | None = None,
    delta: float = 0.0,
    max_entries: int | None = None,
    max_snap_m: float = DEFAULT_MAX_SNAP_M,
    avoidance: Avoidance = _NOTHING,
    use_lower_bound: bool = True,
) -> Query:
    if algorithm is None:
        algorithm = "convpath" if max_entries is None else "exact"
    if algorithm not in ALGORITHMS:
        raise UsageError(f"Unknown algorithm {algorithm!r}. Choose from {', '.join(ALGORITHMS)}.")
    delta = _number("delta", delta, MAX_DELTA)
    if max_entries is not None and (algorithm != "exact" or delta):
        other = f"algorithm {algorithm}" if algorithm != "exact" else "a delta"
        raise UsageError(f"An entry limit gives an exact route, and contradicts {other}. Drop one.")
    if delta and algorithm != "convpath":
        raise UsageError(f"Only convpath takes a delta; {algorithm} does not. Drop one of the two.")
    limit = 1 if max_entries is None else whole_number("entry limit", max_entries, 0, MAX_ENTRIES)
    max_snap_m = _number("snapping distance", max_snap_m, _MAX_SNAP_M)
    return Query(ALGORITHMS.index(algorithm), delta, limit, max_snap_m, avoidance, use_lower_bound)


def avoided_flags(avoid: str | Iterable[str]) -> int:
    flags = 0
    for name in avoid.split(",") if isinstance(avoid, str) else avoid:
        flag = AVOIDABLE.get(str(name).strip().lower())
        if flag is None:
            raise UsageError(
                f"Cannot avoid {name!r}. Choose from {', '.join(AVOIDABLE)}; "
                "an entry limit of 0 keeps off motorways."
            )
        flags |= flag
    return flags


def job_count(jobs: int | None) -> int:
    """By default, a thread for each core."""
    if jobs is None:
        return min(os.cpu_count() or 1, MAX_JOBS)
    return whole_number("number of jobs", jobs, 1, MAX_JOBS)


def whole_number(name: str, value: int, least: int, most: int) -> int:
    try:
        if least <= index(value) <= most:
            return index(value)
    except TypeError:
        pass
    raise UsageError(
        f"The {name} cannot be {value!r}. Give a whole number from {least} to {most:,}."
    )


def _number(name: str, value: float, most: int) -> float:
    try:
        if 0 <= value <= most:
            return abs(float(value))
    except TypeError:
        pass
    raise UsageError(f"The {name} cannot be {value!r}. Give a number from 0 to {most:,}.")
