"""Lines of CSV-like text to rows of cells. The header decides what the delimiter is."""

import csv
import re
from collections.abc import Iterator

from convroute.inputs.columns import MAX_ROWS_ABOVE_HEADER, HeaderSearch
from convroute.inputs.roles import Header
from convroute.limits import MAX_LINE_CHARS

Record = tuple[int, list[str]]  # a row's number and its cells

_DELIMITERS = ",;\t| "
_NO_DELIMITER = "\0"  # never found in a line
_DECLARED_DELIMITER = re.compile(r'"?sep=([^\w"])"?[,;\t ]*', re.IGNORECASE)
_PADDED_QUOTE = re.compile(r'(?:^|[,;\t|]) +"')
# A quote still open after this many lines is taken for a stray one.
_MAX_LINES_PER_ROW = 200


class DelimitedText:
    """The rows in batches of lines, each numbered by the line on which it starts."""

    def __init__(self, batches: Iterator[list[str]]) -> None:
        csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARS))
        self._batches = batches
        self._lines: list[str] = []
        self._position = 0
        self._first_row = 1  # the number of _lines[0]
        self._ended = False
        self._delimiter = _NO_DELIMITER

    def find_header(self, search: HeaderSearch) -> Header:
        """Read up to and including the header, and no further."""
        delimiters = _DELIMITERS
        while self._position < len(self._lines) or self._read_more():
            line = self._lines[self._position]
            if declared := _DECLARED_DELIMITER.fullmatch(line):
                delimiters = declared[1]
            elif header := self._try_header(search, delimiters):
                return header
            self._position += 1
        raise search.failure()

    def records(self) -> Iterator[list[Record]]:
        """Yield all the complete rows at hand before each wait for more."""
        delimiter = self._delimiter
        plain_delimiter = None if delimiter == " " else delimiter
        while True:
            lines, position, first_row = self._lines, self._position, self._first_row
            records = []
            while position < len(lines):
                line = lines[position]
                if '"' not in line:
                    records.append((first_row + position, line.split(plain_delimiter)))
                    position += 1
                elif row := self._row_at(position, delimiter):
                    records.append((first_row + position, row[0]))
                    position += row[1]
                else:
                    break
            self._position = position
            yield records
            if not self._read_more():
                return

    def _try_header(self, search: HeaderSearch, delimiters: str) -> Header | None:
        if any(mark in self._lines[self._position] for mark in delimiters.replace(" ", "")):
            delimiters = delimiters.replace(" ", "")  # its spaces are only padding
        readings = []
        for delimiter in delimiters:
            while (row := self._row_at(self._position, delimiter)) is None:
                self._read_more()
            readings.append((delimiter, *row))
        number = self._first_row + self._position
        ahead = self._lines[self._position + 1 : self._position + 1 + MAX_ROWS_ABOVE_HEADER]
        # The finest split first, so that `id;place` is not taken for one column.
        for delimiter, cells, line_count in sorted(readings, key=lambda row: -len(row[1])):
            below = (line.split(mark) for line in ahead for mark in _DELIMITERS.strip(" "))
            if header := search.match(number, cells, is_prose=delimiter == " ", below=below):
                # With one column, the comma in `41.15,-8.61` belongs to the cell.
                self._delimiter = delimiter if len(cells) > 1 else _NO_DELIMITER
                self._position += line_count
                return header
        search.skip([cells for _, cells, _ in readings])
        return None

    def _row_at(self, position: int, delimiter: str) -> tuple[list[str], int] | None:
        """Return a row's cells and its count of lines, or None if its end is yet to come."""
        lines = self._lines
        end = min(len(lines), position + _MAX_LINES_PER_ROW)
        # Leading spaces are kept as written, unless they would hide an opening quote.
        padded = delimiter == " " or _PADDED_QUOTE.search(lines[position]) is not None
        ahead = (lines[index] + "\n" for index in range(position, end))
        reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=padded, strict=True)
        try:
            return next(reader), reader.line_num
        except csv.Error as error:
            may_close = end - position < _MAX_LINES_PER_ROW and not self._ended
            if may_close and "end of data" in str(error):
                return None
        # A stray quote spoils its own line at most, and never swallows the rows below.
        alone = csv.reader([lines[position]], delimiter=delimiter, skipinitialspace=padded)
        return next(alone), 1

    def _read_more(self) -> bool:
        """Drop the lines used and wait for more. Return whether any are at hand."""
        self._first_row += self._position
        self._lines = self._lines[self._position :]
        self._position = 0
        batch = next(filter(None, self._batches), None)
        if batch is None:
            self._ended = True
        else:
            self._lines += batch
        return bool(self._lines)
