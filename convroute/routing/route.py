"""A route, as users of the Python API see it."""

from typing import Any

from convroute.model import ALGORITHMS, CONVPATH, LEVEL_NAMES, NEVER, UNITS_PER_DEGREE
from convroute.routing.engine import Engine
from convroute.search.path import coordinates
from convroute.search.pieces import Stretch, segments_of
from convroute.search.planner import Planner
from convroute.search.trip import Point, Trip

SCALAR_KEYS = (
    "algorithm",
    "delta",
    "duration_s",
    "distance_m",
    "entries",
    "convenient",
    "alpha_s",
    "beta_s",
    "beta_over_cp",
    "scp_s",
    "cp_over_scp",
    "sp_s",
    "scp_over_sp",
    "pairs",
    "stop_rule",
    "lower_bound_s",
)


class Route:
    """What `Router.route` returns. Its attributes are the keys of `route --format json`.

    Times are seconds and lengths metres; a value that does not apply is None. The SCP, the SP,
    the line and the steps are computed when they are read. With via points, figures are totals
    over the `legs`.
    """

    __slots__ = ("_engine", "_trips")

    def __init__(self, engine: Engine, trips: list[Trip]) -> None:
        self._engine, self._trips = engine, trips

    def __repr__(self) -> str:
        return (
            f"<Route {self.algorithm}: {self.duration_s:.0f} s, {self.distance_m:.0f} m, "
            f"entries={self.entries}>"
        )

    @property
    def algorithm(self) -> str:
        return ALGORITHMS[self._trips[0].query.algorithm]

    @property
    def delta(self) -> float | None:
        query = self._trips[0].query
        return query.delta if query.algorithm == CONVPATH else None

    @property
    def duration_s(self) -> float:
        """CP: the time of this route."""
        return sum([trip.duration_ms for trip in self._trips]) / 1000

    @property
    def distance_m(self) -> float:
        return sum([trip.length_cm for trip in self._trips]) / 100

    @property
    def entries(self) -> int:
        """How many times the route enters the high roads."""
        return sum([trip.entries for trip in self._trips])

    @property
    def convenient(self) -> bool:
        """Whether every leg enters the high roads at most once."""
        return max([trip.entries for trip in self._trips]) <= 1

    @property
    def alpha_s(self) -> float:
        """The time on high roads."""
        return sum([trip.high_ms for trip in self._trips]) / 1000

    @property
    def beta_s(self) -> float:
        """The time on low roads."""
        return sum([trip.duration_ms - trip.high_ms for trip in self._trips]) / 1000

    @property
    def beta_over_cp(self) -> float:
        duration_s = self.duration_s
        return self.beta_s / duration_s if duration_s else 0.0

    @property
    def scp_s(self) -> float | None:
        """The time of the fastest convenient route, if there is one."""
        return _seconds([trip.scp_ms for trip in self._measured()])

    @property
    def cp_over_scp(self) -> float | None:
        return _ratio(self.duration_s, self.scp_s)

    @property
    def sp_s(self) -> float:
        """The time of the fastest route of any kind."""
        return sum([trip.sp_ms for trip in self._measured()]) / 1000

    @property
    def scp_over_sp(self) -> float | None:
        return _ratio(self.scp_s, self.sp_s)

    @property
    def pairs(self) -> int | None:
        """Entry-exit pairs searched."""
        return None if self._trips[0].pairs < 0 else sum([trip.pairs for trip in self._trips])

    @property
    def stop_rule(self) -> int | None:
        """The rule that stopped `convpath`, if it is the same on every leg."""
        rules = {trip.stop_rule for trip in self._trips}
        return (rules.pop() or None) if len(rules) == 1 else None

    @property
    def lower_bound_s(self) -> float | None:
        """The bound on the SCP that `convpath` proved."""
        return _seconds([trip.lower_bound_ms for trip in self._trips])

    @property
    def from_(self) -> dict[str, float]:
        """The origin after snapping: `lat`, `lon` and `snap_m`."""
        return _snapped(self._trips[0].origin)

    @property
    def to(self) -> dict[str, float]:
        """The destination after snapping: `lat`, `lon` and `snap_m`."""
        return _snapped(self._trips[-1].destination)

    @property
    def legs(self) -> list["Route"]:
        """A route from each stop to the next."""
        return [Route(self._engine, [trip]) for trip in self._trips]

    @property
    def segments(self) -> list[dict[str, Any]]:
        """Each run at one level: `level`, `duration_s` and `distance_m`."""
        return [
            {"level": LEVEL_NAMES[s.level], "duration_s": s.duration_s, "distance_m": s.distance_m}
            for s in self._stretches()
        ]

    @property
    def steps(self) -> list[dict[str, Any]]:
        """Directions, as `route --steps` gives them."""
        from convroute.guidance.steps import steps_of

        with self._engine.guard:
            return [step.as_dict() for step in steps_of(self._engine.roads, self._trips)]

    @property
    def coordinates(self) -> list[tuple[float, float]]:
        """(lat, lon) along the route, from snapped point to snapped point."""
        return self._line(lon_first=False)

    @property
    def geometry(self) -> dict[str, Any]:
        """A GeoJSON LineString, longitude first."""
        return {"type": "LineString", "coordinates": self._line(lon_first=True)}

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.geometry

    def as_dict(self, *, steps: bool = False, geometry: bool = True) -> dict[str, Any]:
        """The object that `route --format json` prints."""
        record = {key: getattr(self, key) for key in SCALAR_KEYS}
        record |= {"from": self.from_, "to": self.to, "segments": self.segments}
        if len(self._trips) > 1:
            record["legs"] = [leg.as_dict(geometry=False) for leg in self.legs]
        if steps:
            record["steps"] = self.steps
        if geometry:
            record["geometry"] = self.geometry
        return record

    def _measured(self) -> list[Trip]:
        for trip in self._trips:
            if not trip.measured:
                self._engine.run(Planner.measure, trip)
        return self._trips

    def _stretches(self) -> list[Stretch]:
        return [segment for trip in self._trips for segment in segments_of(trip)]

    def _stretch_line(self, stretch: Stretch, lon_first: bool) -> list[tuple[float, float]]:
        with self._engine.guard:
            network = self._engine.network
            return coordinates(network, stretch.trip, stretch.start, stretch.stop, lon_first)

    def _line(self, lon_first: bool) -> list[tuple[float, float]]:
        network = self._engine.network
        with self._engine.guard:
            line = coordinates(network, self._trips[0], 0, NEVER, lon_first)
            for trip in self._trips[1:]:
                if trip.pieces.size:
                    line += coordinates(network, trip, 0, NEVER, lon_first)[1:]
        return line


setattr(Route, "from", Route.from_)  # a keyword, but getattr(route, key) should take every key


def _seconds(times_ms: list[int]) -> float | None:
    return sum(times_ms) / 1000 if min(times_ms) >= 0 and max(times_ms) < NEVER else None


def _ratio(part_s: float | None, whole_s: float | None) -> float | None:
    if part_s is None or whole_s is None:
        return None
    return part_s / whole_s if whole_s else 1.0


def _snapped(point: Point) -> dict[str, float]:
    lat, lon = point.spot_lat / UNITS_PER_DEGREE, point.spot_lon / UNITS_PER_DEGREE
    return {"lat": lat, "lon": lon, "snap_m": round(point.snap_m, 2)}
