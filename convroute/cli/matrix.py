"""`convroute matrix`."""

from typing import Unpack

import click

from convroute.cli import options
from convroute.cli.columns import column_option
from convroute.cli.opening import open_finder
from convroute.cli.terminal import emit, progress, warn
from convroute.errors import InputError, NoRouteError, UsageError
from convroute.inputs.lists import PointRow, read_points
from convroute.inputs.tables import ListOptions
from convroute.output.text import counted
from convroute.output.trips import matrix_csv, matrix_json
from convroute.places.location import Location
from convroute.routing.engine import Engine
from convroute.routing.failures import off_map


@click.command(short_help="Make a table of times between many places.")
@click.argument("origins", type=options.FILE)
@click.argument("destinations", type=options.FILE, required=False)
@click.option(
    "--algorithm",
    type=click.Choice(["exact", "fastest"], case_sensitive=False),
    default="exact",
    help="exact (the default): the best convenient routes. fastest: any routes.",
)
@options.list_options
@column_option("id=name")
@options.output_options("csv", "json")
@options.snap_options
@options.graph_options
def matrix(
    *,
    origins: str,
    destinations: str | None,
    algorithm: str,
    jobs: int | None,
    encoding: str | None,
    columns: dict[str, str],
    format_name: str,
    output: str | None,
    max_snap: float,
    crs: str | None,
    graph: str | None,
) -> None:
    """Make a table of seconds from each origin to each destination (by default, each origin).

    Each list has the columns lat,lon or place, and may have id; - is stdin. A cell without a
    route is empty. A point with no road near it leaves its cells empty, and gives exit code 3.

    \b
    Example:
      convroute matrix depots.csv customers.csv -o seconds.csv
    """
    from convroute.routing.matrix import Matrix, check_matrix

    if origins == destinations == "-":
        raise UsageError(
            "Only one list can come from stdin. Leave DESTINATIONS out to use it twice."
        )
    finder = open_finder(graph, crs, algorithm=algorithm, max_snap=max_snap)
    reading = ListOptions(
        encoding=encoding,
        crs=crs,
        warn=warn,
        columns=columns,
        may_lack_columns=destinations is not None,
    )
    rows, starts = _read(finder.engine, origins, **reading)
    end_rows, ends = rows, starts
    if destinations is not None:
        end_rows, ends = _read(finder.engine, destinations, **reading)
    check_matrix(algorithm, len(rows), len(end_rows))
    with progress() as show:
        show("Searching", None)
        table = Matrix(finder, starts, ends)
        table_s = table.seconds(jobs)
    ids = [row.id for row in rows], [row.id for row in end_rows]
    emit(
        matrix_csv(*ids, table_s)
        if format_name == "csv"
        else matrix_json(algorithm, *ids, table_s),
        output,
    )
    for axis, listed, locations, name in (
        (table.origins, rows, starts, origins),
        (table.destinations, end_rows, ends, destinations),
    ):
        if lost := axis.off_map():
            more = f" (and {len(lost) - 1:,} more)" if len(lost) > 1 else ""
            cause = off_map(finder.engine, locations[lost[0]], max_snap)
            raise NoRouteError(f"{name}, row {listed[lost[0]].number}{more}: {cause}")
    if empty := int((table_s == float("inf")).sum()):
        warn(f"{counted(empty, 'cell has', 'cells have')} no route, and no value.")


def _read(
    engine: Engine, source: str, **reading: Unpack[ListOptions]
) -> tuple[list[PointRow], list[Location]]:
    rows = read_points(source, **reading)
    locations = []
    for row in rows:
        try:
            locations.append(engine.places.resolve(row.place, reading["crs"]))
        except UsageError as error:
            raise InputError(f"{source}, row {row.number}: {error}") from None
        for warning in locations[-1].warnings:
            warn(f"{source}, row {row.number}: {warning}")
    return rows, locations
