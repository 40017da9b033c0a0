"""The match service."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from convroute.deadline import check_deadline
from convroute.errors import NoRouteError
from convroute.inputs.trace import trace_of
from convroute.limits import MAX_GPS_ERROR_M
from convroute.model import FERRY, TOLL, TUNNEL
from convroute.routing.matching import DEFAULT_GPS_ERROR_M, match_trace
from convroute.routing.result.match import MatchedFix, Part
from convroute.search.trip import Endpoint
from convroute.server.dataset import Dataset
from convroute.server.osrm.placing import Placing, Record, is_within
from convroute.server.osrm.request import Bearing, Request
from convroute.server.osrm.results import route_object
from convroute.server.refusal import RefusalError
from convroute.sphere import bearing

_EXCLUDED_FLAGS = {"toll": TOLL, "ferry": FERRY, "tunnel": TUNNEL}
_CANDIDATE_ERRORS = 3  # a road within so many standard deviations of a fix might be its own
_MAX_COUNTED_CANDIDATES = 10
_MAX_TRIES = 4
_HEADING_OVER_M = 2


class _Point(NamedTuple):
    """A coordinate that has been matched."""

    number: int
    fix: MatchedFix
    endpoint: Endpoint


def match(dataset: Dataset, request: Request) -> Record:
    _refuse_unsupported(request)
    placing = Placing(dataset, request)
    parts = _parts(placing)
    matched = {point.number for _, points in parts for point in points}
    stops = set(request.waypoints) or matched
    if not stops <= matched:
        raise NoRouteError(f"Waypoint {min(stops - matched)} could not be matched. Leave it out.")
    tracepoints: list[Record | None] = [None] * len(request.coordinates)
    matchings: list[Record] = []
    for part, points in parts:
        ends = [each for each in points if each.number in stops or each in (points[0], points[-1])]
        waypoint_indices = {point.number: at for at, point in enumerate(ends)}
        for number, _, endpoint in points:
            tracepoints[number] = {
                **placing.waypoint(number, endpoint),
                "matchings_index": len(matchings),
                "waypoint_index": waypoint_indices.get(number),
                "alternatives_count": _other_roads(placing, number),
            }
        legs = [[part.leg_between(start.fix, end.fix)] for start, end in pairwise(ends)]
        matchings.append(
            {**route_object(dataset, request, part, legs), "confidence": part.confidence}
        )
    return {"matchings": matchings, "tracepoints": tracepoints}


def _refuse_unsupported(request: Request) -> None:
    unsupported = {
        "exclude=unpaved or ford": {"unpaved", "ford"} & request.exclude,
        "max_entries": request.max_entries is not None,
        "levels": request.levels != 2,
    }
    for name, is_given in unsupported.items():
        if is_given:
            raise RefusalError("NotImplemented", f"match does not support {name}. Drop it.")


def _parts(placing: Placing) -> list[tuple[Part, list[_Point]]]:
    """The matcher knows no bearings, approaches or classes: points that break them are outliers."""
    request = placing.request
    numbers = list(range(len(request.coordinates)))
    for _ in range(_MAX_TRIES):
        parts = list(_matched(placing, numbers))
        misfits = {
            point.number
            for part, points in parts
            for point in points
            if not _suits(placing, part, point)
        }
        if not misfits:
            break
        numbers = [number for number in numbers if number not in misfits]
        if len(numbers) < 2:
            break
    drives_excluded = request.exclude and any(
        _is_excluded(request, part, traversal.dart)
        for part, _ in parts
        for traversal in part.legs[0].traversals
    )
    if misfits or drives_excluded:
        raise NoRouteError("The trace contradicts its bearings, approaches or exclude. Drop them.")
    return parts


def _matched(placing: Placing, numbers: list[int]) -> Iterator[tuple[Part, list[_Point]]]:
    check_deadline()
    request = placing.request
    has_times = request.timestamps and request.gaps == "split"
    trace = trace_of(
        [request.coordinates[number][::-1] for number in numbers],
        [request.timestamps[number] for number in numbers] if has_times else None,
    )
    errors_m = [_error_m(request, number) for number in numbers]
    for part in match_trace(placing.dataset.handle, trace, errors_m).parts:
        yield part, [_Point(numbers[fix.fix], fix, part.endpoint(fix)) for fix in part.fixes]


def _error_m(request: Request, number: int) -> float:
    radius_m = request.radiuses[number] if request.radiuses else None
    return (
        DEFAULT_GPS_ERROR_M if radius_m is None or radius_m < 0 else min(radius_m, MAX_GPS_ERROR_M)
    )


def _suits(placing: Placing, part: Part, point: _Point) -> bool:
    request = placing.request
    if request.exclude and _is_excluded(request, part, 2 * point.endpoint.edge):
        return False
    wanted = request.bearings[point.number] if request.bearings else None
    sides = _approach_bearings(placing, point)
    if wanted is None and not sides:
        return True
    # At a corner, either the way in or the way out will do.
    fix, length_m = point.fix, part.distance_m
    before = fix._replace(along_m=max(fix.along_m - _HEADING_OVER_M, 0))
    after = fix._replace(along_m=max(min(fix.along_m + _HEADING_OVER_M, length_m), fix.along_m))
    line = [part.endpoint(each).position for each in (before, fix, after)]
    ways = [bearing(here, there) for here, there in pairwise(line) if here != there]
    return not ways or any(
        is_within(way, wanted) and all(is_within(way, side) for side in sides) for way in ways
    )


def _approach_bearings(placing: Placing, point: _Point) -> list[Bearing]:
    """The half of the compass in which the car must be heading, if the approach names one."""
    request = placing.request
    if not request.approaches or request.approaches[point.number] in (None, "unrestricted"):
        return []
    lon, lat = request.coordinates[point.number]
    reach_m, closures = point.endpoint.snap_m + 1, placing.finder.query.closures
    for spot in placing.dataset.spots_near(lat, lon, reach_m, closures):
        if spot.edge == point.endpoint.edge and len(ways := placing.ways(spot, point.number)) == 1:
            return [(round(ways[0]), 90)]
    return []


def _is_excluded(request: Request, part: Part, dart: int) -> bool:
    road = part.engine.roads.road(dart)
    if "motorway" in request.exclude and road.road_class.startswith("motorway"):
        return True
    return any(road.flags & _EXCLUDED_FLAGS.get(name, 0) for name in request.exclude)


def _other_roads(placing: Placing, number: int) -> int:
    lon, lat = placing.request.coordinates[number]
    reach_m = _CANDIDATE_ERRORS * _error_m(placing.request, number)
    spots = placing.dataset.spots_near(lat, lon, reach_m, placing.finder.query.closures)
    return max(len(list(islice(spots, _MAX_COUNTED_CANDIDATES))) - 1, 0)
