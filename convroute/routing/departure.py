"""What `--depart` closes and opens: the graph's schedules, evaluated at one moment."""

from datetime import datetime
from functools import cache
from typing import NamedTuple

from convroute.graph.marks import Mark, Marks
from convroute.graph.marks_layout import TIMED
from convroute.model import CLOSED, ENDS_ONLY
from convroute.profile.schedules import local_time
from convroute.routing.engine import Engine
from convroute.sphere import Position


class TimedClosures(NamedTuple):
    closed: list[Mark]
    restricted: list[Mark]  # closed to through traffic
    turns: list[tuple[int, int]]  # (node, dart)
    wakes_dormant: bool  # whether something is open that is closed by default


class Departure:
    def __init__(self, engine: Engine, moment: datetime) -> None:
        """A moment with a time zone is taken to the map's local time."""
        self._roads, self._marks = engine.roads, Marks(engine.file)
        self._marks.require("--depart")
        if moment.tzinfo is not None:
            moment = local_time(moment, self._roads.position(engine.network.junction_count // 2))
        self.moment = moment
        self._stored = stored = cache(self._marks.schedule)

        @cache
        def access_at(number: int, position: Position | None) -> int:
            return stored(number).schedule.at(moment, position)

        self._access_at = access_at

    def access(self, number: int, dart: int) -> int:
        """What the schedule of this number allows on the dart."""
        if not self._stored(number).schedule.depends_on_place:
            return self._access_at(number, None)
        lat, lon = self._roads.position(self._roads.tail(dart))
        return self._access_at(number, (round(lat, 2), round(lon, 2)))

    def restricts(self, mark: Mark) -> bool:
        """Whether a timed mark closes its dart to through traffic, which the arcs do not."""
        now = self.access(mark.schedule, mark.dart)
        return now == ENDS_ONLY < self._stored(mark.schedule).built_access

    def closures(self) -> TimedClosures:
        marks, bans = self._marks.of_kind(TIMED), self._marks.bans()
        uses = [(m.schedule, m.dart) for m in marks] + [(b.schedule, b.darts[-1]) for b in bans]
        wakes_dormant = any(
            self._stored(number).is_dormant and self.access(number, dart) != CLOSED
            for number, dart in uses
        )

        def must_close(number: int, dart: int) -> bool:
            """What stays dormant needs no closing."""
            is_in_graph = wakes_dormant or not self._stored(number).is_dormant
            return is_in_graph and self.access(number, dart) == CLOSED

        closed_bans = [ban for ban in bans if must_close(ban.schedule, ban.darts[-1])]
        return TimedClosures(
            closed=[mark for mark in marks if must_close(mark.schedule, mark.dart)],
            restricted=[mark for mark in marks if self.restricts(mark)],
            turns=[(node, ban.darts[-1]) for ban in closed_bans for node in ban.nodes],
            wakes_dormant=wakes_dormant,
        )
