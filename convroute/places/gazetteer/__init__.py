"""Finding towns, streets, addresses and landmarks by name. docs/places.md has the rules.

`phrase` finds the names in a text, `readings` and `crossings` read it as one place, `clues` tries
that against the other words, and `ranking` orders the results. `search` runs them in turn.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from convroute.graph.roads import RoadAttributes
    from convroute.places.gazetteer.candidate import Candidate
    from convroute.places.gazetteer.search import Search
    from convroute.places.gazetteer.version1 import LabelSearch

_MAX_REMEMBERED = 4096


class Gazetteer:
    """Threads may share it."""

    def __init__(self, roads: "RoadAttributes") -> None:
        self.roads = roads
        self.search: Search | LabelSearch
        if "key_hash" in roads.file.sections:
            from convroute.places.gazetteer import search

            self.search = search.Search(roads)
        else:
            from convroute.places.gazetteer import version1

            self.search = version1.LabelSearch(roads)
        self._remembered: dict[str, Candidate] = {}  # trip lists repeat their names

    def locate(self, text: str) -> "Candidate":
        """The one place that a text means. If there is none, or several, raise UsageError."""
        if (location := self._remembered.get(text)) is None:
            if len(self._remembered) >= _MAX_REMEMBERED:
                self._remembered.clear()
            location = self._remembered[text] = self.search.locate(text)
        return location

    def find(self, text: str, limit: int) -> "list[Candidate]":
        """All that a text may mean, the best first."""
        return self.search.find(text, limit)
