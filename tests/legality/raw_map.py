"""A map that judges routes, and suggests trips that put a router to the test."""

import random
from itertools import groupby

from tests.legality.bypass import Bypasses
from tests.legality.driver import Driver
from tests.legality.network import ON_ROAD_M, Network, to_degrees, to_spot
from tests.legality.tags import is_ferry
from tests.legality.turns import Turns


class RawMap:
    """Points are (lat, lon) throughout.

    Positions do not always tell which node or way was driven, so a route is followed in all its
    readings at once: a dict from each possible state to the fewest faults that lead to it.
    """

    def __init__(self, path):
        self._network = Network(path)
        self._turns = Turns(self._network)
        self._bypasses = Bypasses(self._network, self._turns)
        self._driver = Driver(self._network, self._turns, self._bypasses)
        self._hops = {}
        self._stacked = {spot for spot, nodes in self._network.nodes_at.items() if len(nodes) > 1}

    def faults(self, coordinates):
        """What is illegal about a route, in its most lenient reading, each as `kind: where`."""
        spots = [spot for spot, _ in groupby(to_spot(lat, lon) for lat, lon in coordinates)]
        readings, earlier = {}, []
        for i in range(len(spots) - 1):
            a, b = spots[i], spots[i + 1]
            steps = self._whole_steps(a, b) or self._part_steps(a, b, i == 0, i == len(spots) - 2)
            onward = self._advance(readings, steps, a)
            if not onward:
                # Judge the rest afresh, so that one gap does not hide other faults.
                earlier += min(readings.values(), key=len, default=())
                earlier.append(f"no drivable segment: from {to_degrees(a)} to {to_degrees(b)}")
            readings = onward
        endings = (
            faults + self._driver.finish(state, self._network.spots[state.last.head] == spots[-1])
            for state, faults in readings.items()
        )
        return [*earlier, *min(endings, key=len, default=())]

    def random_points(self, count, seed):
        """Positions of nodes on drivable roads, ferries aside."""
        network = self._network
        roads = (way for way in network.ways.values() if not is_ferry(way.tags))
        on_roads = {node for way in roads for node in way.nodes if node in network.spots}
        nodes = [node for node in sorted(on_roads) if not network.is_stranded(node)]
        return [to_degrees(network.spots[n]) for n in random.Random(seed).choices(nodes, k=count)]

    def restriction_trips(self):
        """(origin, destination) across each restriction, and to each exit that one rules out."""
        sequences = [*self._turns.named, *self._turns.banned]
        trips = ((self._middle(steps[0]), self._middle(steps[-1])) for steps in sequences)
        return list(dict.fromkeys(trips))

    def bypass_places(self):
        """(leaving point, rejoining point, link metres, staying metres) where links are shorter."""
        spots = self._network.spots
        return [
            (to_degrees(spots[leaving]), to_degrees(spots[rejoining]), link_m, staying_m)
            for leaving, rejoining, link_m, staying_m in self._bypasses.shortcuts()
        ]

    def bypass_trips(self):
        """(origin, destination) from end to end of each of the `bypass_places`."""
        return [place[:2] for place in self.bypass_places()]

    def _middle(self, step):
        a, b = self._network.spots[step.tail], self._network.spots[step.head]
        return to_degrees(((a[0] + b[0]) // 2, (a[1] + b[1]) // 2))

    def _whole_steps(self, a, b):
        steps = self._hops.get((a, b))
        if steps is None:
            steps = self._hops[a, b] = [
                step for step in self._steps_from(a) if self._network.spots[step.head] == b
            ]
        return steps

    def _steps_from(self, spot):
        network = self._network
        return [step for node in network.nodes_at.get(spot, ()) for step in network.leaving(node)]

    def _part_steps(self, a, b, is_first, is_last):
        """The steps of which a route's first or last hop may be a part."""
        network = self._network
        if is_first and is_last:
            steps = network.steps_near(a)
        elif is_first:
            steps = map(network.reverse, self._steps_from(b))
        elif is_last:
            steps = self._steps_from(a)
        else:
            return []
        spans_m = ((step, network.along_m(step, a), network.along_m(step, b)) for step in steps)
        return [
            step
            for step, a_m, b_m in spans_m
            if a_m is not None and b_m is not None and a_m <= b_m + ON_ROAD_M
        ]

    def _advance(self, readings, steps, spot):
        """The readings after taking any one of the steps from a spot."""
        onward = {}
        if not readings:
            for step in steps:
                _keep(onward, *self._driver.start(step, self._network.spots[step.tail] == spot))
            return onward
        if spot in self._stacked:
            readings = self._shuffle(readings, spot)
        self._extend(readings, steps, onward)
        return onward

    def _shuffle(self, readings, spot):
        """Add the readings that move between nodes at one spot, which positions do not show."""
        readings, still_steps = dict(readings), self._whole_steps(spot, spot)
        for _ in self._network.nodes_at[spot]:
            self._extend(dict(readings), still_steps, readings)
        return readings

    def _extend(self, readings, steps, onward):
        """Add to `onward` each reading, taken one of the steps further."""
        for state, faults in readings.items():
            for step in steps:
                if step.tail == state.last.head:
                    after, more = self._driver.drive(state, step)
                    _keep(onward, after, faults + more)


def _keep(readings, state, faults):
    known = readings.get(state)
    if known is None or len(faults) < len(known):
        readings[state] = faults
