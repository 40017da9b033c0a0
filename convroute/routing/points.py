"""From a place to a point that a Planner can snap."""

from convroute.places.location import Place
from convroute.routing.engine import Engine
from convroute.search.trip import Point

__all__ = ["Place", "make_point"]


def make_point(
    engine: Engine, place: Place, crs: str | None, departs: bool, arrives: bool
) -> Point:
    location = engine.places.resolve(place, crs)
    point = Point(location.lat, location.lon, departs, arrives)
    if location.junction is not None:
        point.pin(location.junction, -1)
    return point
