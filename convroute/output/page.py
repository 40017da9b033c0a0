"""A route, or a choice of routes, as one HTML page that needs no network."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template
from typing import NamedTuple

from convroute.model import HIGH
from convroute.output import panel
from convroute.output.drawing import Drawing, LonLat, Mark, Sheet
from convroute.output.panel import Direction, directions_of
from convroute.output.records import json_text
from convroute.output.text import ATTRIBUTION
from convroute.routing.result.itinerary import Itinerary

_SCRIPTS = ("page_view.js", "page_paint.js", "page_labels.js", "page.js")


class Extension(NamedTuple):
    """What a page that is served adds to the style and the script. It may ask its own server."""

    style: str
    script: str


def page(title: str, body: str, legend: str, drawing: Sheet, more: Extension | None = None) -> str:
    """Any page. The title is text; the panel's body and the legend's items are HTML."""
    style, script = _resource("page.css"), "\n".join(map(_resource, _SCRIPTS))
    if more:
        style, script = f"{style}\n{more.style}", f"{script}\n{more.script}"
    return Template(_resource("page.html")).substitute(
        policy=(
            f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; "
            f"connect-src '{'self' if more else 'none'}'; "
            "img-src data:; base-uri 'none'; form-action 'none'"
        ),
        title=panel.text(title),
        body=body,
        legend=legend,
        credit=ATTRIBUTION,
        style=style,
        script=script,
        # Without a "<", no name can end the element or open a comment in it.
        map_data=json_text(drawing.data).replace("<", "\\u003c"),
    )


def route_page(route: Itinerary, stops: list[str]) -> str:
    faster, directions = route.faster(), directions_of(route)
    drawing = _drawing_of([route, faster] if faster else [route])
    draw_route(drawing, route, directions)
    if faster:
        line, faster_line = route.line(lon_first=True), faster.line(lon_first=True)
        drawing.add_rival(faster_line)
        # Around where it goes its own way, which may be too little to spot.
        apart = list(set(faster_line) - set(line))
        drawing.data["shortcut"] = drawing.box(apart) if apart else None
    section = panel.route_section(route, directions, panel.route_notes(route, faster), shown=True)
    legend = panel.legend(directions, "Fastest route" if faster else None)
    return page(" to ".join(stops), panel.heading(stops) + section, legend, drawing)


def tradeoff_page(routes: list[Itinerary], stops: list[str]) -> str:
    """Opens on the best convenient route, or else on the one with the fewest entries."""
    chosen = max((number for number, route in enumerate(routes) if route.convenient), default=0)
    notes = [panel.convenience_notes(route) for route in routes]
    return _choice_page(routes, stops, panel.choice_list(routes), notes, chosen)


def alternatives_page(routes: list[Itinerary], stops: list[str]) -> str:
    notes = [panel.route_notes(route, None) for route in routes]
    return _choice_page(routes, stops, panel.alternative_list(routes), notes, 0)


def draw_route(drawing: Sheet, route: Itinerary, directions: list[Direction]) -> None:
    """Step by step, with its stops and its gateways."""
    start, *vias, end = stop_positions(route)
    marks = [
        *_gateway_marks(drawing, route),
        *(drawing.mark("stop", f"Stop {number}", at) for number, at in enumerate(vias, 1)),
        drawing.mark("start", "Start", start),
        drawing.mark("end", "End", end),
    ]
    lines = [told.line(lon_first=True) for told, _ in directions]
    drawing.add_route(lines, [direction.kind for direction in directions], marks)


def stop_positions(route: Itinerary) -> list[LonLat]:
    return [(stop.lon, stop.lat) for stop in route.stops]


def _choice_page(
    routes: list[Itinerary], stops: list[str], choices: str, notes: list[list[str]], chosen: int
) -> str:
    drawing, body = _drawing_of(routes), panel.heading(stops) + choices
    drawing.choose_route(chosen)
    every_direction = []
    for number, route in enumerate(routes):
        directions = directions_of(route)
        draw_route(drawing, route, directions)
        body += panel.route_section(route, directions, notes[number], shown=number == chosen)
        every_direction += directions
    legend = panel.legend(every_direction, "Other choices" if len(routes) > 1 else None)
    return page(" to ".join(stops), body, legend, drawing)


def _drawing_of(routes: list[Itinerary]) -> Drawing:
    lines = [route.line(lon_first=True) for route in routes]
    return Drawing(routes[0].engine, lines, stop_positions(routes[0]))


def _gateway_marks(drawing: Sheet, route: Itinerary) -> list[Mark]:
    marks = []
    for leg in route.legs:
        for segment in leg.segments[1:]:
            name = "Entry" if segment.level == HIGH else "Exit"
            marks.append(drawing.mark(name.lower(), name, segment.line(lon_first=True)[0]))
    return marks


def _resource(name: str) -> str:
    return files("convroute.output").joinpath(name).read_text(encoding="utf-8")


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"
