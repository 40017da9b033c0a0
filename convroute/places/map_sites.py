"""Where each map site keeps the pin, the search and the centre of the view in its links."""

import re
import string
from typing import NamedTuple
from urllib.parse import unquote, unquote_plus

from convroute.errors import UsageError
from convroute.places.readings import Pair

_DEGREES = r"([+-]?\d+(?:\.\d+)?)"
_PAIR = rf"{_DEGREES}[,~_] ?{_DEGREES}"
_ZOOM_AND_PAIR = rf"(?:^/?|map=)[\d.]+/{_DEGREES}/{_DEGREES}"
_OSM_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "_~"
_GEOHASH_DIGITS = "0123456789bcdefghjkmnpqrstuvwxyz"
# What directions have in the place of an end that is left to the phone.
_NO_END = ("", "''", "my location", "current location", "your location", "mylocation")


class Link(NamedTuple):
    path: str  # still quoted, since a quoted slash or plus means something else
    query: dict[str, str]
    fragment: str

    def first(self, *keys: str) -> str:
        """Return the value of the first of `keys` that the query has."""
        return next(filter(None, map(self.query.get, keys)), "")


class Shown(NamedTuple):
    """What a link holds, the most telling first."""

    pin: Pair | None = None
    node: int | None = None
    searches: tuple[str, ...] = ()  # texts that may each be a name, coordinates or a code
    view: Pair | None = None


def any_map(link: Link) -> Shown:
    """Read the forms that openstreetmap.org began, and that many other maps have taken up."""
    pin = _pair(f"{link.first('mlat')},{link.first('mlon')}") or _pair(link.first("marker", "pin"))
    lat, lon = link.first("lat", "latitude"), link.first("lon", "lng", "longitude")
    return Shown(pin, view=_last(_ZOOM_AND_PAIR, unquote(link.fragment)) or _pair(f"{lat},{lon}"))


def openstreetmap(link: Link) -> Shown:
    shown = any_map(link)
    if short := re.fullmatch(r"/go/([A-Za-z0-9_~@]{1,12})[-=]*", unquote(link.path)):
        bits = "".join(f"{_OSM_DIGITS.index(digit):06b}" for digit in short[1].replace("@", "~"))
        spot = _quadtree_corner(bits)
        return Shown(spot) if "m" in link.query else Shown(view=spot)
    ends = link.first("route").split(";")
    if end := _only_end(*ends) or _only_end(link.first("from"), link.first("to")):
        return Shown(searches=(end,), view=shown.view)
    node = re.search(r"/node/(-?\d{1,18})(?:/|$)", f"{link.path}/node/{link.first('node')}")
    # "Query features" and "Show address" name the spot that was clicked.
    clicked = _pair(f"{link.first('lat')},{link.first('lon')}") if link.path.strip("/") else None
    return Shown(
        shown.pin or clicked, int(node[1]) if node else None, (link.first("query"),), shown.view
    )


def google(link: Link) -> Shown:
    data = unquote(f"{link.path}?{link.first('data', 'pb')}")
    view = (
        _last(f"/@{_PAIR}", data)
        or _pair(link.first("ll", "center", "viewpoint", "cbll", "sll"))
        or _swapped(_last(f"!2d{_DEGREES}!3d{_DEGREES}", data))  # of an embedded map
    )
    _, is_directions, stops = link.path.partition("/dir/")
    if is_directions or link.first("daddr", "saddr"):
        end = _only_end(
            *(unquote_plus(stop) for stop in re.split("(?:^|/)(?:@|data=)", stops)[0].split("/")),
            *map(link.first, ("origin", "saddr", "waypoints", "destination")),
            *link.first("daddr").split(" to:"),
        )
        return Shown(_swapped(_last(f"!1d{_DEGREES}!2d{_DEGREES}", data)), None, (end,), view)
    named = re.search(r"/(?:place|search)/(?!@|data=)([^/]+)", link.path)
    searches = link.first("q", "query"), unquote_plus(named[1]) if named else ""
    # A link lists the places looked at before the one that is open, so the last pin counts.
    return Shown(_last(f"!3d{_DEGREES}!4d{_DEGREES}", data), None, searches, view)


