"""Geometries with attributes, from GeoJSON or a GIS file, and the table of points they make."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from convroute.errors import InputError, UsageError
from convroute.inputs.columns import HeaderSearch
from convroute.inputs.decoding import Warn
from convroute.inputs.delimited import Record
from convroute.inputs.gis import Layer
from convroute.inputs.layouts import name_key
from convroute.inputs.roles import Header, Request

if TYPE_CHECKING:
    from convroute.places.projection import Projection

_WGS84 = "EPSG:4326"
# Known without PROJ, which takes long to load. SRID 0 is how PostGIS declares nothing.
_NEEDS_NO_CONVERSION = re.compile(r"EPSG:0|(?:.*[:/])?(?:4326|CRS:?84)", re.IGNORECASE)
_MAX_POINT_CHARS = 400
_BAD_GEOMETRY = (
    *(ShapelyError, ValueError, TypeError, LookupError, AttributeError),
    *(OverflowError, RecursionError, NotImplementedError),
)


class DeclaredPoint(NamedTuple):
    x: float
    y: float
    crs: str | None


def declared_projection(crs: str) -> "Projection | None":
    """Return the system that a file declares, or None for WGS84. Raises UsageError."""
    if _NEEDS_NO_CONVERSION.fullmatch(crs):
        return None
    from convroute.places.projection import load_projection

    try:
        return load_projection(crs)
    except UsageError:
        raise UsageError(
            f"Its coordinate system, {crs[:60]!r}, is not known. Save it in WGS84 ({_WGS84})."
        ) from None


def geojson_crs(document: object) -> str | None:
    """Return the system in the `crs` member, which GDAL and QGIS write for all but WGS84."""
    member = document.get("crs") if isinstance(document, Mapping) else None
    if not isinstance(member, Mapping):
        return str(member) if member else None
    properties = member.get("properties")
    properties = properties if isinstance(properties, Mapping) else {}
    if "code" in properties:
        return f"EPSG:{properties['code']}"
    return str(properties.get("name") or properties.get("href") or member)


def point_in_cell(text: str) -> DeclaredPoint | None:
    """Read one point as WKT, GeoJSON or the hexadecimal WKB that PostGIS exports."""
    if len(text) > _MAX_POINT_CHARS:
        return None
    crs = None
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            if text.startswith("{"):
                document = json.loads(text)
                geometry, crs = shape(document), geojson_crs(document)
            elif re.fullmatch("(?:[0-9A-Fa-f]{2})+", text):
                geometry = shapely.from_wkb(text)
                crs = f"EPSG:{srid}" if (srid := shapely.get_srid(geometry)) else None
            else:
                declared = re.match(r"SRID=(\d+);", text, re.IGNORECASE)
                geometry = shapely.from_wkt(text[declared.end() if declared else 0 :])
                crs = f"EPSG:{declared[1]}" if declared and int(declared[1]) else None
    except _BAD_GEOMETRY:
        return None
    xy = _only_point(geometry)
    return None if xy is None else DeclaredPoint(*xy, crs)


def read_geojson(content: bytes, name: str, encoding: str | None, warn: Warn) -> Layer:
    """Read features or bare geometries, in one document or one to a line."""
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeError:
        text = content.decode(encoding or "cp1252", "replace")
        warn(f"{name} is not valid {encoding or 'UTF-8'}. If names look wrong, give --encoding.")
    if text.lstrip("\ufeff \t\r\n").startswith("<"):
        raise InputError(f"{name} is XML, but not KML. Save it as CSV, .xlsx, GeoJSON or KML.")
    try:
        documents = list(_json_documents(text))
        features = [feature for document in documents for feature in _features(document)]
        with np.errstate(invalid="ignore"):
            geometries = [shape(it["geometry"]) if it["geometry"] else None for it in features]
        rows = [_attributes(feature) for feature in features]
    except _BAD_GEOMETRY as error:
        cause = f" ({error})" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(
            f"{name} is not valid GeoJSON{cause}. Give a FeatureCollection of points, or CSV."
        ) from None
    keys = dict.fromkeys(key for row in rows for key in row)
    fields = {key: [_as_text(row.get(key)) for row in rows] for key in keys}
    # GeoJSON is WGS84 unless it says otherwise, or cannot be.
    in_degrees = (np.abs(shapely.get_coordinates(np.array(geometries, object))) <= 180).all()
    return Layer(geometries, fields, geojson_crs(documents[0]) or (_WGS84 if in_degrees else None))


def as_table(
    layer: Layer, request: Request, crs: str | None, warn: Warn
) -> tuple[Header, Iterator[Record]]:
    """Make a row of each feature, numbered from 1. Its point becomes the columns lat and lon.

    `crs` serves a file that declares none. Trips, and features without geometry, go by their
    attributes alone.
    """
    name, fields = request.name, layer.fields
    kept = list(range(len(layer.geometries)))
    is_placed_by_user = request.chosen.keys() - set(request.layout.others)
    if len(request.layout.places) == 1 and any(layer.geometries) and not is_placed_by_user:
        if bare := [at for at in kept if not layer.geometries[at]]:
            raise InputError(f"{name}, feature {bare[0] + 1} has no geometry. Place or remove it.")
        points = {at: point for at in kept if (point := _only_point(layer.geometries[at]))}
        if not points:
            raise InputError(f"{name} has no points, only other shapes. Give one point a feature.")
        if others := [at for at in kept if at not in points]:
            warn(
                f"{name}: features that are not one point are left out, {len(others):,} in all. "
                f"The first is number {others[0] + 1}."
            )
        kept = list(points)
        fields = {
            key: [cells[at] for at in kept]
            for key, cells in fields.items()
            if name_key(key) not in ("lat", "lon")
        }
        fields["lat"], fields["lon"] = _in_degrees([*points.values()], layer.crs or crs, name, warn)
        request = request._replace(chosen={**request.chosen, "lat": "lat", "lon": "lon"})
    search = HeaderSearch(request)
    header = search.match(1, list(fields))
    if header is None:
        raise search.failure()
    return header, ((at + 1, cells) for at, *cells in zip(kept, *fields.values(), strict=True))


def _in_degrees(
    points: list[tuple[float, float]], crs: str | None, name: str, warn: Warn
) -> tuple[list[str], list[str]]:
    """Return the latitudes and the longitudes as cells."""
    xs, ys = [x for x, _ in points], [y for _, y in points]
    try:
        projection = None if crs is None else declared_projection(crs)
    except UsageError as error:
        raise InputError(f"{name} cannot be placed. {error}") from None
    if projection is not None:
        if projection.is_ballpark(xs, ys):
            warn(projection.warning)
        xs, ys = projection.to_lons_lats(xs, ys)
    return list(map(repr, ys)), list(map(repr, xs))


def _json_documents(text: str) -> Iterator[Any]:
    decoder, gap = json.JSONDecoder(), re.compile(r"[\s\ufeff\x1a\x1e]*")
    at = 0
    while (start := gap.match(text, at)) and start.end() < len(text):
        document, at = decoder.raw_decode(text, start.end())
        yield document


def _features(document: Any) -> list[Any]:
    if document["type"] == "FeatureCollection":
        return list(document["features"])
    if document["type"] == "MultiPoint":
        return [
            {"geometry": {"type": "Point", "coordinates": xy}} for xy in document["coordinates"]
        ]
    return [document if document["type"] == "Feature" else {"geometry": document}]


def _attributes(feature: Any) -> dict[str, Any]:
    properties = {_as_text(key): value for key, value in (feature.get("properties") or {}).items()}
    if "id" in feature and "id" not in map(name_key, properties):
        return {"id": feature["id"], **properties}
    return properties


def _only_point(geometry: BaseGeometry | None) -> tuple[float, float] | None:
    if not isinstance(geometry, shapely.Point | shapely.MultiPoint):
        return None
    corners = shapely.get_coordinates(geometry).tolist()
    return (corners[0][0], corners[0][1]) if len(corners) == 1 else None


def _as_text(value: object) -> str:
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    # JSON can spell half of a surrogate pair, which no output could hold.
    return "" if value is None else text.encode(errors="replace").decode()
