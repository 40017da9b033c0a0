"""Which row of a list is its header."""

import re
from collections.abc import Iterable

from convroute.errors import InputError
from convroute.inputs.roles import Candidate, Header, Miss, Request

MAX_ROWS_ABOVE_HEADER = 100

_MAX_COLUMNS_LISTED = 30
_NUMERIC = re.compile(r"\s*[+-]?\d+(?:[.,]\d+)?\s*")


class HeaderSearch:
    """Looks at the top rows of a list in turn, and explains itself if none is a header.

    Plain names count before inferred ones, so that a wider vocabulary never changes how a list
    with plain names is read.
    """

    def __init__(self, request: Request) -> None:
        self._request = request
        self._name = request.name
        self._layout = request.layout
        self._rows_skipped = 0
        self._widest_skipped = 0  # in filled cells
        self._widest = 0  # the same, with the row at hand
        self._near_miss = ""  # what is wrong with the row that is most like a header
        self._likeness = (0, 0)  # of that row: its known columns, then its filled ones

    def match(
        self,
        number: int,
        cells: list[str],
        *,
        is_prose: bool = False,
        below: Iterable[list[str]] = (),
    ) -> Header | None:
        """Return the header if this row is one. `below` holds the next rows that are at hand.

        Words split at spaces (`is_prose`) count only as coordinates, or the title
        "Trips from Porto to Maia" would pass.
        """
        row = Candidate(self._request, number, cells)
        found = row.by_plain_name()
        is_prose = is_prose and len(cells) > 1
        if is_prose:
            for _, text_role in self._layout.places:
                found.pop(text_role, None)
            if 2 * (len(found) + len(self._request.chosen)) < len(cells):
                return None
        header = row.header(found, is_inferred=False)
        if isinstance(header, Miss) and not is_prose:
            self._widest = max(self._widest, _width(cells))
            header = row.header(row.by_any_name(), is_inferred=True)
            if isinstance(header, Header) and self._is_lookalike(header, below):
                header = Miss("", 0)
        if isinstance(header, Header):
            return header
        if header.role_count or not is_prose:
            self._note_miss(number, cells, header)
        return None

    def skip(self, readings: list[list[str]]) -> None:
        """Pass over a row that is no header however it is split, or give up if none can follow."""
        filled = [[cell for cell in cells if cell.strip()] for cells in readings]
        if not all(filled):
            return
        self._rows_skipped += 1
        self._widest_skipped = self._widest
        # Giving up at the first row of data spares a co-process from waiting for ever.
        width = 2 * len(self._layout.places)
        is_data = any(len(row) >= width and all(map(_NUMERIC.fullmatch, row)) for row in filled)
        if is_data or self._rows_skipped > MAX_ROWS_ABOVE_HEADER:
            raise self.failure()

    def failure(self) -> InputError:
        """Return the error for a list in which no header was found."""
        return InputError(
            self._near_miss
            or f"{self._name} is empty. Start it with a row of column names: {self._layout.wanted}."
        )

    def _is_lookalike(self, header: Header, below: Iterable[list[str]]) -> bool:
        """Tell a title such as "Delivery address", or data such as "7,City", from a header."""
        width = _width(header.cells)
        is_text = any(place.kind in ("text", "address") for place in header.places)
        if is_text and not self._request.chosen and self._widest_skipped >= max(width, 2):
            return True
        return any(
            Candidate(self._request, 0, cells).has_plain_places()
            and (_width(cells) > width or not any(map(_NUMERIC.fullmatch, cells)))
            for cells in below
        )

    def _note_miss(self, number: int, cells: list[str], miss: Miss) -> None:
        likeness = miss.role_count, _width(cells)
        if likeness <= self._likeness:
            return
        self._likeness = likeness
        names = [repr(cell.strip()[:40]) for cell in cells if cell.strip()]
        if len(names) > _MAX_COLUMNS_LISTED:
            names[_MAX_COLUMNS_LISTED:] = [f"and {len(names) - _MAX_COLUMNS_LISTED:,} more"]
        is_near = miss.role_count or self._request.chosen
        fault = miss.fault if is_near else "there is no header that names the places."
        self._near_miss = (
            f"{self._name}, row {number}: {fault} The columns seen are {', '.join(names)}. "
            f"Name the columns {self._layout.wanted}, or say which is which, "
            f"as in --column {self._layout.places[0][0]}lat=NAME."
        )


def _width(cells: list[str]) -> int:
    return sum(1 for cell in cells if cell.strip())
