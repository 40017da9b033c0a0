"""`convroute matrix`."""

from typing import Any

import click

from convroute.cli import options
from convroute.cli.columns import column_option
from convroute.cli.opening import open_finder
from convroute.cli.planning import read_places, route_kind_options
from convroute.cli.terminal import emit, progress, warn
from convroute.errors import NoRouteError, UsageError
from convroute.inputs.tables import ListOptions
from convroute.output.text import counted
from convroute.output.trips import matrix_csv, matrix_json
from convroute.routing.failures import off_map


@click.command(short_help="Make a table of times or distances between many places.")
@click.argument("origins", type=options.FILE)
@click.argument("destinations", type=options.FILE, required=False)
@click.option(
    "--measure",
    type=click.Choice(["duration", "distance"], case_sensitive=False),
    default="duration",
    help="duration (the default): seconds. distance: the metres of the same routes.",
)
@route_kind_options
@options.list_options
@column_option("id=name")
@options.output_options("csv", "json")
@options.snap_options
@options.graph_options
def matrix(
    *,
    origins: str,
    destinations: str | None,
    measure: str,
    jobs: int | None,
    encoding: str | None,
    columns: dict[str, str],
    format_name: str,
    output: str | None,
    crs: str | None,
    graph: str | None,
    **settings: Any,
) -> None:
    """Make a table of seconds, or metres, from each origin to each destination.

    By default the origins are the destinations too. Each list has the columns lat,lon or place, and
    may have id; - is stdin. A cell without a route is empty. A point with no road near it leaves
    its cells empty, and gives exit code 3.

    \b
    Example:
      convroute matrix depots.csv customers.csv -o seconds.csv
      convroute matrix depots.csv --measure distance --avoid toll -o metres.csv
    """
    from convroute.routing.matrix import Matrix, check_matrix

    if origins == destinations == "-":
        raise UsageError(
            "Only one list can come from stdin. Leave DESTINATIONS out to use it twice."
        )
    finder = open_finder(graph, crs, **settings)
    algorithm = finder.options.algorithm
    reading = ListOptions(
        encoding=encoding,
        crs=crs,
        warn=warn,
        columns=columns,
        may_lack_columns=destinations is not None,
    )
    rows, starts = read_places(finder.engine, origins, **reading)
    end_rows, ends = rows, starts
    if destinations is not None:
        end_rows, ends = read_places(finder.engine, destinations, **reading)
    check_matrix(algorithm, len(rows), len(end_rows))
    with progress() as show:
        table = Matrix(finder, starts, ends, jobs, show)
        cells = table.measuring(measure)
    ids = [row.id for row in rows], [row.id for row in end_rows]
    emit(
        matrix_csv(*ids, cells)
        if format_name == "csv"
        else matrix_json(algorithm, *ids, cells, measure),
        output,
    )
    for axis, listed, locations, name in (
        (table.origins, rows, starts, origins),
        (table.destinations, end_rows, ends, destinations),
    ):
        if lost := axis.off_map():
            more = f" (and {len(lost) - 1:,} more)" if len(lost) > 1 else ""
            cause = off_map(finder.engine, locations[lost[0]], finder.options.max_snap_m)
            raise NoRouteError(f"{name}, row {listed[lost[0]].number}{more}: {cause}")
    if empty := int((cells == float("inf")).sum()):
        warn(f"{counted(empty, 'cell has', 'cells have')} no route, and no value.")
