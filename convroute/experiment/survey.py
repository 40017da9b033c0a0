"""Drawing the study's trips, and what the draws say of the map."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from convroute.errors import ConvrouteError
from convroute.experiment.sampling import Junctions
from convroute.model import LEVEL_NAMES, LOW, NEVER, ROUTED
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder, leg_request

Report = Callable[[str, float | None], None]  # hears a stage, and the share of it done

MIN_DRAWS = 200  # so that the map's shares mean something even in a small study
# The search gives up where fewer than about 1 trip in 100 fits.
_FREE_DRAWS, _DRAWS_PER_FIT = 1000, 100
_MORE_HIGH_ROADS = "build the graph with more classes in --high, such as motorway,trunk,primary"


class Case(NamedTuple):
    """A trip of the study: two junctions, and the times that every run is measured against."""

    origin: Location
    destination: Location
    scp_ms: int
    sp_ms: int


@dataclass
class Survey:
    """The counts cover every trip drawn, whether or not it became a case."""

    cases: list[Case] = field(default_factory=list)
    first_drawn: list[tuple[Location, Location]] = field(default_factory=list)  # up to MIN_DRAWS
    drawn: int = 0
    fitting: int = 0
    fastest_not_convenient: int = 0
    no_convenient_route: int = 0


def draw_cases(
    exact: RouteFinder, junctions: Junctions, wanted: int, seed: int, report: Report
) -> Survey:
    """The first `wanted` random trips whose SCP has a major segment."""
    engine = exact.engine
    levels = engine.file.facts["levels"]
    if not any(level["arcs"] for name, level in levels.items() if name != LEVEL_NAMES[LOW]):
        raise ConvrouteError(
            f"{engine.file.path} has no high roads, so there is nothing to study. "
            f"Take another map, or {_MORE_HIGH_ROADS}."
        )
    survey = Survey()
    for origin, destination in junctions.pairs(seed):
        leg = exact.legs([leg_request(origin, destination)], measure=True)[0]
        if leg.path.outcome != ROUTED:  # the file says that the main component joins them
            raise engine.file.damaged()
        path = leg.measured()
        survey.drawn += 1
        if survey.drawn <= MIN_DRAWS:
            survey.first_drawn.append((origin, destination))
        survey.fastest_not_convenient += path.scp_ms > path.sp_ms
        survey.no_convenient_route += path.scp_ms == NEVER
        if path.entries == 1:
            survey.fitting += 1
            if len(survey.cases) < wanted:
                survey.cases.append(Case(origin, destination, path.scp_ms, path.sp_ms))
        share = min(survey.fitting / wanted, survey.drawn / MIN_DRAWS)
        report("Drawing trips", share)
        if share >= 1 or survey.drawn >= _FREE_DRAWS + _DRAWS_PER_FIT * survey.fitting:
            break
    if len(survey.cases) < wanted:
        raise ConvrouteError(_too_few(survey, wanted))
    return survey


def _too_few(survey: Survey, wanted: int) -> str:
    if not survey.drawn:
        return "No two junctions of this map are joined both ways. Take a larger map."
    remedy = f"Ask for --trips {survey.fitting}" if survey.fitting else "Take another map"
    count = f"only {survey.fitting:,}" if survey.fitting else "none"
    return (
        f"The best convenient route uses a high road on {count} of "
        f"{survey.drawn:,} random trips, and the study needs {wanted:,}. "
        f"{remedy}, or {_MORE_HIGH_ROADS}."
    )
