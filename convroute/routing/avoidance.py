"""What the options say to keep off, turned into the Closures that the kernels obey."""

from typing import TYPE_CHECKING

from convroute.errors import NoRouteError
from convroute.model import FERRY, TOLL
from convroute.routing.engine import Engine
from convroute.routing.options import RouteOptions
from convroute.search.query import Closures
from convroute.search.trip import Trip

if TYPE_CHECKING:
    from convroute.routing.avoided_area import AvoidedArea

_FLAGS = {"toll": TOLL, "ferry": FERRY}


class Avoidance:
    """Made once for any number of trips, and shared between threads."""

    def __init__(self, engine: Engine, options: RouteOptions) -> None:
        self._area: AvoidedArea | None = None
        if options.avoid_area is not None:
            from convroute.routing import avoided_area

            self._area = avoided_area.AvoidedArea(engine, options.avoid_area)
        flags = sum(_FLAGS[name] for name in options.avoid)
        self.closures = Closures(flags, dart_states=self._area and self._area.dart_states)
        self.closes_parts = self._area is not None  # if so, each trip must pass through `admit`
        # What is avoided, for a message.
        self.names = [f"every {name}" for name in _FLAGS if name in options.avoid]
        self.names += ["the area"] * (self._area is not None)

    def admit(self, trip: Trip) -> None:
        """Close what a located trip may not drive of its two end edges, or else rule it out."""
        if self._area:
            self._area.admit(trip)

    def refusal(self, trip: Trip) -> NoRouteError | None:
        """Why `admit` ruled the trip out, if it did."""
        return self._area.refusal(trip) if self._area else None
