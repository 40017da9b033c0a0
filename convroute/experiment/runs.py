"""One timed run of one algorithm on one trip."""

from time import perf_counter
from typing import NamedTuple

from convroute.experiment.survey import Case
from convroute.routing.finder import RouteFinder, leg_request
from convroute.routing.result.figures import SCALAR_KEYS
from convroute.routing.result.itinerary import Itinerary

RUN_KEYS = (*SCALAR_KEYS, "settled", "completion_helped", "search_s")


class Method(NamedTuple):
    algorithm: str
    delta: float | None = None


NEAREST, ALL, BASELINE = Method("nearest"), Method("all"), Method("convpath", 0.0)


class Run(Itinerary):
    """A route with the cost of finding it. The SCP and the SP are its case's, found only once."""

    __slots__ = ("_case", "search_s")

    def __init__(self, finder: RouteFinder, case: Case) -> None:
        located = finder.locate(leg_request(case.origin, case.destination))
        started_s = perf_counter()
        leg = finder.search(located)
        self.search_s = round(perf_counter() - started_s, 6)
        self._case = case
        super().__init__([leg])

    @property
    def method(self) -> Method:
        return Method(self.algorithm, self.delta)

    @property
    def scp_s(self) -> float:
        return self._case.scp_ms / 1000

    @property
    def sp_s(self) -> float:
        return self._case.sp_ms / 1000

    @property
    def settled(self) -> int:
        """Nodes settled by all of the run's searches, rule 3's completion search among them."""
        return self.legs[0].path.settled_count

    @property
    def completion_helped(self) -> bool | None:
        """Whether the completion search found a faster route, if rule 3 called for one."""
        return self.legs[0].path.completion_helped if self.stop_rule == 3 else None
