"""Finding routes: locations and one RouteOptions go in, and typed results come out."""

from collections.abc import Sequence

from convroute.errors import NoRouteError
from convroute.limits import MAX_ENTRIES
from convroute.model import ROUTED
from convroute.places.location import Location
from convroute.routing.avoidance import Avoidance
from convroute.routing.detour import within_detour
from convroute.routing.engine import EngineHandle
from convroute.routing.options import RouteOptions
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Leg, LegRequest
from convroute.routing.waypoints import destination_at, origin_at
from convroute.search.planner import Planner
from convroute.search.trip import Trip


class RouteFinder:
    """Finds any number of routes with the same options. Threads may share it."""

    def __init__(
        self, handle: EngineHandle, options: RouteOptions, avoidance: Avoidance | None = None
    ) -> None:
        self.handle, self.options, self.engine = handle, options, handle.engine
        if options.levels == 3 and self.engine.file.version == 1:
            raise self.engine.file.too_old("three levels")
        self.avoidance = avoidance or Avoidance(self.engine, options)
        self.query = options.query(self.avoidance.closures)
        self.kernels = self.engine.kernels_for(self.avoidance.closures)

    def searching_by(self, algorithm: str, delta: float = 0, max_entries: int = 1) -> "RouteFinder":
        """A finder that avoids the same things, without preparing them again."""
        options = self.options._replace(algorithm=algorithm, delta=delta, max_entries=max_entries)
        return RouteFinder(self.handle, options, self.avoidance)

    def route(self, stops: Sequence[Location]) -> Itinerary:
        """From the first stop through the others in turn. Raises NoRouteError."""
        if self.options.heading is not None:
            stops = [stops[0]._replace(heading=self.options.heading), *stops[1:]]
        if len(stops) == 2:
            legs = [self.leg(leg_request(*stops))]
        else:
            from convroute.routing.stops import legs_through

            legs = legs_through(stops, self.leg)
        for leg in legs:
            if refusal := self.refusal(leg):
                raise refusal
        return Itinerary(legs)

    def tradeoff(self, origin: Location, destination: Location) -> list[Itinerary]:
        """The best route for 0, 1, 2, … entries, without those that gain nothing."""
        found = [self.searching_by("exact", max_entries=0).leg(leg_request(origin, destination))]
        limit, sp_ms = found[0].path.entries + 1, found[0].measured().sp_ms
        while found[-1].path.duration_ms > sp_ms:
            if limit > MAX_ENTRIES:
                finder = self.searching_by("fastest")
            else:
                finder = self.searching_by("exact", max_entries=limit)
            leg = finder.search(found[0].request)
            if leg.path.duration_ms < found[-1].path.duration_ms:
                found.append(leg)
            if limit > MAX_ENTRIES:
                break
            limit = max(limit, leg.path.entries) + 1
        return [Itinerary([leg]) for leg in found]

    def leg(self, request: LegRequest) -> Leg:
        """Raises NoRouteError, but not for a fallback under `strict`."""
        leg = self.legs([request])[0]
        if leg.path.outcome != ROUTED:
            raise self.failure(leg)
        return leg

    def legs(self, requests: list[LegRequest], measure: bool = False) -> list[Leg]:
        """Snap and search many trips. One that has no route gets a leg that has a `refusal`."""
        if depart := self.options.depart:
            requests = [request._replace(depart=depart) for request in requests]
        if self.avoidance.closes_parts or (len(requests) == 1 and requests[0].closed_turns):
            legs = [self.search(self.locate(request)) for request in requests]
        else:
            trips = [request.trip for request in requests]
            paths = self.kernels.run(Planner.plan, trips, self.query, measure)
            legs = [
                Leg(self.handle, request, self.query, path)
                for request, path in zip(requests, paths, strict=True)
            ]
        if (max_detour := self.options.max_detour) is None:
            return legs
        return [
            within_detour(leg, self.options, max_detour) if leg.path.outcome == ROUTED else leg
            for leg in legs
        ]

    def locate(self, request: LegRequest) -> LegRequest:
        self.kernels.run(Planner.locate, request.trip, self.query)
        if request.trip.outcome == ROUTED:
            self.avoidance.admit(request.trip, request.follows_stop)
        return request

    def search(self, located: LegRequest) -> Leg:
        query = self.query
        if located.trip.outcome == ROUTED:
            closures = self.avoidance.closures_for(located)
            query = query if closures is query.closures else self.options.query(closures)
        path = self.kernels.run(Planner.search, located.trip, query)
        return Leg(self.handle, located, query, path)

    def refusal(self, leg: Leg) -> NoRouteError | None:
        """Why the leg is no answer, if it is none."""
        if leg.path.outcome != ROUTED:
            return self.failure(leg)
        if self.options.strict and (leg.is_fallback or leg.forgoes_convenience):
            cause = leg.fallback_cause if leg.is_fallback else leg.detour_cause
            message = f"{cause} Drop --strict to get that route."
            return NoRouteError(message, "not_convenient")
        return None

    def failure(self, leg: Leg) -> NoRouteError:
        from convroute.routing.failures import failure

        return self.avoidance.refusal(leg.request.trip) or failure(self.engine, leg, self.avoidance)


def leg_request(origin: Location, destination: Location) -> LegRequest:
    return LegRequest(origin, destination, Trip(origin_at(origin), destination_at(destination)))
