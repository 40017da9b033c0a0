"""Every kind of route that the searches know, each as a table of phases.

A *pattern* lists the levels in the order in which a route may use them, skipping any. A
convenient route's is low, high, low. A route's *phase* is how far along the pattern it has come.
Patterns read the same backwards, so the search from the destination uses the same table.

The rules are cached for good, so a search may keep a pointer to their table.
"""

from collections.abc import Sequence
from functools import cache

from convroute.model import HIGH, LOW, SIDE
from convroute.search.phase_table import PhaseRules

Pattern = Sequence[tuple[int, ...]]  # for each phase, the levels that may be driven in it

# Each outweighs any real time in milliseconds, which makes the order of costs lexicographic.
PENALTY = 1 << 40
_LEAST_LOW_SCALE = 1 << 29

_ANY_LOW, _ANY_LEVEL = (LOW, SIDE), (LOW, SIDE, HIGH)


def pattern(levels: int, max_entries: int) -> Pattern:
    if levels == 2:
        return [_ANY_LOW, *[(HIGH,), _ANY_LOW] * max_entries]
    return [(SIDE,), (LOW,), *[(HIGH,), (LOW,)] * max_entries, (SIDE,)]


@cache
def fastest() -> PhaseRules:
    """Any route: one phase, so the search is plain Dijkstra."""
    return _following([_ANY_LEVEL])


@cache
def within(levels: int, max_entries: int) -> PhaseRules:
    """The routes with at most so many entries. With 1, the convenient ones."""
    return _following(pattern(levels, max_entries))


@cache
def least_low(levels: int) -> PhaseRules:
    """The convenient routes, by their time on low roads first: NEAREST."""
    return _following(pattern(levels, 1), low_scale=_LEAST_LOW_SCALE)


@cache
def before_entry(levels: int) -> PhaseRules:
    """The beginnings of convenient routes, up to the high roads. Any two of them join."""
    convenient = pattern(levels, 1)
    return _following(convenient, phase_count=convenient.index((HIGH,)))


@cache
def before_exit(levels: int, entries: int = 1) -> PhaseRules:
    """The beginnings of routes, up to where they leave the high roads after so many entries."""
    steps = pattern(levels, entries)
    return _following(steps, phase_count=len(steps) - steps.index((HIGH,)))


@cache
def fallback(levels: int) -> PhaseRules:
    """Any route, by how far it is from convenient first, and then by time."""
    return _fewest_entries() if levels == 2 else _fewest_restarts(pattern(levels, 1))


def _following(steps: Pattern, phase_count: int | None = None, low_scale: int = 1) -> PhaseRules:
    """The routes that follow the pattern, or its first `phase_count` phases."""
    phases = range(phase_count or len(steps))
    transitions = [
        {
            level: (after, 0, 1 if level == HIGH else low_scale)
            for level in _ANY_LEVEL
            if (after := _next_phase(steps[: len(phases)], phase, level)) is not None
        }
        for phase in phases
    ]
    joins = [[0 if _fit(steps, phase, other) else None for other in phases] for phase in phases]
    return PhaseRules(transitions, joins, earlier_dominates=True)


def _fewest_entries() -> PhaseRules:
    """Phase 0 is on low roads and phase 1 on high ones. Each change between them is penalised."""
    on_low = {LOW: (0, 0, 1), SIDE: (0, 0, 1), HIGH: (1, PENALTY, 1)}
    on_high = {LOW: (0, PENALTY, 1), SIDE: (0, PENALTY, 1), HIGH: (1, 0, 1)}
    return PhaseRules([on_low, on_high], [[0, PENALTY], [PENALTY, 0]], earlier_dominates=False)


def _fewest_restarts(steps: Pattern) -> PhaseRules:
    """A route that has come down a level may go up again, by starting the pattern anew."""
    phases = range(len(steps))

    def transition(phase: int, level: int) -> tuple[int, int, int]:
        after = _next_phase(steps, phase, level)
        return (steps.index((level,)), PENALTY, 1) if after is None else (after, 0, 1)

    transitions = [{level: transition(phase, level) for level in _ANY_LEVEL} for phase in phases]
    joins = [[0 if _fit(steps, phase, other) else PENALTY for other in phases] for phase in phases]
    return PhaseRules(transitions, joins, earlier_dominates=True)


def _next_phase(steps: Pattern, phase: int, level: int) -> int | None:
    """The earliest phase that fits, since it leaves the most of the pattern to use."""
    return next((after for after in range(phase, len(steps)) if level in steps[after]), None)


def _fit(steps: Pattern, phase: int, other: int) -> bool:
    """Whether a route so far from the pattern's start and one so far from its end make one."""
    return phase + other < len(steps)
