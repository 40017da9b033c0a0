"""From locations to the endpoints that a Planner snaps."""

from convroute.places.location import Location
from convroute.search.trip import Endpoint, Waypoint


def endpoint_at(
    location: Location, *, departs: bool, arrives: bool, pinned_edge: int | None = None
) -> Endpoint:
    edge = location.edge if pinned_edge is None else pinned_edge
    return Endpoint(
        Waypoint(
            location.lat,
            location.lon,
            departs=departs,
            arrives=arrives,
            junction=-1 if location.junction is None else location.junction,
            edge=-1 if edge is None else edge,
            is_pinned=pinned_edge is not None,
        )
    )


def origin_at(location: Location) -> Endpoint:
    return endpoint_at(location, departs=True, arrives=False)


def destination_at(location: Location) -> Endpoint:
    return endpoint_at(location, departs=False, arrives=True)
