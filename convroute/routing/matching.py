"""Matching traces: a Trace goes in, and a Match comes out."""

from array import array
from collections.abc import Iterable, Sequence
from typing import Any
from weakref import WeakKeyDictionary

from convroute.errors import NoRouteError, UsageError
from convroute.inputs.trace import Trace
from convroute.limits import MAX_GPS_ERROR_M
from convroute.places.location import Location
from convroute.routing.engine import Engine, EngineHandle
from convroute.routing.holes import across_holes
from convroute.routing.options import RouteOptions
from convroute.routing.result.match import Match, Part
from convroute.routing.waypoints import origin_at
from convroute.search.matching.course import Course
from convroute.search.matching.matcher import Matcher
from convroute.search.matching.weights import Weights
from convroute.search.planner import Planner
from convroute.search.query import Closures

DEFAULT_GPS_ERROR_M = 10.0
_LEAST_ERROR_M = 2.0  # a map's lines are no better, however good the receiver
_MAX_TRIES, _LEAST_SAMPLE, _MOST_SPREAD = 3, 20, 1.3
_DENSE_STEP_S = 6
_NEAR_M = 100.0  # only for saying why nothing matched

# A trace may have been driven at any time, so the roads that are only sometimes open count too.
_AWAKE = Closures(wakes_dormant=True)
_AWAKE_QUERY = RouteOptions("fastest").query(_AWAKE)
_QUERY = RouteOptions("fastest").query(Closures())

_idle_matchers: WeakKeyDictionary[Engine, list[Matcher]] = WeakKeyDictionary()


def match_trace(
    handle: EngineHandle, trace: Trace, gps_error_m: float | Sequence[float] = DEFAULT_GPS_ERROR_M
) -> Match:
    """The error is one standard deviation: for all the fixes, or for each. Any thread may call it.

    Raises UsageError, and NoRouteError if no two fixes can be matched.
    """
    if len(trace.lats) < 2:
        raise UsageError(f"A trace needs two fixes or more, and this has {len(trace.lats)}.")
    errors_m = gps_errors_m(gps_error_m, len(trace.lats))
    engine = handle.engine
    network, idle = engine.kernels_for(_AWAKE).network, _idle_matchers.setdefault(engine, [])
    try:
        matcher = idle.pop()
    except IndexError:
        matcher = Matcher(network, Weights()._asdict())
    courses = across_holes(engine, trace, _courses(engine, matcher, trace, errors_m))
    with engine.file.guard:
        queries = [_AWAKE_QUERY if each.drives_dormant(network) else _QUERY for each in courses]
    idle.append(matcher)
    if not courses:
        raise _failure(engine, trace)
    pairs = zip(queries, courses, strict=True)
    return Match(trace, [Part(handle, query, trace, course) for query, course in pairs])


def _courses(
    engine: Engine, matcher: Matcher, trace: Trace, errors_m: "array[float]"
) -> list[Course]:
    """A dense trace that is noisier than it was said to be is matched again, or it would wind."""
    times_s = trace.times_s
    is_dense = not times_s or times_s[-1] - times_s[0] <= _DENSE_STEP_S * len(times_s)
    for _ in range(_MAX_TRIES if is_dense else 1):
        with engine.file.guard:
            courses: list[Course] = matcher.match(trace.lats, trace.lons, trace.times_s, errors_m)
        count = sum(map(len, courses))
        spread = sum([course.spread * len(course) for course in courses]) / max(count, 1)
        if count < _LEAST_SAMPLE or spread < _MOST_SPREAD:
            break
        errors_m = array("d", [min(each * spread, MAX_GPS_ERROR_M) for each in errors_m])
    return courses


def gps_errors_m(given: Any, count: int) -> "array[float]":
    """One error, or one for each of `count` fixes. Raises UsageError."""
    try:
        errors_m: array[float] = array("d", list(given) if isinstance(given, Iterable) else [given])
    except (TypeError, OverflowError):
        errors_m = array("d", [-1])
    if not all(0 <= error_m <= MAX_GPS_ERROR_M for error_m in errors_m):
        raise UsageError(
            f"The GPS error cannot be {given!r:.60}. Give metres, from 0 to {MAX_GPS_ERROR_M}."
        )
    if len(errors_m) not in (1, count):
        raise UsageError(
            f"There are {len(errors_m):,} GPS errors for {count:,} fixes. Give one, or one each."
        )
    return array("d", [max(error_m, _LEAST_ERROR_M) for error_m in errors_m])


def _failure(engine: Engine, trace: Trace) -> NoRouteError:
    def is_near_road(planner: Planner, fix: int) -> bool:
        return planner.snapper.snap(origin_at(Location(*trace.position(fix))), near)

    near = RouteOptions(max_snap_m=_NEAR_M).query(Closures())
    sample = range(0, len(trace.lats), len(trace.lats) // 100 + 1)
    if sum(engine.kernels.run(is_near_road, fix) for fix in sample) < 2:
        return NoRouteError(
            "The trace does not run near the roads of this graph. Check that the map covers it, "
            "and that latitude and longitude are not swapped.",
            "no_road_near",
        )
    return NoRouteError(
        "No two fixes of the trace can be joined by road: they are too far apart, too far from "
        "the roads, or against the traffic rules. If they are noisy, give a greater GPS error.",
        "not_connected",
    )
