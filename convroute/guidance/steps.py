"""Directions: a step wherever a driver who was told nothing could go wrong.

A step never spans two levels, so entering and leaving the high roads is always a step.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from convroute.graph.roads import RoadAttributes, road_key
from convroute.guidance import phrases
from convroute.guidance.junctions import Junction
from convroute.guidance.model import Step
from convroute.model import FERRY, HIGH, LOW, ROUNDABOUT
from convroute.search.traversals import Traversal
from convroute.search.trip import Trip
from convroute.sphere import bearing, walk

_RENAMED_M = 1000  # a road that only changes its name is announced if it runs this far
_ONE_MOVE_M = 30  # two turns this close are one move
_SLIP_M = 150  # a link road this short is part of the turn that it makes


def steps_of(
    roads: RoadAttributes, trip: Trip, traversals: list[Traversal], stop_number: int | None
) -> list[Step]:
    """One leg's steps. It ends at the via point of that number, or else at the destination."""
    steps = _Guide(roads, trip, traversals).steps() if traversals else []
    arrival = f"Arrive at stop {stop_number}" if stop_number else "Arrive at the destination"
    road, level = (steps[-1].road, steps[-1].level) if steps else ("", LOW)
    count, side = len(traversals), roads.file.settings.get("drives_on", "right")
    line = roads.points(traversals[-1].dart ^ 1) if traversals else [(0.0, 0.0)]
    before = round(bearing(walk(line, 20), line[0])) % 360
    totals = (arrival, road, count, count, level, False, 0.0, 0.0)
    where = (*trip.destination.position, before, 0)
    return [
        *steps,
        Step(*totals, [], "arrive", None, None, *where, "", "", "", "", "", "", [], side),
    ]


class _Call(NamedTuple):
    """Something to say. Nothing more need be said up to the traversal whose road it names."""

    instruction: str
    onto: int
    is_notice: bool = False  # the road changes its name, and the driver does nothing


