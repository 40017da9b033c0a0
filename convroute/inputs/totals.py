"""Tells a row of totals from the trips or points above it."""

import re
from math import isclose

from convroute.inputs.tables import Table
from convroute.places.angles import parse_number

_WORDS = (
    r"(?P<word>total|sum|mean)|totals|totale|totaal|(?:grand|sub)[ -]?total|total general|average"
    r"|summe|gesamt(?:summe|ergebnis)?|mittelwert|moyenne|promedio|合计|合計|总计|итого"
)
_LABEL = re.compile(rf"\s*(?:{_WORDS})\s*:?\s*", re.IGNORECASE)
# For the first cell of a row: if it is empty, the label may come later.
may_be_label = re.compile(rf"\s*(?:(?:{_WORDS})\s*:?\s*)?", re.IGNORECASE).fullmatch


class Totals:
    """Watches the rows of one table go by."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.first_sum = 0.0  # of the first coordinate of the rows so far

    def passes_over(self, number: int, cells: list[str]) -> bool:
        """Tell whether a row is one of totals, and warn that it is left out."""
        label = _LABEL.fullmatch(next((cell for cell in cells if cell.strip()), ""))
        first = self._first_coordinate(cells)
        if label is None or (label["word"] and self._is_named_so(cells, first)):
            self.first_sum += first or 0
            return False
        self._table.warn(
            f"{self._table.name}, row {number} is taken for a row of totals, and is left out. "
            f"If it is not one, rename {label[0].strip()!r}."
        )
        return True

    def _first_coordinate(self, cells: list[str]) -> float | None:
        kind, first, *_ = self._table.header.places[0]
        is_number = kind in ("degrees", "projected") and first < len(cells)
        return parse_number(cells[first].strip()) if is_number else None

    def _is_named_so(self, cells: list[str], first: float | None) -> bool:
        """Total is also a filling station: its row has whole places, which are not sums."""
        places = self._table.header.places
        if first is not None:
            decimals = len(re.split("[.,]", cells[places[0].first].strip() + ".")[1])
            return not isclose(first, self.first_sum, abs_tol=0.5 * 10**-decimals)
        texts = [cells[place.first].strip() if place.first < len(cells) else "" for place in places]
        return all(texts) and not all(
            _LABEL.fullmatch(text) or parse_number(text) for text in texts
        )
