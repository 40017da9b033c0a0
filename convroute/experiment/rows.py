"""The study as plain data: a row for each trip, algorithm and δ, and the figures over them."""

from typing import Any

from convroute.experiment.runs import RUN_KEYS
from convroute.experiment.study import Study, Trial
from convroute.routing.result.records import end_records

ROW_KEYS = ("trip", "from", "to", *RUN_KEYS)


def flat_rows(trial: Trial) -> list[dict[str, Any]]:
    """`from` and `to` are places, as `route` and `batch` read them."""
    ends = {"trip": trial.number, "from": trial.origin, "to": trial.destination}
    return [ends | {key: getattr(run, key) for key in RUN_KEYS} for run in trial.runs]


def nested_rows(trial: Trial) -> list[dict[str, Any]]:
    """`from` and `to` are objects, as `route` writes them, and hold the place too."""
    ends = end_records(trial.runs[0])
    ends["from"]["place"], ends["to"]["place"] = trial.origin, trial.destination
    return [row | ends for row in flat_rows(trial)]


def settings_record(study: Study) -> dict[str, Any]:
    return {
        "trips": study.trip_count,
        "seed": study.seed,
        "deltas": study.deltas,
        "lower_bound": study.use_lower_bound,
    }


def summary_records(study: Study) -> list[dict[str, Any]]:
    return [outcome._asdict() for outcome in study.summary.outcomes()]


def map_record(study: Study) -> dict[str, Any]:
    figures = study.map_figures()
    three_levels = figures.three_levels and figures.three_levels._asdict()
    return figures._asdict() | {"theta": figures.theta._asdict(), "three_levels": three_levels}
