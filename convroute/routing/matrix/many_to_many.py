"""Which searches fill a table between snapped endpoints, with the fewest-entries fallback.

Cells without a convenient route cluster in a few rows and columns. The index gives those that need
a few entries, from the ends of the last high segment but one; phase searches give the rest.
"""

import numpy as np

from convroute.model import NO_COMPONENT
from convroute.routing.finder import RouteFinder
from convroute.routing.matrix.axis import Axis
from convroute.routing.matrix.searches import (
    AXES,
    COLUMNS,
    ROWS,
    Cells,
    Mask,
    Problem,
    Searches,
    empty_cells,
)
from convroute.routing.rules import index_for, rules_of
from convroute.search import phase_rules
from convroute.search.many_endpoints import twin_of
from convroute.search.query import Closures

_MAX_ADDED_ENTRIES = 4  # before the part of a route that the index finds
_CHEAP_NODES = 500_000  # to search in all: about a tenth of a second


def many_to_many(
    finder: RouteFinder, searches: Searches, axes: tuple[Axis, Axis], with_lengths: bool
) -> tuple[Cells, Mask]:
    """The cells, and whether any roads join each pair of endpoints, closed ones included."""
    options, closures = finder.options, finder.query.closures
    shape = len(axes[ROWS].endpoints), len(axes[COLUMNS].endpoints)
    cells = empty_cells(shape, with_lengths)
    endpoints, seeds = [axis.endpoints for axis in axes], [axis.seeds for axis in axes]
    problem = Problem(rules_of(options), closures, endpoints, seeds, cells)
    admitted = np.outer(axes[ROWS].is_admitted, axes[COLUMNS].is_admitted)
    if index := index_for(finder.kernels, problem.rules, closures):
        spaces = searches.by_index(index, problem)
    else:
        axis = int(np.argmin(shape))
        searches.by_lines(problem, axis, range(shape[axis]), admitted)
    searches.directly(problem)
    has_route = cells.times_ms != np.inf
    if options.algorithm == "fastest" and not closures.active:
        return cells, has_route
    is_connected = _connected(finder, searches, axes, has_route)
    if options.algorithm == "fastest":
        return cells, is_connected
    wanted = is_connected & ~has_route & admitted
    if index and not (with_lengths and _is_cheap_to_search(finder, wanted)):
        for entries in range(1, _MAX_ADDED_ENTRIES + 1):
            if not wanted.any():
                break
            to_exits = problem._replace(rules=phase_rules.before_exit(2, entries))
            for axis, chosen in enumerate(_cover(wanted)):
                searches.through_exits(index, to_exits, axis, chosen, spaces[1 - axis])
            wanted &= np.isinf(cells.times_ms)
    fallback = problem._replace(rules=phase_rules.fallback(options.levels))
    for axis, chosen in enumerate(_cover(wanted)):
        searches.by_lines(fallback, axis, chosen, wanted)
    return cells, is_connected


def _is_cheap_to_search(finder: RouteFinder, wanted: Mask) -> bool:
    """A single route falls back by a phase search, whose ties in time the index cannot see."""
    line_count = sum(map(len, _cover(wanted)))
    return line_count * finder.kernels.network.node_count <= _CHEAP_NODES


def _connected(
    finder: RouteFinder, searches: Searches, axes: tuple[Axis, Axis], has_route: Mask
) -> Mask:
    """Endpoints on one component are. For a few others it takes a search, with nothing closed."""
    origins, destinations = axes
    on_map = np.outer(origins.is_on_map, destinations.is_on_map)
    share_component = origins.components[:, None] == destinations.components
    share_component[origins.components == NO_COMPONENT] = False
    connected: Mask = (share_component | has_route) & on_map
    unsure = ~connected & on_map
    if not (finder.query.closures.active or finder.query.closures.wakes_dormant):
        # An origin leads to all that its destination does, and the converse.
        unsure &= origins.components[:, None] <= destinations.far_side_ranks()
        unsure &= destinations.components <= origins.far_side_ranks()[:, None]
    if not unsure.any():
        return connected
    lines = [np.flatnonzero(unsure.any(axis=1 - axis)) for axis in AXES]
    block = np.ix_(*lines)
    problem = Problem(
        phase_rules.fastest(),
        Closures(),
        [[twin_of(axes[axis].endpoints[line]) for line in lines[axis]] for axis in AXES],
        [[axes[axis].open_seeds[line] for line in lines[axis]] for axis in AXES],
        empty_cells([len(each) for each in lines], with_lengths=False),
    )
    if index := finder.kernels.sp_index:
        searches.by_index(index, problem)
    else:  # a search from off the main component soon runs out of road
        for axis in AXES:
            off_main = np.flatnonzero(axes[axis].components[lines[axis]]).tolist()
            searches.by_lines(problem, axis, off_main, unsure[block])
    searches.directly(problem)
    connected[block] |= problem.cells.times_ms != np.inf
    return connected


def _cover(cells: Mask) -> tuple[list[int], list[int]]:
    """Few rows and columns that between them hold all the marked cells."""
    chosen: tuple[list[int], list[int]] = [], []
    if not cells.any():
        return chosen
    left = cells.copy()
    counts = np.count_nonzero(left, axis=1), np.count_nonzero(left, axis=0)
    while counts[ROWS].any():
        axis = int(counts[COLUMNS].max() > counts[ROWS].max())
        line = int(counts[axis].argmax())
        marked = left[:, line] if axis else left[line]
        counts[1 - axis][marked] -= 1
        counts[axis][line] = marked[:] = 0
        chosen[axis].append(line)
    return chosen
