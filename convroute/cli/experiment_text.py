"""The study's summary, for people."""

import click

from convroute.cli.tables import table_lines
from convroute.experiment.runs import BASELINE
from convroute.experiment.study import MapFigures, Study
from convroute.experiment.summary import Outcome
from convroute.experiment.theta import Theta
from convroute.experiment.three_levels import ThreeLevels
from convroute.output.text import counted, distance, ratio

_HEADER = (
    "algorithm",
    "δ",
    "CP/SCP",
    "worst",
    "exact",
    "pairs",
    "of ALL",
    "of δ=0",
    "settled",
    "ms",
    "rule 1/2/3",
)
_KEY = (
    "CP/SCP is the time against the best convenient route; exact, how often it is 1.",
    "Entry-exit pairs, nodes settled and search time (ms) are means for a trip.",
    "The last column counts the trips that each rule stopped.",
)


def study_lines(study: Study, map_name: str) -> list[str]:
    rule = "" if study.use_lower_bound else ", rule 2 off"
    title = f"{map_name}: {counted(study.trip_count, 'random trip')}, seed {study.seed}{rule}"
    figures = study.map_figures()
    facts = [*_trip_facts(figures), _completion_fact(study), *_theta_facts(figures.theta)]
    return [
        click.style(title, bold=True),
        "",
        *table_lines(_HEADER, map(_cells, study.summary.outcomes())),
        "",
        *_KEY,
        "",
        click.style("This map", bold=True),
        *table_lines(("", ""), facts, left=(0, 1)),
    ]


def _cells(outcome: Outcome) -> tuple[str, ...]:
    return (
        outcome.algorithm,
        "" if outcome.delta is None else f"{outcome.delta:g}",
        ratio(outcome.mean_cp_over_scp),
        ratio(outcome.worst_cp_over_scp),
        _percent(outcome.exact_share),
        f"{outcome.mean_pairs:,.0f}",
        _percent(outcome.pairs_over_all),
        _percent(outcome.pairs_over_delta_0),
        f"{outcome.mean_settled:,.0f}",
        f"{outcome.mean_search_s * 1000:,.2f}",
        "/".join(map(str, (outcome.stop_rules or {}).values())),
    )


def _trip_facts(figures: MapFigures) -> list[tuple[str, str]]:
    def among_drawn(count: int) -> str:
        return f"{_percent(count / figures.drawn)} of {counted(figures.drawn, 'trip')} drawn"

    mean, worst = ratio(figures.mean_scp_over_sp), ratio(figures.worst_scp_over_sp)
    return [
        ("The SCP uses a high road", among_drawn(figures.fitting) + "; only such are studied"),
        ("The fastest route is not convenient", among_drawn(figures.fastest_not_convenient)),
        ("No convenient route exists", among_drawn(figures.no_convenient_route)),
        ("SCP/SP of the trips studied", f"mean {mean}, worst {worst}"),
        *_level_facts(figures.three_levels),
    ]


def _level_facts(levels: ThreeLevels | None) -> list[tuple[str, str]]:
    if levels is None:
        return [("Three levels", "unknown: rebuild this graph to measure them")]
    cost = f"mean {ratio(levels.mean_cost)}, 95th percentile {ratio(levels.percentile_95_cost)}"
    unserved = _percent(levels.no_convenient_route / levels.trips)
    return [
        ("Side streets in mid-route", f"{distance(levels.mean_shortcut_m)} a trip, at two levels"),
        ("Time at three levels, against two", cost),
        ("No route at three levels", f"{unserved} of {counted(levels.trips, 'trip')}"),
    ]


def _completion_fact(study: Study) -> tuple[str, str]:
    baseline = study.summary.outcome(BASELINE)
    stopped = counted((baseline.stop_rules or {})[3], "trip")
    return (
        "Rule 3's completion search",
        f"improved {baseline.completion_helped:,} of the {stopped} it ran on at δ = 0",
    )


def _theta_facts(theta: Theta) -> list[tuple[str, str]]:
    label, pairs = "θ (Lemma 1), sampled", f"{counted(theta.pairs, 'pair')} of high junctions"
    if not theta.pairs:
        return [(label, "unknown: the main network has too few high junctions")]
    spread = f"median {ratio(theta.median)}, 95th percentile {ratio(theta.percentile_95)}"
    if not theta.unjoined_pairs:
        return [(label, f"at least {ratio(theta.largest)}, from {pairs}"), ("", spread)]
    unjoined = _percent(theta.unjoined_pairs / theta.pairs)
    facts = [(label, f"infinite: high roads do not join {unjoined} of {theta.pairs:,} pairs")]
    if theta.largest is not None:
        facts += [("θ over the pairs that they join", f"at least {ratio(theta.largest)}")]
        facts += [("", spread)]
    return facts


def _percent(share: float | None) -> str:
    """Never rounded to none or all, which would say something else."""
    if share is None:
        return "-"
    if 0 < share < 0.001:
        return "<0.1%"
    if 0.995 <= share < 1:
        return ">99%"
    return f"{share:.1%}" if 0 < share < 0.0995 else f"{share:.0%}"
