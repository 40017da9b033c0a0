"""The rules of the road, applied one step at a time."""

from typing import NamedTuple

from tests.legality.access import CLOSED, NO_THROUGH, OPEN, WRONG_WAY
from tests.legality.bypass import is_carriageway, is_link
from tests.legality.network import to_degrees
from tests.legality.tags import FAST_ROADS, is_roundabout

# Roads closed to through traffic, open roads, closed ones again, and open roads after those.
SETTING_OUT, UNDER_WAY, ARRIVING, PASSED_THROUGH = range(4)
MAX_TURN_DEGREES = 135.5  # half a degree for the difference between projections
BYPASS_OF_TOLL = "ramp bypass round a toll"


class Fault(NamedTuple):
    kind: str
    rule: str
    where: str


class State(NamedTuple):
    """All that the rules need to know of a route so far."""

    last: object = None
    phase: int = SETTING_OUT
    progress: tuple = ()  # through the turn restrictions
    ramp: tuple = ()  # the step on a carriageway (None at the start), and the links since


def fault_at(network, step, kind, rule):
    lat, lon = to_degrees(network.spots[step.tail])
    return Fault(kind, rule, f"way {step.way.id} from node {step.tail} at {lat},{lon}")


def crosses_street(network, before, step):
    """Whether a line of alleys meets a street between the two steps."""
    return before.rule == step.rule == "alley" and any(
        other.use == OPEN and other.way.highway != "service" for other in network.leaving(step.tail)
    )


class Driver:
    def __init__(self, network, turns, bypasses):
        self._network, self._turns, self._bypasses = network, turns, bypasses

    def start(self, step, at_node):
        """The state after a route's first step, and that step's faults."""
        state, faults = self.drive(State(), step)
        return (state if at_node else state._replace(ramp=())), faults

    def resume(self, state, step, at_node):
        """As `start`, but after a via point. None if the step does not go on from there."""
        last = state.last
        rested = State(last, SETTING_OUT, state.progress)
        if at_node and step.tail == last.head:
            after, faults = self.drive(rested, step)
            excused = {"turning back in mid-road", "hairpin"} if step.undoes(last) else ()
            return after._replace(ramp=()), tuple(f for f in faults if f.kind not in excused)
        if step is last:
            return rested._replace(phase=self._phase(State(), step)), ()
        return self.start(step, False) if step is self._network.reverse(last) else None

    def finish(self, state, at_node):
        """The faults of ending a route in this state."""
        return tuple(self._bypass_faults(state.ramp, None)) if at_node else ()

    def drive(self, state, step):
        """The state after one more step, and that step's faults."""
        faults, last = [], state.last
        if step.use == WRONG_WAY:
            faults.append(self._fault("against a one-way", step, step.rule))
        elif step.use == CLOSED:
            faults.append(self._fault("no drivable segment", step, step.rule))
        if last:
            if step.tail in self._network.barriers:
                if not step.undoes(last):
                    rule = self._network.barriers[step.tail]
                    faults.append(self._fault("through a barrier", step, rule))
            elif step.undoes(last) and self._in_mid_road(state):
                faults.append(self._fault("turning back in mid-road", step))
            elif self._is_hairpin(last, step) and self._has_gentler_exit(state):
                faults.append(self._fault("hairpin", step))

        progress, broken = self._turns.follow(state.progress, step)
        if broken is not None:
            fault = self._fault("banned turn", step)
            faults.append(fault._replace(where=f"{fault.where}, relation {broken}"))

        if state.ramp and is_carriageway(step):
            faults += self._bypass_faults(state.ramp, step)
        after = State(step, self._phase(state, step), progress, self._ramp(state, step))
        return after, tuple(faults)

    def _phase(self, state, step):
        phase = state.phase
        if step.use == OPEN or (state.last and crosses_street(self._network, state.last, step)):
            phase = PASSED_THROUGH if phase >= ARRIVING else UNDER_WAY
        return ARRIVING if step.use == NO_THROUGH and phase == UNDER_WAY else phase

    def _open_exits(self, state):
        return [
            step
            for step in self._network.leaving(state.last.head)
            if step.use == OPEN
            and not step.undoes(state.last)
            and self._turns.follow(state.progress, step)[1] is None
        ]

    def _in_mid_road(self, state):
        """Whether the car is on a through road that meets no other here, and could drive on."""
        network = self._network
        through = [
            step
            for step in network.leaving(state.last.head)
            if OPEN in (step.use, network.reverse(step).use)
        ]
        return len(through) == 2 and len(self._open_exits(state)) == 1

    def _is_hairpin(self, before, step):
        if step.way.highway not in FAST_ROADS or before.way.highway not in FAST_ROADS:
            return False
        if step.way is before.way and step.forward == before.forward:
            is_two_way = WRONG_WAY not in (step.way.uses[0].kind, step.way.uses[1].kind)
            if is_two_way or len(self._network.leaving(step.tail)) == 2:
                return False  # the road's own bend
        return self._network.turn_degrees(before, step) > MAX_TURN_DEGREES

    def _has_gentler_exit(self, state):
        last = state.last
        return any(
            step.way.highway not in FAST_ROADS
            or self._network.turn_degrees(last, step) < MAX_TURN_DEGREES - 1
            for step in self._open_exits(state)
        )

    @staticmethod
    def _ramp(state, step):
        if state.ramp:
            return (*state.ramp, step) if is_link(step) or is_roundabout(step.way.tags) else ()
        if is_link(step) and (state.last is None or is_carriageway(state.last)):
            return state.last, step
        return ()

    def _bypass_faults(self, ramp, after):
        staying_m = self._bypasses.staying_m
        if ramp and is_link(ramp[-1]) and staying_m(ramp[0], ramp[1:], after) is not None:
            is_tolled = staying_m(ramp[0], ramp[1:], after, toll_free=True) is None
            yield self._fault("ramp bypass", ramp[1], BYPASS_OF_TOLL if is_tolled else None)

    def _fault(self, kind, step, rule=None):
        return fault_at(self._network, step, kind, rule or kind)
