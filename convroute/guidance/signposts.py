"""What a driver can go by after a junction: the road's name, its signs, or where it leads."""

import re
from functools import lru_cache

from convroute.graph.roads import RoadAttributes, road_title
from convroute.graph.sights import SeenRoad
from convroute.graph.sights_layout import EXIT_NUMBER, EXIT_TO
from convroute.guidance.kernels.decisions import Walk
from convroute.guidance.model import Step
from convroute.model import HIGH

_SOON_M = 500  # a named road this near is what a nameless one leads to
_RAMP_M = 2500  # likewise after a ramp
_MOST_TRAVERSALS = 25  # that are looked through for it
_ROAD_NUMBER = re.compile(r"[A-Z]{0,4}[ -]?\d[\d.-]*[A-Za-z]?( [A-Z][a-z]*)?")


class Signposts:
    """Positions are those of the leg's traversals, and `seen` has the road of each."""

    def __init__(self, roads: RoadAttributes, walk: Walk, seen: list[SeenRoad]) -> None:
        self._roads, self._walk, self._seen = roads, walk, seen
        self._has_sign = roads.sights.has_sign

    def text(self, at: int, kind: int) -> str:
        dart = self._walk.dart(at)
        return self._roads.sign(dart, kind) if self._has_sign(dart) else ""

    def name(self, step: Step, at: int) -> None:
        road = self._seen[at]
        step.name, step.ref = road.name, road.ref
        step.road = self._title(at) if road.ref else road.name

    def sign(self, step: Step, first: int, stop: int) -> None:
        """Take the first destinations that are signed along these traversals."""
        for at in range(first, stop):
            road = self._seen[at]
            if signed := road.destination or (road.is_link and self.text(at, EXIT_TO)):
                step.destinations = _refs_apart(signed)
                return

    def exit_number(self, at: int) -> str:
        roads, road = self._roads, self._seen[at]
        own = self.text(at, EXIT_NUMBER) or road.exit_number
        return own or (roads.exit_number(roads.tail(self._walk.dart(at))) if road.is_link else "")

    def leads_to(self, start: int, before: SeenRoad) -> str:
        """The first named road from here on, if it comes soon and is not the one just left."""
        most_m = _RAMP_M if self._seen[start].is_link else _SOON_M
        for at in range(start, min(len(self._seen), start + _MOST_TRAVERSALS)):
            road = self._seen[at]
            if road.has_title and not (road.is_ring or road.is_ferry):
                is_soon = self._walk.length_m(start, at) <= most_m
                return self._title(at) if is_soon and not road.is_same_as(before) else ""
        return ""

    def _title(self, at: int) -> str:
        road = self._seen[at]
        return road_title(road.name, road.ref, self._walk.level(at) == HIGH)


@lru_cache(1024)
def _refs_apart(signed: str) -> str:
    """From the file's "A 1, Braga, Maia" to OSRM's "A 1: Braga, Maia"."""
    parts = signed.split(", ")
    count = next((i for i, part in enumerate(parts) if not _ROAD_NUMBER.fullmatch(part)), 0)
    return f"{', '.join(parts[:count])}: {', '.join(parts[count:])}" if count else signed
