"""GPX 1.1: the stops as waypoints, the steps as a route, and the line as a track."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from convroute.output.text import ATTRIBUTION, distance, duration, harmless
from convroute.routing.result.itinerary import Itinerary

_NAMESPACE = "http://www.topografix.com/GPX/1/1"


def route_gpx(
    route: Itinerary,
    title: str,
    steps: bool,
    names: list[str] | None = None,
    other_tracks: dict[str, Itinerary] | None = None,
) -> str:
    """`names` are for the stops, and `other_tracks` are by name."""
    root = Element("gpx", version="1.1", creator="convroute", xmlns=_NAMESPACE)
    metadata = SubElement(root, "metadata")
    _text(metadata, "name", title)
    _text(metadata, "desc", f"{duration(route.duration_s)}, {distance(route.distance_m)}")
    SubElement(metadata, "copyright", author=ATTRIBUTION)
    stops = route.stops
    names = names or ["Start", *(f"Stop {n}" for n in range(1, len(stops) - 1)), "Destination"]
    for stop, name in zip(stops, names, strict=True):
        _text(_point(root, "wpt", stop.lat, stop.lon), "name", name)
    if steps:
        directions = SubElement(root, "rte")
        _text(directions, "name", title)
        for told in route.steps:
            lat, lon = told.line(lon_first=False)[0]
            _text(_point(directions, "rtept", lat, lon), "name", told.step.instruction)
    for name, driven in [(title, route), *(other_tracks or {}).items()]:
        track = SubElement(root, "trk")
        _text(track, "name", name)
        for leg in driven.legs:
            segment = SubElement(track, "trkseg")
            for lat, lon in leg.line(lon_first=False):
                _point(segment, "trkpt", lat, lon)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _point(parent: Element, tag: str, lat: float, lon: float) -> Element:
    # The schema takes no exponent, and no longitude of +180.
    return SubElement(parent, tag, lat=f"{lat:.7f}", lon=f"{-180 if lon == 180 else lon:.7f}")


def _text(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = harmless(text).replace("\ufffe", "").replace("\uffff", "")
