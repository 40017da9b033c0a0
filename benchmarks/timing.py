"""Timing contestants in turns, so that a busy spell of the machine falls on all alike."""

import math
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from statistics import median
from typing import TypeVar

from benchmarks.processes import Cost

Task = TypeVar("Task")
Times = list[float | None]  # seconds for each task; None where the contestant had no answer

MAX_BUILDS = 5
BUILDS_BUDGET_S = 30.0


class NoAnswerError(Exception):
    """A contestant could not do a task, which then counts for neither side."""


def progress(message: str) -> None:
    print(f"{message} ...", file=sys.stderr, flush=True)


def race(
    contestants: Mapping[str, Callable[[Task], object]],
    tasks: Sequence[Task],
    turn_size: int = 1,
    budget_s: float = math.inf,
) -> dict[str, Times]:
    """Give every contestant the same tasks, `turn_size` at a time, until the budget is spent.

    The first turn is a warm-up and is not counted. The order is reversed after each turn.
    """
    order = list(contestants)
    times: dict[str, Times] = {name: [] for name in order}
    deadline_s = time.perf_counter() + budget_s
    for first in range(0, len(tasks), turn_size):
        for name in order:
            turn = [_time_s(contestants[name], task) for task in tasks[first : first + turn_size]]
            if first:
                times[name] += turn
        order.reverse()
        if first and time.perf_counter() > deadline_s:
            break
    return times


def medians_s(ours: Times, theirs: Times) -> tuple[float, float, int]:
    """Each side's median over the tasks that both did, and the number of those."""
    pairs = [(a, b) for a, b in zip(ours, theirs, strict=True) if a is not None and b is not None]
    if not pairs:
        return math.nan, math.nan, 0
    return median(a for a, _ in pairs), median(b for _, b in pairs), len(pairs)


def race_builds(*builders: Callable[[], Cost]) -> list[tuple[Cost, int]]:
    """Each builder's median cost and number of runs. Slow ones vary little, and run only once."""
    runs: list[list[Cost]] = [[] for _ in builders]
    for _ in range(MAX_BUILDS):
        for build, costs in zip(builders, runs, strict=True):
            if sum(cost.wall_s for cost in costs) < BUILDS_BUDGET_S:
                costs.append(build())
    return [(_median_cost(costs), len(costs)) for costs in runs]


def _median_cost(costs: list[Cost]) -> Cost:
    return Cost(median(c.wall_s for c in costs), round(median(c.peak_bytes for c in costs)))


def _time_s(work: Callable[[Task], object], task: Task) -> float | None:
    start_s = time.perf_counter()
    try:
        work(task)
    except NoAnswerError:
        return None
    return time.perf_counter() - start_s
