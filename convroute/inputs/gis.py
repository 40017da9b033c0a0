"""Shapefiles, GeoPackages and KML, read by GDAL through pyogrio.

GDAL takes some paths for web addresses, and some files for orders to open others. So it never
sees a user's path: it gets a copy under a name of ours, of content whose format we have told.
"""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Literal, NamedTuple
from xml.etree import ElementTree

from convroute.errors import InputError
from convroute.extras import import_extra
from convroute.inputs.decoding import Warn, detect_encoding
from convroute.limits import MAX_AREA_BYTES

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

Format = Literal["Shapefile", "GeoPackage", "KML"]

_SHAPEFILE_SIGNATURE = b"\0\0\x27\x0a"
_SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
# GDAL adds these to every placemark. They say how to draw it.
_KML_DRAWING_FIELDS = ("altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon")


class Layer(NamedTuple):
    """The features of a file."""

    geometries: "Sequence[BaseGeometry | None]"
    fields: dict[str, list[str]]  # each attribute's name, and its text for each feature
    crs: str | None  # None if the file declares none


def format_of(content: bytes) -> Format | None:
    """Tell the format by the content, also inside a zip file."""
    if content.startswith(_SHAPEFILE_SIGNATURE):
        return "Shapefile"
    if content.startswith(b"SQLite format 3\0"):
        return "GeoPackage"
    if content.startswith(b"PK"):
        return (
            "Shapefile" if _zipped(content, ".shp") else "KML" if _zipped(content, ".kml") else None
        )
    head = content[:4096].decode(detect_encoding(content[:4]) or "latin-1", "replace")
    return "KML" if re.match(r"\ufeff?\s*(?=<).*<(?:\w+:)?kml\b", head, re.DOTALL) else None


def read_layer(
    kind: Format, content: bytes, source: str, shape: str, warn: Warn, encoding: str | None = None
) -> Layer:
    """Read the first layer that can hold a `shape`, "Point" or "Polygon".

    `content` is that of the file `source`, beside which a Shapefile has its other parts.
    """
    pyogrio = import_extra("pyogrio", "gis", f"Reading the {kind} file {source}")
    import shapely

    faults = (OSError, ValueError, RuntimeError, SyntaxError, LookupError, EOFError)
    with (
        TemporaryDirectory(prefix="convroute-") as folder,
        warnings.catch_warnings(action="ignore"),
    ):
        try:
            files = _files(kind, content, source, warn)
            for suffix, part in files.items():
                Path(folder, f"layer{suffix}").write_bytes(part)
            path = Path(folder, f"layer{next(iter(files))}")
            layers = pyogrio.list_layers(path).tolist()
            fitting = [name for name, held in layers if held and shape in held]
            fitting += [name for name, held in layers if held in ("Unknown", "GeometryCollection")]
            meta, _, shapes, columns = pyogrio.raw.read(
                path,
                layer=fitting[0] if fitting else 0,
                encoding=encoding if kind == "Shapefile" else None,
                force_2d=True,
                datetime_as_string=True,
            )
            count = len(columns[0]) if columns else 0
            geometries = [None] * count if shapes is None else list(shapely.from_wkb(shapes))
        except (*faults, zipfile.BadZipFile, zlib.error, shapely.errors.ShapelyError) as error:
            cause = " ".join(str(error).replace(folder, "").split())
            raise InputError(
                f"{source} cannot be read as {kind} ({cause:.150}). Export it again."
            ) from None
    if len(fitting) > 1:
        warn(
            f"{source} has {len(fitting)} layers that fit, and only {fitting[0]!r} is read. "
            "To use another, save it in a file of its own."
        )
    fields = {
        name: [_as_text(value) for value in column.tolist()]
        for name, column in zip(meta["fields"], columns, strict=True)
    }
    if kind == "KML":
        fields = {k: v for k, v in fields.items() if any(v) and k not in _KML_DRAWING_FIELDS}
    is_declared = meta["crs"] and "Undefined" not in meta["crs"][:40]  # GeoPackage's placeholders
    return Layer(geometries, fields, meta["crs"] if is_declared else None)


