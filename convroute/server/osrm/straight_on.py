"""`continue_straight`: a route that turns back at a via point only where it cannot go on."""

from convroute.model import ROUTED
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Leg, LegRequest
from convroute.routing.stops import legs_through


def route_straight_on(finder: RouteFinder, stops: list[Location]) -> Itinerary:
    """Raises NoRouteError."""
    arriving_darts: dict[int, int | None] = {}  # by the stop's identity, since stops may be equal

    def find_leg(request: LegRequest) -> Leg:
        dart = arriving_darts.get(id(request.origin))
        leg = (None if dart is None else _onward(finder, request, dart)) or finder.leg(request)
        arriving_darts[id(request.destination)] = (
            leg.traversals[-1].dart if leg.traversals else dart
        )
        return leg

    return Itinerary(legs_through(stops, find_leg))


def _onward(finder: RouteFinder, request: LegRequest, dart: int) -> Leg | None:
    """The leg for a car that has come by this dart, and may not take its reverse."""
    trip = finder.locate(request).trip
    origin, destination = trip.origin, trip.destination
    was_closed = origin.closed_along, origin.closed_against, trip.direct_closed
    if origin.junction >= 0:
        network = finder.kernels.network
        with finder.engine.file.guard:
            turns = [(network.head_of(arc), dart ^ 1) for arc in network.arcs_of(dart)]
        request = request._replace(closed_turns=(*request.closed_turns, *turns))
    elif origin.edge == dart >> 1:
        is_against = dart & 1 == 1
        origin.closed_along |= is_against
        origin.closed_against |= not is_against
        if destination.edge == origin.edge and destination.fraction != origin.fraction:
            trip.direct_closed |= (destination.fraction < origin.fraction) != is_against
    leg = finder.search(request)
    if leg.path.outcome == ROUTED:
        return leg
    origin.closed_along, origin.closed_against, trip.direct_closed = was_closed
    return None
