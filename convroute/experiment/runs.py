"""One timed run of one algorithm on one trip."""

from time import perf_counter
from typing import NamedTuple

from convroute.experiment.survey import Case, located_trip
from convroute.routing.engine import Engine
from convroute.routing.route import SCALAR_KEYS, Route
from convroute.search.planner import Planner
from convroute.search.trip import Query

RUN_KEYS = (*SCALAR_KEYS, "settled", "completion_helped", "search_s")


class Method(NamedTuple):
    algorithm: str
    delta: float | None = None


NEAREST, ALL, BASELINE = Method("nearest"), Method("all"), Method("convpath", 0.0)


class Run(Route):
    """A route with the cost of finding it. The SCP and the SP are its case's, found only once."""

    __slots__ = ("_case", "search_s")

    def __init__(self, engine: Engine, case: Case, query: Query) -> None:
        trip = located_trip(engine, case.origin, case.destination, query)
        started_s = perf_counter()
        engine.run(Planner.solve, trip)
        self.search_s = round(perf_counter() - started_s, 6)
        self._case = case
        super().__init__(engine, [trip])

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
        return self._trips[0].settled

    @property
    def completion_helped(self) -> bool | None:
        """Whether the completion search found a faster route, if rule 3 called for one."""
        return self._trips[0].completion_helped if self.stop_rule == 3 else None
