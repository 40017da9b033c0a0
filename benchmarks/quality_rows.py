"""The rows about the routes themselves: how easy they are to drive, and how true their times."""

import csv
import gzip
import json
import random
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import pairwise
from statistics import fmean, median
from typing import Any

import numpy as np
import shapely

from benchmarks.judge import Judge, offset_m
from benchmarks.peers import MissingPeerError, Osrm
from benchmarks.report import Row, seconds
from benchmarks.timing import NoAnswerError
from benchmarks.trips import Position, Trip, seeded_trips
from benchmarks.valhalla_peer import Valhalla
from benchmarks.workspace import Workspace
from convroute import NoRouteError, Router

Answer = tuple[list[Position], float]  # a line and its seconds

TRIP_COUNT, LEAST_TRIP_M = 300, 2000
LONG_TRIP_COUNT = 100
NEAR_M = 30  # a driven spot this near a route lies on it

# By profile and levels: the most turns, shortcuts and judged time, against OSRM's.
_TARGETS: dict[tuple[str, int], tuple[float | None, ...]] = {
    ("drive", 2): (0.9, 0.7, 1.035),
    ("paper", 3): (None, 0.3, None),
}


def quality_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    judge, valhalla = Judge(space.sorted_source), Valhalla(space)
    draw = random.Random(space.seed)
    pairs = (draw.sample(judge.spots, 2) for _ in range(20 * TRIP_COUNT))
    trips = ((a, b) for a, b in pairs if abs(offset_m(a, b)) >= LEAST_TRIP_M)
    ours = _ours(space, algorithm="exact", **space.route_options)
    routers = ours, Osrm(space).line_and_seconds, valhalla.line_and_seconds

    def judged(line: list[Position]) -> tuple[float, ...]:
        length_m = sum(abs(offset_m(a, b)) for a, b in pairwise(line))
        return (*judge.verdict(line), valhalla.judged_s(line, length_m))

    verdicts = []
    for trip in trips:
        with suppress(NoAnswerError):
            verdicts.append([judged(router(trip)[0]) for router in routers])
        if len(verdicts) == TRIP_COUNT:
            break
    turns, shortcut_m, turns_back, judged_s = np.mean(verdicts, axis=0).T.tolist()
    key = space.profile, space.route_options.get("levels", 2)
    figures: list[tuple[str, list[float], Callable[[float], str]]] = [
        ("Turns", turns, "{:.2f}".format),
        ("Side street in mid-route", shortcut_m, "{:.0f} m".format),
        ("Time, as Valhalla judges it", judged_s, seconds),
    ]
    note = f"Means of {len(verdicts)} trips; {turns_back[0]:.1%} of ours make a U-turn."
    for (what, means, spell), at_most in zip(figures, _TARGETS.get(key, [None] * 3), strict=True):
        yield Row(what, means[0], "OSRM", means[1], spell, at_most, note=note)
        yield Row(what, means[0], "Valhalla", means[2], spell)


def time_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """Speeds that suit a city must not make long trips absurd."""
    peers = Osrm(space).line_and_seconds, Valhalla(space).line_and_seconds
    routers, times_s = (_ours(space, algorithm="fastest"), *peers), []
    for trip in seeded_trips(space, 5 * LONG_TRIP_COUNT):
        with suppress(NoAnswerError):
            times_s.append([router(trip)[1] for router in routers])
        if len(times_s) == LONG_TRIP_COUNT:
            break
    ours_s, osrm_s, valhalla_s = map(median, zip(*times_s, strict=True))
    what, is_held = f"Median time of the fastest route ({len(times_s)} trips)", space.is_long_drive
    yield Row(what, ours_s, "OSRM", osrm_s, seconds, at_most=1.1 if is_held else None)
    yield Row(what, ours_s, "Valhalla", valhalla_s, seconds, at_least=0.95 if is_held else None)


def real_trip_rows(space: Workspace, _wanted: Collection[str]) -> Iterator[Row]:
    """Each router gets only the two ends of a trip that was really driven."""
    if space.real_trips is None:
        raise MissingPeerError("Name the trips that were driven on this map with --real-trips.")
    peers = Osrm(space).line_and_seconds, Valhalla(space).line_and_seconds
    routers, scores = (_ours(space, algorithm="exact"), *peers), []
    with gzip.open(space.real_trips, "rt") as file:
        for row in csv.DictReader(file):
            fixes = [(lat, lon) for lon, lat in json.loads(row["polyline"])]
            score = partial(_score, fixes, float(row["seconds"]))
            with suppress(NoAnswerError):
                if row["direct"] == "1":
                    scores.append([score(router((fixes[0], fixes[-1]))) for router in routers])
    errors, overlaps = np.mean(scores, axis=0).T.tolist()
    is_held, share = space.profile == "drive", "{:.1%}".format
    what = f"Mean error of the time ({len(scores):,} real trips)"
    yield Row(what, errors[0], "OSRM", errors[1], share, at_most=0.75 if is_held else None)
    what = f"Driven distance within {NEAR_M} m of the route"
    yield Row(what, overlaps[0], "OSRM", overlaps[1], share)
    yield Row(what, overlaps[0], "Valhalla", overlaps[2], share, at_least=1 if is_held else None)


def _score(fixes: list[Position], real_s: float, answer: Answer) -> tuple[float, float]:
    def in_metres(line: list[Position]) -> Any:
        offsets = np.array([offset_m(fixes[0], point) for point in line])
        return np.column_stack([offsets.real, offsets.imag])

    driven, route = in_metres(fixes), shapely.LineString(in_metres(answer[0]))
    hops_m = np.hypot(*np.diff(driven, axis=0).T)
    is_near = shapely.dwithin(shapely.points(driven), route, NEAR_M)
    overlap = fmean(is_near.tolist(), (np.append(hops_m, 0) + np.append(0, hops_m)).tolist())
    return abs(max(answer[1], 1) / real_s - 1), overlap


def _ours(space: Workspace, **options: Any) -> Callable[[Trip], Answer]:
    router = Router(space.graph())

    def answer(trip: Trip) -> Answer:
        try:
            route = router.route(*trip, **options)
        except NoRouteError as error:
            raise NoAnswerError from error
        return route.coordinates, route.duration_s

    return answer
