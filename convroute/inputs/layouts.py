"""The roles that the columns of each kind of list can have, and the names that they go by."""

import re
import unicodedata
from typing import NamedTuple

AXES = {
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "x": ("x", "easting"),
    "y": ("y", "northing"),
}
ADDRESS_PARTS = ("street", "number", "postcode", "town")

_PLACE_WORDS = ("place", "address", "location", "coordinates", "coords", "latlon", "latlng")
_ENDS = {
    "from": ("from", "origin", "orig", "start", "source", "src", "pickup"),
    "to": ("to", "destination", "dest", "end", "target", "dst", "dropoff"),
}
# Too short to mean an end of a trip, except beside an axis: o_lat, lon2.
_SHORT_ENDS = {"from": ("o", "1"), "to": ("d", "2")}
_UNIT = re.compile(r"[(\[]\s*(?:°|deg\w*|decimal\w*( degrees)?|dd|m|wgs ?84)\s*[)\]]|[ _]deg$")


class Layout(NamedTuple):
    """The columns that one kind of list needs."""

    roles: dict[str, str]  # from each plain name, as `name_key` gives it, to its role
    places: tuple[tuple[str, str], ...]  # for each place: its roles' prefix, and its text's role
    wanted: str  # for messages
    others: tuple[str, ...] = ()  # roles that are no part of a place; each may be absent

    def role_names(self) -> list[str]:
        """Return every role that `--column` may name."""
        parts = (*AXES, "geometry", *ADDRESS_PARTS)
        names = [[text, *(prefix + part for part in parts)] for prefix, text in self.places]
        return [name for group in (*names, self.others) for name in group]


def name_key(cell: str) -> str:
    """Reduce a column's name to its letters and digits, less any unit."""
    name = unicodedata.normalize("NFKD", cell[:100]).casefold().strip()
    return "".join(filter(str.isalnum, _UNIT.sub("", name)))


def point_layout(wanted: str, **others: tuple[str, ...]) -> Layout:
    """Return a layout of one place to a row. Each keyword is another role, with its names."""
    names = AXES | {"place": _PLACE_WORDS} | others
    roles = {name_key(name): role for role, spellings in names.items() for name in spellings}
    return Layout(roles, (("", "place"),), wanted, tuple(others))


def _trip_roles() -> dict[str, str]:
    roles: dict[str, str] = {}
    for end, words in _ENDS.items():
        for word in words:
            roles |= {word + suffix: end for suffix in ("", *_PLACE_WORDS)}
        for word in words + _SHORT_ENDS[end]:
            for axis, spellings in AXES.items():
                for spelling in spellings:
                    roles[word + spelling] = roles[spelling + word] = f"{end}_{axis}"
    return roles


TRIPS = Layout(
    _trip_roles(), (("from_", "from"), ("to_", "to")), "from_lat,from_lon,to_lat,to_lon or from,to"
)
POINTS = point_layout("lat,lon or place", id=("id",))


def _by_word(**meanings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


# The wider vocabulary, from which a role is inferred where the plain names give no header.
_PARTS = _by_word(
    lat="lat latitude latitud latitudine breite breitengrad breedtegraad",
    lon="lon lng long longitude longitud longitudine lange laenge langengrad laengengrad "
    "lengtegraad",
    x="x easting rechtswert",
    y="y northing hochwert",
    geometry="geometry geometrie geometria geom wkt ewkt wkb geojson",
    place=" ".join(_PLACE_WORDS) + " latlong latitudelongitude koordinaten coordenadas coordonnees "
    "address1 addressline1 addr adresse anschrift adres direccion morada endereco indirizzo",
    street="street streetname street1 strasse rue calle rua straat",
    number="housenumber houseno housenr streetnumber streetno hausnummer hausnr huisnummer "
    "number no nr num numero",
    postcode="postcode postalcode zip zipcode plz postleitzahl codepostal codigopostal cep",
    town="city cityname town townname municipality locality village ort stadt gemeinde ville "
    "commune ciudad cidade localidad localidade citta comune plaats woonplaats",
    id="id",
)
_END_WORDS = _by_word(
    from_=" ".join(_ENDS["from"]) + " departure begin von depart origine origen origem partenza",
    to_=" ".join(_ENDS["to"]) + " arrival finish nach ziel arrivee destino destinazione arrivo",
)
_NOISE = re.compile(r"\b(?:coord|coordinate|wgs ?84|decimal|degrees|deg|dd|of|the)\b")
# Any word may stand before an axis, but only these before text: "email address" is no place,
# and "Main Street" is no header.
_TEXT_QUALIFIERS = _by_word(
    known="addr address billing business client company contact customer delivery full gps home "
    "mailing office physical postal property shipping site stop store street work"
)
_ADDRESS = re.compile("ad+r|anschrift|direccion|morada|endereco|indirizzo")


class Inferred(NamedTuple):
    """The role that a column's name suggests."""

    role: str
    qualifier: tuple[str, ...]  # the other words; the columns of one place share them


def infer_role(cell: str, layout: Layout) -> Inferred | None:
    """Find a role in a longer or a foreign name, such as `start station latitude`."""
    words = _words(cell)
    prefix, text_role = layout.places[0]
    if len(layout.places) > 1:
        ends = {_END_WORDS[word] for word in words if word in _END_WORDS}
        if len(ends) != 1:
            return None
        prefix = ends.pop()
        text_role = dict(layout.places)[prefix]
        words = [word for word in words if word not in _END_WORDS] or ["place"]
    splits = [("".join(words[cut:]), words[:cut]) for cut in range(len(words))]
    if words and _PARTS.get(words[0]) in ("lat", "lon"):
        splits.append((words[0], words[1:]))
    for word, qualifier in splits:
        part = _PARTS.get(word)
        is_text = part == "place" or part in ADDRESS_PARTS
        if part and not (is_text and any(other not in _TEXT_QUALIFIERS for other in qualifier)):
            return Inferred(text_role if part == "place" else prefix + part, tuple(qualifier))
    return None


def is_address(cell: str) -> bool:
    """Tell whether a column is named as an address, which other columns may complete."""
    return _ADDRESS.search(name_key(cell)) is not None


def may_count_rows(cell: str) -> bool:
    """Tell whether a name for a house number is as often that of a running number."""
    return name_key(cell) in ("number", "no", "nr", "num", "numero")


def _words(cell: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _UNIT.sub("", cell[:100]))
    text = " ".join(filter(None, map(name_key, re.split(r"[\W_]+", spaced))))
    text = text.replace("pick up", "pickup").replace("drop off", "dropoff")
    # German joins its words: Startadresse, Zielort.
    text = re.sub(r"^(start|ziel)(?=[a-z]{3})", r"\1 ", text)
    return _NOISE.sub("", text).split()
