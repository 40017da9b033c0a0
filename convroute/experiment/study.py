"""The study of the paper's section 6: NEAREST, CONVPATH at each δ, and ALL on random trips."""

from collections.abc import Iterable, Iterator
from statistics import fmean
from typing import NamedTuple

from convroute.experiment.runs import ALL, BASELINE, NEAREST, Method, Run
from convroute.experiment.sampling import Junctions
from convroute.experiment.summary import Summary
from convroute.experiment.survey import Report, draw_cases
from convroute.experiment.theta import Theta, estimate_theta
from convroute.experiment.three_levels import ThreeLevels, compare_levels
from convroute.limits import MAX_EXPERIMENT_TRIPS
from convroute.routing.engine import EngineHandle
from convroute.routing.finder import RouteFinder
from convroute.routing.options import RouteOptions, route_options, whole_number

# The paper's values, and those below 0.5, where a correct lower bound puts the trade-off.
DEFAULT_DELTAS = (0, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 4, 9)
DEFAULT_TRIPS = 50

_MAX_SEED = 2**64 - 1


class Trial(NamedTuple):
    """One trip, numbered from 1, with its ends as places and a run for each method asked for."""

    number: int
    origin: str
    destination: str
    runs: list[Run]


class MapFigures(NamedTuple):
    """The counts are among the trips drawn; SCP/SP is over the trips studied."""

    drawn: int
    fitting: int
    fastest_not_convenient: int
    no_convenient_route: int
    mean_scp_over_sp: float
    worst_scp_over_sp: float
    theta: Theta
    three_levels: ThreeLevels | None


class Study:
    """Making one draws its trips. Going through `trials` runs them, and fills in `summary`."""

    def __init__(
        self,
        handle: EngineHandle,
        trip_count: int = DEFAULT_TRIPS,
        seed: int = 0,
        deltas: Iterable[float] = DEFAULT_DELTAS,
        use_lower_bound: bool = True,
        report: Report = lambda stage, share: None,
    ) -> None:
        self.trip_count = whole_number("number of trips", trip_count, 1, MAX_EXPERIMENT_TRIPS)
        self.seed = whole_number("seed", seed, 0, _MAX_SEED)  # Random would take -1 for 1
        self.deltas = sorted({route_options("convpath", delta).delta for delta in deltas})
        self.use_lower_bound = use_lower_bound
        self._report = report
        self._finder = finder = RouteFinder(handle, RouteOptions(use_lower_bound=use_lower_bound))
        # δ = 0 is run even if nobody asked for it, as the summary measures pairs against it.
        convpaths = (Method("convpath", delta) for delta in sorted({0.0, *self.deltas}))
        self._finders = {
            method: finder.searching_by(method.algorithm, method.delta or 0)
            for method in (ALL, *convpaths, NEAREST)
        }
        for each in self._finders.values():
            each.kernels = finder.engine.unindexed_kernels
        self.summary = Summary(self._finders)
        self._junctions = Junctions(finder.engine)
        self._survey = draw_cases(
            finder.searching_by("exact"), self._junctions, self.trip_count, self.seed, report
        )

    def trials(self) -> Iterator[Trial]:
        self.summary = Summary(self._finders)
        # A search allocates its memory when first used, which is no part of its time.
        for method in (ALL, NEAREST):
            Run(self._finders[method], self._survey.cases[0])
        origins = self._junctions.places([case.origin for case in self._survey.cases])
        destinations = self._junctions.places([case.destination for case in self._survey.cases])
        for number, case in enumerate(self._survey.cases, 1):
            self._report(f"Trip {number:,} of {self.trip_count:,}", (number - 1) / self.trip_count)
            runs = [Run(finder, case) for finder in self._finders.values()]
            for run in runs:
                self.summary.add(run)
            asked = [run for run in runs if run.method != BASELINE or 0 in self.deltas]
            yield Trial(number, origins[number - 1], destinations[number - 1], asked)

    def map_figures(self) -> MapFigures:
        survey = self._survey
        ratios = [case.scp_ms / case.sp_ms if case.sp_ms else 1.0 for case in survey.cases]
        return MapFigures(
            survey.drawn,
            survey.fitting,
            survey.fastest_not_convenient,
            survey.no_convenient_route,
            fmean(ratios),
            max(ratios),
            estimate_theta(
                self._finder.searching_by("fastest"), self._junctions, self.seed, self._report
            ),
            compare_levels(self._finder.handle, survey.first_drawn),
        )
