"""`convroute isochrone`."""

from typing import Any

import click

from convroute.cli import options
from convroute.cli.opening import open_finder, resolve_places
from convroute.cli.planning import route_kind_options
from convroute.cli.terminal import emit, progress
from convroute.errors import UsageError


def _numbers(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> list[float]:
    try:
        return [float(part) for text in given for part in text.split(",")]
    except ValueError:
        message = f"{','.join(given)!r} is not a list of numbers, such as 5,10,15."
        raise click.BadParameter(message, ctx, param) from None


@click.command(short_help="Show where one can get to, or come from, in so many minutes.")
@click.option("--from", "origin", type=options.TEXT, metavar="PLACE", help="Where routes start.")
@click.option("--to", "destination", type=options.TEXT, metavar="PLACE", help="Or where they end.")
@click.option(
    "--minutes",
    type=options.TEXT,
    multiple=True,
    required=True,
    callback=_numbers,
    metavar="5,10,15",
    help="The times to draw an area for.",
)
@route_kind_options
@options.output_options("geojson", "html")
@options.snap_options
@options.graph_options
def isochrone(
    *,
    origin: str | None,
    destination: str | None,
    minutes: list[float],
    format_name: str,
    output: str | None,
    graph: str | None,
    crs: str | None,
    **settings: Any,
) -> None:
    """Draw the area within each time of a place. It has holes where nothing is reached.

    \b
    Example:
      convroute isochrone --from Tarvik --minutes 5,10,15 -o reach.geojson
      convroute isochrone --to Norwen --minutes 10 --max-entries 0 -o reach.html
    """
    from convroute.output.isochrones import isochrone_geojson, isochrone_page
    from convroute.routing.planning.isochrone import checked_minutes, isochrones

    place = origin or destination
    if place is None or (origin and destination):
        raise UsageError("An isochrone is around one place. Give either --from or --to.")
    checked_minutes(minutes)
    finder = open_finder(graph, crs, **settings)
    (location,) = resolve_places(finder.engine, [place], crs)
    with progress() as show:
        show("Searching", None)
        found = isochrones(finder, location, minutes, arriving=origin is None)
        show("Drawing", None)
        if format_name == "html":
            pieces = [isochrone_page(finder.engine, found, place, finder.options)]
        else:
            pieces = list(isochrone_geojson(found))
    emit(pieces, output)
