"""What a Planner does around the search for one trip, done for a whole table."""

from typing import Any

import cython
from cython.cimports.convroute.primitives.containers import addresses_of
from cython.cimports.convroute.search.phase_table import at_seed
from cython.cimports.convroute.search.trip import nearest_joined, part_before
from cython.cimports.libc.math import NAN

from convroute.graph.network import Network
from convroute.model import NEVER, NO_COMPONENT, NO_PHASE, NONE
from convroute.search.phase_table import PhaseRules
from convroute.search.planner import Planner
from convroute.search.query import Closures, Query
from convroute.search.seeds import Seeds, Terminals
from convroute.search.trip import Endpoint


def snap_all(planner: Planner, endpoints: list[Endpoint], query: Query, ranks: Any) -> None:
    """Snap the endpoints and list their candidates. One with no road near it gets none.

    `ranks` is None, or to save time, each node's component as these endpoints count it.
    """
    addresses = addresses_of(endpoints, Endpoint)
    with cython.nogil:
        for i in range(addresses.size):
            endpoint = cython.cast("void**", addresses.items)[i]
            _snap(planner, cython.cast(Endpoint, endpoint), query, ranks)


def _snap(planner: Planner, endpoint: Endpoint, query: Query, ranks: Any) -> int:
    if not planner.snapper.snap(endpoint, query):
        return 0
    if endpoint.spot.component != 0 and (
        ranks is None or _has_other_component_near(planner, endpoint, query, ranks)
    ):
        return planner.snapper.list_candidates(endpoint, query)
    cython.cast("Spot*", endpoint.candidates.append())[0] = endpoint.spot
    return 0


def _has_other_component_near(
    planner: Planner, endpoint: Endpoint, query: Query, ranks: Any
) -> bool:
    """Far quicker than listing candidates, which projects the waypoint on every edge in reach."""
    lat, lon, own = endpoint.waypoint.lat, endpoint.waypoint.lon, endpoint.spot.component
    planner.snapper.nearest.gather(lat, lon, query.max_snap_m)
    for i in range(planner.snapper.nearest.gathered.size):
        edge = planner.snapper.nearest.gathered.items[i]
        for dart in range(2 * edge, 2 * edge + 2):
            junction = planner.network.dart_tail[dart]
            if ranks[junction] not in (own, NO_COMPONENT):
                return True
            copies = planner.network.copies_of(junction)
            for copy in range(copies.first, copies.stop):
                if ranks[copy] not in (own, NO_COMPONENT):
                    return True
    return False


def worst_ranks(all_seeds: list[Seeds], arriving: bool) -> list[int]:
    """For each endpoint, the greatest `component_rank` among its seeds."""
    ranks = []
    for seeds in all_seeds:
        worst = 0
        for i in range(seeds.count()):
            worst = max(worst, seeds.network.component_rank(seeds.at(i).node, arriving))
        ranks.append(worst)
    return ranks


def twin_of(endpoint: Endpoint) -> Endpoint:
    """Another endpoint at the same spot, with nothing closed."""
    twin = Endpoint(endpoint.waypoint)
    twin.spot = endpoint.spot
    return twin


def fill_direct(
    network: Network,
    origins: list[Endpoint],
    destinations: list[Endpoint],
    rules: PhaseRules,
    closures: Closures,
    table_ms: Any,
    table_cm: Any,
) -> None:
    """Lower the cells whose spots share an edge or a junction to the direct way.

    Where that way breaks the rules or may be closed, the time is NaN, for a single route to settle.
    `table_cm` may be None.
    """
    terminals = Terminals(network)
    sharing: dict[tuple[int, int], list[int]] = {}
    for column, destination in enumerate(destinations):
        if destination.spot.edge >= 0 or destination.spot.junction >= 0:
            sharing.setdefault(_site(destination), []).append(column)
    for row, origin in enumerate(origins):
        for column in sharing.get(_site(origin), ()):
            destination = destinations[column]
            terminals.find_direct(origin, destination, closures)
            direct = terminals.direct
            if direct.time_ms == NEVER or direct.time_ms > table_ms[row, column]:
                continue
            if origin.spot.junction < 0 and (
                at_seed(rules.table, 0, direct.level).phase == NO_PHASE
                or closures.may_close(network, 2 * origin.spot.edge)
                or closures.may_close(network, 2 * origin.spot.edge + 1)
            ):
                table_ms[row, column] = NAN
                continue
            table_ms[row, column] = direct.time_ms
            if table_cm is not None:
                table_cm[row, column] = _direct_cm(network, origin, destination, direct.arc)


def _site(endpoint: Endpoint) -> tuple[int, int]:
    return endpoint.junction, endpoint.edge if endpoint.junction < 0 else -1


def _direct_cm(network: Network, origin: Endpoint, destination: Endpoint, arc: int) -> int:
    if arc == NONE:
        return 0
    dart, whole_cm = network.dart_of(arc), network.edge_length_cm[origin.spot.edge]
    start_cm = part_before(cython.address(origin.spot), dart, whole_cm)
    return max(part_before(cython.address(destination.spot), dart, whole_cm) - start_cm, 0)


def move_endpoints(
    origins: list[Endpoint],
    destinations: list[Endpoint],
    first_extra_row: Any,
    first_extra_column: Any,
    is_connected: Any,
    table: Any,
) -> None:
    """Give each cell whose spots no road joins the value of the candidates that a route takes.

    An endpoint's candidates after the first have rows or columns in turn, from its `first_extra`.
    """
    columns = list(range(len(first_extra_column)))
    movable = [at for at in columns if destinations[at].candidates.size > 1]
    for row in range(len(first_extra_row)):
        origin = origins[row]
        for column in columns if origin.candidates.size > 1 else movable:
            if is_connected[row, column]:
                continue
            destination = destinations[column]
            pair = nearest_joined(origin, destination)
            if pair.origin >= 0:
                table[row, column] = table[
                    first_extra_row[row] + pair.origin - 1 if pair.origin else row,
                    first_extra_column[column] + pair.destination - 1
                    if pair.destination
                    else column,
                ]
