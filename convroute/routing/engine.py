"""An open graph with its kernels: what every kind of query shares."""

from collections.abc import Callable
from typing import Any

from convroute.graph.network import Network
from convroute.graph.reading import GraphFile
from convroute.graph.roads import RoadAttributes
from convroute.places.resolve import Resolver
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.planner import Planner


class Engine:
    """Safe to share between threads: the graph is read-only, and each call borrows a Planner."""

    def __init__(self, path: str) -> None:
        self.file = file = GraphFile(path)
        self.guard = file.guard
        self.network = Network(file.sections, file.facts["top_kmh"], file.facts["top_low_kmh"])
        self.sp_index = self.scp_index = None
        if file.has_index:
            self.sp_index = Hierarchy(self.network, file.sections, False)
            self.scp_index = Hierarchy(self.network, file.sections, True)
        self.roads = RoadAttributes(file, self.network)
        self.places = Resolver(self.roads)
        self._idle: list[Planner] = []

    def run(self, work: Callable[..., Any], *arguments: object) -> Any:
        """Call `work` with a Planner that no other thread is using, and then the arguments."""
        try:
            planner = self._idle.pop()
        except IndexError:
            planner = Planner(self.network, self.sp_index, self.scp_index)
        with self.guard:
            result = work(planner, *arguments)
        self._idle.append(planner)
        return result
