"""The Router: the Python API's way into a graph file."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

from convroute.errors import NoRouteError
from convroute.model import DEFAULT_MAX_SNAP_M, FASTEST
from convroute.routing.engine import Engine
from convroute.routing.journeys import Journeys
from convroute.routing.options import make_query
from convroute.routing.points import Place
from convroute.routing.route import Route
from convroute.search.trip import Trip

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Router:
    """Routes on one graph file. It may be shared between threads, and pickles as its path.

    A place is `(lat, lon)`, or text as the command line takes it; `crs` applies to text.
    `max_snap` is in metres. `avoid` holds "toll" or "ferry", and `avoid_area` is a file, a
    `(west, south, east, north)` box or a shapely geometry.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._engine = Engine(os.fspath(path))
        self._path = os.path.abspath(path)  # noqa: PTH100 (pathlib would slow every start)
        self._unhindered = Journeys(self._engine)

    def __reduce__(self) -> tuple[type["Router"], tuple[str]]:
        return type(self), (self._path,)

    def __repr__(self) -> str:
        return f"Router({self._path!r})"

    def route(
        self,
        origin: Place,
        destination: Place,
        algorithm: str | None = None,
        delta: float = 0.0,
        *,
        max_entries: int | None = None,
        strict: bool = False,
        via: Iterable[Place] | None = (),
        avoid: str | Iterable[str] | None = (),
        avoid_area: object = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> Route:
        """A route by `algorithm`: "convpath" unless `max_entries` is given, which is "exact".

        Where no route keeps to the entry limit, the answer is the fastest with the fewest
        entries; with `strict` it is a NoRouteError.
        """
        journeys = self._journeys(avoid, avoid_area)
        query = make_query(algorithm, delta, max_entries, max_snap, journeys.avoidance)
        stops = (via,) if isinstance(via, str) else () if via is None else via
        trips = journeys.legs((origin, *stops, destination), query, crs)
        if strict:
            for trip in trips:
                refuse_fallback(trip)
        return Route(self._engine, trips)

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
        trips = self._journeys(avoid, avoid_area).choices(origin, destination, max_snap, crs)
        return [Route(self._engine, [trip]) for trip in trips]

    def matrix(
        self,
        origins: Iterable[Place],
        destinations: Iterable[Place] | None = None,
        algorithm: str = "exact",
        *,
        jobs: int | None = None,
        max_snap: float = DEFAULT_MAX_SNAP_M,
        crs: str | None = None,
    ) -> "NDArray[np.float64]":
        """Seconds from each origin to each destination (by default, each origin), or inf.

        `algorithm` is "exact" or "fastest". Every cell is what `route` would give.
        """
        from convroute.routing.matrix import Matrix

        return Matrix(self._engine, origins, destinations, algorithm, max_snap, crs).seconds(jobs)

    def _journeys(self, avoid: str | Iterable[str] | None, area: object) -> Journeys:
        if not avoid and area is None:
            return self._unhindered
        return Journeys(self._engine, avoid or (), area)


def falls_back(trip: Trip) -> bool:
    """Whether no route kept to the trip's entry limit."""
    return trip.query.algorithm != FASTEST and trip.entries > trip.query.max_entries


def refuse_fallback(trip: Trip) -> None:
    if falls_back(trip):
        from convroute.routing.failures import over_limit

        raise NoRouteError(f"{over_limit(trip)} Drop --strict to get that route.")
