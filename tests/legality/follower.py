"""Follows a route's positions along the roads.

Positions do not always tell which node or way was driven, so a route is followed in all its
readings at once: a dict from each possible state to the Reading with the fewest faults.
"""

from typing import NamedTuple

from tests.legality.driver import Fault
from tests.legality.network import ON_ROAD_M, to_degrees, to_spot


class Reading(NamedTuple):
    faults: tuple = ()
    states: tuple = ()  # the last few, after each step; None marks a via point
    earlier: object = None  # the Reading that holds those before

    def then(self, states, faults=()):
        return Reading(self.faults + faults, states, self)

    def legs(self):
        """The states after each step of each leg."""
        runs, reading = [], self
        while reading:
            runs.append(reading.states)
            reading = reading.earlier
        legs = [[]]
        for run in reversed(runs):
            if run is None:
                legs.append([])
            else:
                legs[-1] += run
        return legs


class Follower:
    def __init__(self, network, driver):
        self._network, self._driver = network, driver
        self._stacked = {spot for spot, nodes in network.nodes_at.items() if len(nodes) > 1}
        # Routes on one map share most of their steps. For a state, this holds each next point
        # that has one reading and no fault, with the state that follows and its own entry here.
        self._beaten = {}

    def readings(self, legs):
        """Each way to read a route, given the points of each leg."""
        readings, end = {}, None
        for points in legs:
            if any(point != points[0] for point in points):
                readings, end = self._follow(readings, points), to_spot(*points[-1])
        spots = self._network.spots
        return [
            reading.then((), self._driver.finish(state, spots[state.last.head] == end))
            if state
            else reading
            for state, reading in readings.items()
        ]

    def _follow(self, readings, points):
        is_first, i, last = True, 0, len(points) - 1
        while points[last - 1] == points[last]:
            last -= 1
        while i < last:
            only = next(iter(readings)) if len(readings) == 1 and not is_first else None
            if only and (run := self._run(only, points, i)):
                readings, i = {run[-1]: readings[only].then(run)}, i + len(run)
                continue
            a, b = to_spot(*points[i]), to_spot(*points[i + 1])
            i += 1
            if a == b:
                continue
            steps = self._whole_steps(a, b) or self._part_steps(a, b, is_first, i == last)
            onward = self._advance(readings, steps, a, is_first)
            if not onward:
                # Judge the rest afresh, so that one gap does not hide other faults.
                best = min(readings.values(), key=lambda each: len(each.faults), default=Reading())
                where = f"from {to_degrees(a)} to {to_degrees(b)}"
                onward = {None: best.then(None, (Fault("no drivable segment", "no road", where),))}
            readings, is_first = onward, False
        return readings

    def _run(self, state, points, start):
        """The states after each hop from a point, while they have one reading and no fault."""
        run, beaten = [], self._beaten.setdefault(state, {})
        for i in range(start + 1, len(points)):
            known = beaten.get(points[i]) or self._beat(state, points[i], beaten)
            if not known:
                break
            state, beaten = known
            run.append(state)
        return run

    def _beat(self, state, point, beaten):
        network, node, spot = self._network, state.last.head, to_spot(*point)
        steps = [step for step in network.leaving(node) if network.spots[step.head] == spot]
        if len(steps) != 1 or network.spots[node] in self._stacked:
            return None
        after, faults = self._driver.drive(state, steps[0])
        if faults:
            return None
        beaten[point] = after, self._beaten.setdefault(after, {})
        return beaten[point]

    def _whole_steps(self, a, b):
        return [step for step in self._steps_from(a) if self._network.spots[step.head] == b]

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

    def _advance(self, readings, steps, spot, is_first):
        """The readings after taking any one of the steps from a spot."""
        onward, driver = {}, self._driver
        if spot in self._stacked and readings and None not in readings:
            readings = self._shuffle(readings, spot)
        for state, reading in (readings or {None: Reading()}).items():
            for step in steps:
                at_node = self._network.spots[step.tail] == spot
                if state is None:
                    _keep(onward, reading, *driver.start(step, at_node))
                elif is_first:
                    if resumed := driver.resume(state, step, at_node):
                        _keep(onward, reading.then(None), *resumed)
                elif step.tail == state.last.head:
                    _keep(onward, reading, *driver.drive(state, step))
        return onward

    def _shuffle(self, readings, spot):
        """Add the readings that move between nodes at one spot, which positions do not show."""
        readings, still_steps = dict(readings), self._whole_steps(spot, spot)
        for _ in self._network.nodes_at[spot]:
            for state, reading in list(readings.items()):
                for step in still_steps:
                    if step.tail == state.last.head:
                        _keep(readings, reading, *self._driver.drive(state, step))
        return readings


def _keep(readings, reading, state, faults):
    known = readings.get(state)
    if known is None or len(reading.faults) + len(faults) < len(known.faults):
        readings[state] = reading.then((state,), faults)
