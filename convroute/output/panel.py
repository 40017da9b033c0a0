"""The words of a page, as HTML. Whatever comes from OSM or the user passes through `text`."""

from html import escape
from typing import NamedTuple

from convroute.model import HIGH, LEVEL_NAMES
from convroute.output.alternatives import lost_time, telling_roads
from convroute.output.outline import headline, notice_sentences, price_of_convenience, statistics
from convroute.output.text import distance, duration, harmless
from convroute.routing.result.itinerary import Itinerary, LegStep
from convroute.routing.result.road_names import main_roads

_NOTABLE_SNAP_M = 50
_KIND_NAMES = {"low": "Low roads", "high": "High roads", "ferry": "Ferry"}


class Direction(NamedTuple):
    told: LegStep
    kind: str  # a key of _KIND_NAMES, and the name of its colour


def directions_of(route: Itinerary) -> list[Direction]:
    return [
        Direction(told, "ferry" if told.step.is_ferry else LEVEL_NAMES[told.step.level])
        for told in route.steps
    ]


def text(words: str) -> str:
    # A lone surrogate is a byte of the command line that was no text.
    return escape(harmless(words.encode(errors="replace").decode()))


def heading(stops: list[str]) -> str:
    origin, *vias, destination = (f"<bdi>{text(stop)}</bdi>" for stop in stops)
    via = f'<p class="quiet">via {" · ".join(vias)}</p>' if vias else ""
    return f'<h1>{origin} <span class="quiet">to</span> {destination}</h1>{via}'


def route_notes(route: Itinerary, faster: Itinerary | None) -> list[str]:
    """What the reader should know before trusting the route, as HTML."""
    warnings = route.fallback_warnings
    if price := price_of_convenience(route):
        warnings.append(price)
    notes = [warning(sentence) for sentence in warnings] or convenience_notes(route)
    if faster:
        figures = f"{duration(faster.duration_s)}, {distance(faster.distance_m)}"
        notes.append(
            '<button type="button" id="rival" title="Show where it differs">'
            f'<i class="key other"></i>Fastest route: {figures}, {headline(faster)}</button>'
        )
    return notes


def convenience_notes(route: Itinerary) -> list[str]:
    if route.scp_s is not None or route.levels == 3:
        return []
    return [warning("No route is convenient: each enters the high roads more than once.")]


def choice_list(routes: list[Itinerary]) -> str:
    rows = []
    for number, route in enumerate(routes):
        remarks = [distance(route.distance_m)]
        if number:
            remarks.append(f"saves {duration(routes[number - 1].duration_s - route.duration_s)}")
        if number == len(routes) - 1:
            remarks.append("fastest")
        rows.append(_choice(number, headline(route).capitalize(), route, remarks))
    return f'<fieldset class="choices"><legend>Choices</legend>{"".join(rows)}</fieldset>'


def alternative_list(routes: list[Itinerary]) -> str:
    rows = []
    for number, (route, roads) in enumerate(zip(routes, telling_roads(routes), strict=True)):
        remarks = [distance(route.distance_m), headline(route)]
        remarks.append(lost_time(route, routes[0]) if number else "best")
        rows.append(
            _choice(number, f"By {roads}" if roads else f"Route {number + 1}", route, remarks)
        )
    return f'<fieldset class="choices"><legend>Routes</legend>{"".join(rows)}</fieldset>'


def _choice(number: int, title: str, route: Itinerary, remarks: list[str]) -> str:
    return (
        f'<label><input type="radio" name="choice" value="{number}" autocomplete="off">'
        f"<b>{text(title)}</b><b>{duration(route.duration_s)}</b>"
        f'<span class="quiet">{" · ".join(remarks)}</span></label>'
    )


def route_section(
    route: Itinerary, directions: list[Direction], notes: list[str], shown: bool
) -> str:
    parts = [
        f'<p class="figures"><b>{duration(route.duration_s)}</b>',
        f"<span>{distance(route.distance_m)} · {headline(route)}</span></p>",
        _time_bar(directions),
        _high_roads(route),
        *notes,
        notices(route),
        *_moved_stops(route),
        "<h2>Steps</h2>",
        f'<ol class="steps">{"".join(map(_step, directions))}</ol>',
        "<h2>Statistics</h2>",
        _statistics(route),
    ]
    return f'<section class="route"{"" if shown else " hidden"}>{"".join(parts)}</section>'


def legend(directions: list[Direction], other: str | None) -> str:
    """A key to the lines that are on the map. `other` names the dashed ones."""
    driven = {kind for told, kind in directions if told.step.osm_way_ids}
    return keys([kind for kind in _KIND_NAMES if kind in driven], {"other": other} if other else {})


def keys(kinds: list[str], others: dict[str, str] | None = None) -> str:
    """A legend's items: for kinds of road, then for `others`, which are names by CSS class."""
    names = {kind: _KIND_NAMES[kind] for kind in kinds} | (others or {})
    return "".join(f'<li><i class="key {key}"></i>{text(name)}</li>' for key, name in names.items())


def warning(sentence: str) -> str:
    return f'<p class="note">{text(sentence)}</p>'


def notices(route: Itinerary) -> str:
    items = "".join(f"<li>{text(sentence)}</li>" for sentence in notice_sentences(route))
    return f'<ul class="note notices">{items}</ul>' if items else ""


def _time_bar(directions: list[Direction]) -> str:
    """The trip from left to right, by time. SVG, as the page's policy allows no style attribute."""
    runs: list[tuple[str, float]] = []
    total_s = 0.0
    for (_, step), kind in directions:
        if step.duration_s and (not runs or runs[-1][0] != kind):
            runs.append((kind, total_s))
        total_s += step.duration_s
    # Each run reaches the end, and the next is painted over it.
    bars = "".join(
        f'<rect class="{kind}" x="{start_s / total_s:.2%}" width="100%" height="100%"/>'
        for kind, start_s in runs
    )
    return f'<svg class="bar" aria-hidden="true">{bars}</svg>' if runs else ""


def _high_roads(route: Itinerary) -> str:
    runs = (main_roads(segment) for segment in route.segments if segment.level == HIGH)
    names = "; then ".join(", ".join(run) for run in runs if run)
    return f'<p class="quiet">By {text(names)}</p>' if names else ""


def _moved_stops(route: Itinerary) -> list[str]:
    return [
        f'<p class="quiet">The route {verb} {distance(end.snap_m)} from the place given.</p>'
        for verb, end in (("starts", route.stops[0]), ("ends", route.stops[-1]))
        if end.snap_m >= _NOTABLE_SNAP_M
    ]


def _step(direction: Direction) -> str:
    (_, step), kind = direction
    length = distance(step.distance_m) if step.osm_way_ids else ""
    return (
        f'<li><button type="button" class="{kind if length else "arrival"}" aria-pressed="false">'
        f'<span>{text(step.instruction)}</span><span class="quiet">{length}</span></button></li>'
    )


def _statistics(route: Itinerary) -> str:
    rows = "".join(
        f'<tr><th scope="row">{text(name)}</th><td>{text(value)}</td>'
        f'<td class="quiet">{text(meaning)}</td></tr>'
        for name, value, meaning in statistics(route)
    )
    search = route.algorithm + ("" if route.delta is None else f", δ = {route.delta:g}")
    return (
        f'<table>{rows}</table><p class="quiet small">A convenient route enters the high roads '
        f"at most once. Algorithm: {search}.</p>"
    )
