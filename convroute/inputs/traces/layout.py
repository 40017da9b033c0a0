"""The roles that the columns of a list of fixes, or the properties of a feature, can have."""

import re

from convroute.inputs.layouts import name_key, point_layout


def _with_ids(words: str) -> tuple[str, ...]:
    return tuple(word + end for word in words.split() for end in ("", "id", "no", "number", "fid"))


_CLOCKS = "time timestamp datetime ts t epoch unix unixtime utc recordedat zeit zeitstempel hora"
_POINTS = point_layout(
    "lat,lon and optionally time and trip",
    time=tuple(
        before + word + after
        for word in _CLOCKS.split()
        for before in ("", "gps", "fix", "utc", "local", "unix")
        for after in ("", "s", "sec", "seconds", "ms", "millis", "utc", "local", "iso")
    ),
    date=("date", "datum", "gpsdate", "utcdate"),
    trip=_with_ids("trip trace track trajectory traj journey ride"),
    vehicle=_with_ids("vehicle device car taxi truck"),
    id=("id",),
)
_LINE_NAMES = ("polyline", "linestring", "line", "path", "geometry", "geom", "wkt")
# With "line" or "path" beside lat and lon, the two win: it may be a bus line.
TRACES = _POINTS._replace(roles=_POINTS.roles | dict.fromkeys(_LINE_NAMES, "geometry"))


def unit_s(time_column: str) -> float | None:
    """The unit of times that are plain numbers, if the column's name gives it."""
    return 0.001 if re.search("(?:ms|millis)$", name_key(time_column)) else None


def trip_name(vehicle: str | None, trip: str | None) -> str | None:
    """Trips may be numbered for each vehicle, so it takes both to tell them apart."""
    given = [" ".join(name.split()) for name in (vehicle, trip) if name is not None]
    return "/".join(given) if given else None
