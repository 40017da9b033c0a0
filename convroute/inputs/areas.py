"""An area to clip to or to avoid: a file, a box, or a geometry from Python."""

import os
import re
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry

from convroute.errors import InputError, UsageError
from convroute.inputs import gis, outlines
from convroute.inputs.decoding import Warn, detect_encoding
from convroute.inputs.outlines import Area, OutlineError
from convroute.limits import MAX_AREA_BYTES
from convroute.places.angles import parse_number
from convroute.places.spellings import unwrap

_BOX_TEXT = re.compile(r"(?:[-+\d.,; e]|nan|inf)*", re.IGNORECASE)
_BOX_REMEDY = "Give WEST,SOUTH,EAST,NORTH in degrees, such as -8.7,41.1,-8.5,41.2."
_BLOCK_BYTES = 1 << 20
# A box crosses longitude 180 only if both sides lie this far from Greenwich. Otherwise its
# sides were more likely swapped.
_PACIFIC_LON = 90


def read_area(area: str | os.PathLike[str] | object, warn: Warn = warnings.warn) -> Area:
    """Return a valid polygon or multipolygon in (lon, lat). `warn` hears of any guess.

    Raises InputError for a bad file, and UsageError for anything else that is no area.
    """
    if isinstance(area, os.PathLike) or (isinstance(area, str) and _names_file(area)):
        return _from_file(Path(area), warn)
    try:
        return _from_value(area, warn)
    except OutlineError as error:
        raise UsageError(f"The area {error}") from None
    except (ShapelyError, RecursionError):
        raise UsageError("The area is too tangled to repair. Simplify it.") from None


def _names_file(text: str) -> bool:
    if outlines.is_outline(text.strip()) or _BOX_TEXT.fullmatch(unwrap(text)):
        return os.path.isfile(text)  # noqa: PTH113 - Path.is_file raises on a long text
    return True


def _from_value(area: object, warn: Warn) -> Area:
    if isinstance(area, str):
        text = area.strip()
        return outlines.from_text(text, warn) if outlines.is_outline(text) else _box_from_text(text)
    if isinstance(area, BaseGeometry):
        return outlines.from_geometries([area])
    document = getattr(area, "__geo_interface__", area)
    if isinstance(document, Mapping):
        crs = getattr(area, "crs", None)  # a GeoDataFrame keeps it out of its GeoJSON
        return outlines.from_geojson(document, warn, str(crs) if crs else None)
    if isinstance(area, Iterable) and not isinstance(area, bytes):
        return _box(area)
    raise UsageError(
        f"An area cannot be of type {type(area).__name__}. "
        "Give a file, (west, south, east, north) or a polygon."
    )


def _from_file(path: Path, warn: Warn) -> Area:
    content = bytearray()
    try:
        with path.open("rb") as file:
            while len(content) <= MAX_AREA_BYTES and (block := file.read(_BLOCK_BYTES)):
                content += block
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot read the area {path}: {getattr(error, 'strerror', None) or error}. "
            "Give a file of polygons, such as GeoJSON, or WEST,SOUTH,EAST,NORTH."
        ) from None
    if len(content) > MAX_AREA_BYTES:
        raise InputError(f"{path} is over {MAX_AREA_BYTES // 10**6} MB. Simplify the outline.")
    try:
        if kind := gis.format_of(whole := bytes(content)):
            layer = gis.read_layer(kind, whole, str(path), "Polygon", warn)
            return outlines.from_declared(filter(None, layer.geometries), layer.crs, warn)
        # Only names can be in a legacy code page, and names are not used.
        text = whole.decode(detect_encoding(whole[:4]) or "utf-8", "replace")
        text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        return outlines.from_text(text, warn)
    except OutlineError as error:
        raise InputError(f"{path} {error}") from None
    except (ShapelyError, RecursionError):
        raise InputError(f"{path} is too tangled to repair. Simplify it.") from None


def _box_from_text(text: str) -> Area:
    text = unwrap(text)
    # Where semicolons or spaces part the numbers, commas are decimal marks.
    for separator in (";", ",", ", ", " "):
        sides = [parse_number(side.strip()) for side in text.split(separator)]
        if len(sides) == 4 and None not in sides:
            return _box(sides)
    raise UsageError(f"The box {text[:60]!r} is not four numbers. {_BOX_REMEDY}")


def _box(sides: Iterable[Any]) -> Area:
    try:
        west, south, east, north = map(float, sides)
    except (TypeError, ValueError, OverflowError):
        raise UsageError(f"The box is not four numbers. {_BOX_REMEDY}") from None
    box = f"The box {west:.10g},{south:.10g},{east:.10g},{north:.10g}"
    if not (abs(west) <= 180 and abs(east) <= 180 and abs(south) <= 90 and abs(north) <= 90):
        raise UsageError(f"{box} is outside longitude ±180 or latitude ±90. {_BOX_REMEDY}")
    if south > north:
        raise UsageError(f"{box} has SOUTH greater than NORTH. {_BOX_REMEDY}")
    if south == north or west == east or (west, east) == (180, -180):
        raise UsageError(f"{box} encloses nothing. {_BOX_REMEDY}")
    if west < east:
        return shapely.box(west, south, east, north)
    if west < _PACIFIC_LON or east > -_PACIFIC_LON:
        raise UsageError(f"{box} has WEST greater than EAST. {_BOX_REMEDY}")
    return outlines.from_geometries(
        [shapely.box(west, south, 180, north), shapely.box(-180, south, east, north)]
    )
