"""Which columns of one row hold the places, if that row is a header."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from convroute.errors import InputError
from convroute.inputs import layouts
from convroute.inputs.layouts import ADDRESS_PARTS, AXES, Inferred, Layout, name_key

Kind = Literal["degrees", "projected", "geometry", "text", "address"]
Found = dict[str, list[int]]  # for each role, the columns that may have it

# An axis is inferred only with its fellow, and an id only with its place: stop_id, stop_lat.
_FELLOWS = {"lat": "lon", "lon": "lat", "x": "y", "y": "x", "id": "lat"}


class PlaceColumns(NamedTuple):
    """Where one place lies in a row. All kinds but two have one column, given twice."""

    kind: Kind
    first: int  # latitude or X; of an address, its street or else its town
    second: int  # longitude or Y
    parts: Mapping[str, int] = {}  # of an address, by the names in ADDRESS_PARTS


class Header(NamedTuple):
    """A header as written, and what was found in it."""

    cells: list[str]
    places: list[PlaceColumns]
    others: dict[str, int]  # the column of each of the layout's other roles that is there
    is_inferred: bool  # whether the plain names were not enough
    warnings: list[str]


class Miss(NamedTuple):
    """Why a row is no header."""

    fault: str
    role_count: int


class Request(NamedTuple):
    """What is sought in a list."""

    name: str  # of the list, for messages
    layout: Layout
    has_crs: bool
    chosen: Mapping[str, str]  # from a role to the name of its column, as `--column` gives them
    may_lack_chosen: bool  # whether a header without such a column only gets a warning


class Candidate:
    """One row, tried as a header."""

    def __init__(self, request: Request, number: int, cells: list[str]) -> None:
        self._request = request
        self._layout = request.layout
        self._number = number
        self._cells = cells
        named = {role: _columns_named(name, cells) for role, name in request.chosen.items()}
        self._chosen = {role: indexes for role, indexes in named.items() if indexes}
        self._warnings: list[str] = []

    def by_plain_name(self) -> Found:
        found: Found = {}
        for index, cell in enumerate(self._cells):
            if role := self._layout.roles.get(name_key(cell)):
                found.setdefault(role, []).append(index)
        return found

    def by_any_name(self) -> Found:
        inferred = self._inferred()
        found: Found = {}
        for index, (role, qualifier) in inferred.items():
            part = role.rpartition("_")[2]
            fellow = Inferred(role.removesuffix(part) + _FELLOWS.get(part, part), qualifier)
            if fellow in inferred.values() or (part in AXES and fellow.role in self._chosen):
                found.setdefault(role, []).append(index)
        return found | self.by_plain_name()

    def has_plain_places(self) -> bool:
        found = self.by_plain_name()
        return not any(isinstance(self._choose(found, *end), str) for end in self._layout.places)

    def header(self, found: Found, *, is_inferred: bool) -> Header | Miss:
        """Raises InputError if the row is a header, but two columns could have one role."""
        found = self._overruled(found)
        for role, name in self._request.chosen.items():
            if role not in self._chosen and not self._request.may_lack_chosen:
                return Miss(f"the header has no column {name[:40]!r}.", len(found))
        choices = []
        for prefix, text_role in self._layout.places:
            choice = self._choose(found, prefix, text_role)
            if isinstance(choice, str):
                return Miss(choice, len(found))
            choices.append((prefix, *choice))
        places = []
        for prefix, kind, *roles in choices:
            first, second = (self._only(found, role) for role in roles)
            parts = self._address(prefix, roles[0], first) if kind == "text" else {}
            places.append(PlaceColumns("address" if parts else kind, first, second, parts))
        others = {role: self._only(found, role) for role in self._layout.others if role in found}
        self._warnings += [
            f"{self._request.name} has no column {name[:40]!r}, so --column {role} is not used."
            for role, name in self._request.chosen.items()
            if role not in self._chosen
        ]
        return Header(self._cells, places, others, is_inferred, self._warnings)

    def _inferred(self) -> dict[int, Inferred]:
        roles = (layouts.infer_role(cell, self._layout) for cell in self._cells)
        return {index: role for index, role in enumerate(roles) if role}

    def _overruled(self, found: Found) -> Found:
        """Give the chosen columns their roles, and drop the forms of a place that would win."""
        chosen = self._chosen
        taken = {index for role in chosen if role != "id" for index in chosen[role]}
        beaten: set[str] = set()
        for prefix, text_role in self._layout.places:
            forms = [
                {prefix + "x", prefix + "y"},
                {prefix + "lat", prefix + "lon"},
                {prefix + "geometry"},
                {text_role},
                {prefix + "street"},
            ]
            if any(form & chosen.keys() for form in forms):
                beaten.update(*(form for form in forms if not form & chosen.keys()))
        left = {role: [at for at in found[role] if at not in taken] for role in found}
        return {role: left[role] for role in left if left[role] and role not in beaten} | chosen

    def _choose(self, found: Found, prefix: str, text_role: str) -> tuple[Kind, str, str] | str:
        """Return the kind of one place and its two roles, or else what is wrong."""
        lat, lon, x, y = (prefix + axis for axis in AXES)
        has_xy = x in found and y in found
        if has_xy and self._request.has_crs:
            return "projected", x, y
        if lat in found and lon in found:
            return "degrees", lat, lon
        if lat in found or lon in found:
            return f"the header has no column {lon if lat in found else lat}."
        if (geometry := prefix + "geometry") in found:
            return "geometry", geometry, geometry
        towns = () if has_xy else (prefix + "town", prefix + "postcode")
        for role in (text_role, prefix + "street", *towns):
            if role in found:
                return "text", role, role
        if has_xy:
            return f"{x} and {y} need a coordinate system. Give --crs (EPSG:4326 for degrees)."
        return f"the header has no column {lat}, {lon} or {text_role}."

    def _address(self, prefix: str, role: str, at: int) -> dict[str, int]:
        """Return the parts of the address whose main column is `at`, or none if it stands alone."""
        cells, chosen, main = self._cells, self._chosen, role.removeprefix(prefix)
        parts = {
            part: chosen[prefix + part][0] for part in ADDRESS_PARTS if prefix + part in chosen
        }
        if main not in ADDRESS_PARTS and not parts and not layouts.is_address(cells[at]):
            return {}
        inferred = self._inferred()
        own = inferred[at].qualifier if at in inferred else ()
        # Beside "shipping address", "shipping city" counts before "city", and "billing city" not.
        for index in sorted(inferred, key=lambda index: inferred[index].qualifier != own):
            other, qualifier = inferred[index]
            part = other.removeprefix(prefix) if other.startswith(prefix) else ""
            is_free = index != at and [index] not in chosen.values() and part not in parts
            if not (is_free and part in ADDRESS_PARTS[1:] and set(qualifier) <= set(own)):
                continue
            is_beside_street = main == "street" and abs(index - at) == 1
            if not layouts.may_count_rows(cells[index]) or (is_beside_street and index > 0):
                parts[part] = index
            elif is_beside_street:
                self._warnings.append(
                    f"{self._request.name}: the column {cells[index]!r} may only count rows, and "
                    f"is not used. If it holds house numbers, give --column {prefix}number=NAME."
                )
        if main not in ("town", "postcode"):
            return parts and {**parts, "street": at}
        if role not in chosen:
            self._warnings.append(
                f"{self._request.name} has no column of streets, so each row stands for its whole "
                f"{main}. If one has them, give --column {prefix}street=NAME."
            )
        return {part: index for part, index in parts.items() if part != "number"} | {main: at}

    def _only(self, found: Found, role: str) -> int:
        """Return the one column for a role. Its usual name wins over other spellings."""
        cells = self._cells
        indexes = [index for index in found[role] if name_key(cells[index]) == name_key(role)]
        first, *others = indexes or found[role]
        if others:
            are_ends = name_key(cells[first])[:4] + name_key(cells[others[0]])[:2] == "fromto"
            hint = " A list of trips is for `convroute batch`." * are_ends
            raise InputError(
                f"{self._request.name}, row {self._number}: the columns {cells[first][:40]!r} and "
                f"{cells[others[0]][:40]!r} could both be {role}. "
                f"Choose one with --column {role}=NAME, or rename the other.{hint}"
            )
        return first


def _columns_named(name: str, cells: list[str]) -> list[int]:
    exact = [index for index, cell in enumerate(cells) if cell.strip() == name]
    key = name_key(name)
    return exact or [index for index, cell in enumerate(cells) if key and name_key(cell) == key]
