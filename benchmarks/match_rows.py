"""The rows on map matching, beside OSRM's Match."""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from benchmarks.known_routes import KnownRoute, Sample, known_routes, mismatch_m, sampled
from benchmarks.peers import MissingPeerError, Osrm, decode_polyline, load_peer
from benchmarks.report import Row, seconds
from benchmarks.timing import race
from benchmarks.trips import Position, crow_flies_m, road_points
from benchmarks.workspace import Workspace
from convroute import NoRouteError, Router
from convroute.inputs.traces.reading import open_traces

ROUTES_BY_STEP_S = {1: 20, 15: 100, 60: 150}  # OSRM takes seconds for a trace with a fix a second
NOISES_M = (5, 20)
REAL_STEP_S, REAL_ERROR_M, OSRM_DEFAULT_ERROR_M = 15, 10, 5
LOOP_M = 1_000
SHORT_FIXES, LONG_FIXES, LONG_M_PER_S = 1_000, 100_000, 12

Lines = list[list[Position]]
_share = "{:.2%}".format


class _Trace(NamedTuple):
    points: list[Position]
    times_s: list[int]


def known_route_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    osrm, router = Osrm(space), Router(space.graph())
    routes = known_routes(space, max(ROUTES_BY_STEP_S.values()))
    note = (
        "Mismatch is the length added plus the length missed, over the true length. The routes "
        "are Valhalla's. Both matchers are told the noise, and OSRM has the better of `tidy` on "
        "and off."
    )
    for step_s, count in ROUTES_BY_STEP_S.items():
        for noise_m in NOISES_M:
            rng = np.random.default_rng([space.seed, step_s, noise_m])
            samples = [sampled(route, step_s, noise_m, rng) for route in routes[:count]]
            samples = [sample for sample in samples if len(sample.points) > 1]
            ours = _mismatch(samples, partial(_our_lines, router, noise_m))
            theirs = min(
                _mismatch(samples, partial(_osrm_lines, osrm, noise_m, tidy))
                for tidy in (False, True)
            )
            what = f"Mismatch, a fix every {step_s} s, {noise_m} m of noise ({len(samples)} routes)"
            yield Row(what, ours, "OSRM Match", theirs, _share, at_most=1, note=note)


def real_trace_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """OSRM is quicker at its default error, and splits less at ours. Each row takes its better."""
    if space.real_trips is None:
        raise MissingPeerError("Name the trips that were driven on this map with --real-trips.")
    osrm, router = Osrm(space), Router(space.graph())
    with open_traces(str(space.real_trips)) as file:
        lines = [list(zip(*named.trace[:2], strict=True)) for named in file.traces if named.trace]
    traces = [_Trace(line, [REAL_STEP_S * n for n in range(len(line))]) for line in lines]
    lengths_m: dict[str, list[list[float]]] = {"ours": [], "quick": [], "wide": []}
    holes = []

    def ours(trace: _Trace) -> None:
        parts = []
        with suppress(NoRouteError):
            parts = router.match(*trace, REAL_ERROR_M)
        lengths_m["ours"].append([part.distance_m + part.off_map_m for part in parts])
        holes.append(len(parts) == 1 and bool(parts[0].holes))
        _ = [part.coordinates for part in parts]

    def theirs(name: str, error_m: float, trace: _Trace) -> None:
        lengths_m[name].append(
            [part["distance"] for part in _osrm_parts(osrm, error_m, False, trace)]
        )

    contestants: dict[str, Callable[[_Trace], None]] = {
        "ours": ours,
        "quick": partial(theirs, "quick", OSRM_DEFAULT_ERROR_M),
        "wide": partial(theirs, "wide", REAL_ERROR_M),
    }
    total_s = {
        name: sum(filter(None, each)) for name, each in race(contestants, traces, 50).items()
    }
    whole = {
        name: float(np.mean([len(each) == 1 for each in lengths_m[name]])) for name in lengths_m
    }
    driven_m = [sum(crow_flies_m(*pair) for pair in pairwise(line)) for line in lines]
    loops = {
        name: float(np.mean(np.array(list(map(sum, each))) > 1.1 * np.array(driven_m) + LOOP_M))
        for name, each in lengths_m.items()
    }
    quick, wide = (f"OSRM Match, {m} m" for m in (OSRM_DEFAULT_ERROR_M, REAL_ERROR_M))
    what = f"Real traces matched in one piece ({len(traces):,})"
    note = (
        f"{np.mean(holes):.1%} of the real traces are in one piece only across a hole in the map."
    )
    yield Row(what, whole["ours"], wide, whole["wide"], _share, at_least=1, note=note)
    yield Row(what, whole["ours"], quick, whole["quick"], _share, at_least=1)
    what = f"Matches longer than their trace by 10% and {LOOP_M / 1000:g} km"
    yield Row(what, loops["ours"], wide, loops["wide"], _share)
    what = "Time for them all on one thread, with `.coordinates`"
    yield Row(what, total_s["ours"], quick, total_s["quick"], seconds, at_most=0.5)
    yield Row(what, total_s["ours"], wide, total_s["wide"], seconds)


