"""The page, and the two things that its script asks for: roads, and a trip."""

from importlib.resources import files
from string import Template
from typing import Any

from convroute.errors import ConvrouteError, NoRouteError, UsageError
from convroute.model import AVOIDABLE
from convroute.output import panel
from convroute.output.drawing import Sheet
from convroute.output.page import Extension, draw_route
from convroute.output.page import page as page_around
from convroute.places.gazetteer.look_up import look_up
from convroute.places.location import Location
from convroute.routing.finder import RouteFinder
from convroute.routing.planning.alternatives import alternatives
from convroute.routing.result.itinerary import Itinerary
from convroute.server.dataset import Dataset
from convroute.server.osrm import values
from convroute.server.queries import KIND_OF_ROUTE, Options, finder_for, location_of, required
from convroute.server.refusal import RefusalError

Record = dict[str, Any]

ROADS_OPTIONS = dict.fromkeys(("east_m", "south_m", "reach_m"), values.DECIMAL)
TRIP_OPTIONS = {**dict.fromkeys(("from", "via", "to"), values.TEXT), **KIND_OF_ROUTE}
MAX_PLACES = 27

_SCRIPTS = ("roads.js", "pins.js", "form.js", "trip.js")
_ALTERNATIVES = 2
_SUGGESTIONS = 5
_AVOIDED_NAMES = {"ferry": "Ferries", "unpaved": "Unpaved"}


def page(dataset: Dataset) -> str:
    boxes = (
        f'<label><input type="checkbox" name="exclude" value="{name}">'
        f"{_AVOIDED_NAMES.get(name, f'{name.capitalize()}s')}</label>"
        for name in AVOIDABLE
    )
    body = Template(_resource("form.html")).substitute(
        graph=panel.text(dataset.name), avoidable="".join(boxes), max_places=MAX_PLACES
    )
    sheet = dataset.atlas.sheet()
    sheet.data["middle_lon"] = sheet.plane.lon
    extension = Extension(_resource("form.css"), "\n".join(map(_resource, _SCRIPTS)))
    return page_around("convroute", body, "", sheet, extension)


def roads(dataset: Dataset, options: Options) -> Record:
    east_m, south_m, reach_m = (required(options, name) for name in ROADS_OPTIONS)
    return dataset.atlas.square(east_m, south_m, abs(reach_m))


def trip(dataset: Dataset, options: Options) -> Record:
    """A record for each place, and the routes if there are any. A place may be empty."""
    texts = [options.get("from", ""), *options.get("via", ()), options.get("to", "")]
    if len(texts) > MAX_PLACES:
        raise RefusalError("TooBig", f"The page takes at most {MAX_PLACES} places.")
    sheet = dataset.atlas.sheet()
    locations, places = zip(*(_place(dataset, sheet, text) for text in texts), strict=True)
    body = legend = ""
    if locations[0] and locations[-1] and not any("error" in place for place in places):
        try:
            routes = _routes(finder_for(dataset, options), list(filter(None, locations)))
        except ConvrouteError as error:
            body = panel.warning(_sentence(dataset, error))
        else:
            body, legend = _drawn(sheet, routes)
    kept = ("routes", "chosen", "fastest", "shortcut", "marks", "box")
    drawn = {key: sheet.data.get(key) for key in kept}
    return {"places": places, "panel": body, "legend": legend, "drawn": drawn}


def _place(dataset: Dataset, sheet: Sheet, text: str) -> tuple[Location | None, Record]:
    if not text.strip():
        return None, {}
    try:
        location = location_of(dataset, text)
    except ConvrouteError as error:
        if candidates := _candidates(dataset, text, _SUGGESTIONS):
            return None, {"error": "Do you mean one of these?", "candidates": candidates}
        return None, {"error": _sentence(dataset, error)}
    name = location.name
    if name is None and (near := _candidates(dataset, (location.lat, location.lon), 1)):
        name = None if near[0]["name"].startswith("Unnamed") else f"Near {near[0]['name']}"
    at = sheet.plane.spot((location.lon, location.lat))
    return location, {"at": at, "name": name, "warnings": location.warnings}


def _candidates(dataset: Dataset, place: str | tuple[float, float], limit: int) -> list[Record]:
    try:
        return [each.as_dict() for each in look_up(dataset.engine.places, place, limit, None)]
    except (UsageError, NoRouteError):
        return []


def _sentence(dataset: Dataset, error: ConvrouteError) -> str:
    """Without the path of the graph, or an option that only the command line has."""
    return dataset.message_of(error).replace(", or raise --max-snap", "")


def _routes(finder: RouteFinder, stops: list[Location]) -> list[Itinerary]:
    if len(stops) == 2:
        return alternatives(finder, stops[0], stops[1], _ALTERNATIVES)
    return [finder.route(stops)]


def _drawn(sheet: Sheet, routes: list[Itinerary]) -> tuple[str, str]:
    """Draw them, and return the panel and the legend as HTML."""
    body = panel.alternative_list(routes) if len(routes) > 1 else ""
    faster, every_direction = routes[0].faster(), []
    for number, route in enumerate(routes):
        directions = panel.directions_of(route)
        draw_route(sheet, route, directions)
        notes = panel.route_notes(route, None if number else faster)
        body += panel.route_section(route, directions, notes, shown=not number)
        every_direction += directions
    points = [point for route in routes for point in route.line(lon_first=True)]
    others = ["alternatives"] * (len(routes) > 1)
    if faster:
        line, ours = faster.line(lon_first=True), set(routes[0].line(lon_first=True))
        sheet.add_rival(line)
        if apart := [point for point in line if point not in ours]:
            sheet.data["shortcut"] = sheet.box(apart)
            sheet.add_marks([sheet.mark("label", "Fastest", apart[len(apart) // 2])])
        points += line
        others.append("fastest route")
    sheet.data["box"] = sheet.box(points)
    return body, panel.legend(every_direction, " and ".join(others).capitalize())


def _resource(name: str) -> str:
    return files("convroute.server.page").joinpath(name).read_text(encoding="utf-8")
