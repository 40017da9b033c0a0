"""Traces from GPX: each track and each route; or the waypoints, if there is nothing else."""

from collections.abc import Iterator
from xml.parsers import expat

from convroute.errors import InputError
from convroute.inputs.traces.drafts import Draft, NamedTrace

_LINES = ("trk", "rte")
_POINTS = ("trkpt", "rtept", "wpt")


def traces_in_gpx(pieces: Iterator[str], name: str) -> Iterator[NamedTrace]:
    """A track's segments are one trace, which the matcher splits where there is a real gap."""
    reader, has_begun, has_lines = _Reader(name), False, False
    try:
        for piece in pieces:
            text = piece if has_begun else piece.lstrip("\ufeff \t\r\n")
            has_begun = has_begun or bool(text)
            reader.parser.Parse(text.replace("\x1a", ""))
            has_lines = has_lines or bool(reader.finished)
            yield from reader.taken()
        reader.parser.Parse("", True)
    except expat.ExpatError as error:
        reader.finished += reader.routes
        yield from reader.taken()
        raise InputError(f"{name} is not valid GPX ({error}). Export it again.") from None
    reader.finished += reader.routes
    if not has_lines and not reader.finished and len(reader.waypoints):
        reader.finished.append(reader.waypoints)
    yield from reader.taken()


class _Reader:
    def __init__(self, name: str) -> None:
        self.finished: list[Draft] = []
        self.routes: list[Draft] = []  # since the last track
        self.waypoints = self._draft = Draft()
        self._name, self._time = name, ""
        self._path: list[str] = []
        self._text: list[str] = []
        self._point: dict[str, str] = {}
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.EntityDeclHandler = self._refuse_entity

    def taken(self) -> list[NamedTrace]:
        drafts, self.finished = self.finished, []
        return [draft.finished() for draft in drafts]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self._path.append(tag)
        self._text.clear()
        if tag in _LINES and len(self._path) == 2:
            self._draft = Draft()
        elif tag in _POINTS:
            self._point, self._time = attributes, ""

    def _end(self, _tag: str) -> None:
        tag = self._path.pop()
        parent = self._path[-1] if self._path else ""
        if tag == "time" and parent in _POINTS:
            self._time = "".join(self._text).strip()
        elif tag == "name" and parent in _LINES:
            self._draft.name = "".join(self._text).strip()
        elif tag in _POINTS:
            try:
                lat, lon = (float(self._point[axis].replace(",", ".")) for axis in ("lat", "lon"))
            except (KeyError, ValueError):
                self._draft.fail(f"Line {self.parser.CurrentLineNumber}: no number for lat or lon.")
            else:
                self._draft.add((lat, lon), self._time)
        elif tag in _LINES and len(self._path) == 1:
            self._finish_line(is_track=tag == "trk")

    def _finish_line(self, is_track: bool) -> None:
        """A route before a track of its name is only that track's directions, so routes wait."""
        draft, self._draft = self._draft, self.waypoints
        if is_track:
            others = [route for route in self.routes if not route.name or route.name != draft.name]
            self.finished += [*others, draft]
            self.routes = []
        else:
            self.routes.append(draft)

    def _refuse_entity(self, *_declaration: object) -> None:
        raise InputError(f"{self._name} declares XML entities, which GPX has no use for.")
