"""The place in a `geo:` URI or a pasted map link. Nothing is ever fetched."""

import re
from urllib.parse import parse_qsl, urlsplit

from convroute.errors import UsageError
from convroute.places import map_sites
from convroute.places.map_sites import Link, Shown
from convroute.places.readings import Reading
from convroute.places.spellings import parse_spelling, unwrap

_GEO = re.compile(
    r"geo: ?([+-]?\d+(?:\.\d+)?), ?([+-]?\d+(?:\.\d+)?)(?:,[+-]?[\d.]+)?(;[^?]*)?(?:\?(.*))?",
    re.IGNORECASE,
)
_COUNTRY = r"\.[a-z]{2,3}(?:\.[a-z]{2})?"
# By host or, for the links that open an app, by scheme.
_SITES = {
    r"(?:openstreetmap|osm)\.org": map_sites.openstreetmap,
    rf"google{_COUNTRY}|comgooglemaps": map_sites.google,
    r"maps\.apple(?:\.com)?|maps": map_sites.apple,
    r"waze(?:\.com)?": map_sites.waze,
    r"bing\.com": map_sites.bing,
    r"here\.com": map_sites.here,
    rf"yandex{_COUNTRY}": map_sites.yandex,
    r"mapy\.(?:cz|com)": map_sites.mapy,
    r"plus\.codes": map_sites.plus_codes,
    r"geohack\.toolforge\.org": map_sites.geohack,
}
_SHORTENED = re.compile(
    r"(?:.+\.)?(?:goo\.gl|g\.co|g\.page|share\.google|binged\.it|bit\.ly|tinyurl\.com|t\.co)/.*"
    r"|maps\.apple(?:\.com)?/p/.*"
)
# The search boxes of maps also take `loc:LAT,LON (label)` and `label@LAT,LON`.
_LABELLED_PAIR = re.compile(r"(?:loc:|.*@)?([^(]*)(?:\(.*)?")
_OPAQUE_ID = re.compile(r"place_id:|place\.|cid:")


def parse_link(text: str) -> Reading:
    """Return what the link points at. The range of its coordinates is not checked."""
    shown = _geo_uri(text) if text[:4].lower() == "geo:" else _web_link(text)
    if shown.pin is not None:
        return Reading(shown.pin)
    if shown.node is not None:
        return Reading(shown.node, view=shown.view)
    if readings := list(filter(None, map(_read_search, shown.searches))):
        best = min(readings, key=lambda reading: isinstance(reading.target, str))
        best.view = shown.view
        return best
    if shown.view is None:
        raise UsageError(
            "The link holds no coordinates, and links are never fetched. "
            "Right-click the spot on the map to get its LAT,LON."
        )
    return Reading(None, view=shown.view)


def _geo_uri(text: str) -> Shown:
    match = _GEO.fullmatch(text)
    if match is None:
        raise UsageError(f"{text[:60]!r} is not a geo: URI. Write it as geo:41.15,-8.61.")
    parameters = dict(parse_qsl((match[3] or "").lower(), separator=";"))
    if parameters.get("crs", "wgs84") != "wgs84":
        raise UsageError("The geo: URI is not in WGS84. Give X,Y with --crs instead.")
    point = float(match[1]), float(match[2])
    # Android puts the pin or the search in q, and 0,0 in the place of the point.
    search = dict(parse_qsl(match[4] or "")).get("q", "")
    reading = _read_search(search)
    if reading and (point == (0, 0) or isinstance(reading.target, tuple)):
        return Shown(searches=(search,))
    return Shown(pin=point)


def _web_link(text: str) -> Shown:
    text = text.replace("&amp;", "&")  # as copied from the source of a page
    try:
        url = urlsplit(text if re.match(r"\w+://", text) else f"//{text}")
        host = (url.hostname or "") if url.scheme in ("", "http", "https") else url.scheme
    except ValueError:
        raise UsageError("The link is malformed. Copy it again, or give LAT,LON.") from None
    query = dict(parse_qsl(url.query, keep_blank_values=True))
    link = Link(url.path, query, url.fragment)
    # Consent pages and the link checkers of mail programs carry the real link inside.
    for key in ("continue", "url", "q"):
        if link.query.get(key, "").startswith(("http://", "https://")):
            return _web_link(link.query[key]) if text.count("http") < 10 else Shown()
    if _SHORTENED.fullmatch(f"{host}{url.path or '/'}"):
        raise UsageError(
            "A shortened link holds no coordinates, and links are never fetched. "
            "Open it in a browser and paste the full address."
        )
    for hosts, read in _SITES.items():
        if re.fullmatch(rf"(?:.+\.)?(?:{hosts})", host):
            return read(link)
    shown = map_sites.any_map(link)
    if shown == Shown():
        raise UsageError(
            f"Links to {host[:60]!r} are not understood. Paste a link to openstreetmap.org "
            "or to the maps of Google, Apple, Bing or Waze, or give LAT,LON."
        )
    return shown


def _read_search(search: str) -> Reading | None:
    """Read the text of a search box: coordinates, a code or a name."""
    search = unwrap(search)
    if not search or _OPAQUE_ID.match(search):
        return None
    labelled = _LABELLED_PAIR.fullmatch(search)
    try:
        reading = parse_spelling(unwrap(labelled[1])) if labelled else None
    except UsageError:
        return None
    return reading or Reading(search)
