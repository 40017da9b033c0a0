"""GeoJSON, WKT and Osmosis `.poly` outlines, each made into one valid area.

Faults are raised as OutlineError, whose text follows the name of the area in a message.
"""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.errors import ShapelyError
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from convroute.errors import UsageError
from convroute.inputs.decoding import Warn
from convroute.inputs.features import declared_projection, geojson_crs

Area = shapely.Polygon | shapely.MultiPolygon

_WKT_START = re.compile(
    r"(?:SRID=(\d+); ?)?(?=(?:(?:MULTI)?(?:POLYGON|LINESTRING|POINT)|GEOMETRYCOLLECTION)"
    r"\s*(?:Z?M?\s*\(|EMPTY))",
    re.IGNORECASE,
)
# GEOS reads nested collections by recursion, and would run out of stack.
_MAX_WKT_COLLECTIONS = 100
# A straight side bends in another system, so it is cut into pieces of this share of its ring.
_PIECE_SHARE = 0.005
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


class OutlineError(Exception):
    """What is wrong with an outline, and the remedy."""


def is_outline(text: str) -> bool:
    """Tell whether `text` is itself GeoJSON or WKT."""
    return text.startswith("{") or _WKT_START.match(text) is not None


def from_text(text: str, warn: Warn) -> Area:
    """Read an outline in any of the three formats of text."""
    stripped = text.strip()  # a .poly file needs its first line, even if blank
    if stripped.startswith("{"):
        try:
            return from_geojson(json.loads(text), warn)
        except (ValueError, RecursionError) as error:
            raise OutlineError(f"is not valid JSON: {error}. Export it again.") from None
    if start := _WKT_START.match(stripped):
        crs = start[1] and f"EPSG:{start[1]}"
        return from_declared([_read_wkt(stripped[start.end() :])], crs, warn)
    if re.search(r"^[ \t]*END[ \t]*$", text, re.IGNORECASE | re.MULTILINE):
        return _from_poly(text)
    raise OutlineError(
        "is not GeoJSON, WKT, .poly, Shapefile, GeoPackage or KML. Save it as one of those."
    )


def from_geojson(document: object, warn: Warn, crs: str | None = None) -> Area:
    """Read a geometry, a Feature or a FeatureCollection, in `crs` unless it declares its own."""
    try:
        with np.errstate(invalid="ignore"):  # NaN is refused later
            geometries = list(_geojson_geometries(document))
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError, OverflowError):
        raise OutlineError(
            "is not valid GeoJSON. Give a Polygon or MultiPolygon, or features that hold them."
        ) from None
    return from_declared(geometries, geojson_crs(document) or crs, warn)


def from_declared(geometries: Iterable[BaseGeometry], crs: str | None, warn: Warn) -> Area:
    """Join polygons that are in the system `crs`, or in WGS84 if that is None."""
    try:
        projection = None if crs is None else declared_projection(crs)
    except UsageError as error:
        raise OutlineError(f"cannot be placed. {error}") from None
    if projection is None:
        return from_geometries(geometries)
    is_ballpark = False

    def converted(ring: shapely.LinearRing) -> list[tuple[float, float]]:
        nonlocal is_ballpark
        line = shapely.LineString(shapely.get_coordinates(ring))
        if not projection.is_in_degrees and 0 < line.length < np.inf:
            line = line.segmentize(line.length * _PIECE_SHARE)
        xs, ys = shapely.get_coordinates(line).T.tolist()
        is_ballpark = is_ballpark or projection.is_ballpark(xs, ys)
        return list(zip(*projection.to_lons_lats(xs, ys), strict=True))

    parts = [part for geometry in geometries for part in _parts(geometry)]
    for index, part in enumerate(parts):
        if isinstance(part, shapely.Polygon):
            shell, *holes = (converted(ring) for ring in _rings(part))
            parts[index] = shapely.Polygon(shell, holes)
    if is_ballpark:
        warn(projection.warning)
    return from_geometries(parts)


def from_geometries(geometries: Iterable[BaseGeometry]) -> Area:
    """Join polygons into one area. Points beside them are labels, and are passed over."""
    parts = [part for geometry in geometries for part in _parts(geometry)]
    if any(isinstance(part, shapely.LineString) for part in parts):
        raise OutlineError("holds a line, which has no inside. Give only polygons.")
    return _as_area(
        shapely.union_all([_repair(part) for part in parts if isinstance(part, shapely.Polygon)])
    )


