"""`convroute serve`."""

import signal

import click

from convroute.cli import options
from convroute.cli.opening import find_graph
from convroute.cli.terminal import complain, is_quiet, warn
from convroute.extras import import_extra
from convroute.limits import MAX_MATRIX_CELLS, MAX_TOUR_STOPS
from convroute.output.text import harmless
from convroute.routing.options import job_count, number
from convroute.server.limits import Limits

_DEFAULTS = Limits()
_MOST_DEFAULT_WORKERS = 8
_MOST_TIME_S = 86_400


@click.command(short_help="Serve OSRM's HTTP API, and a map to click on.")
@click.option(
    "--host",
    type=options.TEXT,
    default="127.0.0.1",
    show_default=True,
    metavar="ADDRESS",
    help="Where to listen. There is no authentication.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=5000,
    show_default=True,
    metavar="N",
    help="0 takes any that is free.",
)
@click.option(
    "-j",
    "--jobs",
    type=int,
    metavar="N",
    help=f"Worker processes. By default one for each core, up to {_MOST_DEFAULT_WORKERS}.",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True),
    default=_DEFAULTS.time_s,
    show_default=True,
    metavar="SECONDS",
    help="Give up on a request after this long.",
)
@click.option(
    "--max-table-size",
    type=click.IntRange(2, int(MAX_MATRIX_CELLS**0.5)),
    default=_DEFAULTS.table_size,
    show_default=True,
    metavar="N",
    help="A table may have N × N cells.",
)
@click.option(
    "--max-trip-size",
    type=click.IntRange(2, MAX_TOUR_STOPS),
    default=_DEFAULTS.trip_size,
    show_default=True,
    metavar="N",
    help="The most stops of a trip.",
)
@click.option(
    "--max-matching-size",
    type=click.IntRange(min=2),
    default=_DEFAULTS.matching_size,
    show_default=True,
    metavar="N",
    help="The most points of a trace.",
)
@options.graph_options
def serve(
    host: str,
    port: int,
    jobs: int | None,
    time_limit: float,
    max_table_size: int,
    max_trip_size: int,
    max_matching_size: int,
    graph: str | None,
) -> None:
    """Answer route, table, nearest, trip and match as OSRM's server does, and show a map at /.

    It changes over to the graph whenever that is rebuilt. SIGTERM lets requests finish.

    \b
    Example:
      convroute serve
      curl 'http://127.0.0.1:5000/route/v1/driving/-8.61,41.15;-8.74,41.35'
    """
    worker_count = min(job_count(None), _MOST_DEFAULT_WORKERS) if jobs is None else job_count(jobs)
    time_s = number("time limit", time_limit, _MOST_TIME_S)
    limits = Limits(max_table_size, max_trip_size, max_matching_size, time_s)
    for library in ("uvicorn", "httptools", "starlette", "orjson"):
        import_extra(library, "serve", "The server")
    from convroute.server import supervisor

    log = supervisor.Log(_say, warn, complain)
    if supervisor.serve(find_graph(graph), host, port, worker_count, limits, log) == signal.SIGINT:
        raise KeyboardInterrupt


def _say(message: str) -> None:
    if not is_quiet():
        click.echo(harmless(message), err=True)
