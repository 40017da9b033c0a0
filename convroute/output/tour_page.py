"""A tour as a page: its stops in order, each of which shows the leg that leads to it."""

from convroute.model import HIGH
from convroute.output import panel
from convroute.output.drawing import Drawing
from convroute.output.page import page, stop_positions
from convroute.output.text import distance, duration
from convroute.output.tours import Visit, tour_title
from convroute.routing.planning.tour import Tour

_LABEL_CHARACTERS = 24
_MAX_NAMED_STOPS = 15  # on the map; more have only their numbers


def tour_page(tour: Tour, visits: list[Visit]) -> str:
    route, title = tour.route, tour_title(tour, visits)
    positions, lines = stop_positions(route), [leg.line(lon_first=True) for leg in route.legs]
    drawing = Drawing(route.engine, lines, positions)
    marks = [
        drawing.mark("stop", f"{visit.number} · {visit.name[:_LABEL_CHARACTERS]}", at)
        if len(visits) <= _MAX_NAMED_STOPS
        else drawing.mark("stop", str(visit.number), at)
        for visit, at in zip(visits[1:-1], positions[1:-1], strict=True)
    ]
    is_round = len(visits) > len(tour.order)
    marks += [] if is_round else [drawing.mark("end", "End", positions[-1])]
    marks.append(drawing.mark("start", "Start and end" if is_round else "Start", positions[0]))
    drawing.add_route([positions[:1] * 2, *lines], ["low"] * len(visits), marks)
    high = [segment.line(lon_first=True) for segment in route.segments if segment.level == HIGH]
    drawing.add_lines(high, "high", 5.5)
    body = (
        f'<h1><bdi>{panel.text(title)}</bdi></h1><section class="route"><p class="figures">'
        f"<b>{duration(route.duration_s)}</b><span>{distance(route.distance_m)}</span></p>"
        f"{''.join(map(panel.warning, route.fallback_warnings))}"
        f'<h2>Stops</h2><ol class="steps">{"".join(_stop(visit, visits) for visit in visits)}</ol>'
        f"{panel.notices(route)}</section>"
    )
    return page(title, body, panel.keys(["low", "high"] if high else ["low"]), drawing)


def _stop(visit: Visit, visits: list[Visit]) -> str:
    kind = "arrival" if visit is visits[-1] else "low"
    so_far = f"{duration(visit.duration_s)} · {distance(visit.distance_m)}" if visit.number else ""
    number = f"<b>{visit.number}</b> " if 0 < visit.number < len(visits) - 1 else ""
    return (
        f'<li><button type="button" class="{kind}" aria-pressed="false">'
        f"<span>{number}<bdi>{panel.text(visit.name)}</bdi></span>"
        f'<span class="quiet">{so_far}</span></button></li>'
    )
