"""The road that a trip to some position would end on."""

from convroute.graph.roads import RoadAttributes
from convroute.model import DEFAULT_MAX_SNAP_M, FASTEST
from convroute.search.query import Closures, Query
from convroute.search.snapping import Snapper
from convroute.search.trip import Endpoint, Waypoint
from convroute.sphere import Position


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
