"""A route, or a choice of routes, as one HTML page that needs no network."""

from base64 import b64encode
from hashlib import sha256
from importlib.resources import files
from string import Template
from typing import Any

import shapely

from convroute.model import HIGH
from convroute.output import panel
from convroute.output.backdrop import Surroundings, road_layers, settlements
from convroute.output.panel import Direction, directions_of
from convroute.output.plane import GRAIN_M, Line, Plane, packed
from convroute.output.records import json_text
from convroute.output.text import ATTRIBUTION
from convroute.routing.result.itinerary import Itinerary

_SCRIPTS = ("page_view.js", "page_paint.js", "page_labels.js", "page.js")


def route_page(route: Itinerary, stops: list[str]) -> str:
    faster, directions = route.faster(), directions_of(route)
    return _page(
        stops,
        panel.route_section(route, directions, panel.route_notes(route, faster), shown=True),
        panel.legend(directions, "Fastest route" if faster else None),
        _map([route], [directions], faster) | {"chosen": 0},
    )


def tradeoff_page(routes: list[Itinerary], stops: list[str]) -> str:
    """Opens on the best convenient route, or else on the one with the fewest entries."""
    chosen = max((number for number, route in enumerate(routes) if route.convenient), default=0)
    directions = [directions_of(route) for route in routes]
    sections = [
        panel.route_section(route, steps, panel.convenience_notes(route), shown=number == chosen)
        for number, (route, steps) in enumerate(zip(routes, directions, strict=True))
    ]
    every_direction = [direction for steps in directions for direction in steps]
    return _page(
        stops,
        panel.choice_list(routes) + "".join(sections),
        panel.legend(every_direction, "Other choices" if len(routes) > 1 else None),
        _map(routes, directions, None) | {"chosen": chosen},
    )


def _page(stops: list[str], body: str, legend: str, map_data: dict[str, Any]) -> str:
    style, script = _resource("page.css"), "\n".join(map(_resource, _SCRIPTS))
    return Template(_resource("page.html")).substitute(
        policy=(
            f"default-src 'none'; script-src {_digest(script)}; style-src {_digest(style)}; "
            "img-src data:; base-uri 'none'; form-action 'none'"
        ),
        title=panel.text(" to ".join(stops)),
        heading=panel.heading(stops),
        body=body,
        legend=legend,
        credit=ATTRIBUTION,
        style=style,
        script=script,
        # Without a "<", no name can end the element or open a comment in it.
        map_data=json_text(map_data).replace("<", "\\u003c"),
    )


def _map(
    routes: list[Itinerary], directions: list[list[Direction]], faster: Itinerary | None
) -> dict[str, Any]:
    """All that the script draws, in metres on the plane."""
    degree_lines = [route.line(lon_first=True) for route in (*routes, faster) if route]
    plane, engine = Plane(degree_lines), routes[0].engine
    lines = [plane.line(line) for line in degree_lines]
    around = Surroundings(lines, plane.project(_stop_positions(routes[0])))
    return {
        "grain_m": GRAIN_M,
        "radius_m": plane.radius_m,
        "equator_m": plane.equator_m,
        "reach_m": around.reach_m,
        "roads": road_layers(engine, plane, around),
        "places": settlements(engine, plane, around),
        "routes": [
            _drawn(route, steps, plane) for route, steps in zip(routes, directions, strict=True)
        ],
        "fastest": _packed_finely(lines[len(routes) :]),
        "shortcut": _shortcut_box(degree_lines[0], degree_lines[-1], plane) if faster else None,
    }


def _drawn(route: Itinerary, directions: list[Direction], plane: Plane) -> dict[str, Any]:
    """A line and a kind for each step, and the marks from the least to the most important."""
    lines = [plane.line(told.line(lon_first=True)) for told, _ in directions]
    start, *vias, end = map(plane.spot, _stop_positions(route))
    marks = [
        *_gateway_marks(route, plane),
        *({"kind": "stop", "name": f"Stop {n}", "at": at} for n, at in enumerate(vias, 1)),
        {"kind": "start", "name": "Start", "at": start},
        {"kind": "end", "name": "End", "at": end},
    ]
    kinds = [direction.kind for direction in directions]
    return {"lines": _packed_finely(lines), "kinds": kinds, "marks": marks}


def _gateway_marks(route: Itinerary, plane: Plane) -> list[dict[str, Any]]:
    marks = []
    for leg in route.legs:
        for segment in leg.segments[1:]:
            at = plane.spot(segment.line(lon_first=True)[0])
            name = "Entry" if segment.level == HIGH else "Exit"
            marks.append({"kind": name.lower(), "name": name, "at": at})
    return marks


def _shortcut_box(line: Line, faster_line: Line, plane: Plane) -> list[float] | None:
    """Around where the faster route goes its own way, which may be too little to spot."""
    apart = plane.project(list(set(faster_line) - set(line)))
    return [*apart.min(axis=0).tolist(), *apart.max(axis=0).tolist()] if len(apart) else None


def _stop_positions(route: Itinerary) -> list[tuple[float, float]]:
    return [(stop.lon, stop.lat) for stop in route.stops]


def _packed_finely(lines: list[shapely.LineString]) -> str:
    return packed([shapely.simplify(line, GRAIN_M) for line in lines])


def _resource(name: str) -> str:
    return files("convroute.output").joinpath(name).read_text(encoding="utf-8")


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'"
