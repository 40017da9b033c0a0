"""The route service."""

from collections.abc import Sequence
from itertools import pairwise

from convroute.errors import NoRouteError
from convroute.places.location import Location
from convroute.routing.planning.alternatives import alternatives
from convroute.routing.result.itinerary import Itinerary
from convroute.search.trip import Endpoint
from convroute.server.dataset import Dataset
from convroute.server.osrm.placing import Placing, Record
from convroute.server.osrm.request import Request
from convroute.server.osrm.results import route_object
from convroute.server.osrm.straight_on import route_straight_on


def route(dataset: Dataset, request: Request) -> Record:
    placing, numbers = Placing(dataset, request), range(len(request.coordinates))
    try:
        routes = _routes(placing, placing.locations(numbers))
    except NoRouteError as error:
        if error.reason != "no_road_near":
            raise
        routes = _routes(placing, placing.locations(numbers, far_off=True))
    endpoints = endpoints_of(placing, routes[0], numbers)
    stops = sorted(set(request.waypoints)) or numbers
    return {
        "routes": [
            route_object(dataset, request, each, [each.legs[a:b] for a, b in pairwise(stops)])
            for each in routes
        ],
        "waypoints": list(map(placing.waypoint, numbers, endpoints)),
    }


def endpoints_of(placing: Placing, found: Itinerary, numbers: Sequence[int]) -> list[Endpoint]:
    """Where the route stops for the coordinates of these numbers. Raises NoRouteError."""
    trips = [leg.request.trip for leg in found.legs]
    endpoints = [trips[0].origin, *(trip.destination for trip in trips)]
    if placing.request.radiuses:
        for number, endpoint in zip(numbers, endpoints, strict=True):
            placing.check_radius(number, endpoint)
    return endpoints


def _routes(placing: Placing, stops: list[Location]) -> list[Itinerary]:
    finder, request = placing.finder, placing.request
    if len(stops) == 2 and request.alternatives:
        return alternatives(finder, stops[0], stops[1], request.alternatives)
    if len(stops) > 2 and request.continue_straight == "true":
        return [route_straight_on(finder, stops)]
    return [finder.route(stops)]
