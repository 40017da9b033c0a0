"""`convroute tour`."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import click

from convroute.cli import options
from convroute.cli.columns import column_option
from convroute.cli.opening import open_finder
from convroute.cli.planning import resolve_rows, route_kind_options
from convroute.cli.terminal import emit, emit_text, progress, warn
from convroute.inputs.lists import read_points
from convroute.output.records import json_line
from convroute.output.text import harmless

if TYPE_CHECKING:
    from convroute.output.tours import Visit
    from convroute.routing.planning.tour import Tour


@click.command(short_help="Find the best order for some stops, and the route through them.")
@click.argument("stops", type=options.FILE)
@click.option(
    "--end",
    type=click.Choice(["first", "last", "any"], case_sensitive=False),
    default="first",
    help="Where to end: back at the first stop (the default), at the last, or at any.",
)
@route_kind_options
@click.option("--steps", is_flag=True, help="Add turn-by-turn directions.")
@options.list_options
@column_option("id=name")
@options.output_options("text", "json", "csv", "geojson", "gpx", "html")
@options.snap_options
@options.graph_options
def tour(
    *,
    stops: str,
    end: str,
    steps: bool,
    jobs: int | None,
    encoding: str | None,
    columns: dict[str, str],
    format_name: str,
    output: str | None,
    graph: str | None,
    crs: str | None,
    **settings: Any,
) -> None:
    """Visit every stop in the least time, starting at the first. Each leg is convenient by itself.

    The list has the columns lat,lon or place, and may have id; - is stdin. The order is exact for
    up to 12 stops. More need the `tour` extra.

    \b
    Example:
      convroute tour stops.csv -o in-order.csv
      convroute tour stops.csv --end any -o tour.html
    """
    from convroute.output.tours import stop_name, visits_of
    from convroute.routing.planning.tour import check_tour, plan_tour

    finder = open_finder(graph, crs, **settings)
    rows = read_points(stops, encoding=encoding, crs=crs, warn=warn, columns=columns)
    check_tour(finder.options.algorithm, len(rows), end)
    locations = resolve_rows(finder.engine, stops, rows, crs)
    names = [f"{stop_name(row)} (row {row.number})" for row in rows]
    with progress() as show:
        found = plan_tour(finder, locations, end, names=names, jobs=jobs, report=show)
    for warning in found.route.fallback_warnings:
        warn(warning)
    visits = visits_of(found, rows)
    if format_name == "text":
        emit_text(_lines(found, visits, steps), output)
    else:
        emit(_render(found, visits, format_name, steps), output)


def _lines(found: "Tour", visits: "list[Visit]", steps: bool) -> Iterator[str]:
    from convroute.cli.route_text import notice_lines, step_lines
    from convroute.output.tours import tour_lines

    yield from map(harmless, tour_lines(found, visits))
    yield from notice_lines(found.route)
    if steps:
        yield from step_lines(found.route)


def _render(found: "Tour", visits: "list[Visit]", format_name: str, steps: bool) -> Iterable[str]:
    from convroute.output import tours

    if format_name == "csv":
        return tours.tour_csv(visits)
    if format_name == "json":
        return [json_line(tours.tour_record(found, visits, steps=steps))]
    if format_name == "geojson":
        return tours.tour_geojson(found, visits, steps)
    if format_name == "gpx":
        from convroute.output.gpx import route_gpx

        names = [visit.name for visit in visits]
        return [route_gpx(found.route, tours.tour_title(found, visits), steps, names)]
    from convroute.output.tour_page import tour_page

    return [tour_page(found, visits)]
