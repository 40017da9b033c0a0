"""Whether a route that passes a road closed to through traffic had any other way.

It had one if open roads lead from some open road before that passage to some open road after it.
That is not held against a trip inside an estate that it can only enter or leave by such roads:
there it is no through traffic. Ferries cut a route into parts that are judged alone, so a bridge
far away counts for nothing.
"""

from collections import deque
from itertools import pairwise

from tests.legality.access import NO_THROUGH, OPEN
from tests.legality.driver import UNDER_WAY, crosses_street, fault_at
from tests.legality.tags import is_ferry


def needless_passages(network, turns, driver, states):
    """A Fault for each one in a leg, given the state after each of its steps."""
    afloat = [i for i, state in enumerate(states) if is_ferry(state.last.way.tags)]
    roads = OpenRoads(network, turns, driver, with_ferries=not afloat)
    for first, last in pairwise([0, *afloat, len(states) - 1]):
        yield from _part_faults(network, roads, states[first : last + 1])


def _part_faults(network, roads, states):
    steps = [state.last for state in states]
    # A car that crosses a street between two alleys is on that street for a moment.
    crossings = {i for i, pair in enumerate(pairwise(steps)) if crosses_street(network, *pair)}
    on_open = {i for i, step in enumerate(steps) if step.use == OPEN}
    leaves, joins = sorted(on_open | crossings), sorted(on_open | {i + 1 for i in crossings})
    for left in leaves:
        rejoined = [i for i in joins if i > left + 1]
        if not rejoined or steps[left + 1].use != NO_THROUGH:
            continue
        before, after = [states[i] for i in leaves if i <= left], [steps[i] for i in rejoined]
        if roads.join(before, after) and not roads.lie_in_an_estate(before, after):
            # Name a rule other than the two commonest where there is one: it tells more.
            passage = steps[left + 1 : rejoined[0]]
            step = min(passage, key=lambda each: each.rule in {"access", "driveway", ""})
            yield fault_at(network, step, "through a no-through road", step.rule)


class OpenRoads:
    """Searches from the states of a route before a passage, and from its steps after it."""

    def __init__(self, network, turns, driver, with_ferries):
        self._network, self._turns, self._driver = network, turns, driver
        self._with_ferries = with_ferries

    def join(self, before, after):
        """Searches from both sides in turns, since one side is mostly a few streets."""
        sources, targets = {state.last for state in before}, set(after)
        behind, may_be_cut_off = self._behind(targets, sources), True
        for step in self._ahead(before, targets):
            if step in targets:
                return True
            # Only the search ahead knows every rule, so this one can only rule a way out.
            if may_be_cut_off:
                earlier = next(behind, None)
                if earlier is None:
                    return False
                may_be_cut_off = earlier not in sources
        return False

    def lie_in_an_estate(self, before, after):
        """Whether the passage is cut off from one end of the route, and on the smaller side."""
        first, last = before[:1], after[-1:]
        return (
            not self.join(before, last) and _is_shorter(self._ahead(before), self._behind(last))
        ) or (not self.join(first, after) and _is_shorter(self._behind(after), self._ahead(first)))

    def _is_usable(self, step):
        return step.use == OPEN and (self._with_ferries or not is_ferry(step.way.tags))

    def _ahead(self, states, targets=()):
        queue, seen = deque(states), set()
        while queue:
            state = queue.popleft()._replace(phase=UNDER_WAY, ramp=())
            for step in self._network.leaving(state.last.head):
                if step in targets or self._is_usable(step):
                    after, faults = self._driver.drive(state, step)
                    if not faults and (step, after.progress) not in seen:
                        seen.add((step, after.progress))
                        queue.append(after)
                        yield step

    def _behind(self, steps, sources=()):
        network = self._network
        queue, seen = deque(steps), set()
        while queue:
            step = queue.popleft()
            for before in map(network.reverse, network.leaving(step.tail)):
                blocked = step.tail in network.barriers or (before, step) in self._turns.banned
                if not (blocked or before in seen) and (
                    before in sources or self._is_usable(before)
                ):
                    seen.add(before)
                    queue.append(before)
                    yield before


def _is_shorter(steps, others):
    return all(next(others, None) for _ in steps) and next(others, None) is not None
