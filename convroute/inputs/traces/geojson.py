"""Traces from GeoJSON: a line to a trace, or points gathered as the rows of a list are."""

from collections.abc import Iterator, Mapping
from itertools import chain, groupby, islice
from typing import TYPE_CHECKING, Any

from convroute.errors import InputError, UsageError
from convroute.inputs.decoding import Warn
from convroute.inputs.layouts import name_key
from convroute.inputs.traces.drafts import Draft, FixRow, NamedTrace, gathered
from convroute.inputs.traces.json_stream import Feature
from convroute.inputs.traces.layout import TRACES, trip_name
from convroute.sphere import Position

if TYPE_CHECKING:
    from convroute.places.projection import Projection

_TIMES_KEYS = ("coordtimes", "times", "timestamps", "time", "timestamp")
_POINTS_PER_BATCH = 1024
_MALFORMED = (TypeError, ValueError, LookupError, OverflowError)


def traces_in_geojson(
    features: Iterator[Feature], crs: str | None, columns: Mapping[str, str], warn: Warn
) -> Iterator[NamedTrace]:
    """Points beside lines are taken for landmarks, and passed over once a line has been read."""
    reader, has_lines = _Features(crs, columns), False
    for is_point, group in groupby(features, _is_point):
        if not is_point:
            has_lines = True
            yield from map(reader.line, group)
        elif not has_lines:
            yield from gathered(_batches(map(reader.fix, group)), False, None, warn)


def projection_of(crs: str | None) -> "Projection | None":
    if crs is None:
        return None
    from convroute.inputs.features import declared_projection

    return declared_projection(crs)


def add_line(
    draft: Draft, geometry: Any, properties: Mapping[str, Any], projection: "Projection | None"
) -> None:
    """Raises UsageError. Times are a list among the properties, or each vertex's fourth number."""
    try:
        kind, vertices, times = geometry["type"], geometry["coordinates"], _times(properties)
        if kind == "MultiLineString":
            vertices = list(chain.from_iterable(vertices))
            if times and isinstance(times[0], list):
                times = list(chain.from_iterable(times))
        elif kind not in ("LineString", "MultiPoint"):
            raise UsageError(f"A {kind!s:.40} is no trace. Give a LineString.")
        if times and len(times) != len(vertices):
            raise UsageError(f"There are {len(times):,} times for {len(vertices):,} fixes.")
        for number, vertex in enumerate(vertices):
            time = times[number] if times else vertex[3] if len(vertex) > 3 else None
            draft.add(_position(vertex, projection), _text(time))
    except UsageError:
        raise
    except _MALFORMED:
        raise UsageError("It has no line of [lon, lat] pairs.") from None


class _Features:
    def __init__(self, crs: str | None, columns: Mapping[str, str]) -> None:
        self._crs = crs
        self._roles = {"name": "name"} | TRACES.roles
        self._roles = {key: role for key, role in self._roles.items() if role not in columns}
        self._roles |= {name_key(name): role for role, name in columns.items()}
        self._projections: dict[str, Projection | None] = {}
        self._role_of: dict[str, str | None] = {}

    def line(self, feature: Feature) -> NamedTrace:
        told = self._told(feature)
        draft = Draft(told.get("trip") or told.get("id") or told.get("name") or "")
        try:
            add_line(draft, feature.geometry, feature.properties, self._projection(feature))
        except UsageError as error:
            draft.fail(f"Feature {feature.number}: {error}")
        return draft.finished()

    def fix(self, feature: Feature) -> FixRow:
        told, projection = self._told(feature), self._projection(feature)
        trip, given_id = trip_name(told.get("vehicle"), told.get("trip")), told.get("id", "")
        try:
            position = _position(feature.geometry["coordinates"], projection)
        except _MALFORMED:
            return FixRow(trip, given_id, None, "", f"Feature {feature.number} has no [lon, lat].")
        return FixRow(trip, given_id, position, told.get("time", ""))

    def _told(self, feature: Feature) -> dict[str, str]:
        """The properties that have a role, by role."""
        told = {} if feature.id is None else {"id": _text(feature.id)}
        for key, value in feature.properties.items():
            if key not in self._role_of:
                self._role_of[key] = self._roles.get(name_key(key))
            if (role := self._role_of[key]) and not isinstance(value, list | dict):
                told[role] = _text(value)
        return told

    def _projection(self, feature: Feature) -> "Projection | None":
        key = str(feature.crs)
        if key not in self._projections:
            crs = self._crs
            if feature.crs:
                from convroute.inputs.features import geojson_crs

                crs = geojson_crs({"crs": feature.crs})
            try:
                self._projections[key] = projection_of(crs)
            except UsageError as error:
                raise InputError(f"The traces cannot be placed. {error}") from None
        return self._projections[key]


def _is_point(feature: Feature) -> bool:
    return isinstance(feature.geometry, dict) and feature.geometry.get("type") == "Point"


def _batches(rows: Iterator[FixRow]) -> Iterator[list[FixRow]]:
    return iter(lambda: list(islice(rows, _POINTS_PER_BATCH)), [])


def _times(properties: Mapping[str, Any]) -> list[Any]:
    nested = properties.get("coordinateProperties")
    for key, value in chain(properties.items(), nested.items() if isinstance(nested, dict) else ()):
        if isinstance(value, list) and name_key(key) in _TIMES_KEYS:
            return value
    return []


def _position(vertex: Any, projection: "Projection | None") -> Position:
    if not isinstance(vertex, list):
        raise TypeError
    x, y = float(vertex[0]), float(vertex[1])
    return projection.to_lat_lon(x, y) if projection else (y, x)


def _text(value: object) -> str:
    # JSON can spell half of a surrogate pair, which no output could hold.
    return "" if value is None else str(value).encode(errors="replace").decode()
