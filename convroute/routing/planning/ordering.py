"""The quickest order through stops, from a table of the times between them.

Every kind of tour is solved as a path from the first stop to one end, by way of all the others.
"""

from collections.abc import Callable
from types import ModuleType

import numpy as np
from numpy.typing import NDArray

from convroute.extras import import_extra

Costs = NDArray[np.int64]

MAX_EXACT_STOPS = 12

_SEED = 1
_ITERATIONS_PER_STOP, _MAX_ITERATIONS = 40, 6000  # a count, since a time limit would not repeat


def check_solver(stop_count: int) -> None:
    """Raises UsageError if so many stops need the solver, and it is not installed."""
    if stop_count > MAX_EXACT_STOPS:
        _solver()


def _solver() -> ModuleType:
    return import_extra("pyvrp", "tour", f"A tour of more than {MAX_EXACT_STOPS} stops")


def best_order(costs: Costs, end: str, report: Callable[[float], None]) -> list[int]:
    """Each stop once, from the first. `report` hears the share of the work that is done."""
    count = len(costs)
    # The end is one more stop: the first again, the last, or one that costs nothing to reach.
    free_count = count - 1 if end == "last" else count
    to_end = {"first": costs[:, 0], "last": costs[:, -1], "any": np.zeros(count, np.int64)}[end]
    path_costs = np.zeros((free_count + 1, free_count + 1), np.int64)
    path_costs[:-1, :-1], path_costs[:-1, -1] = costs[:free_count, :free_count], to_end[:free_count]
    np.fill_diagonal(path_costs, 0)
    between = _exactly(path_costs) if count <= MAX_EXACT_STOPS else _by_solver(path_costs, report)
    return [0, *between, *range(free_count, count)]


def _exactly(costs: Costs) -> list[int]:
    """Held and Karp's method: the best way through each set of stops, to each of its stops."""
    count = len(costs) - 2
    if count < 1:
        return []
    inner, bits = costs[1:-1, 1:-1], 1 << np.arange(count)
    least = np.full((1 << count, count), np.iinfo(np.int64).max // 2)  # by set, then by last stop
    least[bits, np.arange(count)] = costs[0, 1:-1]
    sets = np.arange(1 << count)
    holds = sets[:, None] & bits != 0
    sizes = holds.sum(axis=1)
    for size in range(2, count + 1):
        for last in range(count):
            ending = sets[(sizes == size) & holds[:, last]]
            least[ending, last] = (least[ending ^ bits[last]] + inner[:, last]).min(axis=1)
    backward, left, onward = [], int(sets[-1]), costs[1:-1, -1]
    while left:
        last = int((least[left] + onward).argmin())
        backward.append(last + 1)
        left, onward = left ^ 1 << last, inner[:, last]
    return backward[::-1]


def _by_solver(costs: Costs, report: Callable[[float], None]) -> list[int]:
    pyvrp = _solver()
    count = len(costs)
    problem = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in range(count)],
        clients=[pyvrp.Client(stop) for stop in range(1, count - 1)],
        depots=[pyvrp.Depot(0), pyvrp.Depot(count - 1)],
        vehicle_types=[pyvrp.VehicleType(start_depot=0, end_depot=1)],
        distance_matrices=[costs],
        duration_matrices=[np.zeros_like(costs)],
    )
    iterations, done = min(_ITERATIONS_PER_STOP * count, _MAX_ITERATIONS), 0

    def has_finished(best_cost: float) -> bool:
        nonlocal done
        done += 1
        report(done / iterations)
        return done >= iterations

    (route,) = pyvrp.solve(problem, has_finished, _SEED, collect_stats=False).best.routes()
    return [activity.idx + 1 for activity in route if activity.is_client()]
