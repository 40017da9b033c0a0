"""Which row of a list is its header, and which of its columns hold the places."""

import re
import unicodedata
from typing import Literal, NamedTuple

from convroute.errors import InputError

Kind = Literal["degrees", "projected", "text"]

_MAX_ROWS_ABOVE_HEADER = 100

_AXES = {
    "lat": ("lat", "latitude"),
    "lon": ("lon", "lng", "long", "longitude"),
    "x": ("x", "easting"),
    "y": ("y", "northing"),
}
_PLACE_WORDS = ("place", "address", "location", "coordinates", "coords", "latlon", "latlng")
_ENDS = {
    "from": ("from", "origin", "orig", "start", "source", "src", "pickup"),
    "to": ("to", "destination", "dest", "end", "target", "dst", "dropoff"),
}
# Too short to mean an end of a trip, except beside an axis: o_lat, lon2.
_SHORT_ENDS = {"from": ("o", "1"), "to": ("d", "2")}
_UNIT = re.compile(r"[(\[]\s*(?:°|deg\w*|decimal\w*( degrees)?|dd|m|wgs ?84)\s*[)\]]|[ _]deg$")
_NUMERIC = re.compile(r"\s*[+-]?\d+(?:[.,]\d+)?\s*")


class PlaceColumns(NamedTuple):
    """Where one place lies in a row. Text has one column, given twice."""

    kind: Kind
    first: int  # latitude or X
    second: int  # longitude or Y


class Header(NamedTuple):
    """A header as written, and what was found in it."""

    cells: list[str]
    places: list[PlaceColumns]
    id_column: int | None


class Layout(NamedTuple):
    """The columns that one kind of list needs."""

    roles: dict[str, str]  # from each spelling to the usual name of its column
    places: tuple[tuple[str, str], ...]  # for each place: its axes' prefix, and its text column
    wanted: str


def _trip_roles() -> dict[str, str]:
    roles: dict[str, str] = {}
    for end, words in _ENDS.items():
        for word in words:
            roles |= {word + suffix: end for suffix in ("", *_PLACE_WORDS)}
        for word in words + _SHORT_ENDS[end]:
            for axis, spellings in _AXES.items():
                for spelling in spellings:
                    roles[word + spelling] = roles[spelling + word] = f"{end}_{axis}"
    return roles


TRIPS = Layout(
    _trip_roles(), (("from_", "from"), ("to_", "to")), "from_lat,from_lon,to_lat,to_lon or from,to"
)
POINTS = Layout(
    {spelling: axis for axis, spellings in _AXES.items() for spelling in spellings}
    | dict.fromkeys(_PLACE_WORDS, "place")
    | {"id": "id"},
    (("", "place"),),
    "lat,lon or place",
)


class HeaderSearch:
    """Looks at the top rows of a list in turn, and explains itself if none is a header."""

    def __init__(self, name: str, layout: Layout, *, has_crs: bool) -> None:
        self._name = name
        self._layout = layout
        self._has_crs = has_crs
        self._rows_skipped = 0
        self._near_miss = ""  # what is wrong with the row that had the most known columns
        self._most_roles = 0

    def match(self, number: int, cells: list[str], *, is_prose: bool = False) -> Header | None:
        """Return the header if this row is one.

        Words split at spaces (`is_prose`) count only as coordinates, or the title
        "Trips from Porto to Maia" would pass.
        """
        found: dict[str, list[int]] = {}
        for index, cell in enumerate(cells):
            if role := self._layout.roles.get(_key(cell)):
                found.setdefault(role, []).append(index)
        if is_prose and len(cells) > 1:
            for _, text_role in self._layout.places:
                found.pop(text_role, None)
            if 2 * len(found) < len(cells):
                return None
        choices = []
        for prefix, text_role in self._layout.places:
            choice = self._choose(found, prefix, text_role)
            if isinstance(choice, str):
                if len(found) > self._most_roles:
                    self._most_roles = len(found)
                    self._near_miss = f"{self._name}, row {number}: {choice}"
                return None
            choices.append(choice)
        places = [
            PlaceColumns(kind, *(self._only(number, cells, found, role) for role in roles))
            for kind, *roles in choices
        ]
        id_column = self._only(number, cells, found, "id") if "id" in found else None
        return Header(cells, places, id_column)

    def skip(self, readings: list[list[str]]) -> None:
        """Pass over a row that is no header however it is split, or give up if none can follow."""
        filled = [[cell for cell in cells if cell.strip()] for cells in readings]
        if not all(filled):
            return
        self._rows_skipped += 1
        # Giving up at the first row of data spares a co-process from waiting for ever.
        width = 2 * len(self._layout.places)
        is_data = any(len(row) >= width and all(map(_NUMERIC.fullmatch, row)) for row in filled)
        if is_data or self._rows_skipped > _MAX_ROWS_ABOVE_HEADER:
            raise self.failure()

    def failure(self) -> InputError:
        """Return the error for a list in which no header was found."""
        if self._near_miss:
            return InputError(self._near_miss)
        cause = "has no header that names its places" if self._rows_skipped else "is empty"
        return InputError(
            f"{self._name} {cause}. Start it with a row of column names: {self._layout.wanted}."
        )

    def _choose(
        self, found: dict[str, list[int]], prefix: str, text_role: str
    ) -> tuple[Kind, str, str] | str:
        """Return the kind of one place and its two roles, or else what is wrong."""
        lat, lon, x, y = (prefix + axis for axis in _AXES)
        has_xy = x in found and y in found
        if has_xy and self._has_crs:
            return "projected", x, y
        if lat in found and lon in found:
            return "degrees", lat, lon
        if lat in found or lon in found:
            missing = lon if lat in found else lat
        elif text_role in found:
            return "text", text_role, text_role
        elif has_xy:
            return f"{x} and {y} need a coordinate system. Give --crs (EPSG:4326 for degrees)."
        else:
            missing = f"{lat}, {lon} or {text_role}"
        return f"the header has no column {missing}. Name the columns {self._layout.wanted}."

    def _only(self, number: int, cells: list[str], found: dict[str, list[int]], role: str) -> int:
        """Return the one column for a role. Its usual name wins over other spellings."""
        indexes = [index for index in found[role] if _key(cells[index]) == _key(role)]
        first, *others = indexes or found[role]
        if others:
            raise InputError(
                f"{self._name}, row {number}: the columns {cells[first][:40]!r} and "
                f"{cells[others[0]][:40]!r} could both be {role}. Rename or remove one."
            )
        return first


def _key(cell: str) -> str:
    """Reduce a column's name to its letters and digits, less any unit."""
    name = unicodedata.normalize("NFKD", cell[:100]).casefold().strip()
    return "".join(filter(str.isalnum, _UNIT.sub("", name)))