def _files(kind: Format, content: bytes, source: str, warn: Warn) -> dict[str, bytes]:
    """Return the content of each file that GDAL needs, by suffix, the main one first."""
    if kind == "GeoPackage":
        # While a GIS has the file open, its latest edits are in the write-ahead log.
        return {".gpkg": content} | _beside(source, {".gpkg-wal": f"{Path(source).name}-wal"})
    if content.startswith(b"PK"):
        files = _unzip(content, ".kml" if kind == "KML" else ".shp", source, warn)
    elif kind == "KML":
        files = {".kml": content}
    else:
        names = {suffix: Path(source).stem + suffix for suffix in _SHAPEFILE_SIDECARS}
        files = {".shp": content} | _beside(source, names)
    if kind == "KML":
        return {".kml": _placemarks(files[".kml"])}
    if not files[".shp"].startswith(_SHAPEFILE_SIGNATURE):
        raise ValueError("the .shp file is of another format")
    if ".shx" not in files:
        raise InputError(
            f"{source} has no .shx file. Keep a Shapefile's .shp, .shx, .dbf and .prj together."
        )
    if ".prj" not in files:
        warn(f"{source} has no .prj file, so its coordinate system is not declared.")
    return files


def _beside(source: str, names: dict[str, str]) -> dict[str, bytes]:
    """Read those of the files `names` that lie beside `source`, with a suffix in either case."""
    files = {}
    for suffix, name in names.items():
        path = Path(source).with_name(name)
        for spelling in (path, path.with_suffix(path.suffix.upper())):
            if source != "-" and suffix not in files and spelling.is_file():
                files[suffix] = spelling.read_bytes()
    return files


def _zipped(content: bytes, suffix: str) -> list[str]:
    try:
        names = zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return []
    return [name for name in names if name.lower().endswith(suffix) and "__MACOSX" not in name]


def _unzip(content: bytes, suffix: str, source: str, warn: Warn) -> dict[str, bytes]:
    main, *others = _zipped(content, suffix)
    if others:
        warn(f"{source} holds {len(others) + 1} {suffix} files, and only {main!r} is read.")
    archive = zipfile.ZipFile(io.BytesIO(content))
    members = {member.filename.lower(): member for member in archive.infolist()}
    files = {}
    for part in (suffix, *_SHAPEFILE_SIDECARS):
        if member := members.get(str(PurePosixPath(main.lower()).with_suffix(part))):
            if member.file_size > MAX_AREA_BYTES:
                raise InputError(f"{source} unpacks to over {MAX_AREA_BYTES // 10**6} MB. Cut it.")
            files[part] = archive.read(member)
    return files


def _placemarks(content: bytes) -> bytes:
    """Keep only the placemarks of a KML file. They make one layer, with no link to follow."""
    encoding = detect_encoding(content[:4])
    text = content.decode(encoding).lstrip("\ufeff").lstrip() if encoding else content.lstrip()
    source = ElementTree.fromstring(text)
    for element in source.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {"name": element.attrib["name"]} if "name" in element.attrib else {}
    root = ElementTree.Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = ElementTree.SubElement(root, "Document")
    shapes = ("name", "description", "Point", "LineString", "Polygon", "MultiGeometry")
    for original in source.iter("Placemark"):
        placemark = ElementTree.SubElement(document, "Placemark")
        placemark.extend(child for child in original if child.tag in shapes)
        attributes = ElementTree.SubElement(placemark, "ExtendedData")
        for datum in (*original.iter("Data"), *original.iter("SimpleData")):
            copy = ElementTree.SubElement(attributes, "Data", datum.attrib)
            ElementTree.SubElement(copy, "value").text = datum.findtext("value", datum.text)
    if len(document) == 0:
        raise ValueError("it has no placemarks, and network links are never fetched")
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _as_text(value: Any) -> str:
    if value is None or value != value:  # GDAL gives a missing number as NaN
        return ""
    # One missing value turns a column of whole numbers into floats.
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)
