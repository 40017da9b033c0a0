"""The rules of the road, applied one step at a time."""

from functools import cache
from typing import NamedTuple

from tests.legality.bypass import is_carriageway, is_link
from tests.legality.network import to_degrees
from tests.legality.tags import CLOSED, NO_THROUGH, OPEN, WRONG_WAY

SETTING_OUT, UNDER_WAY, ARRIVING = range(3)  # no-through roads, open roads, no-through roads


class State(NamedTuple):
    """All that the rules need to know of a route so far."""

    last: object = None
    phase: int = SETTING_OUT
    progress: tuple = ()  # through the turn restrictions
    ramp: tuple = ()  # the step on a carriageway (None at the start), and the links since


class Driver:
    def __init__(self, network, turns, bypasses):
        self._network, self._turns, self._bypasses = network, turns, bypasses
        self.drive = cache(self._drive)  # routes on one map share most of their steps

    def start(self, step, at_node):
        """The state after a route's first step, and that step's faults."""
        state, faults = self.drive(State(), step)
        return (state if at_node else state._replace(ramp=())), faults

    def finish(self, state, at_node):
        """The faults of ending a route in this state."""
        return tuple(self._bypass_faults(state.ramp, None)) if at_node else ()

    def _drive(self, state, step):
        """The state after one more step, and that step's faults."""
        faults = []
        if step.use == WRONG_WAY:
            faults.append(self._fault("against a one-way", step))
        elif step.use == CLOSED:
            faults.append(self._fault("no drivable segment", step))
        if state.last:
            faults += self._node_faults(state, step)

        phase = state.phase
        if step.use == OPEN:
            if phase == ARRIVING:
                faults.append(self._fault("through a no-through road", state.last))
            phase = UNDER_WAY
        elif step.use == NO_THROUGH and phase == UNDER_WAY:
            phase = ARRIVING

        progress, broken = self._turns.follow(state.progress, step)
        if broken is not None:
            faults.append(f"{self._fault('banned turn', step)}, relation {broken}")

        if state.ramp and is_carriageway(step):
            faults += self._bypass_faults(state.ramp, step)
        return State(step, phase, progress, self._ramp(state, step)), tuple(faults)

    def _node_faults(self, state, step):
        turning_back = step.undoes(state.last)
        if step.tail in self._network.barriers:
            if not turning_back:
                yield self._fault("through a barrier", step)
        elif turning_back and self._in_mid_road(state):
            yield self._fault("turning back in mid-road", step)

    def _in_mid_road(self, state):
        """Whether the car is on a through road that meets no other here, and could drive on."""
        network, last = self._network, state.last
        through = [step for step in network.leaving(last.head) if OPEN in step.way.uses]
        onward = [step for step in through if not step.undoes(last)]
        return (
            len(through) == 2
            and len(onward) == 1
            and onward[0].use == OPEN
            and self._turns.follow(state.progress, onward[0])[1] is None
        )

    @staticmethod
    def _ramp(state, step):
        if not is_link(step):
            return ()
        if state.ramp:
            return (*state.ramp, step)
        return (state.last, step) if state.last is None or is_carriageway(state.last) else ()

    def _bypass_faults(self, ramp, after):
        if ramp and self._bypasses.staying_m(ramp[0], ramp[1:], after) is not None:
            yield self._fault("ramp bypass", ramp[1])

    def _fault(self, kind, step):
        lat, lon = to_degrees(self._network.spots[step.tail])
        return f"{kind}: way {step.way.id} from node {step.tail} at {lat},{lon}"
