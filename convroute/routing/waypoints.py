"""From locations to the endpoints that a Planner snaps."""

from convroute.places.location import Location
from convroute.search.trip import Endpoint, Waypoint


def endpoint_at(
    location: Location,
    *,
    departs: bool,
    arrives: bool,
    pinned_edge: int | None = None,
) -> Endpoint:
    edge = location.edge if pinned_edge is None else pinned_edge
    junction = location.junction if location.heading is None else None  # a heading picks a road
    return Endpoint(
        Waypoint(
            location.lat,
            location.lon,
            departs=departs,
            arrives=arrives,
            junction=-1 if junction is None else junction,
            edge=-1 if edge is None else edge,
            is_pinned=pinned_edge is not None,
            heading=-1 if location.heading is None else location.heading,
            heading_tolerance=location.heading_tolerance,
        )
    )


def origin_at(location: Location) -> Endpoint:
    return endpoint_at(location, departs=True, arrives=False)


def destination_at(location: Location) -> Endpoint:
    return endpoint_at(location, departs=False, arrives=True)
