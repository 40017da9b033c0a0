"""Directions: a step wherever a driver who was told nothing could go wrong.

A step never spans two levels, so entering and leaving the high roads is always a step.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from convroute.model import FERRY, HIGH, LEVEL_NAMES, LOW, ROUNDABOUT
from convroute.routing import phrases
from convroute.routing.junctions import Junction
from convroute.routing.pieces import Piece, Stretch, pieces_of
from convroute.routing.roadbook import RoadBook
from convroute.routing.sphere import bearing, walk
from convroute.search.trip import Trip

_RENAMED_M = 1000  # a road that only changes its name is announced if it runs this far
_ONE_MOVE_M = 30  # two turns this close are one move
_SLIP_M = 150  # a link road this short is part of the turn that it makes


@dataclass
class Step:
    instruction: str
    road: str
    stretch: Stretch
    osm_way_ids: list[int]
    level: int

    def as_dict(self) -> dict[str, Any]:
        return {
            "instruction": self.instruction,
            "road": self.road or None,
            "level": LEVEL_NAMES[self.level],
            "duration_s": self.stretch.duration_s,
            "distance_m": self.stretch.distance_m,
            "osm_way_ids": self.osm_way_ids,
        }


def steps_of(book: RoadBook, trips: list[Trip]) -> list[Step]:
    steps: list[Step] = []
    for stop, trip in enumerate(trips, 1):
        pieces = pieces_of(trip)
        steps += _Guide(book, trip, pieces).steps() if pieces else []
        arrival = "Arrive at the destination" if stop == len(trips) else f"Arrive at stop {stop}"
        road, level = (steps[-1].road, steps[-1].level) if pieces else ("", LOW)
        steps.append(Step(arrival, road, Stretch(trip, len(pieces), []), [], level))
    return steps


class _Guide:
    """Walks one leg. Each manoeuvre says from which piece on it is worth looking again."""

    def __init__(self, book: RoadBook, trip: Trip, pieces: list[Piece]) -> None:
        self.book, self.trip, self.pieces = book, trip, pieces
        self.darts = [piece.dart for piece in pieces]
        self.roads = [book.road(dart) for dart in self.darts]
        self.announced = self.roads[0]  # the road that the driver was last told of

    def steps(self) -> list[Step]:
        starts = [(0, self._departure(), self._title(0))]
        at = 1
        while at < len(self.pieces):
            instruction, onto = self._manoeuvre(at)
            if instruction:
                starts.append((at, instruction, self._title(onto)))
                self.announced = self.roads[onto]
            # The pieces up to the road named belong to this step, but for a change of level.
            at = next((i for i in range(at + 1, onto + 1) if self._must_tell(i)), onto + 1)
        stops = [start for start, _, _ in starts[1:]] + [len(self.pieces)]
        steps = []
        for (start, instruction, road), stop in zip(starts, stops, strict=True):
            stretch = Stretch(self.trip, start, self.pieces[start:stop])
            way_ids = list(dict.fromkeys(road.osm_way_id for road in self.roads[start:stop]))
            steps.append(Step(instruction, road, stretch, way_ids, stretch.level))
        return steps

    def _departure(self) -> str:
        if self.roads[0].flags & FERRY:
            return phrases.ferry(self.roads[0].name)
        line = self.book.points(self.darts[0])
        if self.trip.origin.junction < 0:
            segment = self.trip.origin.segment
            line = line[len(line) - 2 - segment if self.darts[0] & 1 else segment :]
        return phrases.departure(bearing(line[0], walk(line, 20)), self._title(0))

    def _manoeuvre(self, at: int) -> tuple[str, int]:
        """What to say before the piece, if anything, and the piece of the road that it names."""
        before, road = self.roads[at - 1], self.roads[at]
        if road.flags & FERRY:
            return ("" if before.flags & FERRY else phrases.ferry(road.name)), at
        if before.flags & FERRY:
            return phrases.onto("Leave the ferry", self._title(at)), at
        if road.flags & ROUNDABOUT:
            if before.flags & ROUNDABOUT and not self._must_tell(at):
                return "", at
            return self._roundabout(at)
        junction = Junction(self.book, self.darts, at)
        if self.pieces[at].level == HIGH:
            return self._on_high_roads(at, junction)
        if before.flags & ROUNDABOUT:
            return phrases.onto("Leave the roundabout", self._title(at)), at
        if self._must_tell(at):
            move = phrases.move(junction)
            if not before.is_link and before.title(True):
                move = f"Leave {before.title(True)}: {move[0].lower()}{move[1:]}"
            return phrases.onto(move, self._title(at), road.destination), at
        return self._on_low_roads(at, junction)

    def _on_high_roads(self, at: int, junction: Junction) -> tuple[str, int]:
        before, road = self.roads[at - 1], self.roads[at]
        end = self._end_of(at, lambda i: self.roads[i].is_link and self.pieces[i].level == HIGH)
        joins = end < len(self.pieces) and self.pieces[end].level == HIGH
        joins = joins and not self.roads[end].flags & ROUNDABOUT
        title = self._title(end) if joins else ""
        signs = [r.destination for r in self.roads[at : max(end, at + 1)] if r.destination]
        sign = signs[0] if signs else ""
        onto = end if joins and self._is_plain(at + 1, end) else at
        if self._must_tell(at):
            return phrases.entry(junction, title, sign), onto
        if road.is_link and not before.is_link and not before.flags & ROUNDABOUT:
            number = self.book.exit_number(junction.number) or road.exit_number
            leaves = not joins and end < len(self.pieces)
            return phrases.slip_off(
                junction, number, title, sign, before.title(True) * leaves
            ), onto
        if before.flags & ROUNDABOUT:
            return phrases.onto("Leave the roundabout", title, sign), onto
        if junction.is_obvious:
            is_news = not road.is_link and title and not road.is_same_as(self.announced)
            verb = "Merge" if before.is_link else "Continue"
            return (phrases.onto(verb, title) if is_news else ""), at
        stays = not road.is_link and road.is_same_as(before)
        return phrases.onto(phrases.move(junction), title, sign, stays), onto

    def _on_low_roads(self, at: int, junction: Junction) -> tuple[str, int]:
        road = self.roads[at]
        if junction.is_obvious:
            end = self._end_of(at, lambda i: self.roads[i].is_same_as(road))
            is_news = not road.is_same_as(self.announced) and self._length_m(at, end) >= _RENAMED_M
            return (phrases.onto("Continue", self._title(at)) if is_news else ""), at
        # Across a central reservation, two turns to one side are a turn back.
        for after in range(at + 1, len(self.pieces)):
            if self._length_m(at, after) > _ONE_MOVE_M or self._must_tell(after):
                break
            degrees = junction.taken.degrees + Junction(self.book, self.darts, after).taken.degrees
            if abs(degrees) > 150 and self.roads[after].is_same_as(junction.before):
                return phrases.onto("Make a U-turn", self._title(after), stays=True), after
        end = self._end_of(at, lambda i: self.roads[i].is_link and not self.roads[i].name)
        is_slip = at < end < len(self.pieces) and self._length_m(at, end) < _SLIP_M
        plain = (
            is_slip and self._is_plain(at + 1, end + 1) and not self.roads[end].flags & ROUNDABOUT
        )
        onto = end if plain else at
        stays = self.roads[onto].is_same_as(junction.before) and self._title(onto) == self._title(
            at - 1
        )
        return phrases.onto(
            phrases.move(junction), self._title(onto), road.destination, stays
        ), onto

    def _roundabout(self, at: int) -> tuple[str, int]:
        end = self._end_of(at, lambda i: bool(self.roads[i].flags & ROUNDABOUT))
        if end == len(self.pieces):
            return phrases.onto("Enter the roundabout", ""), end - 1
        passed = sum(
            Junction(self.book, self.darts, i).has_roundabout_exit for i in range(at + 1, end)
        )
        # The exit is often a few metres of nameless road, or a ramp.
        named = self._end_of(
            end, lambda i: not self._title(i) and not self.roads[i].flags & ROUNDABOUT
        )
        if (
            named == len(self.pieces)
            or self._length_m(end, named) > _SLIP_M
            or not self._is_plain(end + 1, named + 1)
            or self.roads[named].flags & ROUNDABOUT
        ):
            named = end
        move = f"At the roundabout, take the {phrases.ordinal(passed + 1)} exit"
        return phrases.onto(move, self._title(named), self.roads[end].destination), named

    def _must_tell(self, at: int) -> bool:
        changes_craft = (self.roads[at].flags ^ self.roads[at - 1].flags) & FERRY
        return self.pieces[at].level != self.pieces[at - 1].level or bool(changes_craft)

    def _is_plain(self, start: int, stop: int) -> bool:
        """Whether none of these pieces begins with a decision."""
        return not any(
            self._must_tell(i) or not Junction(self.book, self.darts, i).is_obvious
            for i in range(start, stop)
        )

    def _end_of(self, start: int, holds: Callable[[int], bool]) -> int:
        return start + sum(1 for _ in takewhile(holds, range(start, len(self.pieces))))

    def _length_m(self, start: int, stop: int) -> float:
        return sum(piece.length_cm for piece in self.pieces[start:stop]) / 100

    def _title(self, at: int) -> str:
        return self.roads[at].title(self.pieces[at].level == HIGH)
