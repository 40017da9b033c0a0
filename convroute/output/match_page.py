"""Matches as a page: for each part the fixes, the match, and the best convenient route."""

from convroute.output import panel
from convroute.output.drawing import Drawing, LonLat
from convroute.output.match_words import fit, part_title, route_figures
from convroute.output.outline import headline
from convroute.output.page import draw_route, page, stop_positions
from convroute.output.text import counted, distance
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.match import Match, Part
from convroute.routing.trace_batch import Matched
from convroute.sphere import distance_m

_MAX_DOTS = 20_000  # of each kind, for a part; beyond that they are thinned
_MAX_WARNINGS = 10
_MAX_STRAY_M = 2_000  # an outlier further from the last matched fix is not drawn


def match_page(answers: list[Matched]) -> str:
    """At least one of the answers must have a match."""
    shown = [
        (answer, answer.match, number, part, part.best_convenient())
        for answer in answers
        if answer.match
        for number, part in enumerate(answer.match.parts, 1)
    ]
    parts = [part for _, _, _, part, _ in shown]
    routes = [*parts, *(best for *_, best in shown if best)]
    drawing = Drawing(
        parts[0].engine,
        [route.line(lon_first=True) for route in routes],
        [position for part in parts for position in stop_positions(part)],
    )
    drawing.show_routes_singly()
    choices, sections, every_direction = [], [], []
    for choice, (answer, match, number, part, best) in enumerate(shown):
        directions = panel.directions_of(part)
        draw_route(drawing, part, directions)
        _draw_evidence(drawing, choice, match, part, best)
        said = f"{fit(part)} Other times are at the graph's speeds."
        notes = [f'<p class="quiet">{said}</p>', _comparison(drawing, best)]
        notes += map(panel.warning, answer.warnings[:_MAX_WARNINGS])
        sections.append(panel.route_section(part, directions, notes, shown=choice == 0))
        choices.append(_choice(choice, part_title(answer, number), part))
        every_direction += directions
    title = f"Trace {answers[0].id}" if len(answers) == 1 else counted(len(answers), "trace")
    body = f"<h1><bdi>{panel.text(title)}</bdi></h1>"
    body += "".join(panel.warning(f"Trace {a.id}: {a.error}") for a in answers if a.error)
    if len(choices) > 1:
        body += f'<fieldset class="choices"><legend>Matches</legend>{"".join(choices)}</fieldset>'
    keys = {"fix": "Fix", "outlier": "Left out"} | (
        {"hole": "Off the map"} if any(part.holes for part in parts) else {}
    )
    legend = panel.legend(every_direction, "Best convenient route") + panel.keys([], keys)
    return page(title, body + "".join(sections), legend, drawing)


def _draw_evidence(
    drawing: Drawing, choice: int, match: Match, part: Part, best: Itinerary | None
) -> None:
    """The fixes drawn are the part's own, and those that no part has on either side of it."""
    at = match.parts.index(part)
    first = match.parts[at - 1].last_fix + 1 if at else 0
    stop = match.parts[at + 1].first_fix if part is not match.parts[-1] else len(match.trace.lats)
    matched, near = {fix.fix for fix in part.fixes}, match.trace.position(part.first_fix)
    fixes: list[LonLat] = []
    outliers: list[LonLat] = []
    for fix in range(first, stop):
        lat, lon = match.trace.position(fix)
        if fix in matched:
            fixes.append((lon, lat))
            near = lat, lon
        elif distance_m(near, (lat, lon)) < _MAX_STRAY_M:
            outliers.append((lon, lat))
    if best:
        drawing.add_lines([best.line(lon_first=True)], "other", 2.5, (7, 6), route=choice)
    if holes := [[(lon, lat) for lat, lon in hole.line] for hole in part.holes]:
        drawing.add_lines(holes, "paper", 6.5, route=choice)
        drawing.add_lines(holes, "outlier", 3, (2, 6), route=choice)
    for dots, colour, radius_px in ((fixes, "ink", 2.2), (outliers, "outlier", 3.5)):
        if dots:
            drawing.add_dots(dots[:: len(dots) // _MAX_DOTS + 1], colour, radius_px, route=choice)


def _comparison(drawing: Drawing, best: Itinerary | None) -> str:
    if best is None:
        return panel.warning("No convenient route joins its ends.")
    return (
        f'<button type="button" class="rival" data-box="{drawing.box(best.line(lon_first=True))}">'
        f'<i class="key other"></i>Best convenient route: {route_figures(best)}</button>'
    )


def _choice(number: int, title: str, part: Part) -> str:
    return (
        f'<label><input type="radio" name="choice" value="{number}" autocomplete="off">'
        f"<b>{panel.text(title)}</b><b>{distance(part.distance_m)}</b>"
        f'<span class="quiet">{headline(part)} · confidence {part.confidence:.2f}</span></label>'
    )
