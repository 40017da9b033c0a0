"""`convroute route`."""

from typing import Any

import click

from convroute.cli import options
from convroute.cli.opening import open_router
from convroute.cli.terminal import emit, emit_text, warn
from convroute.output.records import json_line
from convroute.routing.route import Route
from convroute.routing.router import falls_back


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
@options.avoid_options
@click.option("--steps", is_flag=True, help="Add turn-by-turn directions.")
@options.output_options("text", "json", "geojson", "gpx", "html")
@options.snap_options
@options.graph_options
def route(
    *,
    origin: str,
    destination: str,
    via: tuple[str, ...],
    algorithm: str | None,
    delta: float | None,
    max_entries: int | None,
    strict: bool,
    steps: bool,
    format_name: str,
    output: str | None,
    graph: str | None,
    **places: Any,
) -> None:
    """Find a route that enters the high roads at most once.

    \b
    Example:
      convroute route --from 41.15,-8.61 --to 41.35,-8.74 --delta 0.1
      convroute route --from Tarvik --to Norwen --avoid toll --steps -o trip.html
    """
    router, keywords = open_router(graph, **places)
    found = router.route(
        origin,
        destination,
        algorithm,
        delta or 0.0,
        max_entries=max_entries,
        strict=strict,
        via=via,
        **keywords,
    )
    warn_of_fallback(found)
    stops = [origin, *via, destination]
    if format_name == "text":
        from convroute.cli.route_text import route_lines

        emit_text(route_lines(found, stops, steps, keywords["crs"]), output)
    else:
        emit([_render(found, format_name, stops, steps)], output)


def warn_of_fallback(found: Route) -> None:
    for number, trip in enumerate(found._trips, 1):
        if falls_back(trip):
            from convroute.routing.failures import over_limit

            leg = f"Leg {number}: " if len(found._trips) > 1 else ""
            warn(f"{leg}{over_limit(trip)} This is the fastest such route.")


def _render(found: Route, format_name: str, stops: list[str], steps: bool) -> str:
    if format_name == "json":
        return json_line(found.as_dict(steps=steps))
    if format_name == "geojson":
        from convroute.output.geojson import collection, feature_texts, segment_features

        summary = found.as_dict(steps=steps, geometry=False)
        return "".join(collection([feature_texts(segment_features(found, {}))], route=summary))
    if format_name == "gpx":
        from convroute.output.gpx import route_gpx

        return route_gpx(found, " to ".join(stops), steps)
    from convroute.output.page import route_page

    return route_page(found, stops)
