"""A request to one of the five services, as typed values, and the checks that need all of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from convroute.limits import MAX_ENTRIES
from convroute.model import AVOIDABLE
from convroute.routing.options import RouteOptions
from convroute.server import limits
from convroute.server.limits import Limits
from convroute.server.refusal import RefusalError, quoted

LonLat = tuple[float, float]
Bearing = tuple[int, int]  # degrees clockwise from north, and how far to either side

_BY_COORDINATE = ("bearings", "radiuses", "approaches", "hints", "timestamps")


@dataclass
class Request:
    """The fields are named as the options are. A list that was not given is empty."""

    service: str
    profile: str
    coordinates: Sequence[LonLat] = ()
    ignored: Sequence[str] = ()  # members of a JSON body that are no option of the service
    # For every service
    bearings: Sequence[Bearing | None] = ()
    radiuses: Sequence[float | None] = ()
    approaches: Sequence[str | None] = ()
    hints: Sequence[str | None] = ()
    generate_hints: bool = True
    skip_waypoints: bool = False
    snapping: str = "default"
    exclude: frozenset[str] = frozenset()
    max_entries: int | None = None
    levels: int = 2
    # For those that give routes
    steps: bool = False
    geometries: str = "polyline"
    overview: str = "simplified"
    annotations: frozenset[str] = frozenset()  # also for table
    waypoints: Sequence[int] = ()
    # For route
    alternatives: int = 0
    continue_straight: str = "default"
    # For nearest
    number: int = 1
    # For table
    sources: Sequence[int] = ()
    destinations: Sequence[int] = ()
    fallback_speed: float | None = None
    fallback_coordinate: str = "input"
    scale_factor: float = 1
    # For trip
    roundtrip: bool = True
    source: str = "any"
    destination: str = "any"
    # For match
    timestamps: Sequence[int] = ()
    gaps: str = "split"
    tidy: bool = False

    def route_options(self) -> RouteOptions:
        return route_options_for(self.profile, self.max_entries, self.levels, self.exclude)


def route_options_for(
    profile: str, max_entries: int | None, levels: int, exclude: frozenset[str]
) -> RouteOptions:
    """Raises RefusalError."""
    if unknown := exclude.difference(AVOIDABLE, ["none"]):
        raise RefusalError(
            "InvalidValue",
            f"Cannot exclude {quoted(min(unknown))}. Choose from {', '.join(AVOIDABLE)}.",
        )
    if levels not in (2, 3):
        raise RefusalError("InvalidValue", f"levels cannot be {levels}. Give 2 or 3.")
    if max_entries is not None and max_entries > MAX_ENTRIES:
        raise RefusalError("InvalidValue", f"max_entries may be at most {MAX_ENTRIES}.")
    if max_entries is not None and profile == "fastest":
        raise RefusalError(
            "InvalidOptions", "max_entries contradicts the profile fastest. Drop one of the two."
        )
    return RouteOptions(
        "fastest" if profile == "fastest" else "exact",
        levels=levels,
        max_entries=1 if max_entries is None else max_entries,
        avoid=exclude - {"none"},
    )


def check(request: Request, chosen: Limits) -> None:
    """Raises RefusalError, with the code that OSRM gives for the same fault."""
    _check_options(request)
    _check_size(request, chosen)
    for number, (lon, lat) in enumerate(request.coordinates):
        if not (-180 <= lon <= 180 and -90 <= lat <= 90):
            raise RefusalError(
                "InvalidOptions" if request.service in ("nearest", "table") else "InvalidValue",
                f"Coordinate {number} is not on the globe. Give longitude, then latitude.",
            )
    if waypoints := request.waypoints:
        if (waypoints[0], waypoints[-1]) != (0, len(request.coordinates) - 1):
            raise RefusalError(
                "InvalidValue",
                "waypoints must begin with the first coordinate and end with the last.",
            )
        if any(later < earlier for earlier, later in pairwise(waypoints)):
            raise RefusalError("InvalidValue", "waypoints must be in rising order.")
    if any(later < earlier for earlier, later in pairwise(request.timestamps)):
        raise RefusalError("InvalidValue", "timestamps must never fall. Sort the points by time.")


def _check_options(request: Request) -> None:
    count, least = len(request.coordinates), 1 if request.service == "nearest" else 2
    for name in _BY_COORDINATE:
        if (given := len(getattr(request, name))) not in (0, count):
            raise _invalid(f"{name} has {given} items for {count} coordinates. Give one for each.")
    if count < least:
        raise _invalid(f"{request.service} needs at least {least} coordinates, not {count}.")
    for bearing, tolerance in filter(None, request.bearings):
        if not (0 <= bearing <= 360 and 0 <= tolerance <= 180):
            raise _invalid("A bearing runs from 0 to 360, and its range from 0 to 180.")
    for name in ("waypoints", "sources", "destinations"):
        if (indices := getattr(request, name)) and max(indices) >= count:
            raise _invalid(f"{name} names coordinate {max(indices)}, but the last is {count - 1}.")
    for name in ("number", "fallback_speed", "scale_factor"):
        if (value := getattr(request, name)) is not None and value <= 0:
            raise _invalid(f"{name} must be above 0.")


def _check_size(request: Request, chosen: Limits) -> None:
    count = len(request.coordinates)
    if request.service == "table":
        rows, columns = len(request.sources) or count, len(request.destinations) or count
        _at_most(rows * columns, chosen.table_size**2, "cells")
        _at_most(max(rows, columns), 10 * chosen.table_size, "sources or destinations")
        return
    most = {
        "route": limits.MAX_ROUTE_COORDINATES,
        "nearest": limits.MAX_NEAREST_COORDINATES,
        "trip": chosen.trip_size,
        "match": chosen.matching_size,
    }
    _at_most(count, most[request.service], "coordinates")
    _at_most(request.number, limits.MAX_NEAREST_RESULTS, "results")
    _at_most(request.alternatives, limits.MAX_ROUTE_ALTERNATIVES, "alternatives")


def _at_most(count: int, most: int, things: str) -> None:
    if count > most:
        raise RefusalError("TooBig", f"{count:,} {things} are over the limit of {most:,}.")


def _invalid(message: str) -> RefusalError:
    return RefusalError("InvalidOptions", message)
