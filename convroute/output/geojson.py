"""GeoJSON, as RFC 7946 has it."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from convroute.model import LOW
from convroute.output.records import json_text
from convroute.output.text import ATTRIBUTION
from convroute.routing.result.itinerary import Itinerary
from convroute.routing.result.leg import Segment
from convroute.routing.result.records import segment_record

Feature = dict[str, Any]
Line = list[tuple[float, float]]  # lon, lat


def feature(geometry: Mapping[str, Any] | None, properties: Mapping[str, Any]) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def line_geometry(line: Line) -> dict[str, Any]:
    """A LineString, or its parts on either side of longitude 180."""
    lons = [lon for lon, _ in line]
    if max(lons) - min(lons) <= 180:
        return {"type": "LineString", "coordinates": line}
    parts = [[line[0]]]
    for (lon, lat), (next_lon, next_lat) in pairwise(line):
        if abs(next_lon - lon) > 180:
            edge = 180.0 if lon > 0 else -180.0
            span = next_lon + 2 * edge - lon
            edge_lat = round(lat + (next_lat - lat) * (edge - lon) / span, 7) if span else lat
            parts[-1].append((edge, edge_lat))
            parts.append([(-edge, edge_lat)])
        parts[-1].append((next_lon, next_lat))
    return {"type": "MultiLineString", "coordinates": parts}


def segment_features(route: Itinerary, shared: Mapping[str, Any]) -> list[Feature]:
    """A feature for each segment, with the `shared` properties too. No route is left without."""
    features = []
    for leg_number, leg in enumerate(route.legs, 1):
        nothing = Segment(leg, 0, 0, LOW, 0.0, 0.0)
        for segment in leg.segments or [nothing]:
            properties = {**shared, "leg": leg_number, **segment_record(segment)}
            features.append(feature(line_geometry(segment.line(lon_first=True)), properties))
    return features


def totals(route: Itinerary) -> dict[str, Any]:
    """What tells one route's features from another's."""
    return {
        "entries": route.entries,
        "route_duration_s": route.duration_s,
        "route_distance_m": route.distance_m,
    }


def feature_texts(features: Iterable[Feature]) -> str:
    return ",\n".join(map(json_text, features))


def collection(texts: Iterable[str], **members: object) -> Iterator[str]:
    """A FeatureCollection, in pieces and a feature to a line, from `feature_texts`."""
    head = json_text({"type": "FeatureCollection", "attribution": ATTRIBUTION, **members})
    yield head[:-1] + ',"features":['
    separator = "\n"
    for text in texts:
        yield separator + text
        separator = ",\n"
    yield "\n]}\n"
