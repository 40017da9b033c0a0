"""From a URL, or a URL and a JSON body, to a Request. Only RefusalError is ever raised."""

import math
import re
from collections.abc import Callable
from typing import Any

import orjson

from convroute.server.osrm import values
from convroute.server.osrm.request import Request
from convroute.server.osrm.values import BOOLEAN, DECIMAL, WHOLE, Kind, either, one_of
from convroute.server.refusal import RefusalError, quoted

ANNOTATIONS = ("duration", "distance", "speed", "weight", "nodes", "datasources")

_INDICES = values.list_of(WHOLE)
_INDICES_OR_ALL = Kind(
    f"all, or {_INDICES.described}",
    lambda text: () if text == "all" else _INDICES.from_text(text),
    _INDICES.from_json,
)
_UNLIMITED = one_of("unlimited")._replace(described="unlimited")
_MEASURES = values.set_of(one_of("duration", "distance"))
_MEASURES_OR_ALL = either(BOOLEAN, _MEASURES, lambda on: frozenset(ANNOTATIONS[:2] if on else ()))

KIND_OF_ROUTE = {"exclude": values.set_of(values.NAME), "max_entries": WHOLE, "levels": WHOLE}
_GENERAL = {
    **KIND_OF_ROUTE,
    "bearings": values.by_coordinate(values.BEARING),
    "radiuses": values.by_coordinate(either(_UNLIMITED, DECIMAL, lambda _: math.inf)),
    "approaches": values.by_coordinate(one_of("curb", "opposite", "unrestricted")),
    "hints": values.by_coordinate(values.TEXT),
    "generate_hints": BOOLEAN,
    "skip_waypoints": BOOLEAN,
    "snapping": one_of("default", "any"),
}
_FOR_ROUTES = {
    **_GENERAL,
    "steps": BOOLEAN,
    "geometries": one_of("polyline", "polyline6", "geojson"),
    "overview": one_of("simplified", "full", "by_legs", "false"),
    "annotations": either(
        BOOLEAN,
        values.set_of(one_of(*ANNOTATIONS)),
        lambda on: frozenset(ANNOTATIONS if on else ()),
    ),
    "waypoints": _INDICES,
}
OPTIONS = {
    "route": {
        **_FOR_ROUTES,
        "alternatives": either(BOOLEAN, WHOLE, int),
        "continue_straight": either(
            BOOLEAN, one_of("default")._replace(described="default"), lambda on: str(on).lower()
        ),
    },
    "nearest": {**_GENERAL, "number": WHOLE},
    "table": {
        **_GENERAL,
        "sources": _INDICES_OR_ALL,
        "destinations": _INDICES_OR_ALL,
        "annotations": _MEASURES._replace(from_json=_MEASURES_OR_ALL.from_json),
        "fallback_speed": DECIMAL,
        "fallback_coordinate": one_of("input", "snapped"),
        "scale_factor": DECIMAL,
    },
    "trip": {
        **_FOR_ROUTES,
        "roundtrip": BOOLEAN,
        "source": one_of("any", "first"),
        "destination": one_of("any", "last"),
    },
    "match": {
        **_FOR_ROUTES,
        "timestamps": _INDICES,
        "gaps": one_of("split", "ignore"),
        "tidy": BOOLEAN,
    },
}

_PREFIX = r"/([\w.~:-]+)/v([0-9]{1,9})/([\w.~:-]+)"
_IS_GET_PATH = re.compile(_PREFIX + r"/([\w?-~=,;:&().-]+)", re.ASCII).fullmatch
_IS_POST_PATH = re.compile(_PREFIX + "/?", re.ASCII).fullmatch
# A polyline may hold a question mark, and its brackets tell that from the start of the options.
_PARTS = re.compile(r"(polyline6?\([^)]*\)|[^?]*?)(\.json|\.flatbuffers)?(?:\?(.*))?").fullmatch


def from_url(url: str) -> Request:
    """`url` is the path and the query, with percent escapes decoded."""
    path = _IS_GET_PATH(url)
    if not path:
        raise RefusalError(
            "InvalidUrl",
            f"Cannot read the URL {quoted(url)}. Give /route/v1/driving/LON,LAT;LON,LAT, or the "
            f"same for another of {', '.join(OPTIONS)}.",
        )
    request = _begun(path)
    parts = _PARTS(path[4])
    assert parts, "it matches any line"
    coordinates, suffix, query = parts.groups()
    _check_format(suffix[1:] if suffix else "json")
    request.coordinates = read("coordinates", values.COORDINATES, coordinates)
    options = OPTIONS[request.service]
    for option in () if query is None else query.split("&"):
        name, equals, text = option.partition("=")
        if not equals or name not in options:
            raise unknown_option(option if name in options else name, options)
        setattr(request, name, read(name, options[name], text))
    return request


def from_body(url: str, body: bytes) -> Request:
    path = _IS_POST_PATH(url)
    if not path:
        raise RefusalError(
            "InvalidUrl",
            f"Cannot POST to {quoted(url)}. Give a URL such as /route/v1/driving, and put the "
            "coordinates and the options in the body.",
        )
    request = _begun(path)
    try:
        members = orjson.loads(body)
    except orjson.JSONDecodeError as error:
        raise RefusalError("InvalidQuery", f"The body is not JSON: {error}.") from None
    if not isinstance(members, dict) or "coordinates" not in members:
        raise RefusalError("InvalidQuery", "The body must be an object that has `coordinates`.")
    _check_format(members.pop("format", "json"))
    options = {**OPTIONS[request.service], "coordinates": values.COORDINATES}
    for name in options.keys() & members.keys():
        kind = options[name]
        setattr(request, name, _read(name, kind, kind.from_json, members[name]))
    request.ignored = [name for name in members if name not in options]
    return request


def read(name: str, kind: Kind, text: str) -> Any:
    """The value of an option in a URL."""
    return _read(name, kind, kind.from_text, text)


def unknown_option(option: str, known: dict[str, Kind]) -> RefusalError:
    return RefusalError(
        "InvalidQuery",
        f"Cannot read the option {quoted(option)}. Give NAME=VALUE, for any of {', '.join(known)}.",
    )


def _read(name: str, kind: Kind, reader: Callable[[Any], Any], value: object) -> Any:
    try:
        return reader(value)
    except ValueError:
        shown = quoted(value) if isinstance(value, str | int | float) else "what was given"
        raise RefusalError(
            "InvalidQuery", f"{name} cannot be {shown}. Give {kind.described}."
        ) from None


def _begun(path: re.Match[str]) -> Request:
    service, version, profile = path[1], path[2], path[3]
    if service == "tile":
        raise RefusalError(
            "NotImplemented", "The tile service is not supported. See the page at /."
        )
    if service not in OPTIONS:
        raise RefusalError(
            "InvalidService",
            f"There is no service {quoted(service)}. Choose from {', '.join(OPTIONS)}.",
        )
    if int(version) != 1:
        raise RefusalError("InvalidVersion", f"There is no version {version}. Give v1.")
    return Request(service, profile)


def _check_format(name: object) -> None:
    if name == "flatbuffers":
        raise RefusalError(
            "NotImplemented", "The format flatbuffers is not supported. Ask for json."
        )
    if name != "json":
        raise RefusalError("InvalidQuery", "The only format is json.")