def apple(link: Link) -> Shown:
    view = _pair(link.first("ll", "center", "sll", "near"))
    keys = "saddr", "source", "waypoint", "daddr", "destination"
    if end := _only_end(*map(link.first, keys)):
        return Shown(searches=(end,), view=view)
    search = link.first("address", "q", "query")
    # With a label, ll is a pin. Alone it is only where the map opens.
    pin = _pair(link.first("coordinate")) or (_pair(link.first("ll")) if search else None)
    return Shown(pin, None, (search,), view)


def waze(link: Link) -> Shown:
    end = _only_end(link.first("from"), link.first("to")).removeprefix("ll.")
    if geohash := re.fullmatch(f"/ul/h([{_GEOHASH_DIGITS}]{{7,12}})", link.path):
        bits = "".join(f"{_GEOHASH_DIGITS.index(digit):05b}" for digit in geohash[1])
        return Shown(_quadtree_corner(bits + "11"))  # one more halving each way gives the middle
    point, search = _pair(link.first("ll", "latlng")), link.first("q")
    if end or search:
        return Shown(searches=(end, search), view=point)
    return Shown(point, view=any_map(link).view)


def bing(link: Link) -> Shown:
    view = _pair(link.first("cp"))
    spot = _only_end(*link.first("rtp").split("~")) or _only_end(*link.first("sp").split("~"))
    if pin := _pair(re.sub(r"^(?:pos|point)\.", "", spot or link.first("ppois"))):
        return Shown(pin)
    address = spot.removeprefix("adr.") if spot.startswith("adr.") else ""
    return Shown(searches=(address or link.first("where1", "q"),), view=view)


def here(link: Link) -> Shown:
    spots = re.findall(f"[/:]{_PAIR}", unquote(link.path))
    return Shown(_pair(_only_end(*map(",".join, spots))), view=_pair(link.first("map")))


def yandex(link: Link) -> Shown:
    """Longitude comes first here, except in directions."""
    pin = _pair(_only_end(*link.first("rtext").split("~"))) or _swapped(
        _pair(_only_end(*link.first("whatshere[point]", "poi[point]", "pt").split("~")))
    )
    return Shown(pin, None, (link.first("text"),), _swapped(_pair(link.first("ll"))))


def mapy(link: Link) -> Shown:
    pin = _swapped(_pair(link.first("id"))) if link.first("source") == "coor" else None
    return Shown(pin, None, (link.first("q"),), _pair(f"{link.first('y')},{link.first('x')}"))


def plus_codes(link: Link) -> Shown:
    return Shown(searches=(unquote(link.path).strip("/"),) if "+" in unquote(link.path) else ())


def geohack(link: Link) -> Shown:
    """Read the coordinates of a Wikipedia article, as in `params=47_08_N_9_31_E_type:city`."""
    angles = re.match(r"[\d._]+[NS]_[\d._]+[EW]|[-\d.]+;[-\d.]+", link.first("params"))
    return Shown(searches=(angles[0].replace("_", " "),) if angles else ())


def _only_end(*ends: str) -> str:
    """Return the one end of directions that is filled in, if any is."""
    filled = [end for end in ends if end.strip().lower() not in _NO_END]
    if len(filled) > 1:
        raise UsageError(
            "The link is to directions or to several pins, not to one place. "
            "Paste a link to each end."
        )
    return filled[0] if filled else ""


def _pair(text: str) -> Pair | None:
    match = re.match(_PAIR, text)
    return (float(match[1]), float(match[2])) if match else None


def _last(pattern: str, text: str) -> Pair | None:
    pairs = re.findall(pattern, text)
    return (float(pairs[-1][0]), float(pairs[-1][1])) if pairs else None


def _swapped(pair: Pair | None) -> Pair | None:
    return None if pair is None else (pair[1], pair[0])


def _quadtree_corner(bits: str) -> Pair:
    """Return the south-west corner of the cell whose bits alternate between east and north."""
    east, north = (int(axis, 2) / (1 << len(axis)) for axis in (bits[0::2], bits[1::2]))
    return round(north * 180 - 90, 7), round(east * 360 - 180, 7)
