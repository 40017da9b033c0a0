"""A tour, as users of the Python API see it."""

from typing import Any

from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.route import Route


class TourRoute(Route):
    """What `Router.tour` returns: a Route whose `order` gives each stop's position once."""

    __slots__ = ("order",)

    def __init__(self, itinerary: Itinerary, order: list[int]) -> None:
        super().__init__(itinerary)
        self.order = order

    def as_dict(self, *, steps: bool = False, geometry: bool = True) -> dict[str, Any]:
        return {"order": self.order, **super().as_dict(steps=steps, geometry=geometry)}
