"""One version of the graph, with all that requests share. A request keeps its own to the end."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from convroute.deadline import check_deadline
from convroute.graph.node_ids import NodeIds
from convroute.routing.avoidance import Avoidance
from convroute.routing.engine import EngineHandle
from convroute.routing.finder import RouteFinder
from convroute.routing.options import RouteOptions
from convroute.search.nearby_spot import NearbySpot
from convroute.search.nearby_spots import NearbySpots
from convroute.search.query import Closures

if TYPE_CHECKING:
    from convroute.server.page.atlas import Atlas

_MAX_KEPT_FINDERS = 64
_MAX_KEPT_AVOIDANCES = 8  # each may hold a byte for every dart


class Dataset:
    """Threads may share it. `name` stands for the file in answers, which show no path."""

    def __init__(self, path: str, name: str) -> None:
        self.name, self.handle = name, EngineHandle(path)
        self.engine = self.handle.engine
        self.node_ids = NodeIds(self.engine.file)
        self._finders: dict[RouteOptions, RouteFinder] = {}
        self._avoidances: dict[frozenset[str], Avoidance] = {}

    def finder(self, options: RouteOptions) -> RouteFinder:
        if finder := self._finders.get(options):
            return finder
        if len(self._avoidances) > _MAX_KEPT_AVOIDANCES:
            self._avoidances.clear()
            self._finders.clear()
        elif len(self._finders) >= _MAX_KEPT_FINDERS:
            self._finders.clear()
        finder = RouteFinder(self.handle, options, self._avoidances.get(options.avoid))
        self._finders[options], self._avoidances[options.avoid] = finder, finder.avoidance
        return finder

    def spots_near(
        self, lat: float, lon: float, reach_m: float, closures: Closures
    ) -> Iterator[NearbySpot]:
        """A spot on each road within reach, in the order in which snapping prefers them."""
        guard = self.engine.file.guard
        with guard:
            spots = NearbySpots(self.engine.network, closures, lat, lon, reach_m)
        while True:
            with guard:
                spot = spots.next_spot()
            if spot is None:
                return
            yield spot
            check_deadline()

    def message_of(self, error: Exception) -> str:
        return str(error).replace(self.engine.file.path, self.name)

    @cached_property
    def atlas(self) -> "Atlas":
        from convroute.server.page.atlas import Atlas

        return Atlas(self.engine)
