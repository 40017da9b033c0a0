"""An open graph with its kernels: what every kind of query shares."""

import os
from collections.abc import Callable
from functools import cached_property
from typing import Any

from convroute.errors import GraphError
from convroute.graph.network import Network
from convroute.graph.reading import GraphFile
from convroute.graph.roads import RoadAttributes
from convroute.model import ROAD_CLASSES
from convroute.places.resolve import Resolver
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.planner import Planner
from convroute.search.query import Closures


class Kernels:
    """A network, its index, and a pool of Planners. Each call borrows one, so threads may share."""

    def __init__(self, file: GraphFile, *, is_awake: bool = False, use_index: bool = True) -> None:
        self._guard = file.guard
        self.network = Network(
            file.sections,
            file.facts["top_kmh"],
            file.facts["top_low_kmh"],
            side_classes=[ROAD_CLASSES.index(name) for name in file.settings["side"]],
            has_delays=file.settings["delays"],
            is_awake=is_awake,
        )
        self.sp_index = self.scp_index = None
        if file.has_index and use_index and not is_awake:  # the index knows nothing of dormant arcs
            self.sp_index = Hierarchy(self.network, file.sections, False)
            self.scp_index = Hierarchy(self.network, file.sections, True)
        self._idle: list[Planner] = []

    def run(self, kernel: Callable[..., Any], *arguments: object) -> Any:
        """Call `kernel` with an idle Planner and the arguments. It must only call kernels."""
        try:
            planner = self._idle.pop()
        except IndexError:
            planner = Planner(self.network, self.sp_index, self.scp_index)
        with self._guard:
            result = kernel(planner, *arguments)
        self._idle.append(planner)
        return result


class Engine:
    """Safe to share between threads, since the graph is read-only."""

    def __init__(self, path: str) -> None:
        self.file = GraphFile(path)
        self.kernels = Kernels(self.file)
        self.network = self.kernels.network
        self.roads = RoadAttributes(self.file, self.network)
        self.places = Resolver(self.roads)

    def kernels_for(self, closures: Closures) -> Kernels:
        return self._awake_kernels if closures.wakes_dormant else self.kernels

    @cached_property
    def unindexed_kernels(self) -> Kernels:
        """For studying the searches themselves."""
        return Kernels(self.file, use_index=False)

    @cached_property
    def _awake_kernels(self) -> Kernels:
        return Kernels(self.file, is_awake=True)


class EngineHandle:
    """What routes keep in place of an Engine, so that closing it lets go of the file."""

    def __init__(self, path: str) -> None:
        self._engine: Engine | None = Engine(path)
        self._checksum = self._engine.file.checksum
        self.path = os.path.abspath(path)  # noqa: PTH100 (pathlib would slow every start)

    @property
    def is_closed(self) -> bool:
        return self._engine is None

    @property
    def engine(self) -> Engine:
        """After `close`, the file is opened again for as long as the caller keeps the result."""
        if engine := self._engine:
            return engine
        engine = Engine(self.path)
        if engine.file.checksum != self._checksum:
            raise GraphError(
                f"{self.path} has been rebuilt since this route's Router was closed. "
                "Read what you need of a route before closing."
            )
        return engine

    def close(self) -> None:
        """The system unmaps the file once the calls that are still running have returned."""
        if self._engine:
            import gc
            import weakref

            file, self._engine = weakref.ref(self._engine.file), None
            if file():  # a cache or a traceback may hold it in a cycle
                gc.collect()
