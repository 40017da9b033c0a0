"""`convroute route`."""

from typing import Any

import click

from convroute.cli import options
from convroute.cli.opening import open_finder, resolve_places
from convroute.cli.terminal import emit, emit_text, warn
from convroute.output.records import json_text
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.records import route_record


@click.command(short_help="Find a convenient route between two places.")
@options.end_options
@click.option(
    "--via",
    type=options.TEXT,
    multiple=True,
    metavar="PLACE",
    help="A stop on the way; each leg is convenient by itself. Repeatable.",
)
@options.search_options("convpath")
@click.option(
    "--heading",
    type=float,
    metavar="DEGREES",
    help="The direction in which the car is facing at the start: 0 is north, 90 east.",
)
@options.avoid_options
@click.option(
    "--alternatives",
    type=int,
    metavar="N",
    help="Also give up to N other routes that keep to the same limits.",
)
@click.option("--steps", is_flag=True, help="Add turn-by-turn directions.")
@options.output_options("text", "json", "geojson", "gpx", "html")
@options.snap_options
@options.graph_options
def route(
    *,
    origin: str,
    destination: str,
    via: tuple[str, ...],
    alternatives: int | None,
    steps: bool,
    format_name: str,
    output: str | None,
    graph: str | None,
    crs: str | None,
    **settings: Any,
) -> None:
    """Find a route that enters the high roads at most once.

    \b
    Example:
      convroute route --from 41.15,-8.61 --to 41.35,-8.74 --delta 0.1
      convroute route --from Tarvik --to Norwen --avoid toll --steps -o trip.html
    """
    finder, stops = open_finder(graph, crs, **settings), [origin, *via, destination]
    if alternatives is not None:
        from convroute.cli.alternatives import emit_alternatives

        emit_alternatives(finder, stops, crs, alternatives, steps, format_name, output)
        return
    found = finder.route(resolve_places(finder.engine, stops, crs))
    for warning in found.fallback_warnings:
        warn(warning)
    if format_name == "text":
        from convroute.cli.route_text import route_lines

        emit_text(route_lines(found, stops, steps), output)
    else:
        emit([_render(found, format_name, stops, steps)], output)


def _render(found: Itinerary, format_name: str, stops: list[str], steps: bool) -> str:
    if format_name == "json":
        members = json_text(route_record(found, steps=steps, geometry=False))[1:-1]
        geometry = f'{{"type":"LineString","coordinates":{found.line_json()}}}'
        return f'{{{members},"geometry":{geometry}}}\n'
    if format_name == "geojson":
        from convroute.output.geojson import collection, feature_texts, segment_features

        summary = route_record(found, steps=steps, geometry=False)
        return "".join(collection([feature_texts(segment_features(found, {}))], route=summary))
    if format_name == "gpx":
        from convroute.output.gpx import route_gpx

        return route_gpx(found, " to ".join(stops), steps)
    from convroute.output.page import route_page

    return route_page(found, stops)
