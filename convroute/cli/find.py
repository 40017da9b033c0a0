"""`convroute find`."""

from collections.abc import Iterator

import click

from convroute.cli import options
from convroute.cli.opening import find_graph
from convroute.cli.terminal import emit, emit_text, warn
from convroute.errors import NoRouteError
from convroute.output.records import json_line
from convroute.output.text import distance, harmless
from convroute.places.gazetteer.candidate import Candidate
from convroute.places.gazetteer.look_up import look_up
from convroute.routing.engine import Engine
from convroute.sphere import spell


# A southern latitude starts with a minus, and so looks like an option.
@click.command(
    short_help="Look up a name or an address, or what is at some coordinates.",
    context_settings={"ignore_unknown_options": True},
)
@click.argument("place", type=options.TEXT)
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    default=5,
    show_default=True,
    metavar="N",
    help="List at most this many.",
)
@click.option("--crs", type=options.TEXT, metavar="EPSG:N", help="Read X,Y in this system.")
@options.output_options("text", "json", "geojson")
@options.graph_options
def find(
    place: str, limit: int, crs: str | None, format_name: str, output: str | None, graph: str | None
) -> None:
    """List what PLACE may mean, the best first. For coordinates, give the nearest address and road.

    \b
    Example:
      convroute find "Mill Lane"
      convroute find 41.15,-8.61 --format json
    """
    if place.startswith("--") or (place.startswith("-") and place[1:2].isalpha()):
        raise click.NoSuchOption(place, ctx=click.get_current_context())
    engine = Engine(find_graph(graph))
    candidates = look_up(engine.places, place, limit, crs)
    if not candidates:
        engine.places.resolve(place, crs)  # for a name, this says what is wrong with it
        raise NoRouteError(
            f"No address or road lies within 1 km of {place!r}. "
            "Check that latitude comes first, and the map's area with `convroute info`."
        )
    for warning in candidates[0].warnings:
        warn(warning)
    if format_name == "text":
        emit_text(_lines(candidates), output)
    elif format_name == "json":
        emit([json_line([candidate.as_dict() for candidate in candidates])], output)
    else:
        emit(_geojson(candidates), output)


def _lines(candidates: list[Candidate]) -> Iterator[str]:
    positions = [spell((candidate.lat, candidate.lon)) for candidate in candidates]
    width, kind_width = max(map(len, positions)), max(len(each.kind) for each in candidates)
    for position, candidate in zip(positions, candidates, strict=True):
        note = "a guess" if candidate.warnings else ""
        if candidate.distance_m is not None:
            note = f"{distance(candidate.distance_m)} away"
        name = click.style(harmless(candidate.name), bold=True) + (f"  ({note})" if note else "")
        yield f"{position:{width}}  {candidate.kind:{kind_width}}  {name}"


def _geojson(candidates: list[Candidate]) -> Iterator[str]:
    from convroute.output.geojson import collection, feature, feature_texts

    features = [
        feature({"type": "Point", "coordinates": [each.lon, each.lat]}, each.as_dict())
        for each in candidates
    ]
    return collection([feature_texts(features)])
