"""An open graph with its kernels: what every kind of query shares."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from convroute.graph.reading import GraphFile
from convroute.search.hierarchy import Hierarchy
from convroute.search.network import Network
from convroute.search.planner import Planner

if TYPE_CHECKING:
    from convroute.routing.gazetteer import Gazetteer
    from convroute.routing.roadbook import RoadBook


class Engine:
    """Safe to share between threads: the graph is read-only, and each call borrows a Planner."""

    def __init__(self, path: str) -> None:
        self.file = file = GraphFile(path)
        self.guard = _Guard(file)
        self.network = Network(file.sections, file.facts["top_kmh"], file.facts["top_low_kmh"])
        self.sp_index = self.scp_index = None
        if file.has_index:
            self.sp_index = Hierarchy(self.network, file.sections, False)
            self.scp_index = Hierarchy(self.network, file.sections, True)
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

    @cached_property
    def roads(self) -> "RoadBook":
        from convroute.routing.roadbook import RoadBook

        return RoadBook(self.file.sections, self.network)

    @cached_property
    def gazetteer(self) -> "Gazetteer":
        from convroute.routing.gazetteer import Gazetteer

        return Gazetteer(self.roads)


class _Guard:
    """Whatever reads the graph does so under this: an index out of range means damage."""

    def __init__(self, file: GraphFile) -> None:
        self._file = file

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, IndexError):
            raise self._file.damaged() from error
