"""The boundary at which a place, however it is given, becomes a Location."""

from functools import cached_property
from typing import TYPE_CHECKING

from convroute.errors import UsageError
from convroute.graph.roads import RoadAttributes
from convroute.places.location import Location, Place
from convroute.places.parsing import check_point, parse_place

if TYPE_CHECKING:
    from convroute.places.gazetteer import Gazetteer
    from convroute.places.readings import Reading

# A name found this far from the view of its link may be another place of that name.
_NAMESAKE_M = 25_000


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
        return self._locate(parsed) if isinstance(parsed, int | str) else self._settle(parsed)

    def _locate(self, target: tuple[float, float] | int | str) -> Location:
        if isinstance(target, tuple):
            return Location(*target)
        if isinstance(target, str):
            return self.gazetteer.locate(target)
        junction = self._roads.junction_at_osm_node(target)
        if junction is None:
            raise UsageError(
                f"node:{target} is no junction or road end in this graph. Give LAT,LON instead."
            )
        return Location(*self._roads.position(junction), junction=junction)

    def _settle(self, reading: "Reading") -> Location:
        target, view = reading.target, reading.view
        try:
            if target is None:
                return _centre_of(view, "The link marks no place")
            if reading.short_code is not None:
                return self._near_town(reading.short_code, str(target))
            location = self._locate(target)
        except UsageError:
            if view is None:
                raise
            if isinstance(target, int):
                return _centre_of(view, f"The link's node {target} is no junction in this graph")
            return _centre_of(view, f"The link's search, {target!r:.60}, finds no single place")
        warnings = location.warnings + reading.warnings
        if isinstance(target, str) and view is not None:
            from convroute.sphere import distance_m

            if (apart_m := distance_m(view, (location.lat, location.lon))) > _NAMESAKE_M:
                doubt = (
                    f"{target!r:.60} was found {apart_m / 1000:,.0f} km from where the link's "
                    "map is centred. Check that it is the place meant."
                )
                warnings += (doubt,)
        return location._replace(warnings=warnings)

    def _near_town(self, short_code: str, address: str) -> Location:
        from convroute.places.plus_codes import nearest_with_code

        # Any spot within some 35 km will do, so one part of the address is enough.
        failures = []
        for part in dict.fromkeys([address, *map(str.strip, address.split(","))]):
            try:
                town = self.gazetteer.locate(part)
            except UsageError as failure:
                failures.append(failure)
            else:
                return Location(*nearest_with_code(short_code, (town.lat, town.lon)))
        raise UsageError(f"The plus code {short_code} needs its town. {failures[0]}")


def _centre_of(view: tuple[float, float] | None, cause: str) -> Location:
    assert view is not None  # a link with neither a target nor a view is refused when it is read
    warning = (
        f"{cause}, so the centre of its view is used: {view[0]:.10g},{view[1]:.10g}. "
        "For an exact spot, drop a pin and copy the link again."
    )
    return Location(*view, warnings=(warning,))
