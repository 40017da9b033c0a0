"""The boundary at which a place, however it is given, becomes a Location."""

from functools import cached_property
from typing import TYPE_CHECKING

from convroute.errors import UsageError
from convroute.graph.roads import RoadAttributes
from convroute.places.location import Location, Place
from convroute.places.parsing import check_point, parse_place

if TYPE_CHECKING:
    from convroute.places.gazetteer import Gazetteer


class Resolver:
    """Resolves places on one graph. Threads may share it."""

    def __init__(self, roads: RoadAttributes) -> None:
        self._roads = roads

    @cached_property
    def gazetteer(self) -> "Gazetteer":
        from convroute.places.gazetteer import Gazetteer

        return Gazetteer(self._roads)

    def resolve(self, place: Place, crs: str | None = None) -> Location:
        """`crs` applies to text; a pair of numbers is always (lat, lon)."""
        if isinstance(place, Location):
            return place
        if not isinstance(place, str):
            try:
                lat, lon = place
                lat, lon = float(lat), float(lon)
            except (TypeError, ValueError):
                raise UsageError(
                    f"{place!r:.60} is not a place. Give (lat, lon), or text."
                ) from None
            return Location(*check_point(lat, lon))
        parsed = parse_place(place, crs)
        if isinstance(parsed, tuple):
            return Location(*parsed)
        if isinstance(parsed, str):
            return self.gazetteer.locate(parsed)
        junction = self._roads.junction_at_osm_node(parsed)
        if junction is None:
            raise UsageError(
                f"node:{parsed} is no junction or road end in this graph. Give LAT,LON instead."
            )
        return Location(*self._roads.position(junction), junction=junction)
