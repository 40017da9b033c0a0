"""A route, as users of the Python API see it: an Itinerary in plain lists and dicts."""

from typing import Any

from convroute.routing.result import records
from convroute.routing.result.figures import Figures
from convroute.routing.result.itinerary import Itinerary


class Route(Figures):
    """What `Router.route` returns. Its attributes are the keys of `route --format json`.

    Times are seconds and lengths metres; a value that does not apply is None. The SCP, the SP,
    the line and the steps are computed when they are read. With via points, figures are totals
    over the `legs`.
    """

    __slots__ = ("_itinerary",)

    def __init__(self, itinerary: Itinerary) -> None:
        self._itinerary, self._legs = itinerary, itinerary.legs

    def __repr__(self) -> str:
        return (
            f"<Route {self.algorithm}: {self.duration_s:.0f} s, {self.distance_m:.0f} m, "
            f"entries={self.entries}>"
        )

    @property
    def from_(self) -> dict[str, Any]:
        """The origin after snapping: `lat`, `lon`, `snap_m` and `name`."""
        return records.stop_record(self._legs[0].start)

    @property
    def to(self) -> dict[str, Any]:
        """The destination after snapping: `lat`, `lon`, `snap_m` and `name`."""
        return records.stop_record(self._legs[-1].end)

    @property
    def legs(self) -> list["Route"]:
        """A route from each stop to the next."""
        return [Route(leg) for leg in self._itinerary.by_leg()]

    @property
    def segments(self) -> list[dict[str, Any]]:
        """Each run at one level: `level`, `duration_s` and `distance_m`."""
        return [records.segment_record(segment) for segment in self._itinerary.segments]

    @property
    def steps(self) -> list[dict[str, Any]]:
        """Directions, as `route --steps` gives them."""
        return records.step_records(self._itinerary)

    @property
    def notices(self) -> list[dict[str, Any]]:
        """Tolls, ferries, closures and the like: `kind`, `text`, `lat`, `lon`."""
        return records.notice_records(self._itinerary)

    @property
    def coordinates(self) -> list[tuple[float, float]]:
        """(lat, lon) along the route, from snapped point to snapped point."""
        return self._itinerary.line(lon_first=False)

    @property
    def geometry(self) -> dict[str, Any]:
        """A GeoJSON LineString, longitude first."""
        return records.geometry_record(self._itinerary)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        return self.geometry

    def as_dict(self, *, steps: bool = False, geometry: bool = True) -> dict[str, Any]:
        """The object that `route --format json` prints."""
        return records.route_record(self._itinerary, steps=steps, geometry=geometry)


setattr(Route, "from", Route.from_)  # a keyword, but getattr(route, key) should take every key


def itinerary_of(route: Route) -> Itinerary:
    """The typed result behind a Route, for code inside the project."""
    return route._itinerary
