"""What a driver should know of a route: tolls, ferries, fords, rough, private or timed roads."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from convroute.graph import marks_layout as kinds
from convroute.graph.marks import Mark, Marks
from convroute.model import FERRY, NO_THROUGH, TOLL
from convroute.routing.spots import along_cm, is_passed
from convroute.sphere import Position, walk

if TYPE_CHECKING:
    from convroute.routing.result.leg import Leg


class Notice(NamedTuple):
    kind: str  # toll, ferry, ford, unpaved, private, timed or seasonal
    text: str
    lat: float
    lon: float


class _Topic(NamedTuple):
    kind: str
    what: str
    detail: str = ""


class _Finding(NamedTuple):
    """A topic on one traversal. Those on consecutive traversals make one notice."""

    topic: _Topic
    traversal: int
    along_cm: int | None = None  # from the dart's tail, if it is at one spot


_PRIVATE = _Topic("private", "Closed to through traffic")
_UNPAVED = _Topic("unpaved", "Unpaved road")
_BY_FLAG = {
    TOLL: _Topic("toll", "Toll road"),
    FERRY: _Topic("ferry", "Ferry"),
    NO_THROUGH: _PRIVATE,
}
_BY_KIND = {
    kinds.TOLL_POINT: _Topic("toll", "Toll booth or gantry"),
    kinds.FORD: _Topic("ford", "Ford"),
    kinds.TIMED: _Topic("timed", "May be closed"),
    kinds.SEASONAL: _Topic("seasonal", "Open for only a part of the year"),
    kinds.WINTER_ROAD: _Topic("seasonal", "Winter road"),
    kinds.ONE_WAY_RESTRICTED: _PRIVATE,
}


def notices_of(leg: "Leg") -> list[Notice]:
    """In driving order. The conditions that a time of departure has settled need none."""
    return list(dict.fromkeys(_LegNotices(leg).notices()))


class _LegNotices:
    def __init__(self, leg: "Leg") -> None:
        self.engine = engine = leg.engine
        self.roads, self.marks, self.depart = engine.roads, Marks(engine.file), leg.request.depart
        self.follows_stop = leg.request.follows_stop
        self.trip, self.path, self.darts = leg.request.trip, leg.path, leg.path.darts()
        self.flags = self.marks.flags_of(self.darts)

    def notices(self) -> list[Notice]:
        findings = sorted(
            {*self._findings()}, key=lambda f: (f.topic, f.traversal, f.along_cm or 0)
        )
        runs: list[list[_Finding]] = []
        for finding in findings:
            before = _Finding(finding.topic, finding.traversal - 1)
            if not (runs and finding.along_cm is None and runs[-1][-1] == before):
                runs.append([])
            runs[-1].append(finding)
        runs.sort(key=lambda run: (run[0].traversal, run[0].along_cm or 0))
        return [self._notice(run) for run in runs]

    def _findings(self) -> Iterator[_Finding]:
        marks = [(i, mark) for i, mark in self.marks.along(self.darts) if self._passes(i, mark)]
        # A winter road's own notice says all there is to say of it.
        in_winter = {i for i, mark in marks if mark.kind == kinds.WINTER_ROAD}
        for i, flags in enumerate(self.flags):
            if flags & (TOLL | FERRY | NO_THROUGH):
                said = flags & ~(NO_THROUGH if i in in_winter else 0)
                yield from (_Finding(topic, i) for flag, topic in _BY_FLAG.items() if said & flag)
        for i in self.marks.unpaved_among(self.darts):
            if i not in in_winter:
                yield _Finding(_UNPAVED, i)
        yield from self._by_marks(marks)

    def _by_marks(self, marks: list[tuple[int, Mark]]) -> Iterator[_Finding]:
        for i, mark in marks:
            if topic := self._topic(i, mark):
                yield _Finding(topic, i, mark.along_cm)
        if self.depart:
            from convroute.routing.departure import Departure

            departure = Departure(self.engine, self.depart)
            timed = ((i, mark) for i, mark in marks if mark.kind == kinds.TIMED)
            yield from (_Finding(_PRIVATE, i) for i, mark in timed if departure.restricts(mark))
        for i, ban in self.marks.bans_along(self.darts):
            if detail := self._condition(ban.schedule):
                yield _Finding(_Topic("timed", "This turn may be banned", detail), i, 0)

    def _topic(self, i: int, mark: Mark) -> _Topic | None:
        topic = _BY_KIND.get(mark.kind)
        is_on_toll_road = any(flags & TOLL for flags in self.flags[max(i - 1, 0) : i + 1])
        if topic is None or (mark.kind == kinds.TOLL_POINT and is_on_toll_road):
            return None
        if topic.kind not in ("timed", "seasonal"):
            return topic
        detail = self._condition(mark.schedule)
        return topic._replace(detail=detail) if detail else None

    def _condition(self, number: int) -> str:
        schedule = self.marks.schedule(number).schedule
        if self.depart and schedule.is_certain:
            return ""
        return "".join(c if c.isprintable() else " " for c in schedule.text)

    def _passes(self, i: int, mark: Mark) -> bool:
        if mark.along_cm is None:
            return True
        start_cm = None if i else along_cm(self.roads, self.trip.origin, mark.dart)
        stop_cm = None
        if i == len(self.darts) - 1:
            stop_cm = (start_cm or 0) + self.path.length_cm_of(i, i + 1)
        return is_passed(mark.along_cm, start_cm, stop_cm, self.follows_stop)

    def _notice(self, run: list[_Finding]) -> Notice:
        topic, i, spot_cm = run[0]
        titles = (self.roads.road(self.darts[f.traversal]).title(False) for f in run)
        facts = [next(filter(None, titles), "")]
        if spot_cm is None:
            length_m = self.path.length_cm_of(i, run[-1].traversal + 1) / 100
            facts.append(f"{length_m / 1000:,.1f} km" if length_m >= 999.5 else f"{length_m:.0f} m")
        where = ", ".join(filter(None, facts))
        text = (
            f"{topic.what}{f': {where}' * bool(where)}{f' ({topic.detail})' * bool(topic.detail)}"
        )
        lat, lon = self._position(i, spot_cm)
        return Notice(topic.kind, text, round(lat, 7), round(lon, 7))

    def _position(self, i: int, spot_cm: int | None) -> Position:
        if spot_cm is None and i == 0:
            return self.trip.origin.position
        return walk(self.roads.points(self.darts[i]), (spot_cm or 0) / 100)
