"""What the graph file says of toll booths, fords, surfaces and conditions.

A graph of format version 1 has none of this, and reads as if the map had none.
"""

import json
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from convroute.graph.guard import guarded
from convroute.graph.marks_layout import SECTIONS
from convroute.graph.reading import GraphFile
from convroute.model import NONE

if TYPE_CHECKING:
    from convroute.profile.schedules import Schedule


class Mark(NamedTuple):
    dart: int
    kind: int  # see marks_layout.py
    along_cm: int | None  # from the dart's tail; None if it holds for the whole dart
    schedule: int  # a number for `Marks.schedule`, if the kind has one


class TimedBan(NamedTuple):
    darts: list[int]
    nodes: list[int]  # those from which the last dart completes the sequence
    schedule: int


class StoredSchedule(NamedTuple):
    schedule: "Schedule"
    built_access: int  # what the arcs enforce by themselves
    is_dormant: bool  # whether they are closed unless a time of departure opens them


class Marks:
    def __init__(self, file: GraphFile) -> None:
        self.file = file
        self._sections: dict[str, Any] = {name: file.sections.get(name, ()) for name in SECTIONS}
        self._dart_count = len(file.sections["dart_tail"])

    @property
    def are_present(self) -> bool:
        return "mark_dart" in self.file.sections

    def require(self, feature: str) -> None:
        self.file.require("mark_dart", feature)

    @guarded
    def flags_of(self, darts: Iterable[int]) -> list[int]:
        """The flags of each dart's edge."""
        flags = self.file.sections["edge_flags"]
        return [flags[dart >> 1] for dart in darts]

    def unpaved_bits(self) -> bytes:
        """A bit for each edge, the lowest first. Zeros at the end are left out."""
        return bytes(self._sections["edge_unpaved"])

    def unpaved_among(self, darts: Sequence[int]) -> list[int]:
        """The positions of the unpaved darts."""
        bits = self._sections["edge_unpaved"]
        stop = 16 * len(bits)
        return [i for i, d in enumerate(darts) if d < stop and bits[d >> 4] >> (d >> 1 & 7) & 1]

    @guarded
    def of_kind(self, kind: int) -> list[Mark]:
        return [
            self._mark(i) for i, found in enumerate(self._sections["mark_kind"]) if found == kind
        ]

    @guarded
    def along(self, darts: Sequence[int]) -> list[tuple[int, Mark]]:
        """The marks on these darts, each with its dart's position."""
        return [(i, self._mark(row)) for i, row in _rows(self._sections["mark_dart"], darts)]

    @guarded
    def bans(self) -> list[TimedBan]:
        return [self._ban(row) for row in range(len(self._sections["ban_last_dart"]))]

    @guarded
    def bans_along(self, darts: list[int]) -> list[tuple[int, TimedBan]]:
        """The timed bans that these darts drive, each with the position of its last dart."""
        ending = ((i, self._ban(row)) for i, row in _rows(self._sections["ban_last_dart"], darts))
        return [(i, ban) for i, ban in ending if darts[: i + 1][-len(ban.darts) :] == ban.darts]

    def tail_of(self, leaving_arc: int) -> int:
        return bisect_right(self.file.sections["first_slot"], leaving_arc >> 1) - 1

    @guarded
    def via_prefix(self, node: int) -> list[int]:
        """The darts onto and along a restriction's via way that the node remembers, if any."""
        rows = _rows(self._sections["via_node"], [node])
        return list(self._run("via_first_dart", "via_dart", rows[0][1])) if rows else []

    @guarded
    def schedule(self, number: int) -> StoredSchedule:
        from convroute.profile.schedules import Clause, Rule, Schedule

        def rule(clauses: list[Any], otherwise: int) -> Rule:
            read = (Clause(int(a), tuple(map(str, hours)), bool(d)) for a, hours, d in clauses)
            return Rule(tuple(read), int(otherwise))

        try:
            record = json.loads(bytes(self._run("schedule_first_byte", "schedule_text", number)))
            rules = tuple(rule(*fields) for fields in record["rules"])
            schedule = Schedule(rules, str(record["text"]), bool(record["is_certain"]))
            return StoredSchedule(schedule, int(record["built_access"]), bool(record["is_dormant"]))
        except (ValueError, TypeError, KeyError):
            raise self.file.damaged() from None

    def _mark(self, row: int) -> Mark:
        dart, kind, along_cm, schedule = (
            self._sections[f"mark_{field}"][row] for field in Mark._fields
        )
        return Mark(self._checked(dart), kind, None if along_cm == NONE else along_cm, schedule)

    def _ban(self, row: int) -> TimedBan:
        darts = [self._checked(dart) for dart in self._run("ban_first_dart", "ban_dart", row)]
        if not darts:
            raise self.file.damaged()
        nodes = list(self._run("ban_first_node", "ban_node", row))
        return TimedBan(darts, nodes, self._sections["ban_schedule"][row])

    def _run(self, first: str, items: str, row: int) -> Any:
        return self._sections[items][self._sections[first][row] : self._sections[first][row + 1]]

    def _checked(self, dart: int) -> int:
        if dart >= self._dart_count:
            raise self.file.damaged()
        return dart


def _rows(ordered: Sequence[int], darts: Sequence[int]) -> list[tuple[int, int]]:
    """(position in `darts`, position in `ordered`) for each match."""
    found, count = [], len(ordered)
    for position, dart in enumerate(darts if count else ()):
        row = bisect_left(ordered, dart)
        while row < count and ordered[row] == dart:
            found.append((position, row))
            row += 1
    return found
