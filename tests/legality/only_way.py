"""Whether a route that passes a road closed to through traffic had any other way.

It had one if open roads lead from some open road before that passage to some open road after it.
Ferries cut a route into parts that are judged alone, so a bridge far away counts for nothing.
"""

from collections import deque
from itertools import pairwise

from tests.legality.access import NO_THROUGH, OPEN
from tests.legality.driver import UNDER_WAY, crosses_street, fault_at
from tests.legality.tags import is_ferry


class OnlyWay:
    def __init__(self, network, turns, driver):
        self._network, self._turns, self._driver = network, turns, driver

    def faults(self, states):
        """A fault for each needless passage in a leg, given the state after each of its steps."""
        afloat = [i for i, state in enumerate(states) if is_ferry(state.last.way.tags)]
        for first, last in pairwise([0, *afloat, len(states) - 1]):
            yield from self._part_faults(states[first : last + 1], by_ferry=not afloat)

    def _part_faults(self, states, by_ferry):
        steps = [state.last for state in states]
        # A car that crosses a street between two alleys is on that street for a moment.
        crossings = {i for i, pair in enumerate(pairwise(steps)) if self._crosses(*pair)}
        on_open = {i for i, step in enumerate(steps) if step.use == OPEN}
        leaves = sorted(on_open | crossings)
        joins = sorted(on_open | {i + 1 for i in crossings})
        for left in leaves:
            if left + 1 == len(steps) or steps[left + 1].use != NO_THROUGH:
                continue
            before = [states[i] for i in leaves if i <= left]
            after = {steps[i] for i in joins if i > left + 1}
            if after and self._joined(before, after, by_ferry):
                passage = steps[left + 1 : min(i for i in joins if i > left + 1)]
                # Name a rule other than the two commonest where there is one: it tells more.
                step = min(passage, key=lambda each: each.rule in {"access", "driveway", ""})
                yield fault_at(self._network, step, "through a no-through road", step.rule)

    def _crosses(self, before, step):
        return crosses_street(self._network, before, step)

    def _joined(self, states, targets, by_ferry):
        """Searches from both sides in turns, since one side is mostly a few streets."""

        def usable(step):
            return step in targets or (
                step.use == OPEN and (by_ferry or not is_ferry(step.way.tags))
            )

        sources = {state.last for state in states}
        behind, is_cut_off = self._steps_behind(targets, sources, usable), True
        for step in self._steps_ahead(states, usable):
            if step in targets:
                return True
            # Only the search ahead knows every rule, so this one can only rule a way out.
            if is_cut_off:
                earlier = next(behind, None)
                if earlier is None:
                    return False
                is_cut_off = earlier not in sources
        return False

    def _steps_ahead(self, states, usable):
        queue, seen = deque(states), set()
        while queue:
            state = queue.popleft()._replace(phase=UNDER_WAY, ramp=())
            for step in filter(usable, self._network.leaving(state.last.head)):
                after, faults = self._driver.drive(state, step)
                if not faults and (step, after.progress) not in seen:
                    seen.add((step, after.progress))
                    queue.append(after)
                    yield step

    def _steps_behind(self, targets, sources, usable):
        network = self._network
        queue, seen = deque(targets), set()
        while queue:
            step = queue.popleft()
            for before in map(network.reverse, network.leaving(step.tail)):
                blocked = step.tail in network.barriers or (before, step) in self._turns.banned
                if before not in seen and not blocked and (before in sources or usable(before)):
                    seen.add(before)
                    queue.append(before)
                    yield before
