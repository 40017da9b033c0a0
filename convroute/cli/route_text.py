"""A route as text."""

from collections.abc import Iterator

import click

from convroute.model import HIGH, LEVEL_NAMES
from convroute.output.outline import (
    gateways,
    headline,
    main_roads,
    price_of_convenience,
    statistics,
)
from convroute.output.text import distance, duration, harmless
from convroute.routing.route import Route
from convroute.sphere import spell

_NOTABLE_SNAP_M = 50


def route_lines(
    route: Route, stops: list[str], steps: bool, crs: str | None = None
) -> Iterator[str]:
    search = route.algorithm + ("" if route.delta is None else f", δ = {route.delta:g}")
    yield f"{click.style(_title(route, stops[0], stops[-1]), bold=True)} ({search})"
    for name in stops:
        if street := route._engine.places.resolve(name, crs).name:
            yield harmless(f"{name} is taken for {street}")
    legs = route.legs
    for number, leg in enumerate(legs):
        yield ""
        if len(legs) > 1:
            yield f"Leg {number + 1}, {_title(leg, stops[number], stops[number + 1])}"
        yield from _outline(leg)
    if steps:
        yield ""
        for number, step in enumerate(route.steps, 1):
            length = distance(step["distance_m"]) if step["osm_way_ids"] else ""
            yield _coloured(
                f"{number:4}. {length:>8}  {harmless(step['instruction'])}", step["level"]
            )
    yield ""
    for name, value, meaning in statistics(route):
        yield f"  {name:7}{value:>9}  {click.style(meaning, dim=True)}"
    if price := price_of_convenience(route):
        yield ""
        yield click.style(f"{price} `convroute tradeoff` shows the choices.", fg="yellow")


def _title(route: Route, origin: str, destination: str) -> str:
    figures = f"{duration(route.duration_s)}, {distance(route.distance_m)}, {headline(route)}"
    return harmless(f"{origin} to {destination}: {figures}")


def _outline(leg: Route) -> Iterator[str]:
    yield from _moved("start", leg.from_)
    stretches = leg._stretches()
    for number, stretch in enumerate(stretches):
        level = LEVEL_NAMES[stretch.level]
        entry, exit_ = gateways(leg, stretch) if stretch.level == HIGH else ("", "")
        if entry and number:
            yield _aside(f"enter the high roads at {entry}")
        figures = f"{duration(stretch.duration_s):>10}{distance(stretch.distance_m):>10}"
        names = harmless(", ".join(main_roads(leg, stretch)))
        yield _coloured(f"  {level:5}{figures}  {names}".rstrip(), level)
        if exit_ and number < len(stretches) - 1:
            yield _aside(f"leave them at {harmless(exit_)}")
    yield from _moved("end", leg.to)


def _moved(verb: str, end: dict[str, float]) -> Iterator[str]:
    if end["snap_m"] >= _NOTABLE_SNAP_M:
        spot = spell((end["lat"], end["lon"]))
        yield _aside(f"{verb} at {spot}, {distance(end['snap_m'])} from the place given")


def _aside(text: str) -> str:
    return click.style(f"{'':29}{text}", dim=True)


def _coloured(line: str, level: str) -> str:
    return click.style(line, fg="cyan") if level == LEVEL_NAMES[HIGH] else line