class _Guide:
    """Walks one leg."""

    def __init__(self, book: RoadAttributes, trip: Trip, traversals: list[Traversal]) -> None:
        self.book, self.trip, self.traversals = book, trip, traversals
        self.darts = [traversal.dart for traversal in traversals]
        self.roads = [book.road(dart) for dart in self.darts]

    def steps(self) -> list[Step]:
        calls, at = {0: _Call(self._departure(), 0)}, 1
        while at < len(self.traversals):
            call = self._manoeuvre(at)
            if call:
                calls[at] = call
            last = call.onto if call else at
            at = next((i for i in range(at + 1, last + 1) if self._must_tell(i)), last + 1)
        steps = []
        for start, stop in pairwise([*self._worth_saying(calls), len(self.traversals)]):
            driven, call = self.traversals[start:stop], calls[start]
            road = self.roads[call.onto]
            way_ids = list(dict.fromkeys(road.osm_way_id for road in self.roads[start:stop]))
            steps.append(
                Step(
                    call.instruction,
                    self._title(call.onto),
                    start,
                    stop,
                    driven[0].level,
                    bool(self.roads[start].flags & FERRY),
                    sum(traversal.time_ms for traversal in driven) / 1000,
                    self._length_m(start, stop),
                    way_ids,
                    *self._data(start, call),
                    *(road.name, road.ref, road.destination, "", "", ""),
                    [],
                    self.book.file.settings.get("drives_on", "right"),
                )
            )
        return steps

    def _data(
        self, at: int, call: _Call
    ) -> tuple[str, str | None, int | None, float, float, int, int]:
        line = self.book.points(self.darts[at])
        after = round(bearing(line[0], walk(line, 20))) % 360
        if at == 0:
            return "depart", None, None, *self.trip.origin.position, 0, after
        junction = Junction(self.book, self.darts, at)
        degrees = junction.taken.degrees
        modifier = "straight" if abs(degrees) < 20 else junction.side
        kind = "new name" if call.is_notice else "turn"
        return kind, modifier, None, *line[0], round(after - degrees) % 360, after

    def _worth_saying(self, calls: dict[int, _Call]) -> Iterator[int]:
        told = self.roads[0]
        for start, stop in pairwise([*calls, len(self.traversals)]):
            road = self.roads[calls[start].onto]
            is_brief = self._length_m(start, stop) < _RENAMED_M and not told.is_link
            if not calls[start].is_notice or not (is_brief or road.is_same_as(told)):
                told = road
                yield start

    def _departure(self) -> str:
        if self.roads[0].flags & FERRY:
            return phrases.ferry(self.roads[0].name)
        line = self.book.points(self.darts[0])
        if self.trip.origin.junction < 0:
            segment = self.trip.origin.points_before - 1
            line = line[len(line) - 2 - segment if self.darts[0] & 1 else segment :]
        return phrases.departure(bearing(line[0], walk(line, 20)), self._title(0))

    def _manoeuvre(self, at: int) -> _Call | None:
        """What to say before the traversal, if anything."""
        before, road = self.roads[at - 1], self.roads[at]
        if road.flags & FERRY:
            return None if before.flags & FERRY else _Call(phrases.ferry(road.name), at)
        if before.flags & FERRY:
            return _Call(phrases.onto("Leave the ferry", self._title(at)), at)
        if road.flags & ROUNDABOUT:
            is_round = before.flags & ROUNDABOUT and not self._must_tell(at)
            return None if is_round else self._roundabout(at)
        junction = Junction(self.book, self.darts, at)
        if self.traversals[at].level == HIGH:
            return self._on_high_roads(at, junction)
        if junction.leaves_roundabout:
            action = "Leave the roundabout"
        elif self._must_tell(at) and not before.is_link:
            action = phrases.leaving(
                junction, "" if road.is_same_as(before) else before.title(True)
            )
        elif self._must_tell(at):
            action = phrases.move(junction)
        else:
            return self._notice(at) if junction.is_obvious else self._on_low_roads(at, junction)
        return _Call(phrases.onto(action, self._title(at), road.destination), at)

    def _notice(self, at: int) -> _Call | None:
        before, road = self.roads[at - 1], self.roads[at]
        if road.is_link or not self._title(at) or (road.is_same_as(before) and not before.is_link):
            return None
        return _Call(
            phrases.onto("Merge" if before.is_link else "Continue", self._title(at)), at, True
        )

    def _on_high_roads(self, at: int, junction: Junction) -> _Call | None:
        before, road = self.roads[at - 1], self.roads[at]
        end = self._end_of(at, lambda i: self._is_high(i) and self.roads[i].is_link)
        named = self._end_of(end, lambda i: self._is_high(i) and not self._title(i))
        if self._is_high(named) and self._is_plain(end + 1, named + 1):
            end = named
        joins = self._is_high(end) and not self.roads[end].flags & ROUNDABOUT
        title = self._title(end) if joins else ""
        sign = next((r.destination for r in self.roads[at : max(end, at + 1)] if r.destination), "")
        onto = end if joins and self._is_plain(at + 1, end + 1) else at
        action = "Leave the roundabout" if junction.leaves_roundabout else phrases.move(junction)
        if self._must_tell(at):
            return _Call(phrases.entry(action, title, sign, road.is_link), onto)
        if junction.leaves_roundabout:
            return _Call(phrases.onto(action, title, sign), onto)
        leaves = end < len(self.traversals) and not self._is_high(end)
        if road.is_link and not before.is_link and (junction.others or leaves):
            number = self.book.exit_number(junction.number) or road.exit_number
            left_behind = (before.title(True) or "the main road") if leaves else ""
            return _Call(phrases.slip_off(junction, number, title, sign, left_behind), onto)
        if junction.is_obvious:
            return self._notice(at)
        stays = not road.is_link and not before.is_link and road.is_same_as(before)
        return _Call(phrases.onto(action, title, sign, stays), onto)

    def _on_low_roads(self, at: int, junction: Junction) -> _Call:
        # Across a central reservation, two turns to one side are a turn back.
        for after in range(at + 1, len(self.traversals)):
            if self._length_m(at, after) > _ONE_MOVE_M or self._must_tell(after):
                break
            degrees = junction.taken.degrees + Junction(self.book, self.darts, after).taken.degrees
            if abs(degrees) > 150 and self.roads[after].is_same_as(junction.before):
                return _Call(phrases.onto("Make a U-turn", self._title(after), stays=True), after)
        onto = self._past(at, lambda i: self.roads[i].is_link and not self.roads[i].name)
        title = self._title(onto)
        stays = road_key(title) == road_key(self._title(at - 1))
        return _Call(
            phrases.onto(phrases.move(junction), title, self.roads[at].destination, stays), onto
        )

    def _roundabout(self, at: int) -> _Call:
        end = self._end_of(at, lambda i: bool(self.roads[i].flags & ROUNDABOUT))
        if end == len(self.traversals):
            return _Call("Enter the roundabout", end - 1)
        junctions = (Junction(self.book, self.darts, i) for i in range(at + 1, end))
        number = 1 + sum(junction.has_roundabout_exit for junction in junctions)
        action = f"At the roundabout, take the {phrases.ordinal(number)} exit"
        onto = self._past(end, lambda i: not self._title(i))
        title, sign = self._title(onto), self.roads[end].destination
        if self._must_tell(at) and self._is_high(at) and self._is_high(end):
            return _Call(phrases.entry(action, title, sign, self.roads[onto].is_link), onto)
        return _Call(phrases.onto(action, title, sign), onto)

    def _past(self, start: int, is_slip: Callable[[int], bool]) -> int:
        """The traversal after a short slip lane that needs no word of its own, or else `start`."""
        end = self._end_of(start, is_slip)
        if end == len(self.traversals) or self._length_m(start, end) > _SLIP_M:
            return start
        return end if self._is_plain(start + 1, end + 1) else start

    def _is_high(self, at: int) -> bool:
        return at < len(self.traversals) and self.traversals[at].level == HIGH

    def _must_tell(self, at: int) -> bool:
        changes_craft = (self.roads[at].flags ^ self.roads[at - 1].flags) & FERRY
        return self.traversals[at].level != self.traversals[at - 1].level or bool(changes_craft)

    def _is_plain(self, start: int, stop: int) -> bool:
        """Whether none of these traversals begins with a decision."""
        return not any(
            self._must_tell(i)
            or self.roads[i].flags & ROUNDABOUT
            or not Junction(self.book, self.darts, i).is_obvious
            for i in range(start, stop)
        )

    def _end_of(self, start: int, holds: Callable[[int], bool]) -> int:
        return start + sum(1 for _ in takewhile(holds, range(start, len(self.traversals))))

    def _length_m(self, start: int, stop: int) -> float:
        return sum(traversal.length_cm for traversal in self.traversals[start:stop]) / 100

    def _title(self, at: int) -> str:
        return self.roads[at].title(self.traversals[at].level == HIGH)
