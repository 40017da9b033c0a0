"""A route through via points: one leg after another, each going on from where the last ended."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from convroute.errors import UsageError
from convroute.limits import MAX_VIA_POINTS
from convroute.model import NONE
from convroute.places.location import Location
from convroute.routing.result.leg import Leg, LegRequest
from convroute.routing.waypoints import endpoint_at
from convroute.search.trip import Endpoint, Trip

FindLeg = Callable[[LegRequest], Leg]
Pins = dict[int, int | None]  # by stop: its edge, or None for any road that legs reach and leave


def legs_through(stops: Sequence[Location], find_leg: FindLeg) -> list[Leg]:
    if len(stops) > MAX_VIA_POINTS + 2:
        raise UsageError(f"A route takes at most {MAX_VIA_POINTS} via points. Split it up.")
    # One leg may move a stop to a road that connects, and then the other must follow: first
    # to a road that both reach and leave, then to the very edge.
    pins: Pins = {}
    while True:
        legs = _in_turn(stops, pins, find_leg)
        trips = [leg.request.trip for leg in legs]
        moved = {
            stop: max(before.destination, after.origin, key=lambda end: end.snap_m).edge
            for stop, (before, after) in enumerate(pairwise(trips), 1)
            if before.destination.edge != after.origin.edge and pins.get(stop) is None
        }
        if not moved:
            return legs
        pins |= {stop: edge if stop in pins else None for stop, edge in moved.items()}


def _in_turn(stops: Sequence[Location], pins: Pins, find_leg: FindLeg) -> list[Leg]:
    def endpoint(stop: int, departs: bool) -> Endpoint:
        both = stop in pins
        return endpoint_at(
            stops[stop],
            departs=departs or both,
            arrives=not departs or both,
            pinned_edge=pins.get(stop),
        )

    legs: list[Leg] = []
    arcs: list[int] = []
    for stop in range(len(stops) - 1):
        trip = Trip(endpoint(stop, departs=True), endpoint(stop + 1, departs=False))
        trip.origin.resume_on(arcs)
        legs.append(find_leg(LegRequest(stops[stop], stops[stop + 1], trip)))
        if legs[-1].path.last_arc != NONE:
            arcs = _arcs_to_resume_on(legs[-1])
    return legs


def _arcs_to_resume_on(leg: Leg) -> list[int]:
    """Any arc of the last dart, since a stop on a private road may be left again."""
    engine = leg.engine
    network = engine.kernels_for(leg.query.closures).network
    with engine.file.guard:
        return network.arcs_of(network.dart_of(leg.path.last_arc))
