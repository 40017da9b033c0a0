"""From a place, however it is given, to a point that a Planner can snap."""

from collections.abc import Sequence

from convroute.errors import UsageError
from convroute.graph.ids import SortedIds
from convroute.inputs.places import check_point, parse_place
from convroute.routing.engine import Engine
from convroute.search.trip import Point

Place = str | Sequence[float]


def make_point(
    engine: Engine, place: Place, crs: str | None, departs: bool, arrives: bool
) -> Point:
    """`crs` applies to text; a pair of numbers is always (lat, lon)."""
    if not isinstance(place, str):
        try:
            lat, lon = place
            lat, lon = float(lat), float(lon)
        except (TypeError, ValueError):
            raise UsageError(f"{place!r:.60} is not a place. Give (lat, lon), or text.") from None
        return Point(*check_point(lat, lon), departs, arrives)
    parsed = parse_place(place, crs)
    if isinstance(parsed, tuple):
        return Point(*parsed, departs, arrives)
    with engine.guard:
        if isinstance(parsed, str):
            return Point(*engine.gazetteer.find(parsed), departs, arrives)
        point = Point(0, 0, departs, arrives)
        point.pin(_junction(engine, parsed), -1)
    return point


def _junction(engine: Engine, osm_node_id: int) -> int:
    at = SortedIds(engine.file.sections, "osm_node").find(osm_node_id)
    if at is None:
        raise UsageError(
            f"node:{osm_node_id} is no junction or road end in this graph. Give LAT,LON instead."
        )
    return int(engine.file.sections["osm_node_junction"][at])