def _geojson_geometries(node: object) -> Iterator[BaseGeometry]:
    if not isinstance(node, Mapping):
        raise TypeError(node)
    if node["type"] in _MEMBERS:
        for member in node[_MEMBERS[node["type"]]]:
            yield from _geojson_geometries(member)
    elif node["type"] != "Feature":
        yield shape(dict(node))
    elif node["geometry"] is not None:
        yield from _geojson_geometries(node["geometry"])


def _read_wkt(text: str) -> BaseGeometry:
    if text.upper().count("GEOMETRYCOLLECTION") > _MAX_WKT_COLLECTIONS:
        raise OutlineError("holds too many collections. Save it as one MULTIPOLYGON.")
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            return shapely.from_wkt(text)
    except (ShapelyError, ValueError, NotImplementedError) as error:
        cause = " ".join(str(error).split())[:100]
        raise OutlineError(f"is not valid WKT ({cause}). Export it again.") from None


def _from_poly(text: str) -> Area:
    area: BaseGeometry = shapely.Polygon()
    # Sections apply in order, so an island may lie inside a hole.
    for is_hole, sections in groupby(_poly_sections(text), key=lambda section: section[0]):
        rings = shapely.union_all([_fill(ring) for _, ring in sections])
        area = area.difference(rings) if is_hole else area.union(rings)
    return _as_area(area)


def _poly_sections(text: str) -> Iterator[tuple[bool, list[tuple[float, float]]]]:
    """Yield whether each section is a hole, and its ring."""
    ring: list[tuple[float, float]] | None = None
    is_hole = False
    for number, line in enumerate(text.split("\n")[1:], start=2):  # line 1 is a title
        words = line.upper().split()
        if not words:
            continue
        if ring is None:
            if words == ["END"]:
                return
            ring, is_hole = [], words[0].startswith("!")
        elif words == ["END"]:
            if len(ring) < 3:
                raise OutlineError(f"has a ring of under 3 points at line {number}. Remove it.")
            yield is_hole, ring
            ring = None
        else:
            try:
                lon, lat = map(float, words)
            except ValueError:
                raise OutlineError(
                    f"has {line.strip()[:40]!r} on line {number}. Give LON LAT or END there."
                ) from None
            ring.append((lon, lat))
    raise OutlineError("stops before its last END, so it may be cut short. Copy it again.")


def _parts(geometry: BaseGeometry) -> Iterator[BaseGeometry]:
    if isinstance(geometry, BaseMultipartGeometry):
        for member in geometry.geoms:
            yield from _parts(member)
    elif not geometry.is_empty:
        yield geometry


def _rings(polygon: shapely.Polygon) -> list[shapely.LinearRing]:
    return [ring for ring in (polygon.exterior, *polygon.interiors) if not ring.is_empty]


def _repair(polygon: shapely.Polygon) -> BaseGeometry:
    # Ring by ring, or a hole that strays outside its shell would become area.
    shell, *holes = (_fill(shapely.get_coordinates(ring)) for ring in _rings(polygon))
    return shell.difference(shapely.union_all(holes)) if holes else shell


def _fill(ring: ArrayLike) -> BaseGeometry:
    """Return the inside of a ring, which may cross itself."""
    corners = np.asarray(ring, dtype=float)
    on_earth = (np.abs(corners) <= (180, 90)).all(axis=1)
    if not on_earth.all():
        x, y = corners[on_earth.argmin()]
        raise OutlineError(
            f"has the point {x:.10g} {y:.10g}, which is not longitude and latitude in degrees. "
            "Save it in WGS84 (EPSG:4326), longitude first, or with its system declared."
        )
    return _polygons_in(shapely.make_valid(shapely.Polygon(corners)))


def _polygons_in(geometry: BaseGeometry) -> Area:
    polygons = [part for part in _parts(geometry) if isinstance(part, shapely.Polygon)]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _as_area(geometry: BaseGeometry) -> Area:
    area = _polygons_in(geometry)
    if area.is_empty:
        raise OutlineError("encloses nothing. Give a polygon with an inside.")
    return area
