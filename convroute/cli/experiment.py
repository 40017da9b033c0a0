"""`convroute experiment`."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from convroute.atomic import check_writable
from convroute.cli import options
from convroute.cli.opening import find_graph
from convroute.cli.terminal import emit, emit_text, progress
from convroute.errors import UsageError
from convroute.experiment import rows
from convroute.experiment.study import DEFAULT_DELTAS, DEFAULT_TRIPS, Study
from convroute.output.figure import check_figure, write_figure
from convroute.output.records import csv_line, json_text
from convroute.output.text import harmless
from convroute.routing.engine import EngineHandle


@click.command(short_help="Repeat the paper's study on this map, to choose δ and --high.")
@click.option(
    "--trips",
    type=int,
    default=DEFAULT_TRIPS,
    show_default=True,
    metavar="N",
    help="How many random trips to study.",
)
@click.option(
    "--seed",
    type=int,
    default=0,
    show_default=True,
    metavar="N",
    help="The same seed gives the same trips.",
)
@options.deltas_option
@click.option(
    "--no-lower-bound",
    is_flag=True,
    help="Switch rule 2 off, which is nearest to how the paper's runs behaved.",
)
@click.option(
    "--plot",
    type=options.FILE,
    help="Also draw the results, as .png or .svg. Needs matplotlib.",
)
@options.output_options("text", "csv", "json")
@options.graph_options
def experiment(
    *,
    trips: int,
    seed: int,
    deltas: tuple[float, ...],
    no_lower_bound: bool,
    plot: str | None,
    format_name: str,
    output: str | None,
    graph: str | None,
) -> None:
    """Run ALL, CONVPATH at several δ, and NEAREST on random trips that use a high road.

    Text is a summary; CSV and JSON have a row for each trip, algorithm and δ. By default δ is
    0, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 4 and 9.

    \b
    Example:
      convroute experiment --plot study.png
      convroute experiment --trips 200 --delta 0.1 --delta 0.3 -o study.csv
    """
    _check_files(plot, output)
    path = find_graph(graph)
    map_name = harmless(Path(path).name)
    # Rows appear as they are made, and on a terminal a bar would run through them.
    rows_on_screen = format_name != "text" and not output and sys.stdout and sys.stdout.isatty()
    lines = []
    with progress(not rows_on_screen) as show:
        study = Study(
            EngineHandle(path), trips, seed, deltas or DEFAULT_DELTAS, not no_lower_bound, show
        )
        if format_name == "text":
            from convroute.cli.experiment_text import study_lines

            for _ in study.trials():
                pass
            lines = study_lines(study, map_name)
        else:
            emit(_csv(study) if format_name == "csv" else _json(study), output)
    if lines:
        emit_text(lines, output)
    if plot:
        write_figure(Path(plot), study, map_name)


def _check_files(plot: str | None, output: str | None) -> None:
    """Fail now rather than after the study."""
    if plot:
        check_figure(Path(plot))
    if plot and output and os.path.realpath(plot) == os.path.realpath(output):
        raise UsageError(f"--plot and -o both name {plot}. Give each a file of its own.")
    if output:
        check_writable(Path(output))


def _csv(study: Study) -> Iterator[str]:
    yield csv_line(rows.ROW_KEYS)
    for trial in study.trials():
        yield "".join(csv_line(row.values()) for row in rows.flat_rows(trial))


def _json(study: Study) -> Iterator[str]:
    """One object, written a trip at a time so that a large study needs no more memory."""
    yield f'{{"settings":{json_text(rows.settings_record(study))},"rows":['
    for trial in study.trials():
        yield "," * (trial.number > 1) + ",".join(map(json_text, rows.nested_rows(trial)))
    yield f'],"summary":{json_text(rows.summary_records(study))}'
    yield f',"map":{json_text(rows.map_record(study))}}}\n'
