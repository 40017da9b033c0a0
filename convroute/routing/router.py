"""The Router: the Python API's way into a graph file.

This is the boundary. Keywords become one RouteOptions and places become Locations; nothing below
sees text, a CRS or an unchecked number.
"""

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Self

from convroute.errors import UsageError
from convroute.model import DEFAULT_MAX_SNAP_M
from convroute.places.location import Location, Place
from convroute.routing.engine import Engine, EngineHandle
from convroute.routing.finder import RouteFinder
from convroute.routing.options import RouteOptions, route_options
from convroute.routing.result.route import Route
from convroute.routing.result.tour import TourRoute

if TYPE_CHECKING:
    from datetime import datetime

    import numpy as np
    from numpy.typing import NDArray
    from shapely import MultiPolygon, Polygon

    from convroute.places.gazetteer.candidate import Candidate
    from convroute.routing.result.matched_route import MatchedRoute

_MAX_KEPT_FINDERS = 16


class Router:
    """Routes on one graph file. It may be shared between threads, and pickles as its path.

    A place is `(lat, lon)`, or text as the command line takes it; `crs` applies to text.
    `max_snap` is in metres. `avoid` holds the names that `--avoid` takes, and `avoid_area` is a
    file, a `(west, south, east, north)` box or a shapely geometry.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._handle = EngineHandle(os.fspath(path))
        self._finders: dict[RouteOptions, RouteFinder] = {}

    def __reduce__(self) -> tuple[type["Router"], tuple[str]]:
        return type(self), (self._handle.path,)

    def __repr__(self) -> str:
        return f"Router({self._handle.path!r})"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        """Let go of the file. Routes found before can still be read while it stays as it is."""
        self._finders.clear()
        self._handle.close()

    def route(
        self,
        origin: Place,
        destination: Place,
        algorithm: str | None = None,
        delta: float = 0.0,
        *,
        max_entries: int | None = None,
        strict: bool = False,
        levels: int = 2,
        max_detour: float | None = None,
        heading: float | None = None,
        depart: "datetime | str | None" = None,
        via: Iterable[Place] | None = (),
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> Route:
        """A route by `algorithm`: "convpath" unless `max_entries` is given, which is "exact".

        Where no route keeps to the entry limit, the answer is the fastest with the fewest
        entries; with `strict` it is a NoRouteError. `levels=3` also keeps side streets to the two
        ends. `max_detour` is a share of the fastest route's time, `heading` is in degrees from
        north, and `depart` is local time at the map.
        """
        options = route_options(
            algorithm,
            delta,
            max_entries=max_entries,
            strict=strict,
            levels=levels,
            max_detour=max_detour,
            heading=heading,
            depart=depart,
            avoid=avoid,
            avoid_area=avoid_area,
            max_snap=max_snap,
        )
        stops = (via,) if isinstance(via, str) else () if via is None else tuple(via)
        if stops and isinstance(stops[0], float | int):
            raise UsageError("via takes a list of places. Put a single (lat, lon) in a list.")
        return Route(self._finder(options).route(self._resolve((origin, *stops, destination), crs)))

    def tradeoff(
        self,
        origin: Place,
        destination: Place,
        *,
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> list[Route]:
        """The best route for 0, 1, 2, … entries up to the fastest, each faster than the last."""
        finder = self._finder(route_options(avoid=avoid, avoid_area=avoid_area, max_snap=max_snap))
        return [Route(each) for each in finder.tradeoff(*self._resolve((origin, destination), crs))]

    def matrix(
        self,
        origins: Iterable[Place],
        destinations: Iterable[Place] | None = None,
        algorithm: str = "exact",
        *,
        measure: str = "duration",
        max_entries: int | None = None,
        levels: int = 2,
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        jobs: int | None = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> "NDArray[np.float64]":
        """Seconds from each origin to each destination (by default, each origin), or inf.

        With `measure="distance"`, the metres of the same routes. `algorithm` is "exact" or
        "fastest". Every cell is what `route` gives by that algorithm.
        """
        from convroute.routing.matrix import Matrix, check_matrix

        if isinstance(origins, str) or isinstance(destinations, str):
            raise UsageError("A matrix takes lists of places. Put a single place in a list.")
        starts = list(origins)
        ends = starts if destinations is None else list(destinations)
        check_matrix(algorithm, len(starts), len(ends), measure)
        finder = self._finder_by(algorithm, max_entries, levels, avoid, avoid_area, max_snap)
        rows = self._resolve(starts, crs)
        columns = rows if destinations is None else self._resolve(ends, crs)
        return Matrix(finder, rows, columns, jobs).measuring(measure)

    def alternatives(
        self,
        origin: Place,
        destination: Place,
        count: int = 2,
        algorithm: str = "exact",
        *,
        max_entries: int | None = None,
        levels: int = 2,
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> list[Route]:
        """The best route, then up to `count` more that keep to the same limits, by their time."""
        from convroute.routing.planning.alternatives import alternatives

        finder = self._finder_by(algorithm, max_entries, levels, avoid, avoid_area, max_snap)
        start, end = self._resolve((origin, destination), crs)
        return [Route(each) for each in alternatives(finder, start, end, count)]

    def isochrone(
        self,
        place: Place,
        minutes: float | Iterable[float],
        arriving: bool = False,
        algorithm: str = "exact",
        *,
        max_entries: int | None = None,
        levels: int = 2,
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> "list[Polygon | MultiPolygon]":
        """For each time, where routes from the place get to, or `arriving`, where they start.

        Longitude comes first. A longer time's area holds a shorter one's.
        """
        from convroute.routing.planning.isochrone import isochrones

        finder = self._finder_by(algorithm, max_entries, levels, avoid, avoid_area, max_snap)
        return isochrones(finder, self._resolve([place], crs)[0], minutes, bool(arriving)).areas

    def tour(
        self,
        stops: Iterable[Place],
        end: str = "first",
        algorithm: str = "exact",
        *,
        max_entries: int | None = None,
        levels: int = 2,
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        jobs: int | None = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> TourRoute:
        """From the first stop through all the others, in the quickest order, which is `.order`.

        It ends back at the "first", at the "last", or at "any". Past 12 stops it needs the `tour`
        extra, and the order is very good but not proven best.
        """
        from convroute.routing.planning.tour import check_tour, plan_tour

        if isinstance(stops, str):
            raise UsageError("A tour takes a list of places. Put them in a list.")
        places = list(stops)
        check_tour(algorithm, len(places), end)
        finder = self._finder_by(algorithm, max_entries, levels, avoid, avoid_area, max_snap)
        return TourRoute(*plan_tour(finder, self._resolve(places, crs), end, jobs=jobs))

    def find(self, place: Place, limit: int = 5, *, crs: str | None = None) -> "list[Candidate]":
        """What a text may mean, the best first; for coordinates, the nearest address and road."""
        from convroute.places.gazetteer.look_up import look_up

        return look_up(self._engine.places, place, limit, crs)

    def match(
        self,
        points: Iterable[Sequence[float]],
        times: "Iterable[float | datetime] | None" = None,
        gps_error: float | Sequence[float] = 10,
    ) -> "list[MatchedRoute]":
        """What a GPS trace of (lat, lon) points drove: a route for each unbroken part.

        `times` are seconds or datetimes. `gps_error` is in metres, for all points or for each.
        """
        from convroute.inputs.trace import trace_of
        from convroute.routing.matching import match_trace
        from convroute.routing.result.matched_route import MatchedRoute

        match = match_trace(self._open_handle, trace_of(points, times), gps_error)
        return [MatchedRoute(part) for part in match.parts]

    @property
    def _engine(self) -> Engine:
        return self._open_handle.engine

    @property
    def _open_handle(self) -> EngineHandle:
        if self._handle.is_closed:
            raise UsageError("This Router is closed. Open another with Router(path).")
        return self._handle

    def _resolve(self, places: Iterable[Place], crs: str | None) -> list[Location]:
        resolve = self._engine.places.resolve
        locations = [resolve(place, crs) for place in places]
        for location in locations:
            for guess in location.warnings:
                warnings.warn(guess, stacklevel=3)
        return locations

    def _finder_by(
        self,
        algorithm: str,
        max_entries: int | None,
        levels: int,
        avoid: str | Iterable[str] | None,
        avoid_area: object,
        max_snap: float,
    ) -> RouteFinder:
        """For the options that every kind of planning shares."""
        options = route_options(
            algorithm,
            max_entries=max_entries,
            levels=levels,
            avoid=avoid,
            avoid_area=avoid_area,
            max_snap=max_snap,
        )
        return self._finder(options)

    def _finder(self, options: RouteOptions) -> RouteFinder:
        """Kept for the next call, since preparing what to avoid can take longer than a search."""
        if options.avoid_area is None and (finder := self._finders.get(options)):
            return finder
        finder = RouteFinder(self._open_handle, options)
        if options.avoid_area is None:
            if len(self._finders) >= _MAX_KEPT_FINDERS:
                self._finders.clear()
            self._finders[options] = finder
        return finder
