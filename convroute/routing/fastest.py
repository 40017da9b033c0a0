"""The fastest route that a planned route can fairly be compared with."""

from convroute.routing.options import make_query
from convroute.routing.route import Route
from convroute.search.planner import Planner
from convroute.search.trip import Trip


def faster_route(route: Route) -> Route | None:
    """The fastest route by the same stops that avoids the same things, if it saves any time."""
    if route.sp_s >= route.duration_s:
        return None
    trips = []
    for planned in route._trips:
        query = make_query("fastest", avoidance=planned.query.avoidance)
        # The points are snapped already, and know which of their ways out are avoided.
        trip = Trip(planned.origin, planned.destination, query)
        trip.direct_blocked = planned.direct_blocked
        route._engine.run(Planner.solve, trip)
        # A leg that gains nothing keeps its line, so that a tie shows as no difference.
        trips.append(trip if trip.duration_ms < planned.duration_ms else planned)
    return Route(route._engine, trips)
