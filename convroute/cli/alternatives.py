"""`convroute route --alternatives`."""

from collections.abc import Iterator

import click

from convroute.cli.opening import resolve_places
from convroute.cli.terminal import emit, emit_text, warn
from convroute.errors import UsageError
from convroute.output.alternatives import alternative_names, lost_time
from convroute.output.outline import headline
from convroute.output.records import json_line
from convroute.output.text import distance, duration, harmless
from convroute.routing.finder import RouteFinder
from convroute.routing.planning.alternatives import alternatives, check_alternatives
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.records import Record, route_record


def emit_alternatives(
    finder: RouteFinder,
    stops: list[str],
    crs: str | None,
    count: int,
    steps: bool,
    format_name: str,
    output: str | None,
) -> None:
    check_alternatives(finder.options, count)
    if len(stops) > 2:
        raise UsageError("Alternatives are for one leg. Drop --via, and ask for each leg in turn.")
    origin, destination = resolve_places(finder.engine, stops, crs)
    routes = alternatives(finder, origin, destination, count)
    for warning in routes[0].fallback_warnings:
        warn(warning)
    if format_name == "text":
        emit_text(_lines(routes, stops, steps), output)
    else:
        emit([_render(routes, format_name, stops, steps)], output)


def _lines(routes: list[Itinerary], stops: list[str], steps: bool) -> Iterator[str]:
    from convroute.cli.route_text import notice_lines, outline_lines, route_lines, step_lines

    best, *others = routes
    yield from route_lines(best, stops, steps)
    if not others:
        yield from ("", "No alternative is both different enough and nearly as fast.")
    for route, name in zip(others, alternative_names(routes)[1:], strict=True):
        figures = f"{duration(route.duration_s)}, {distance(route.distance_m)}, {headline(route)}"
        heading = click.style(harmless(f"{name}: {figures}"), bold=True)
        yield from ("", f"{heading} ({lost_time(route, best)})", "")
        yield from outline_lines(route)
        yield from notice_lines(route)
        if steps:
            yield from step_lines(route)


def _record(routes: list[Itinerary], steps: bool, geometry: bool) -> Record:
    best, *others = (route_record(route, steps=steps, geometry=geometry) for route in routes)
    return best | {"alternatives": others}


def _render(routes: list[Itinerary], format_name: str, stops: list[str], steps: bool) -> str:
    if format_name == "json":
        return json_line(_record(routes, steps, geometry=True))
    if format_name == "geojson":
        from convroute.output.geojson import collection, feature_texts, segment_features, totals

        texts = (
            feature_texts(segment_features(route, {"alternative": number, **totals(route)}))
            for number, route in enumerate(routes)
        )
        return "".join(collection(texts, route=_record(routes, steps, geometry=False)))
    if format_name == "gpx":
        from convroute.output.gpx import route_gpx

        others = dict(zip(alternative_names(routes)[1:], routes[1:], strict=True))
        return route_gpx(routes[0], " to ".join(stops), steps, other_tracks=others)
    from convroute.output.page import alternatives_page

    return alternatives_page(routes, stops)
