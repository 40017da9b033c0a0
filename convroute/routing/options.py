"""A query's options as one immutable value, checked once for Python and the command line alike."""

import os
from collections.abc import Iterable
from contextlib import suppress
from operator import index
from typing import TYPE_CHECKING, NamedTuple

from convroute.errors import UsageError
from convroute.limits import MAX_DELTA, MAX_ENTRIES, MAX_JOBS
from convroute.model import ALGORITHMS, AVOIDABLE, DEFAULT_MAX_SNAP_M
from convroute.search.query import Closures, Query

if TYPE_CHECKING:
    from datetime import datetime

    from convroute.inputs.outlines import Area

_MAX_SNAP_M = 40_000_000


class RouteOptions(NamedTuple):
    """How to route. `route_options` makes one from what a user gives."""

    algorithm: str = "convpath"
    delta: float = 0.0
    use_lower_bound: bool = True  # False turns CONVPATH's rule 2 off, for the experiment
    levels: int = 2
    max_entries: int = 1
    max_detour: float | None = None  # as a share of the SP
    strict: bool = False
    heading: float | None = None  # at the origin, in degrees clockwise from north
    depart: "datetime | None" = None  # local time at the map, unless it has a zone
    avoid: frozenset[str] = frozenset()
    avoid_area: "Area | None" = None
    max_snap_m: float = DEFAULT_MAX_SNAP_M

    def query(self, closures: Closures) -> Query:
        """The same, as the kernels take it."""
        return Query(
            algorithm=ALGORITHMS.index(self.algorithm),
            delta=self.delta,
            use_lower_bound=self.use_lower_bound,
            levels=self.levels,
            max_entries=self.max_entries,
            max_snap_m=self.max_snap_m,
            closures=closures,
        )


def route_options(
    algorithm: str | None = None,
    delta: float = 0.0,
    *,
    max_entries: int | None = None,
    strict: bool = False,
    levels: int = 2,
    max_detour: float | None = None,
    heading: float | None = None,
    depart: "datetime | str | None" = None,
    avoid: str | Iterable[str] | None = (),
    avoid_area: object = None,
    max_snap: float = DEFAULT_MAX_SNAP_M,
) -> RouteOptions:
    """The arguments are those of `Router.route`. Raises UsageError."""
    if algorithm is None:
        algorithm = "convpath" if max_entries is None else "exact"
    if algorithm not in ALGORITHMS:
        raise UsageError(f"Unknown algorithm {algorithm!r}. Choose from {', '.join(ALGORITHMS)}.")
    delta = number("delta", delta, MAX_DELTA)
    if max_entries is not None and (algorithm != "exact" or delta):
        other = f"algorithm {algorithm}" if algorithm != "exact" else "a delta"
        raise UsageError(f"An entry limit gives an exact route, and contradicts {other}. Drop one.")
    if delta and algorithm != "convpath":
        raise UsageError(f"Only convpath takes a delta; {algorithm} does not. Drop one of the two.")
    if max_detour is not None and (max_entries is not None or algorithm == "fastest"):
        other = "algorithm fastest" if max_entries is None else "an entry limit"
        raise UsageError(f"A detour limit chooses the entries, and contradicts {other}. Drop one.")
    limit = 1 if max_entries is None else whole_number("entry limit", max_entries, 0, MAX_ENTRIES)
    return RouteOptions(
        algorithm=algorithm,
        delta=delta,
        max_entries=limit,
        levels=whole_number("number of levels", levels, 2, 3),
        max_detour=None if max_detour is None else number("detour limit", max_detour, MAX_DELTA),
        strict=bool(strict),
        heading=None if heading is None else number("heading", heading, 360),
        depart=None if depart is None else _departure(depart),
        avoid=_avoided(avoid) if avoid else frozenset(),
        avoid_area=None if avoid_area is None else _area(avoid_area),
        max_snap_m=number("snapping distance", max_snap, _MAX_SNAP_M),
    )


def _avoided(avoid: str | Iterable[str]) -> frozenset[str]:
    names = set()
    for given in avoid.split(",") if isinstance(avoid, str) else avoid:
        name = str(given).strip().lower()
        if name not in AVOIDABLE:
            raise UsageError(f"Cannot avoid {given!r}. Choose from {', '.join(AVOIDABLE)}.")
        names.add(name)
    return frozenset(names)


def _departure(given: object) -> "datetime":
    """One with a time zone is taken to the map's local time later, where the map is known."""
    from datetime import UTC, datetime

    if isinstance(given, str) and given.strip().lower() == "now":
        given = datetime.now(UTC).replace(second=0, microsecond=0)
    elif isinstance(given, str) and ":" in given:  # a date alone would silently be midnight
        with suppress(ValueError):
            given = datetime.fromisoformat(given.strip())
    if not isinstance(given, datetime):
        raise UsageError(
            f"Cannot depart at {given!r:.60}. Give a date and a time, as 2026-12-21T08:00, or now."
        )
    return given


def _area(given: object) -> "Area":
    from convroute.inputs.areas import read_area

    return read_area(given)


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


def number(name: str, value: float, most: int) -> float:
    try:
        if 0 <= value <= most:
            return abs(float(value))
    except TypeError:
        pass
    raise UsageError(f"The {name} cannot be {value!r}. Give a number from 0 to {most:,}.")
