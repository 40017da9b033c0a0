"""`convroute tradeoff`."""

from itertools import pairwise
from typing import Any

import click

from convroute.cli import options
from convroute.cli.opening import open_finder, resolve_places
from convroute.cli.terminal import emit, emit_text
from convroute.model import HIGH
from convroute.output.geojson import collection, feature_texts, segment_features, totals
from convroute.output.records import json_line
from convroute.output.text import counted, distance, duration, harmless
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.records import end_records, route_record
from convroute.routing.result.road_names import main_roads


@click.command(short_help="Show what each further motorway entry would save.")
@options.end_options
@options.avoid_options
@options.output_options("text", "json", "geojson", "html")
@options.snap_options
@options.graph_options
def tradeoff(
    *,
    origin: str,
    destination: str,
    format_name: str,
    output: str | None,
    graph: str | None,
    crs: str | None,
    **settings: Any,
) -> None:
    """Show the best route for 0, 1, 2, … entries up to the fastest, and what each saves.

    \b
    Example:
      convroute tradeoff --from 41.15,-8.61 --to 41.35,-8.74
    """
    finder = open_finder(graph, crs, **settings)
    routes = finder.tradeoff(*resolve_places(finder.engine, (origin, destination), crs))
    saved_s = [None, *(round(a.duration_s - b.duration_s, 3) for a, b in pairwise(routes))]
    choices = list(zip(routes, saved_s, strict=True))
    if format_name == "json":
        records = [route_record(route) | {"saved_s": saved} for route, saved in choices]
        emit([json_line({**end_records(routes[0]), "routes": records})], output)
    elif format_name == "geojson":
        features = (segment_features(r, totals(r) | {"saved_s": saved}) for r, saved in choices)
        emit(collection(map(feature_texts, features)), output)
    elif format_name == "html":
        from convroute.output.page import tradeoff_page

        emit([tradeoff_page(routes, [origin, destination])], output)
    else:
        emit_text(_lines(harmless(f"{origin} to {destination}"), choices), output)


def _lines(trip: str, choices: list[tuple[Itinerary, float | None]]) -> list[str]:
    from convroute.cli.tables import table_lines

    fewest = choices[0][0].entries
    rows = [
        (
            route.entries,
            duration(route.duration_s),
            distance(route.distance_m),
            "" if saved_s is None else duration(saved_s),
            "; then ".join(
                ", ".join(main_roads(segment)) or "unnamed"
                for segment in route.segments
                if segment.level == HIGH
            )
            or "none",
        )
        for route, saved_s in choices
    ]
    return [
        click.style(trip, bold=True),
        "",
        *table_lines(("entries", "time", "distance", "saves", "high roads"), rows, left=(4,)),
        "",
        *([f"No route has fewer than {counted(fewest, 'entry', 'entries')}."] if fewest else ()),
        "The last is the fastest route. Take one with `convroute route --max-entries N`."
        if len(choices) > 1
        else "This is also the fastest route, so there is nothing to trade.",
    ]
