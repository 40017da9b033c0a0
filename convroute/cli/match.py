"""`convroute match`."""

import sys
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import TypeVar

import click

from convroute.cli import match_text, options
from convroute.cli.columns import column_option
from convroute.cli.opening import find_graph
from convroute.cli.terminal import emit, emit_text, progress, warn
from convroute.errors import NoRouteError, UsageError
from convroute.experiment.premise import driven, premise_record
from convroute.inputs.traces.drafts import NamedTrace
from convroute.inputs.traces.reading import TraceFile, open_traces
from convroute.limits import MAX_PAGE_TRACES
from convroute.output.matches import framed, trace_text
from convroute.output.records import json_line
from convroute.output.text import counted
from convroute.routing.engine import EngineHandle
from convroute.routing.matching import DEFAULT_GPS_ERROR_M, gps_errors_m
from convroute.routing.options import job_count, number
from convroute.routing.trace_batch import CHUNK_FIXES, Matched, chunks_of, match_named
from convroute.threads import in_order

Result = TypeVar("Result")

_MAX_WARNED_TRACES = 10
_MAX_INTERVAL_S = 86_400


@click.command(short_help="Find the roads that GPS traces drove.")
@click.argument("traces", type=options.FILE)
@click.option(
    "--gps-error",
    type=float,
    default=DEFAULT_GPS_ERROR_M,
    metavar="METRES",
    help="The standard deviation of a fix. By default 10.",
)
@click.option(
    "--interval", type=float, metavar="SECONDS", help="The time between fixes that have no times."
)
@click.option(
    "--trace",
    "ids",
    type=options.TEXT,
    multiple=True,
    metavar="ID",
    help="Match only this trace. Repeatable.",
)
@click.option("--steps", is_flag=True, help="Add directions: to JSON, or to one trace's text.")
@click.option(
    "--summary", is_flag=True, help="Only count the trips by their entries: as text or JSON."
)
@column_option("time=recorded")
@options.list_options
@options.output_options("text", "json", "jsonl", "csv", "geojson", "gpx", "html")
@click.option("--crs", type=options.TEXT, metavar="EPSG:N", help="Read X,Y in this system.")
@options.graph_options
def match(
    *,
    traces: str,
    gps_error: float,
    interval: float | None,
    ids: tuple[str, ...],
    steps: bool,
    summary: bool,
    columns: dict[str, str],
    jobs: int | None,
    encoding: str | None,
    format_name: str,
    output: str | None,
    crs: str | None,
    graph: str | None,
) -> None:
    """Find the roads that GPS traces drove, and how convenient that was; - is stdin.

    TRACES is GPX, GeoJSON, or a list with the columns lat,lon and optionally time and trip. It may
    be gzipped. A trace that fails gets an error, and exit code 3.

    \b
    Example:
      convroute match drive.gpx -o drive.html
      convroute match fleet.csv -o trips.csv
    """
    gps_errors_m(gps_error, 1)
    interval = None if interval is None else number("interval", interval, _MAX_INTERVAL_S)
    if summary and format_name not in ("text", "json"):
        raise UsageError(f"A summary is text or json, and not {format_name}. Drop one of the two.")
    threads, handle = job_count(jobs), EngineHandle(find_graph(graph))
    notes: list[str] = []  # the reader's thread has no click context to warn through
    is_watched = output is not None or summary or not sys.stdout.isatty()
    with (
        open_traces(traces, encoding=encoding, crs=crs, warn=notes.append, columns=columns) as file,
        progress(traces != "-" and is_watched) as show,
    ):
        chosen = file._replace(traces=_chosen(file.traces, ids)) if ids else file
        run = _Run(chosen, lambda named: match_named(handle, named, gps_error, interval), threads)
        run.notes, run.show = notes, show
        if summary:
            _emit_summary(run, format_name, output)
        elif format_name == "text":
            _emit_text(run, steps, output)
        elif format_name == "html":
            _emit_page(run, output)
        else:
            texts = run.results(lambda matched: trace_text(matched, format_name, steps))
            emit(framed(texts, format_name), output)
    run.conclude()


