"""A route through via points: one leg after another, each going on from where the last ended."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from convroute.errors import NoRouteError, UsageError
from convroute.graph.marks import Marks
from convroute.limits import MAX_VIA_POINTS
from convroute.model import NO_THROUGH, NONE
from convroute.places.location import Location
from convroute.routing.result.leg import Leg, LegRequest
from convroute.routing.waypoints import endpoint_at
from convroute.search.trip import Endpoint, Trip

FindLeg = Callable[[LegRequest], Leg]
Pins = dict[int, int | None]  # by stop: its edge, or None for any road that legs reach and leave

_MAX_RETRIES = 16  # without getting any further


class _Arrival(NamedTuple):
    """How the car came to a stop."""

    arcs: list[int]  # those that it may be on
    driven: list[int]  # the darts since the start, or since it last turned back in mid-road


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
    arrivals = [_Arrival([], [])]  # at each stop so far
    dead_ends: list[tuple[tuple[int, int], ...]] = [() for _ in stops]  # by leg
    errors: dict[int, NoRouteError] = {}  # the first of each leg
    retries = 0
    while (stop := len(legs)) < len(stops) - 1:
        arcs = arrivals[-1].arcs
        trip = Trip(endpoint(stop, departs=True), endpoint(stop + 1, departs=False))
        trip.origin.resume_on(arcs)
        request = LegRequest(stops[stop], stops[stop + 1], trip, bool(arcs), dead_ends[stop])
        try:
            legs.append(find_leg(request))
        except NoRouteError as error:
            # The quickest way to a stop may leave no legal way on. Then go back, and try another.
            retries = 0 if stop > max(errors, default=0) else retries + 1
            errors.setdefault(stop, error)
            if not arcs or retries > _MAX_RETRIES or error.reason == "no_road_near":
                raise errors[max(errors)] from None
            dead_ends[stop] = ()
            dead_ends[stop - 1] += _turns_onto(legs.pop(), arrivals.pop().arcs)
        else:
            arrivals.append(_arrival(legs[-1], arrivals[-1]))
    return legs


def _arrival(leg: Leg, before: _Arrival) -> _Arrival:
    if leg.path.last_arc == NONE:
        return before
    driven, darts = before.driven, leg.path.darts()
    if leg.request.trip.origin.junction < 0:  # its first dart was begun before the stop, or never
        driven = driven[:-1] if driven[-1:] == darts[:1] else []
    return _Arrival(_arcs_to_resume_on(leg, driven + darts), driven + darts)


def _turns_onto(leg: Leg, arcs: list[int]) -> tuple[tuple[int, int], ...]:
    engine = leg.engine
    with engine.file.guard:
        dart = engine.network.dart_of(arcs[0])
    return tuple((Marks(engine.file).tail_of(arc), dart) for arc in arcs)


def _arcs_to_resume_on(leg: Leg, driven: list[int]) -> list[int]:
    """The arcs of the last dart whose heads remember the turns that were truly made.

    There may be several, since a trip that has stopped on a private road may leave it again.
    """
    engine, last_arc = leg.engine, leg.path.last_arc
    network, marks = engine.kernels_for(leg.query.closures).network, Marks(engine.file)
    with engine.file.guard:
        dart = network.dart_of(last_arc)
        heads = {arc: network.head_of(arc) for arc in network.arcs_of(dart)}
    if not marks.are_present:  # format version 1 does not say what a node remembers
        return list(heads) if engine.roads.road(dart).flags & NO_THROUGH else [last_arc]
    remembered = {arc: marks.via_prefix(head) for arc, head in heads.items()}
    true = (darts for darts in remembered.values() if driven[-len(darts) :] == darts)
    longest = max(true, key=len, default=[])
    return [arc for arc, darts in remembered.items() if darts == longest] or [last_arc]
