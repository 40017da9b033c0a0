"""A trace while it is being read, and the gathering of single fixes into traces."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, pairwise
from typing import NamedTuple

from convroute.errors import UsageError
from convroute.inputs.decoding import Warn
from convroute.inputs.trace import Trace, check_fix_count
from convroute.inputs.traces.times import seconds_of
from convroute.places.parsing import check_point
from convroute.sphere import Position

_ROWS_AHEAD = 20_000  # of a file, to see how its trips are laid out


class NamedTrace(NamedTuple):
    """One trace of a file. If `error` is set, there is no trace."""

    id: str
    trace: Trace | None
    error: str | None
    warnings: list[str]


class Draft:
    """A fault spoils this trace alone, so it is noted and not raised."""

    def __init__(self, name: str = "", unit_s: float | None = None) -> None:
        self.name, self._unit_s = name, unit_s
        self._lats, self._lons = array("d"), array("d")
        self._times: list[str] = []
        self._error: str | None = None
        self._unplaced = 0

    def __len__(self) -> int:
        return len(self._lats)

    def add(self, position: Position | None, time: str = "") -> None:
        """A position of None is a moment at which the receiver had none."""
        if position is None:
            self._unplaced += 1
        elif self._error is None:
            try:
                lat, lon = check_point(*position)
                check_fix_count(len(self) + 1)
            except UsageError as error:
                self.fail(f"Fix {len(self)}: {error}")
            else:
                self._lats.append(lat)
                self._lons.append(lon)
                self._times.append(time)

    def fail(self, message: str) -> None:
        self._error = self._error or message

    def finished(self) -> NamedTrace:
        warnings = []
        if self._unplaced:
            warnings.append(f"Rows without a position are left out, {self._unplaced:,} in all.")
        times_s: list[float] = []
        if self._times and all(self._times):
            try:
                times_s = seconds_of(self._times, self._unit_s)
            except UsageError as error:
                self.fail(str(error))
        elif any(self._times):
            warnings.append("Some fixes have no time, so no times are used.")
        if self._error:
            return NamedTrace(self.name, None, self._error, [])
        columns: Sequence[Sequence[float]] = self._lats, self._lons, times_s
        if any(later < earlier for earlier, later in pairwise(times_s)):
            order = sorted(range(len(times_s)), key=times_s.__getitem__)
            columns = [[column[at] for at in order] for column in columns]
            warnings.append("The fixes are out of order, and are numbered as sorted by time.")
        trace = Trace(*(array("d", column) for column in columns))
        return NamedTrace(self.name, trace, None, warnings)


class FixRow(NamedTuple):
    """A row, or a feature, that holds one fix."""

    trip: str | None  # None if the file has no such column
    id: str  # which may name the trip, or only count the rows
    position: Position | None
    time: str
    error: str | None = None


def gathered(
    batches: Iterator[list[FixRow]], may_wait: bool, unit_s: float | None, warn: Warn
) -> Iterator[NamedTrace]:
    """Each trip as soon as the next begins; but if their rows are mixed, all at the end."""
    ahead: list[FixRow] = []
    for batch in batches:
        ahead += batch
        if len(ahead) >= (2 if may_wait else _ROWS_AHEAD):
            break
    ids_repeat = 2 * len({row.id for row in ahead}) <= len(ahead)

    def name_of(row: FixRow) -> str:
        return row.trip if row.trip is not None else row.id if ids_repeat else ""

    names = [name for name, _ in groupby(ahead, name_of)]
    is_mixed = len(set(names)) < len(names)
    drafts: dict[str, Draft] = {}
    finished: set[str] = set()
    has_warned = False
    for name, rows in groupby(chain(ahead, chain.from_iterable(batches)), name_of):
        if name in finished and not has_warned:
            has_warned = True
            warn(
                f"The rows of trip {name[:40]!r} are not all together, so it is matched in "
                "pieces, as others may be. Sort the list by trip."
            )
        if name not in drafts:
            drafts[name] = Draft(name, unit_s)
        _add_rows(drafts[name], rows)
        if not is_mixed:
            finished.add(name)
            yield drafts.pop(name).finished()
    for name in list(drafts):
        yield drafts.pop(name).finished()


def _add_rows(draft: Draft, rows: Iterable[FixRow]) -> None:
    for row in rows:
        if row.error:
            draft.fail(row.error)
        else:
            draft.add(row.position, row.time)
