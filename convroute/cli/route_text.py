"""A route as text."""

from collections.abc import Iterator

import click

from convroute.model import HIGH, LEVEL_NAMES
from convroute.output.outline import (
    gateways,
    headline,
    notice_sentences,
    price_of_convenience,
    shortcut_advice,
    statistics,
)
from convroute.output.text import distance, duration, harmless
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Stop
from convroute.routing.result.road_names import main_roads
from convroute.sphere import spell

_NOTABLE_SNAP_M = 50


def route_lines(route: Itinerary, stops: list[str], steps: bool) -> Iterator[str]:
    search = route.algorithm + ("" if route.delta is None else f", δ = {route.delta:g}")
    if route.levels == 3:
        search += "; only the comparison is at 3 levels" if search == "fastest" else ", 3 levels"
    yield f"{click.style(_title(route, stops[0], stops[-1]), bold=True)} ({search})"
    for text, stop in zip(stops, route.stops, strict=True):
        if stop.name and stop.name != text:
            yield harmless(f"{text} is taken for {stop.name}")
    legs = route.by_leg()
    for number, leg in enumerate(legs):
        yield ""
        if len(legs) > 1:
            yield f"Leg {number + 1}, {_title(leg, stops[number], stops[number + 1])}"
        yield from outline_lines(leg)
    yield from notice_lines(route)
    if steps:
        yield from step_lines(route)
    yield ""
    for name, value, meaning in statistics(route):
        yield f"  {name:7}{value:>9}  {click.style(meaning, dim=True)}"
    if price := price_of_convenience(route):
        yield ""
        remedies = "`convroute tradeoff` shows the choices, and --max-detour bounds the cost."
        yield click.style(f"{price} {remedies}", fg="yellow")
    if advice := shortcut_advice(route):
        yield ""
        yield click.style(advice, fg="yellow")


def notice_lines(route: Itinerary) -> Iterator[str]:
    if sentences := notice_sentences(route):
        yield ""
        for sentence in sentences:
            yield click.style(harmless(f"  Note: {sentence}"), fg="yellow")


def step_lines(route: Itinerary) -> Iterator[str]:
    yield ""
    for number, (_, step) in enumerate(route.steps, 1):
        length = distance(step.distance_m) if step.osm_way_ids else ""
        line = f"{number:4}. {length:>8}  {harmless(step.instruction)}"
        yield _coloured(line, LEVEL_NAMES[step.level])


def _title(route: Itinerary, origin: str, destination: str) -> str:
    figures = f"{duration(route.duration_s)}, {distance(route.distance_m)}, {headline(route)}"
    return harmless(f"{origin} to {destination}: {figures}")


def outline_lines(leg: Itinerary) -> Iterator[str]:
    yield from _moved("start", leg.stops[0])
    segments = leg.segments
    for number, segment in enumerate(segments):
        level = LEVEL_NAMES[segment.level]
        entry, exit_ = gateways(segment) if segment.level == HIGH else ("", "")
        if entry and number:
            yield _aside(f"enter the high roads at {entry}")
        figures = f"{duration(segment.duration_s):>10}{distance(segment.distance_m):>10}"
        names = harmless(", ".join(main_roads(segment)))
        yield _coloured(f"  {level:5}{figures}  {names}".rstrip(), level)
        if exit_ and number < len(segments) - 1:
            yield _aside(f"leave them at {harmless(exit_)}")
    yield from _moved("end", leg.stops[-1])


def _moved(verb: str, end: Stop) -> Iterator[str]:
    if end.snap_m >= _NOTABLE_SNAP_M:
        spot = spell((end.lat, end.lon))
        yield _aside(f"{verb} at {spot}, {distance(end.snap_m)} from the place given")


def _aside(text: str) -> str:
    return click.style(f"{'':29}{text}", dim=True)


def _coloured(line: str, level: str) -> str:
    return click.style(line, fg="cyan") if level == LEVEL_NAMES[HIGH] else line
