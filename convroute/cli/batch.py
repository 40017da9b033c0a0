"""`convroute batch`."""

import sys
from collections.abc import Iterator
from typing import Any

import click

from convroute.cli import options
from convroute.cli.columns import column_option
from convroute.cli.opening import open_finder
from convroute.cli.terminal import emit, progress, warn
from convroute.errors import NoRouteError
from convroute.inputs.lists import TripRow, open_trips
from convroute.output.text import counted
from convroute.output.trips import BatchFormat
from convroute.routing.batch import CHUNK_ROWS, answer_rows
from convroute.routing.options import job_count
from convroute.threads import in_order

_OPTION_COLUMNS = ("via", "avoid", "depart")  # which a reader could take to be obeyed


@click.command(short_help="Route every trip in a list.")
@click.argument("trips", type=options.FILE)
@options.search_options("exact, or convpath with --delta")
@options.avoid_options
@options.list_options
@column_option('from_lat="Start Lat"')
@options.output_options("csv", "jsonl", "geojson")
@options.snap_options
@options.graph_options
def batch(
    *,
    trips: str,
    algorithm: str | None,
    delta: float | None,
    jobs: int | None,
    encoding: str | None,
    columns: dict[str, str],
    format_name: str,
    output: str | None,
    graph: str | None,
    crs: str | None,
    **settings: Any,
) -> None:
    """Route every trip in a CSV file or a workbook; - is stdin, answered line by line.

    TRIPS has the columns from_lat,from_lon,to_lat,to_lon, or from,to holding places. Every
    column is kept, in the same order of rows. A row that fails gets an error, and exit code 3.

    \b
    Example:
      convroute batch trips.csv -o routes.csv
    """
    if algorithm is None and delta is None:
        algorithm = "exact"
    threads = job_count(jobs)
    finder = open_finder(graph, crs, algorithm=algorithm, delta=delta, **settings)
    notes: list[str] = []  # the reader's thread has no click context to warn through
    told: set[str] = set()
    total = failed = fallbacks = 0
    with (
        open_trips(
            trips, encoding=encoding, crs=crs, columns=columns, warn=notes.append
        ) as trip_list,
        progress(trips != "-" and (output is not None or not sys.stdout.isatty())) as show,
    ):
        writer = BatchFormat(format_name, trip_list.columns)
        notes += [
            f"The column {name!r} is only copied. No option is read from a column."
            for name in trip_list.columns
            if name.strip().lower() in _OPTION_COLUMNS
        ]

        def work(rows: list[TripRow]) -> tuple[str, dict[str, int], int, int, int]:
            guesses: dict[str, int] = {}  # each warning, and the first row that has it
            answers = answer_rows(finder, rows, crs, guesses.setdefault)
            routed = [answer.route.legs[0] for answer in answers if answer.route]
            return (
                writer.body(answers),
                guesses,
                len(rows),
                len(rows) - len(routed),
                sum(leg.is_fallback for leg in routed),
            )

        def bodies() -> Iterator[str]:
            nonlocal total, failed, fallbacks
            for body, guesses, *counts in in_order(work, trip_list.chunks(CHUNK_ROWS), threads):
                total, failed, fallbacks = (
                    total + counts[0],
                    failed + counts[1],
                    fallbacks + counts[2],
                )
                show(f"Routed {counted(total, 'trip')}", None)
                notes.extend(f"Row {guesses[new]}: {new}" for new in guesses if new not in told)
                told.update(guesses)
                while notes:
                    warn(notes.pop(0))
                yield body

        emit(writer.frame(bodies()), output)
    for note in notes:
        warn(note)
    if fallbacks:
        warn(f"{counted(fallbacks, 'trip')} could not keep to the entry limit: see `entries`.")
    if failed:
        raise NoRouteError(
            f"{failed:,} of {counted(total, 'row')} got no route. The error column says why."
        )
