"""What lies by a position: the road that a trip would end on, and the roads that it meets."""

from collections.abc import Iterable, Iterator

from convroute.graph.roads import RoadAttributes
from convroute.model import DEFAULT_MAX_SNAP_M, FASTEST
from convroute.search.query import Closures, Query
from convroute.search.snapping import Snapper
from convroute.search.trip import Endpoint, Waypoint
from convroute.sphere import Position, distance_m

_METRES_PER_DEGREE = 111_000  # of latitude, at least


def nearest_road(roads: RoadAttributes, position: Position) -> Endpoint | None:
    """None if there is none within the default reach of snapping."""
    endpoint = Endpoint(Waypoint(*position, departs=False, arrives=True))
    query = Query(
        algorithm=FASTEST,
        delta=0.0,
        use_lower_bound=True,
        levels=2,
        max_entries=1,
        max_snap_m=DEFAULT_MAX_SNAP_M,
        closures=Closures(),
    )
    with roads.file.guard:
        return endpoint if Snapper(roads.network).snap(endpoint, query) else None


def is_within(one: Position, other: Position, metres: float) -> bool:
    """Latitude alone rules out most pairs, and is far cheaper than their distance."""
    return abs(one[0] - other[0]) * _METRES_PER_DEGREE < metres and distance_m(one, other) < metres


def edges_meeting(roads: RoadAttributes, edges: Iterable[int]) -> Iterator[int]:
    """The edges that can be driven away from either end of these."""
    ends = (roads.tail(2 * edge + end) for edge in edges for end in (0, 1))
    return (dart >> 1 for end in ends for dart in roads.exits(end))
