"""What a driver can go by after a junction: the road's name, its signs, or where it leads."""

import re
from functools import lru_cache

from convroute.graph.roads import Road, RoadAttributes
from convroute.graph.sights_layout import EXIT_NUMBER, EXIT_TO
from convroute.guidance.kernels.decisions import Walk
from convroute.guidance.model import Step
from convroute.model import FERRY, HIGH, ROUNDABOUT

_SOON_M = 500  # a named road this near is what a nameless one leads to
_RAMP_M = 2500  # likewise after a ramp
_ROAD_NUMBER = re.compile(r"[A-Z]{0,4}[ -]?\d[\d.-]*[A-Za-z]?( [A-Z][a-z]*)?")


class Signposts:
    """Positions are those of the leg's traversals."""

    def __init__(self, roads: RoadAttributes, walk: Walk) -> None:
        self._roads, self._walk = roads, walk

    def road(self, at: int) -> Road:
        return self._roads.road(self._walk.dart(at))

    def title(self, at: int) -> str:
        return self.road(at).title(self._walk.level(at) == HIGH)

    def name(self, step: Step, at: int) -> None:
        road = self.road(at)
        step.name, step.ref, step.road = road.name, road.ref, self.title(at)

    def sign(self, step: Step, first: int, stop: int) -> None:
        """Take the first destinations that are signed along these traversals."""
        for at in range(first, stop):
            road = self.road(at)
            signed = road.destination
            if not signed and road.is_link:
                signed = self._roads.sign(self._walk.dart(at), EXIT_TO)
            if signed:
                step.destinations = _refs_apart(signed)
                return

    def exit_number(self, at: int) -> str:
        roads, dart = self._roads, self._walk.dart(at)
        own = roads.sign(dart, EXIT_NUMBER) or self.road(at).exit_number
        return own or (roads.exit_number(roads.tail(dart)) if self.road(at).is_link else "")

    def leads_to(self, start: int, before: Road) -> str:
        """The first named road from here on, if it comes soon and is not the one just left."""
        left_m = _RAMP_M if self.road(start).is_link else _SOON_M
        driven_m = 0.0
        for at in range(start, self._walk.count):
            road = self.road(at)
            if driven_m > left_m:
                break
            if (road.name or road.ref) and not road.flags & (ROUNDABOUT | FERRY):
                return "" if road.is_same_as(before) else self.title(at)
            driven_m += self._walk.length_m(at, at + 1)
        return ""


@lru_cache(1024)
def _refs_apart(signed: str) -> str:
    """From the file's "A 1, Braga, Maia" to OSRM's "A 1: Braga, Maia"."""
    parts = signed.split(", ")
    count = next((i for i, part in enumerate(parts) if not _ROAD_NUMBER.fullmatch(part)), 0)
    return f"{', '.join(parts[:count])}: {', '.join(parts[count:])}" if count else signed