def long_trace_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """One long drive round the map, matched whole and cut up. Each run starts with a new Router."""
    with Router(space.graph()) as router:
        route = _long_drive(space, router)
    points, times_s, _ = sampled(route, 1, 5, np.random.default_rng(space.seed))

    def time_s(size: int) -> float:
        with Router(space.graph()) as router:
            start_s = time.process_time()
            for first in range(0, LONG_FIXES, size):
                parts = router.match(points[first : first + size], times_s[first : first + size])
                _ = [part.coordinates for part in parts]
            return time.process_time() - start_s

    whole_s, cut_s = np.median(
        [[time_s(LONG_FIXES), time_s(SHORT_FIXES)] for _ in range(3)], axis=0
    )
    against = f"the same, as traces of {SHORT_FIXES:,}"
    yield Row(f"One trace of {LONG_FIXES:,} fixes", whole_s, against, cut_s, seconds, at_most=1.5)


def _long_drive(space: Workspace, router: Router) -> KnownRoute:
    line, length_m = [road_points(space)[0].position], 0.0
    for point in road_points(space)[1:]:
        with suppress(NoRouteError):
            route = router.route(line[-1], point.position, "fastest")
            line += route.coordinates
            length_m += route.distance_m
        if length_m > 1.01 * LONG_FIXES * LONG_M_PER_S:
            break
    along_m = np.cumsum([0, *(crow_flies_m(*pair) for pair in pairwise(line))])
    return KnownRoute(line, (along_m / LONG_M_PER_S).tolist())


def _mismatch(samples: list[Sample], match: Callable[[_Trace], Lines]) -> float:
    scores = [mismatch_m(each.truth, match(_Trace(each.points, each.times_s))) for each in samples]
    wrong_m, true_m = np.sum(scores, axis=0)
    return float(wrong_m / true_m)


def _our_lines(router: Router, error_m: float, trace: _Trace) -> Lines:
    try:
        return [part.coordinates for part in router.match(*trace, error_m)]
    except NoRouteError:
        return []


def _osrm_lines(osrm: Osrm, error_m: float, tidy: bool, trace: _Trace) -> Lines:
    return [decode_polyline(part["geometry"]) for part in _osrm_parts(osrm, error_m, tidy, trace)]


def _osrm_parts(osrm: Osrm, error_m: float, tidy: bool, trace: _Trace) -> list[Any]:
    parameters = load_peer("osrm", "").MatchParameters(
        coordinates=[point[::-1] for point in trace.points],
        timestamps=trace.times_s,
        radiuses=[float(error_m)] * len(trace.points),
        tidy=tidy,
        overview="full",
        geometries="polyline6",
        generate_hints=False,
    )
    engine = osrm.engine
    try:
        return list(engine.Match(parameters)["matchings"])
    except RuntimeError as error:
        if str(error).startswith(("NoMatch", "NoSegment")):
            return []
        raise
