"""The place in a `geo:` URI or a pasted map link. Nothing is ever fetched."""

import re
import string
from urllib.parse import SplitResult, parse_qsl, unquote, unquote_plus, urlsplit

from convroute.errors import UsageError
from convroute.places.spellings import Pair, parse_coordinates, unwrap

_DEGREES = r"([+-]?\d+(?:\.\d+)?)"
_GEO = re.compile(
    rf"geo: ?{_DEGREES}, ?{_DEGREES}(?:,[+-]?[\d.]+)?(;[^?]*)?(?:\?(.*))?", re.IGNORECASE
)
_OSM_HOST = re.compile(r"(?:.+\.)?(?:openstreetmap|osm)\.org")
_OSM_NODE = re.compile(r"/node/(-?\d+)(?:/|$)")
_OSM_SHORT = re.compile(r"/go/([A-Za-z0-9_~@]{1,12})[-=]*")
_OSM_VIEW = re.compile(rf"map=[\d.]+/{_DEGREES}/{_DEGREES}")
_GOOGLE_HOST = re.compile(r"(?:.+\.)?google\.[a-z]{2,3}(?:\.[a-z]{2})?")
_GOOGLE_PIN = re.compile(rf"!3d{_DEGREES}!4d{_DEGREES}")
_GOOGLE_SEARCH = re.compile(r"/(?:place|search)/([^/@]+)")
_GOOGLE_VIEW = re.compile(rf"@{_DEGREES},{_DEGREES}")
_SHORT_LINK_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "_~"


def parse_link(text: str) -> Pair | str:
    """Return (lat, lon), its range unchecked, or the digits of an OSM node id."""
    if text[:4].lower() == "geo:":
        return _geo_uri(text)
    try:
        url = urlsplit(text if text.lower().startswith("http") else f"//{text}")
        host = url.hostname or ""
    except ValueError:
        raise UsageError("The link is malformed. Copy it again, or give LAT,LON.") from None
    if _OSM_HOST.fullmatch(host):
        target = _openstreetmap(url)
    elif _GOOGLE_HOST.fullmatch(host):
        target = _google(url)
    elif host.endswith("goo.gl") or host == "share.google":
        raise UsageError(
            "A shortened Google link holds no coordinates, and links are never fetched. "
            "Open it in a browser and paste the full address."
        )
    else:
        raise UsageError(
            f"Links to {host[:60]!r} are not understood. "
            "Paste a link to openstreetmap.org or Google Maps, or give LAT,LON."
        )
    if target is None:
        raise UsageError(
            "The link holds no coordinates, and links are never fetched. "
            "Right-click the spot on the map to get its LAT,LON."
        )
    return target


def _geo_uri(text: str) -> Pair:
    match = _GEO.fullmatch(text)
    if match is None:
        raise UsageError(f"{text[:60]!r} is not a geo: URI. Write it as geo:41.15,-8.61.")
    parameters = dict(parse_qsl((match[3] or "").lower(), separator=";"))
    if parameters.get("crs", "wgs84") != "wgs84":
        raise UsageError("The geo: URI is not in WGS84. Give X,Y with --crs instead.")
    centre = float(match[1]), float(match[2])
    # Android puts the pin in q, and 0,0 in the place of the centre.
    search = dict(parse_qsl(match[4] or "")).get("q")
    if pin := _pair_in(search):
        return pin
    if search and centre == (0, 0):
        raise UsageError("The geo: URI holds a search but no coordinates. Give the name by itself.")
    return centre


def _openstreetmap(url: SplitResult) -> Pair | str | None:
    query = dict(parse_qsl(url.query))
    if "route" in query:
        raise _directions_error()
    for lat_key, lon_key in (("mlat", "mlon"), ("lat", "lon")):
        if point := _pair_in(f"{query.get(lat_key)};{query.get(lon_key)}"):
            return point
    if node := _OSM_NODE.search(url.path):
        return node[1]
    if short := _OSM_SHORT.fullmatch(unquote(url.path)):
        return _decode_short_link(short[1])
    return _pair_in(query.get("query")) or _last_pair(_OSM_VIEW, unquote(url.fragment))


def _decode_short_link(code: str) -> Pair:
    """Return the corner of the quadtree cell whose bits alternate between east and north."""
    bits = "".join(f"{_SHORT_LINK_DIGITS.index(digit):06b}" for digit in code.replace("@", "~"))
    cells_per_side = 1 << (len(bits) // 2)
    east, north = int(bits[0::2], 2) / cells_per_side, int(bits[1::2], 2) / cells_per_side
    return round(north * 180 - 90, 7), round(east * 360 - 180, 7)


def _google(url: SplitResult) -> Pair | None:
    query = dict(parse_qsl(url.query))
    if "/dir/" in url.path or "daddr" in query:
        # With no start, directions name just one place.
        goal = _pair_in(query.get("destination") or query.get("daddr"))
        if goal is None or "origin" in query or "saddr" in query:
            raise _directions_error()
        return goal
    search = _GOOGLE_SEARCH.search(url.path)
    # A link lists the places looked at before the one that is open, so the last pin counts.
    return (
        _last_pair(_GOOGLE_PIN, unquote(f"{url.path}?{url.query}"))
        or _pair_in(query.get("q") or query.get("query"))
        or _pair_in(unquote_plus(search[1]) if search else None)
        or _last_pair(_GOOGLE_VIEW, unquote(url.path))
        or _pair_in(query.get("ll") or query.get("center") or query.get("viewpoint"))
    )


def _directions_error() -> UsageError:
    return UsageError("The link is to directions, not to one place. Paste a link to each end.")


def _last_pair(pattern: re.Pattern[str], text: str) -> Pair | None:
    pairs = pattern.findall(text)
    return (float(pairs[-1][0]), float(pairs[-1][1])) if pairs else None


def _pair_in(search: str | None) -> Pair | None:
    """Read the text of a search box, which may be `loc:LAT,LON (label)` or a name."""
    if not search:
        return None
    try:
        return parse_coordinates(unwrap(unwrap(search).removeprefix("loc:").partition("(")[0]))
    except UsageError:
        return None
