"""Lists of trips for `batch` and of points for `matrix`."""

from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain
from typing import NamedTuple, Self

from convroute.errors import InputError, UsageError
from convroute.inputs.cells import Place, RowReader
from convroute.inputs.columns import POINTS, TRIPS
from convroute.inputs.decoding import Warn
from convroute.inputs.delimited import Record
from convroute.inputs.tables import Table, open_table

__all__ = ["Place", "PointRow", "TripList", "TripRow", "open_trips", "read_points"]


class TripRow(NamedTuple):
    """One trip. If `error` is set, both places are empty text."""

    number: int  # the line of the file, or the row of the sheet, from 1
    cells: list[str]
    origin: Place
    destination: Place
    error: str | None


class PointRow(NamedTuple):
    """One origin or destination of a matrix."""

    number: int
    id: str
    place: Place


class TripList:
    """An open list of trips. `columns` is its header as written."""

    def __init__(self, table: Table, crs: str | None, resources: ExitStack) -> None:
        self.columns: list[str] = list(table.header.cells)
        self._table = table
        self._reader = RowReader(table.header, crs)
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
        (_, from_lat, from_lon), (_, to_lat, to_lon) = self._table.header.places
        width = len(self.columns)
        trips = []
        for number, cells in records:
            if len(cells) == width:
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
                        trips.append(TripRow(number, cells, (lat1, lon1), (lat2, lon2), None))
                        continue
            if trip := self._trip(number, cells):
                trips.append(trip)
        return trips

    def _trip(self, number: int, cells: list[str]) -> TripRow | None:
        reader = self._reader
        if reader.is_filler(cells):
            return None
        try:
            reader.fit(cells)
            origin, destination = (reader.place(cells, end) for end in self._table.header.places)
        except UsageError as error:
            return TripRow(number, cells, "", "", str(error))
        return TripRow(number, cells, origin, destination, None)


def open_trips(
    source: str, *, encoding: str | None = None, crs: str | None = None, warn: Warn | None = None
) -> TripList:
    """Open a list of trips (`-` is standard input) and read its header."""
    with ExitStack() as resources:
        table = open_table(source, TRIPS, resources, encoding=encoding, crs=crs, warn=warn)
        return TripList(table, crs, resources.pop_all())


def read_points(
    source: str, *, encoding: str | None = None, crs: str | None = None, warn: Warn | None = None
) -> list[PointRow]:
    """Read a whole list of points. One with no id gets its position, from 1."""
    points: list[PointRow] = []
    with ExitStack() as resources:
        table = open_table(source, POINTS, resources, encoding=encoding, crs=crs, warn=warn)
        reader = RowReader(table.header, crs)
        id_column = table.header.id_column
        for number, cells in chain.from_iterable(table.batches):
            if reader.is_filler(cells):
                continue
            try:
                reader.fit(cells)
                place = reader.place(cells, table.header.places[0])
            except UsageError as error:
                raise InputError(f"{table.name}, row {number}: {error}") from None
            given_id = "" if id_column is None else cells[id_column].strip()
            points.append(PointRow(number, given_id or str(len(points) + 1), place))
    if not points:
        raise InputError(f"{table.name} has no points. Add a row for each below the header.")
    return points
