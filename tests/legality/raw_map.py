"""A map that judges routes, and suggests trips that put a router to the test."""

import random
from itertools import pairwise

from tests.legality.access import NO_THROUGH
from tests.legality.bypass import Bypasses
from tests.legality.driver import BYPASS_OF_TOLL, PASSED_THROUGH, Driver, fault_at
from tests.legality.follower import Follower
from tests.legality.network import Network, to_degrees
from tests.legality.only_way import needless_passages
from tests.legality.tags import is_ferry, is_toll_road
from tests.legality.turns import Turns


class RawMap:
    """Points are (lat, lon) throughout."""

    def __init__(self, path):
        self._network = Network(path)
        self._turns = Turns(self._network)
        self._bypasses = Bypasses(self._network, self._turns)
        self._driver = Driver(self._network, self._turns, self._bypasses)
        self._follower = Follower(self._network, self._driver)
        self._toll_roads = {way for way in self._network.ways.values() if is_toll_road(way.tags)}

    def faults(self, *legs, avoid_toll=False):
        """Each Fault of a route in its most lenient reading, given the points of each leg."""
        verdicts = []
        # To judge a passage takes a search, which a reading without any may make needless.
        for reading in sorted(self._follower.readings(legs), key=_count_passage_steps):
            verdicts.append(self._faults(reading, avoid_toll))
            if not verdicts[-1]:
                break
        return min(verdicts, key=len, default=[])

    def _faults(self, reading, avoid_toll):
        faults, legs = list(reading.faults), reading.legs()
        for states in legs:
            if _passes_through(states):
                faults += needless_passages(self._network, self._turns, self._driver, states)
        if avoid_toll:
            faults = [fault for fault in faults if fault.rule != BYPASS_OF_TOLL]
            faults += self._toll_faults([state.last for states in legs for state in states])
        return faults

    def _toll_faults(self, steps):
        network = self._network
        for step in {step.way: step for step in steps if step.way in self._toll_roads}.values():
            yield fault_at(network, step, "toll", "toll road")
        for before, step in pairwise(steps):
            if step.tail == before.head and network.charges(before) and not step.undoes(before):
                yield fault_at(network, step, "toll", "toll booth")

    def random_points(self, count, seed):
        """Positions of nodes on drivable roads, ferries aside."""
        network = self._network
        roads = (way for way in network.ways.values() if way.drivable and not is_ferry(way.tags))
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


def _passes_through(states):
    return bool(states) and states[-1].phase == PASSED_THROUGH


def _count_passage_steps(reading):
    """The steps closed to through traffic, in the legs that pass through any."""
    legs = [states for states in reading.legs() if _passes_through(states)]
    return sum(state.last.use == NO_THROUGH for states in legs for state in states)