class _Run:
    """Matches a file's traces on threads, and keeps count."""

    def __init__(
        self, file: TraceFile, match_one: Callable[[NamedTrace], Matched], threads: int
    ) -> None:
        self._file, self._match_one, self._threads = file, match_one, threads
        self.notes: list[str] = []
        self.show: Callable[[str, float | None], None] = lambda stage, share: None
        self.total = self.failed = self._warned = 0
        self._last_error = ""

    def look_ahead(self, most: int) -> int:
        """How many traces there are, up to `most`."""
        first = list(islice(self._file.traces, most))
        self._file = self._file._replace(traces=chain(first, self._file.traces))
        return len(first)

    def results(
        self, render: Callable[[Matched], Result], tells_splits: bool = True
    ) -> Iterator[Result]:
        """In the file's order. The first is read at once, so that a bad file writes nothing."""

        def work(chunk: list[NamedTrace]) -> list[tuple[Matched, Result]]:
            return [(matched, render(matched)) for matched in map(self._match_one, chunk)]

        def each() -> Iterator[Result]:
            chunks = chunks_of(self._file.traces, 1 if self._file.may_wait else CHUNK_FIXES)
            for matched, result in chain.from_iterable(in_order(work, chunks, self._threads)):
                self._note(matched, tells_splits)
                yield result

        self.look_ahead(1)
        return each()

    def conclude(self) -> None:
        if self._warned > _MAX_WARNED_TRACES:
            more = counted(self._warned - _MAX_WARNED_TRACES, "more trace")
            warn(f"There are such warnings for {more}. --format json has them all.")
        if self.failed and self.total == 1:
            raise NoRouteError(self._last_error)
        if self.failed:
            raise NoRouteError(
                f"{self.failed:,} of {counted(self.total, 'trace')} got no match. "
                f"The last failed so: {self._last_error}"
            )

    def _note(self, matched: Matched, tells_splits: bool) -> None:
        self.total += 1
        if matched.error:
            self.failed, self._last_error = self.failed + 1, matched.error
        if warnings := matched.warnings if tells_splits else matched.input_warnings:
            self._warned += 1
            if self._warned <= _MAX_WARNED_TRACES:
                self.notes += [
                    f"Trace {matched.id}: {text}" for text in warnings[:_MAX_WARNED_TRACES]
                ]
        while self.notes:
            warn(self.notes.pop(0))
        self.show(f"Matched {counted(self.total, 'trace')}", None)


def _chosen(traces: Iterator[NamedTrace], ids: tuple[str, ...]) -> Iterator[NamedTrace]:
    missing = dict.fromkeys(ids)
    for named in traces:
        if named.id in ids:
            missing.pop(named.id, None)
            yield named
    if missing:
        raise UsageError(f"There is no trace {next(iter(missing))!r:.60}. Drop --trace to see all.")


def _emit_summary(run: _Run, format_name: str, output: str | None) -> None:
    trips = list(
        filter(None, run.results(lambda matched: driven(matched.match), tells_splits=False))
    )
    record = premise_record(run.total, run.failed, trips)
    if format_name == "json":
        emit([json_line(record)], output)
    else:
        emit_text(match_text.summary_lines(record), output)


def _emit_text(run: _Run, steps: bool, output: str | None) -> None:
    if run.look_ahead(2) == 1:
        (lines,) = run.results(lambda matched: list(match_text.full_lines(matched, steps)))
        if lines:
            emit_text(lines, output)
        return
    rows = run.results(lambda matched: list(match_text.table_lines(matched)), tells_splits=False)
    blocks = chain([[click.style(match_text.TABLE_HEAD, bold=True)]], rows)
    for lines in blocks if output is None else [list(chain.from_iterable(blocks))]:
        emit_text(lines, output)


def _emit_page(run: _Run, output: str | None) -> None:
    from convroute.output.match_page import match_page

    if run.look_ahead(MAX_PAGE_TRACES + 1) > MAX_PAGE_TRACES:
        raise UsageError(
            f"A page shows at most {MAX_PAGE_TRACES} traces. Choose some with --trace ID, "
            "or write GeoJSON."
        )
    answers = list(run.results(lambda matched: matched))
    if run.failed < run.total:
        emit([match_page(answers)], output)
