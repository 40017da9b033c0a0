"""A whole trace, part by part, with the GIL let go for each."""

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.convroute.search.matching.observations import reach_m

from convroute.graph.network import Network
from convroute.search.matching.course import Course
from convroute.search.matching.lattice import Lattice
from convroute.search.matching.observations import Observations
from convroute.search.matching.placing import Placer
from convroute.search.matching.roads import NearbyRoads
from convroute.search.matching.splits import JUMP, NO_ROUTE, OFF_ROAD, PAUSE


class Matcher:
    """All the matching state of one thread. The network should have its dormant arcs awake."""

    def __init__(self, network: Network, weights: Mapping[str, Any]) -> None:
        self.roads, self.observations = NearbyRoads(network, weights), Observations()
        self.lattice = Lattice(self.roads, self.observations)
        self.placer = Placer(self.lattice)

    def match(self, lats: Any, lons: Any, times_s: Any, errors_m: Any) -> list[Course]:
        """The parts that explain two fixes or more. `Observations.read` takes the arguments."""
        with cython.nogil:
            self.observations.read(lats, lons, times_s, errors_m)
            self.observations.group(cython.address(self.roads.weights))
        courses, first, last = [], 0, -1
        while first < self.observations.count():
            course = Course()
            with cython.nogil:
                self.roads.forget_if_full()
                first = self.lattice.build(first)
                if self.lattice.layers.size:
                    self.placer.fill(course)
            if course.placements.size and self.placer.anchors.size > 1:
                if last >= 0:
                    course.split = self._cause(last, self.placer.anchor(0).observation)
                last = self.placer.anchor(self.placer.anchors.size - 1).observation
                courses.append(course)
        return courses

    def _cause(self, earlier: int, later: int) -> int:
        for number in range(earlier, later):
            if self.observations.is_pause(number, number + 1):
                return PAUSE
        for number in range(earlier, later):
            if self.observations.is_jump(number, number + 1):
                return JUMP
        for number in range(earlier + 1, later):
            seen = self.observations.at(number)
            if self.lattice.candidates.find(seen.point, reach_m(seen.error_m)) == 0:
                return OFF_ROAD
        return NO_ROUTE
