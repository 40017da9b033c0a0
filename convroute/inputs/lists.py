"""Lists of trips and of points, from any kind of table."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from typing import NamedTuple, Self, Unpack

from convroute.errors import InputError, UsageError
from convroute.inputs.cells import Place, RowReader
from convroute.inputs.delimited import Record
from convroute.inputs.layouts import POINTS, TRIPS, Layout
from convroute.inputs.tables import ListOptions, Table, open_table
from convroute.inputs.totals import Totals, may_be_label

__all__ = [
    "Place",
    "PointList",
    "PointRow",
    "TripList",
    "TripRow",
    "open_points",
    "open_trips",
    "read_points",
]


class TripRow(NamedTuple):
    """One trip. If `error` is set, both places are empty text."""

    number: int  # the line of the file, or the row of the sheet, from 1
    cells: list[str]
    origin: Place
    destination: Place
    error: str | None


class PointRow(NamedTuple):
    """One row of a list of points."""

    number: int
    id: str  # by default its position, from 1
    place: Place
    cells: list[str]  # as written, one for each column
    columns: list[str]  # the header as written, which all rows share


class TripList:
    """An open list of trips. `columns` is its header as written."""

    def __init__(self, table: Table, resources: ExitStack) -> None:
        self.columns: list[str] = list(table.header.cells)
        self._table = table
        self._reader = RowReader(table.header, table.crs, table.warn)
        self._totals = Totals(table)
        self._resources = resources

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the file. Standard input stays open."""
        self._resources.close()

    def chunks(self, size: int) -> Iterator[list[TripRow]]:
        """Yield 1 to `size` rows at a time; from a pipe, those that have arrived.

        If the file turns bad part of the way, the rows above are yielded before the InputError.
        """
        held: list[TripRow] = []
        try:
            for records in self._table.batches:
                held += self._trips(records)
                ready = len(held) if self._table.may_wait else len(held) - len(held) % size
                for start in range(0, ready, size):
                    yield held[start : start + size]
                del held[:ready]
        except InputError:
            if held:
                yield held
            raise
        if held:
            yield held

    def _trips(self, records: list[Record]) -> list[TripRow]:
        origin, destination = self._table.header.places
        if origin.kind == destination.kind == "degrees":
            return self._numeric_trips(records)
        return [trip for record in records if (trip := self._trip(*record))]

    def _numeric_trips(self, records: list[Record]) -> list[TripRow]:
        """Read plain numbers inline, as this holds the GIL while the searches want it."""
        (_, from_lat, from_lon, _), (_, to_lat, to_lon, _) = self._table.header.places
        width = len(self.columns)
        totals, trips = self._totals, []
        for number, cells in records:
            if len(cells) == width and not may_be_label(cells[0]):
                a, b, c, d = cells[from_lat], cells[from_lon], cells[to_lat], cells[to_lon]
                joined = f"{a}{b}{c}{d}"
                if "," in joined:
                    a, b = a.replace(",", "."), b.replace(",", ".")
                    c, d = c.replace(",", "."), d.replace(",", ".")
                try:
                    lat1, lon1, lat2, lon2 = float(a), float(b), float(c), float(d)
                except ValueError:
                    pass
                else:
                    if (
                        -90.0 <= lat1 <= 90.0
                        and -90.0 <= lat2 <= 90.0
                        and -180.0 <= lon1 <= 180.0
                        and -180.0 <= lon2 <= 180.0
                        and "_" not in joined  # float() would read 4_1 as 41
                    ):
                        totals.first_sum += lat1
                        trips.append(TripRow(number, cells, (lat1, lon1), (lat2, lon2), None))
                        continue
            if trip := self._trip(number, cells):
                trips.append(trip)
        return trips

    def _trip(self, number: int, cells: list[str]) -> TripRow | None:
        reader = self._reader
        if reader.is_filler(cells) or self._totals.passes_over(number, cells):
            return None
        try:
            reader.fit(cells)
            origin, destination = (reader.place(cells, end) for end in self._table.header.places)
        except UsageError as error:
            return TripRow(number, cells, "", "", str(error))
        return TripRow(number, cells, origin, destination, None)


class PointList:
    """An open list of one place to a row, in any layout. Iterate once; rows are read as needed.

    `columns` is its header as written, and `roles` gives the column of each of the layout's other
    roles that it has. A bad row raises InputError.
    """

    def __init__(self, table: Table) -> None:
        self.name = table.name
        self.columns: list[str] = list(table.header.cells)
        self.roles = table.header.others
        self._table = table

    def __iter__(self) -> Iterator[PointRow]:
        table, id_column = self._table, self.roles.get("id")
        reader, totals = RowReader(table.header, table.crs, table.warn), Totals(table)
        count = 0
        for number, cells in chain.from_iterable(table.batches):
            if reader.is_filler(cells) or totals.passes_over(number, cells):
                continue
            try:
                reader.fit(cells)
                place = reader.place(cells, table.header.places[0])
            except UsageError as error:
                raise InputError(f"{table.name}, row {number}: {error}") from None
            count += 1
            given_id = "" if id_column is None else cells[id_column].strip()
            yield PointRow(number, given_id or str(count), place, cells, self.columns)
        if not count:
            raise InputError(f"{table.name} has no points. Add a row for each below the header.")


def open_trips(source: str, **options: Unpack[ListOptions]) -> TripList:
    """Open a list of trips (`-` is standard input) and read its header."""
    with ExitStack() as resources:
        return TripList(open_table(source, TRIPS, resources, **options), resources.pop_all())


@contextmanager
def open_points(
    source: str, layout: Layout = POINTS, **options: Unpack[ListOptions]
) -> Iterator[PointList]:
    """Open a list of points and read its header. `layouts.point_layout` makes other layouts."""
    with ExitStack() as resources:
        yield PointList(open_table(source, layout, resources, **options))


def read_points(source: str, **options: Unpack[ListOptions]) -> list[PointRow]:
    """Read a whole list of points, at least one."""
    with open_points(source, **options) as points:
        return list(points)
